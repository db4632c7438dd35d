"""The passes that take one path down to its depth, by plunges or by ramps, and over its tabs."""

import math
from itertools import pairwise

import numpy as np

from ..core.arrays import Floats
from ..core.errors import require_at_most
from ..core.progress import checkpoint
from ..outlines.outline import Outline
from ..outlines.stations import vertex_stations
from .courses import Course
from .cutting import Cutting
from .legs import SHORTEST_RAMP, Drop, Leg, lap, level_leg, ramped_between_tabs, zigzag
from .tabs.ceilings import Ceiling, Floor
from .tracing import Cut, traced

__all__ = ["SHORTEST_RAMP", "Cut", "count_moves", "course_cuts", "cuts", "require_few_moves"]

MOST_MOVES = 1_000_000

_MOVES_PER_TAB = 4
_SHORTEST_FLOOR = 0.1  # in radii; a shorter one between two tabs has no room for a ramp
_SAME_DEPTH = 1e-9


def count_moves(course: Course, cutting: Cutting) -> float:
    """About how many moves the `course_cuts` have."""
    deepest = float(course.depths.max())
    tab_count = len(course.lifted)
    passes = deepest / cutting.step_down + 1
    count = passes * (len(course.path) + 1 + _MOVES_PER_TAB * tab_count)
    if _ramps(course.path, cutting):
        run = deepest / math.tan(cutting.ramp_angle) * (1 + tab_count)
        count += run / course.path.length * (len(course.path) + 1 + tab_count)
        if _ramps_on_lead(course, cutting):
            count += run / course.lead_in
    return count


def require_few_moves(count: float) -> None:
    require_at_most(count, MOST_MOVES, "moves, at this step down and ramp angle,")


def cuts(path: Outline, depths: Floats, cutting: Cutting) -> list[Cut]:
    """The `course_cuts` of a path without leads and tabs."""
    return course_cuts(Course(path, depths), cutting)


def course_cuts(course: Course, cutting: Cutting) -> list[Cut]:
    """Passes no more than the step down apart, to the depths at the path's vertices.

    A loop is one cut. On any other path, the cutter lifts and returns to the start for each pass.
    """
    checkpoint()
    if course.depths.max() == 0:
        return []
    passes = _Passes(course, cutting)
    if not course.is_loop:
        ways = [passes.from_end_to_end(drop) for drop in passes.drops]
    elif course.path.closed:
        ways = [passes.laps()]
    else:
        ways = [passes.laps_between_leads()]
    return [traced(course.path, course.depths, legs, passes.ceiling) for legs in ways]


def _ramps(path: Outline, cutting: Cutting) -> bool:
    return cutting.ramp_angle > 0 and path.length >= SHORTEST_RAMP


def _ramps_on_lead(course: Course, cutting: Cutting) -> bool:
    """Turning back would mark the wall, so a lead takes the ramp if it is long enough."""
    return course.lead_in >= max(cutting.radius, SHORTEST_RAMP)


class _Passes:
    """The legs of the passes along one course."""

    def __init__(self, course: Course, cutting: Cutting) -> None:
        self._course = course
        self._length = float(vertex_stations(course.path)[-1])
        self._deepest = float(course.depths.max())
        self._ramp_room = course.lead_in if _ramps_on_lead(course, cutting) else self._length
        self._shortest_floor = _SHORTEST_FLOOR * cutting.radius
        self.ceiling = None
        if len(course.lifted):
            periodic = course.is_loop and course.path.closed
            self.ceiling = Ceiling(course.lifted, self._length, cutting, closed=periodic)

        count = max(1, math.ceil(self._deepest / cutting.step_down - 1e-6))
        levels = [index * cutting.step_down / self._deepest for index in range(count)] + [1]
        run = self._deepest / math.tan(cutting.ramp_angle) if _ramps(course.path, cutting) else 0
        self.drops = [
            Drop(above, below, run * (below - above)) for above, below in pairwise(levels)
        ]

    def laps(self) -> list[Leg]:
        """Round a closed path, without turning back unless tabs are in the way of a ramp."""
        legs = []
        station = 0.0
        for drop in self.drops:
            floors = [one for one in self._floors_to_ramp_into(drop) if one.edge > station - 1e-6]
            if floors:
                start = floors[0].edge
                end = start + self._length
                floors = [one for one in floors if one.edge < end - 1e-6]
                legs.append(level_leg(station, start, drop.above))
                legs += ramped_between_tabs(floors, end, drop, self._tab_level)
            else:
                legs += lap(station, self._length, drop)
            station = legs[-1].last % self._length
        return legs

    def laps_between_leads(self) -> list[Leg]:
        """After each pass but the last, the cutter backs along the leads, where all is cut."""
        legs: list[Leg] = []
        for drop in self.drops:
            if legs:
                legs.append(
                    level_leg(self._length, self._length - self._course.lead_out, drop.above)
                )
                legs.append(level_leg(self._course.lead_in, 0, drop.above))
            legs += self.from_end_to_end(drop)
        return legs

    def from_end_to_end(self, drop: Drop) -> list[Leg]:
        floors = [
            Floor(max(one.edge, 0), max(one.first, 0), min(one.last, self._length))
            for one in self._floors_to_ramp_into(drop)
        ]
        floors = [one for one in floors if one.last - one.first >= self._shortest_floor]
        if not floors:
            return [*zigzag(0, self._ramp_room, drop), level_leg(0, self._length, drop.below)]
        first = floors[0]
        # The way to the first floor, which may lie beyond a tab, is cut backwards from there.
        last = min(first.last, self._ramp_room) if first.first == 0 else first.last
        floors[0] = Floor(0, first.first, last)
        return ramped_between_tabs(floors, self._length, drop, self._tab_level)

    def _floors_to_ramp_into(self, drop: Drop) -> list[Floor]:
        """None, unless the pass is entered by a ramp and goes below the tops of tabs."""
        ceiling = self.ceiling
        if ceiling is None or drop.run == 0:
            return []
        if drop.below * self._deepest < ceiling.top + _SAME_DEPTH:
            return []
        return [one for one in ceiling.floors() if one.last - one.first >= self._shortest_floor]

    def _tab_level(self, station: float) -> float:
        stations = vertex_stations(self._course.path)
        depth = float(np.interp(station % self._length, stations, self._course.depths))
        return 1 if self.ceiling is None or depth == 0 else self.ceiling.top / depth
