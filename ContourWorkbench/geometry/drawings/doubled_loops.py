"""Loops that repeat another all the way round, and loops that run along themselves."""

import numpy as np
from scipy.spatial import cKDTree

from ..core.arrays import Booleans, Floats, Integers
from ..core.grouping import components
from ..outlines.nearest import nearest_spans
from ..outlines.spans import Spans
from .blemishes import REVERSAL
from .overlaps import overlaps_within
from .reaches import Reaches
from .strands import Strands

_TIP_REACH = 4  # in reaches: at a sharp tip a copy stands further off than along the sides
_LEAST_PART_WITHIN = 0.9
_REACHES_IN_LOOP = 20  # a ring with a wall thicker than this part of its size is meant
_COMPARED = 6
_PROBES = np.array([0, 0.25, 0.5, 0.75])

_LAPPED_PART = 0.4
_RETRACES_IN_REACH = 20  # a slit that is any wider than this part of the reach is meant


def repeats(loops: Strands, reach: float) -> Booleans:
    """Whether each loop is a copy of an earlier one, to within `reach`."""
    ones, others = alike_loops(loops, reach, np.minimum(reach, loops.sizes / _REACHES_IN_LOOP))
    if not len(ones):
        return np.zeros(len(loops), dtype=bool)
    boxes = loops.boxes
    families = components(len(loops), ones, others)
    earliest = np.minimum.reduceat(loops.strokes.edges, loops.heads)
    by_age = np.argsort(earliest, kind="stable")
    originals = by_age[np.unique(families[by_age], return_index=True)[1]][families]
    # Many loops, each just within the one before, are a hatching.
    strays = np.abs(boxes - boxes[originals]).max(axis=1) > _TIP_REACH * reach
    return (originals != np.arange(len(loops))) & ~np.isin(families, families[strays])


def alike_loops(loops: Strands, reach: float, allowed: Floats) -> tuple[Integers, Integers]:
    """The pairs of loops that follow each other all round, within what is `allowed` for the first.

    That is at most `reach`. Of a heap of copies, each loop is paired with only a few.
    """
    none: Integers = np.zeros(0, dtype=int)
    if len(loops) < 2:
        return none, none
    distances, others = cKDTree(loops.boxes, balanced_tree=False).query(
        loops.boxes, _COMPARED + 1, p=np.inf, distance_upper_bound=_TIP_REACH * reach
    )
    near = (distances <= _TIP_REACH * allowed[:, None]) & (others != np.arange(len(loops))[:, None])
    if not near.any():
        return none, none
    ones, others = np.unique(np.sort([np.nonzero(near)[0], others[near]], axis=0), axis=1)
    alike = _follow(loops[ones], loops[others], allowed[ones])
    alike &= _follow(loops[others], loops[ones], allowed[ones])
    return ones[alike], others[alike]


def runs_along_itself(loops: Strands, has_gaps: Booleans, reaches: Reaches) -> Booleans:
    """Whether each loop is really a doubled line or lap, which has closed by chance.

    One that was closed as drawn may have slits. One that `has_gaps` may not.
    """
    turning = loops.total(loops.turns + loops.spans.sweeps)
    turns_once = np.abs(np.abs(turning) - 2 * np.pi) < np.pi
    turns_back = loops.total(np.abs(loops.turns) > REVERSAL) > 0
    retrace_width = reaches.double / _RETRACES_IN_REACH
    # The strokes of a spline and of its copy in pieces may differ by more, but enclose nothing.
    is_empty = 2 * np.abs(loops.areas) < retrace_width * loops.lengths
    suspects = np.flatnonzero(~turns_once | turns_back | is_empty)
    doubled = np.zeros(len(loops), dtype=bool)
    if not len(suspects):
        return doubled
    chosen = loops[suspects]
    found = overlaps_within(chosen, reaches.double, np.arange(len(chosen.owners)))
    owners = chosen.owners[found.hidden]
    retraced = found.same_way | (found.furthest < retrace_width) | is_empty[suspects][owners]
    counted = (owners == chosen.owners[found.hiding]) & (retraced | has_gaps[suspects][owners])
    lengths = np.bincount(owners, found.lengths(chosen.spans) * counted, len(chosen))
    allowed = np.where(has_gaps[suspects], 2 * reaches.gap, _LAPPED_PART * chosen.lengths)
    doubled[suspects] = lengths > allowed
    return doubled


def _follow(loops: Strands, guides: Strands, reaches: Floats) -> Booleans:
    """Whether each loop keeps within its reach of the guide with the same index."""
    # Each pair is moved to a cell of its own, so that one search serves them all.
    across = int(np.sqrt(len(loops))) + 1
    index: Integers = np.arange(len(loops))
    spacing = 3 * max(loops.sizes.max(), guides.sizes.max())
    moves = spacing * (index % across + 1j * (index // across)) - guides.end_points[0::2]
    guide_moves = moves[guides.owners]
    spans = guides.spans
    moved_guides = Spans(spans.starts + guide_moves, spans.ends + guide_moves, spans.bulges)
    probes = loops.spans[:, None].points_at(_PROBES) + moves[loops.owners, None]
    distances = nearest_spans(moved_guides, probes.ravel()).distances.reshape(probes.shape)

    in_reaches = distances / reaches[loops.owners, None]
    within = loops.total(loops.spans.lengths * (in_reaches[:, 1:] <= 1).mean(axis=1))
    strays = loops.total(in_reaches.max(axis=1) > _TIP_REACH) > 0
    return (within >= _LEAST_PART_WITHIN * loops.lengths) & ~strays
