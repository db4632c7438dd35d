"""From closed outlines to the cuts that carve them."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...core.arrays import quotient
from ...core.errors import ContourError, Remark, format_number
from ...core.progress import tracked
from ...outlines.outline import Outline
from ...outlines.regions.medial_axis.axis import MedialAxis, medial_axes
from ...outlines.spans import Spans
from ..cutting import SMALLEST_SIZE
from ..passes import Cut, require_few_moves
from .floors import floor_cuts
from .order import visits
from .settings import Carving
from .tour import Tour

_NO_MOVE = 1e-6


class PlannedCarving(NamedTuple):
    """One cut for each connected shape, and the greatest `depth` of any."""

    cuts: list[Cut]
    depth: float
    remarks: list[Remark]


def plan_carving(walls: Sequence[Outline], carving: Carving) -> PlannedCarving:
    """Carve what lies within closed `walls` that do not cross.

    With a `clearing_radius`, an end mill must first have cleared `floors.mill_area`.
    """
    axes = medial_axes(walls, carving.tolerance)
    least_radius = carving.tip_radius + SMALLEST_SIZE * carving.flare
    wide = [axis for axis in axes if axis.radii.max() > least_radius]
    if not wide:
        raise ContourError(
            f"nothing here is wider than the bit's tip, {format_number(2 * least_radius)} mm; "
            "use a finer bit, or cut on the outline",
            complex(walls[0].vertices[0]),
        )
    tours = [_tour(axis, carving) for axis in tracked(wide)]
    ends = np.array([[tour.point(end) for end in tour.ends] for tour in tours])
    depths = [_depth(axis, carving) for axis in wide]
    returns = [_pass_count(depth, carving) % 2 == 0 for depth in depths]
    cuts: list[Cut] = []
    moves = 0
    for shape, end in tracked(visits(ends, returns)):
        cuts.append(_levels(tours[shape], end, depths[shape], carving))
        moves += len(cuts[-1].spans)
        require_few_moves(moves)
    depth = max(float(cut.depths.max()) for cut in cuts)
    return PlannedCarving(cuts, depth, _too_narrow(axes, least_radius))


def _tour(axis: MedialAxis, carving: Carving) -> Tour:
    walls = [axis.region.border, *axis.region.holes]
    has_floor = axis.radii.max() > carving.floor_radius
    return Tour(axis, floor_cuts(walls, carving) if has_floor else [], carving)


def _depth(axis: MedialAxis, carving: Carving) -> float:
    filling = (float(axis.radii.max()) - carving.tip_radius) / carving.flare
    return min(filling, carving.floor_depth)


def _pass_count(depth: float, carving: Carving) -> int:
    return math.ceil(depth / (carving.step_down or math.inf) - _NO_MOVE) or 1


def _levels(tour: Tour, end: int, depth: float, carving: Carving) -> Cut:
    """Every pass follows the last one's way, so that none takes more than the step down."""
    count = _pass_count(depth, carving)
    here, goal = tour.ends[end], tour.ends[1 - end]
    passes: list[Cut] = []
    for level in range(count):
        parts, here = tour.walk(here, goal, cut_depth=depth * level / count)
        passes.append(_clipped(_joined(parts), depth * (level + 1) / count))
        require_few_moves(len(passes[0].spans) * count)
        goal = tour.ends[(end + level) % 2]
    return _without_idle_moves(_joined(passes))


def _joined(cuts: Sequence[Cut]) -> Cut:
    return Cut(Spans.concatenate(cut.spans for cut in cuts), np.hstack([c.depths for c in cuts]))


def _clipped(cut: Cut, depth: float) -> Cut:
    """No higher than the surface and no deeper than `depth`; spans are split there."""
    first, last = cut.depths
    crossings = np.sort([quotient(limit - first, last - first, 0) for limit in (0, depth)], axis=0)
    marks = np.vstack([0 * first, crossings.clip(0, 1), 0 * first + 1]).T
    span, part = np.nonzero(np.diff(marks) > 0)
    fractions = np.array([marks[span, part], marks[span, part + 1]])
    depths = first[span] + fractions * (last - first)[span]
    return Cut(cut.spans[span].between(*fractions), depths.clip(0, depth))


def _without_idle_moves(cut: Cut) -> Cut:
    """Without spans of no length, and those on the surface that a flat tip leaves at both ends."""
    cutting = np.flatnonzero(cut.depths.max(axis=0) > _NO_MOVE)
    kept = np.arange(cutting[0], cutting[-1] + 1)
    moving = kept[cut.spans.lengths[kept] > _NO_MOVE]
    kept = moving if len(moving) else kept[-1:]
    return Cut(cut.spans[kept], cut.depths[:, kept])


def _too_narrow(axes: Sequence[MedialAxis], least_radius: float) -> list[Remark]:
    """Shapes and necks that the tip cannot enter. A corner is neither."""
    places = []
    for axis in axes:
        radii = axis.radii[axis.nodes]
        # From a corner the radius only grows; at a neck it is least.
        least_neighbour = np.full(len(axis.radii), np.inf)
        np.minimum.at(least_neighbour, axis.nodes.ravel(), radii[:, ::-1].ravel())
        is_neck = (axis.radii <= least_neighbour + _NO_MOVE) & (np.bincount(axis.nodes.ravel()) > 1)
        is_lost = (is_neck & (axis.radii < least_radius)) | (axis.radii.max() <= least_radius)
        lost = np.flatnonzero(is_lost[axis.nodes[:, 0]])
        places += axis.spans.starts[lost[:1]].tolist()
    if not places:
        return []
    others = f", as in {len(places) - 1} more shapes" if len(places) > 1 else ""
    return [Remark(f"this is narrower than the bit's tip, so it is not carved{others}", places[0])]
