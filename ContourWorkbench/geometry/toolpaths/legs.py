"""The way of the passes along one path, as stations and levels. Level 1 is the full depth."""

import math
from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import NamedTuple

from .tabs.ceilings import Floor

SHORTEST_RAMP = 0.5
"""A shorter path is a drilled hole, and is plunged."""


class Leg(NamedTuple):
    """From the station `first` to `last`, forwards or backwards, and from one level to another."""

    first: float
    last: float
    first_level: float
    last_level: float


class Drop(NamedTuple):
    """One pass, from the level that is already cut to its own. Its ramp is `run` long."""

    above: float
    below: float
    run: float

    def from_level(self, level: float) -> "Drop":
        """What is left of the drop for a cutter that is at this level already."""
        above = min(max(level, self.above), self.below)
        return Drop(above, self.below, self.run * (self.below - above) / (self.below - self.above))


def level_leg(first: float, last: float, level: float) -> Leg:
    return Leg(first, last, level, level)


def lap(start: float, length: float, drop: Drop) -> list[Leg]:
    """Ramp onwards, then go once round a loop, which takes the ramp away."""
    foot = start + drop.run
    return [Leg(start, foot, drop.above, drop.below), level_leg(foot, foot + length, drop.below)]


def zigzag(start: float, room: float, drop: Drop) -> list[Leg]:
    """Ramp to and fro within `room` after the start, and end there."""
    count = 2 * math.ceil(drop.run / room / 2)
    if count == 0:
        return []
    stations = [start + index % 2 * drop.run / count for index in range(count + 1)]
    levels = [drop.above + (drop.below - drop.above) * index / count for index in range(count + 1)]
    return [
        Leg(*ends, *pair) for ends, pair in zip(pairwise(stations), pairwise(levels), strict=True)
    ]


def ramped_between_tabs(
    floors: Sequence[Floor], end: float, drop: Drop, tab_level: Callable[[float], float]
) -> list[Leg]:
    """From the edge of the first floor to `end`, with a ramp down into each floor.

    The cutter comes off each tab at the `tab_level` of that station.
    """
    legs = []
    stops = [floor.edge for floor in floors[1:]] + [end]
    for index, (floor, stop) in enumerate(zip(floors, stops, strict=True)):
        rest = drop.from_level(tab_level(floor.edge)) if index else drop
        legs += [
            level_leg(floor.edge, floor.first, rest.above),
            *zigzag(floor.first, floor.last - floor.first, rest),
            level_leg(floor.first, floor.edge, drop.below),  # back up the flank of a ramped tab
            level_leg(floor.edge, stop, drop.below),
        ]
    return legs
