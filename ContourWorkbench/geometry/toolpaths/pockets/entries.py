"""Taking a route down level by level: by a helix where there is room, else a ramp or a plunge."""

import math
from itertools import pairwise

import numpy as np

from ...core.arrays import Floats
from ...core.progress import checkpoint
from ...outlines.nearest import nearest_spans
from ...outlines.outline import Outline
from ...outlines.spans import Spans
from ...outlines.stations import travel
from ..cutting import SMALLEST_SIZE
from ..passes import SHORTEST_RAMP, Cut, require_few_moves
from .links import link
from .pocketing import Pocketing
from .routes import Route

_HELIX_RADII = np.array([0.8, 0.6, 0.4, 0.25])  # in cutter radii; under 1, so no core is left
_HELIX_DIRECTIONS = np.exp(2j * np.pi * np.arange(12) / 12)
_SAME_LEVEL = 1e-6  # in steps down


def stepped_down(route: Route, finishing: Route | None, pocketing: Pocketing) -> Cut:
    """The route at each level, with a link back to its start between them, and then `finishing`."""
    levels = _levels(pocketing)
    require_few_moves(len(levels) * len(route.spans))
    way_back = link(route.end, route.start) if len(levels) > 2 else []
    lap = _descending_lap(route, pocketing) if ramps(route, pocketing) else None
    if lap is not None:
        require_few_moves(_laps(lap, pocketing.depth, pocketing) * len(lap))
    legs: list[Cut] = []
    for above, below in pairwise(levels):
        checkpoint()
        if legs:
            legs += [_level(spans, above) for spans in way_back]
        if lap is not None:
            legs.append(_descent(lap, above, below, pocketing))
        legs.append(_level(route.spans, below))
    if finishing is not None:
        legs.append(_level(finishing.spans, levels[-1]))
    depths = np.concatenate([leg.depths for leg in legs], axis=1)
    return Cut(Spans.concatenate(leg.spans for leg in legs), depths)


def ramps(route: Route, pocketing: Pocketing) -> bool:
    """Whether the cutter is to descend on a slope, and has room to."""
    return pocketing.ramp_angle > 0 and route.spans.lengths.sum() >= SHORTEST_RAMP


def _levels(pocketing: Pocketing) -> list[float]:
    """The depths from the top, 0, to the floor."""
    last_step = min(pocketing.last_step, pocketing.step_down)
    has_last_step = SMALLEST_SIZE <= last_step <= pocketing.depth - SMALLEST_SIZE
    rough_depth = pocketing.depth - last_step * has_last_step
    count = max(1, math.ceil(rough_depth / pocketing.step_down - _SAME_LEVEL))
    require_few_moves(count)
    levels = [*(np.arange(count) * pocketing.step_down).tolist(), rough_depth]
    return levels + [pocketing.depth] * has_last_step


def _descending_lap(route: Route, pocketing: Pocketing) -> Spans:
    """A way from the route's start back to it, which the cutter repeats while it descends."""
    helix = _helix(route, pocketing)
    if helix is not None:
        return helix
    run = min(pocketing.step_down, pocketing.depth) / math.tan(pocketing.ramp_angle)
    if route.first_loop is not None and SHORTEST_RAMP <= route.first_loop.lengths.sum() <= run:
        return route.first_loop
    path = Outline.from_spans(route.spans, closed=False)
    there = travel(path, 0, min(max(run, SHORTEST_RAMP) / 2, path.length))[0]
    return Spans.concatenate([there, there[::-1].reversed()])


def _helix(route: Route, pocketing: Pocketing) -> Spans | None:
    """The widest circle through the route's start that keeps off the walls and their `finish`."""
    start = route.start.point
    arms = np.outer(_HELIX_RADII * pocketing.radius, _HELIX_DIRECTIONS).ravel()
    walls = route.start.zone.lineage[-1].border
    room = nearest_spans(walls, np.append(start + arms, start)).distances - pocketing.finish
    fits = room[:-1] >= np.abs(arms)
    # From a start on the border, a circle that lies wholly outside would seem to fit as well.
    if room[-1] + pocketing.finish < SMALLEST_SIZE or not fits.any():
        return None
    ends = np.array([start, start + 2 * arms[fits.argmax()]])
    return Spans(ends, ends[::-1], np.full(2, 1.0 if pocketing.climb else -1.0))


def _laps(lap: Spans, drop: float, pocketing: Pocketing) -> int:
    run = drop / math.tan(pocketing.ramp_angle)
    return max(1, math.ceil(run / lap.lengths.sum() - _SAME_LEVEL))


def _descent(lap: Spans, above: float, below: float, pocketing: Pocketing) -> Cut:
    """Whole laps, as few as keep the slope within the ramp angle."""
    spans = lap[np.tile(np.arange(len(lap)), _laps(lap, below - above, pocketing))]
    stations = np.append(0, np.cumsum(spans.lengths))
    depths: Floats = np.interp(stations, [0, stations[-1]], [above, below])
    return Cut(spans, np.array([depths[:-1], depths[1:]]))


def _level(spans: Spans, depth: float) -> Cut:
    return Cut(spans, np.full((2, len(spans)), float(depth)))
