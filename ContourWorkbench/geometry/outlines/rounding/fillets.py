"""Puts bubbles in place of the corners of a planar frame."""

import numpy as np
from numpy.typing import ArrayLike

from ...core.arrays import Floats, Integers
from ...core.grouping import ranks
from ..outline import Outline
from ..spans import Spans
from .corners import AHEAD, BACK

_SHORTEST_SPAN = 1e-6  # OpenCASCADE cannot tell the ends of a shorter edge apart reliably
_SHORTEST_OF_WHOLE = 1e-5  # the same limit for a tiny outline, in parts of its length
_FLAT_SWEEP = 1e-7


def with_fillets(
    frame: Outline, setbacks: ArrayLike, turns: Floats | None = None, firsts: Integers | None = None
) -> Outline:
    """Replace each corner by the bubble with these setbacks, a (back, ahead) pair per corner.

    An arm starts at each of the spans `firsts`, by default at every span. `turns` replaces the
    frame's own, whose sign is open at a cusp.
    """
    spans, pairs = frame.spans, np.asarray(setbacks, dtype=float)
    turns = frame.turns if turns is None else turns
    firsts = np.arange(len(spans)) if firsts is None else firsts
    counts = np.diff(firsts, append=len(spans))
    lasts = firsts + counts - 1
    arm, rank = ranks(counts)

    # What the bubbles take from the start and from the end of each span, as fractions of it.
    stations = np.cumsum(spans.lengths)
    before = (stations - spans.lengths) - (stations - spans.lengths)[firsts][arm]
    after = stations[lasts][arm] - stations
    from_start = ((pairs[arm, AHEAD] - before) / spans.lengths).clip(0, 1)
    from_end = ((np.roll(pairs[:, BACK], -1)[arm] - after) / spans.lengths).clip(0, 1)
    rests = spans.between(from_start, np.maximum(from_start, 1 - from_end))
    first_rest = np.minimum(firsts + np.add.reduceat(from_start == 1, firsts, dtype=int), lasts)
    last_rest = np.maximum(lasts - np.add.reduceat(from_end == 1, firsts, dtype=int), firsts)

    # The fillet at the start of each arm turns as far as all that it replaces.
    index = np.arange(len(spans))
    joints = np.where(rank > 0, turns, 0)
    turned_ahead = spans.sweeps * from_start + joints * (index <= first_rest[arm])
    turned_back = spans.sweeps * from_end + joints * (index > last_rest[arm])
    sweeps = turns[firsts] + np.add.reduceat(turned_ahead, firsts)
    sweeps += np.roll(np.add.reduceat(turned_back, firsts), 1)
    starts = np.roll(spans[last_rest].points_at(1 - from_end[last_rest]), 1)
    ends = rests.starts[first_rest]
    if not frame.closed:
        starts[0] = ends[0]
        sweeps[0] = 0
    fillets = Spans(starts, ends, np.where(np.abs(sweeps) < _FLAT_SWEEP, 0, np.tan(sweeps / 4)))

    in_order = np.argsort(np.concatenate([firsts, index]), kind="stable")
    shortest = min(_SHORTEST_SPAN, _SHORTEST_OF_WHOLE * frame.length)
    rounded = Outline.from_spans(
        Spans.concatenate([fillets, rests])[in_order], closed=frame.closed, shortest=shortest
    )
    if frame.closed:
        return rounded
    return Outline(np.append(rounded.vertices[:-1], frame.vertices[-1]), rounded.bulges)
