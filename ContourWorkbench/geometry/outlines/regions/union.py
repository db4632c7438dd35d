"""The exact union of closed outlines that overlap."""

from collections.abc import Callable, Sequence

import numpy as np

from ...core.arrays import Booleans, Integers
from ...core.grouping import components
from ...core.progress import tracked
from ..crossings import outline_intersections
from ..outline import Outline, all_spans
from ..spans import longest_of_each
from .arrangement import Pieces, is_sliver, without_wide_arcs
from .margins import Margins, at_some_tolerance
from .nesting import oriented, winding_numbers
from .roughness import despite_specks
from .walks import closed_walks


def united(loops: Sequence[Outline]) -> list[Outline]:
    """The borders of the area that closed outlines cover, with that area on their left.

    The way a loop is drawn does not matter. One that lies wholly within another is a hole in it,
    which a third loop may fill in part, as the tail of one letter does the eye of the next. A loop
    that crosses itself covers all that it winds round. The results at most touch in points.
    """
    return despite_specks(lambda smoothed, _: _united(smoothed), loops)


def _united(loops: Sequence[Outline]) -> list[Outline]:
    if not loops:
        return []
    points, first, second = outline_intersections(loops)
    if len(points) == 0:
        return oriented(loops)
    tangled = set(first[first == second].tolist())
    simple = []
    for index, loop in enumerate(tracked(loops)):
        simple += (
            borders_where([loop], lambda winding: winding != 0) if index in tangled else [loop]
        )
    return borders_where(oriented(simple), lambda winding: winding > 0) if simple else []


def borders_where(
    loops: Sequence[Outline], is_covered: Callable[[Integers], Booleans]
) -> list[Outline]:
    """The borders of the area whose winding numbers, summed over the loops, pass `is_covered`."""
    spans = all_spans([without_wide_arcs(loop) for loop in loops])[0]

    def attempt(margins: Margins) -> list[Outline]:
        pieces = Pieces.cut(spans, margins)
        twins = pieces.twins()
        # Each leader stands for its twins, and counts how often they run its way on balance.
        counts = np.bincount(twins.leaders, twins.senses, len(pieces)).astype(int)
        pieces, counts = pieces[counts != 0], counts[counts != 0]
        if len(pieces) == 0:
            return []
        pieces, counts = pieces.reversed_where(counts < 0), np.abs(counts)
        on_right = _windings_on_right(pieces, counts)
        right = is_covered(on_right)
        left = is_covered(on_right + counts)
        border = pieces.reversed_where(right)[right != left]
        carriers = np.arange(len(spans))
        traced = (border.outline(loop, carriers) for loop in closed_walks(border))
        return [loop for loop in traced if loop and not is_sliver(loop)]

    return at_some_tolerance(attempt)


def _windings_on_right(pieces: Pieces, counts: Integers) -> Integers:
    """The winding number just right of each piece, where each is run through `counts` times.

    It changes only at junctions, so one probe serves each run of pieces between them.
    """
    spans, every, nodes = pieces.snapped, np.arange(len(pieces)), len(pieces.nodes)
    degrees = np.bincount(np.concatenate([pieces.tails, pieces.heads]), minlength=nodes)
    leaving = np.zeros(nodes, dtype=int)
    leaving[pieces.tails] = every
    goes_on = degrees[pieces.heads] == 2
    runs = components(len(pieces), every[goes_on], leaving[pieces.heads[goes_on]])
    probed = spans[longest_of_each(spans, runs)]
    probes = probed.midpoints - 1j * probed.tangents_at(0.5) * pieces.margins.side_step
    return (winding_numbers(probes, spans, every) @ counts)[runs]
