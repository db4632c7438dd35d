"""The area that closed outlines cover together, and what the user should know about it."""

from collections.abc import Sequence

import numpy as np

from ..core.arrays import Booleans, Complexes, Floats, Integers
from ..core.errors import DOUBLE, ContourError, Flaw, Remark, format_number
from ..core.tolerances import SAME_POINT
from ..drawings.doubled_loops import alike_loops
from ..drawings.report import one_of
from ..drawings.strands import Strands
from ..outlines.crossings import outline_intersections
from ..outlines.nearest import nearest_spans
from ..outlines.outline import Outline, all_spans
from ..outlines.regions.nesting import nesting, oriented
from ..outlines.regions.union import united

_PROBES = np.array([0.1, 0.3, 0.5, 0.7, 0.9])
_ON_BORDER = 10 * SAME_POINT
_MOST_REMARKS = 5
_WALLS_IN_RING = 8  # a ring with a thicker wall for its size is a washer or a letter
_SHIFTS_IN_COPY = 20  # a like outline that lies further aside for its size is meant
_LEAST_PART_SHARED = 0.5


def borders_of(loops: Sequence[Outline]) -> tuple[list[Outline], list[Remark]]:
    """The loops `united`, with a remark if they meet, and on each that is lost to another."""
    found = outline_intersections(loops) if loops else None
    if found is None or len(found.points) == 0:
        return oriented(loops), []
    borders = united(loops)
    if not borders:
        raise ContourError(
            "these outlines enclose no area; close them round one, or cut on the line",
            complex(found.points[0]),
        )
    parents, depths = nesting(loops)
    strands = Strands.of(loops)
    probes = strands.spans[:, None].points_at(_PROBES)
    distances = nearest_spans(all_spans(borders)[0], probes.ravel()).distances
    kept_parts = (distances <= _ON_BORDER).reshape(probes.shape).mean(axis=1)
    kept = strands.total(kept_parts * strands.spans.lengths) / strands.lengths
    _require_no_near_copy(strands, probes, parents, kept)

    # Most of a hole lies in the part that it has strayed out of, and so does not show at all.
    is_smallest = np.ones(len(loops), dtype=bool)
    sizes = np.abs(strands.areas)
    is_smallest[np.where(sizes[found.first] > sizes[found.second], found.first, found.second)] = (
        False
    )
    is_copy = _crossing_copies(strands, found.first, found.second)
    mostly_lost = (kept < 0.5) & (is_smallest | (depths > 0)) & ~is_copy
    lost = np.flatnonzero((kept == 0) | mostly_lost)
    message = "outlines meet here, so they are cut as one shape"
    covered_twice = sizes @ (-1.0) ** depths - sum(border.area for border in borders)
    if is_copy.any():
        message += "; they run side by side all round, so if they are one line drawn twice, "
        message += "remove one or widen gap"
    elif covered_twice > _ON_BORDER * strands.lengths.sum() and not len(lost):
        message += "; if one is a notch in the other, subtract it with Combine"
    remarks = [Remark(message, complex(found.points[is_copy[found.first].argmax()]))]
    for index in lost[:_MOST_REMARKS].tolist():
        left, bottom, right, top = strands.boxes[index].tolist()
        message = (
            f"the outline of {format_number(right - left)} × {format_number(top - bottom)} mm "
            f"around this point is lost{'' if kept[index] == 0 else ' for the most part'}, since "
            f"it overlaps another{one_of(len(lost))}; if it is a hole, subtract it with Combine"
        )
        remarks.append(Remark(message, complex(left + right, bottom + top) / 2))
    return borders, remarks


def thin_walls(borders: Sequence[Outline], width: float) -> list[Remark]:
    """A remark if a hole follows its border all round, nearer than `width`, as a copy does."""
    if len(borders) < 2:
        return []
    loops = Strands.of(borders)
    ones, others = alike_loops(loops, width, np.minimum(width, loops.sizes / _WALLS_IN_RING))
    is_ring = loops.areas[ones] * loops.areas[others] < 0
    if not is_ring.any():
        return []
    one = borders[ones[is_ring][0]]
    middles = one.spans.midpoints
    thicknesses = borders[others[is_ring][0]].distance_to(middles)
    message = (
        f"two outlines run side by side all round, so the wall between them is only "
        f"{format_number(round(float(thicknesses.min()), 3))} mm thin{one_of(int(is_ring.sum()))}; "
        "if they are one line drawn twice, remove one or widen gap"
    )
    return [Remark(message, complex(middles[thicknesses.argmin()]))]


def _crossing_copies(loops: Strands, firsts: Integers, seconds: Integers) -> Booleans:
    """Whether each loop follows another all round that it intersects, as these pairs do."""
    meeting = np.union1d(firsts, seconds)
    chosen = loops[meeting]
    allowed = chosen.sizes / _SHIFTS_IN_COPY
    ones, others = (meeting[one] for one in alike_loops(chosen, float(allowed.max()), allowed))
    pairs = np.minimum(firsts, seconds) * len(loops) + np.maximum(firsts, seconds)
    crosses = np.isin(ones * len(loops) + others, pairs)
    return np.isin(np.arange(len(loops)), [ones[crosses], others[crosses]])


def _require_no_near_copy(
    loops: Strands, probes: Complexes, parents: Integers, kept: Floats
) -> None:
    """A hole along most of its part's border would leave only the bits in which they differ."""
    has_holes = np.isin(np.arange(len(loops)), parents)
    for parent in np.flatnonzero(has_holes & (kept < 1 - _LEAST_PART_SHARED)).tolist():
        own = loops.owners == parent
        holes = loops.spans[parents[loops.owners] == parent]
        distances = nearest_spans(holes, probes[own].ravel()).distances.reshape(-1, len(_PROBES))
        shared = (distances <= _ON_BORDER).mean(axis=1) @ loops.spans.lengths[own]
        if shared > _LEAST_PART_SHARED * loops.lengths[parent]:
            places = probes[own][distances <= _ON_BORDER].tolist()
            raise ContourError(
                "outlines lie on one another here and along most of this border, so it is not "
                "clear which is the part; remove one, or cut on the line",
                places[0],
                flaws=[Flaw(DOUBLE, place) for place in places[2 :: len(_PROBES)]],
            )
