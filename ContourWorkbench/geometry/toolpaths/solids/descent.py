"""Follows loops of a solid's shadow down, to the floors on which their walls stand.

A loop goes on below a level unless floors border it all round. Below, it may have grown, as under a
chamfer or beside a step, or have vanished, as in the point of a drilled hole. It is cut at a level
on which some of its wall stands, unless it goes on unchanged.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ...core.arrays import Complexes
from ...outlines.outline import Outline
from .shadows import (
    NEAR,
    SAME_HEIGHT,
    Level,
    Shadow,
    Terrain,
    covered_by,
    lie_within,
    points_beside,
)


class Landing(NamedTuple):
    """Loops of the shadow at a height, by their indices, that are cut down to there."""

    height: float
    loops: set[int]


def landings(terrain: Terrain, height: float, points: Complexes) -> Iterator[Landing]:
    """Where the loops end that pass through these points of edges at a height."""
    levels = terrain.levels_from(height)
    if not levels or levels[0].height < height - SAME_HEIGHT:
        levels = [Level(height, [], points[:0]), *levels]
    going_on: set[int] = set()
    if levels[0].floors and len(levels) > 1:
        # The edges of a floor from which a wall falls show only in a shadow that includes it.
        rim = Shadow(covered_by(terrain.shadow(levels[0].height).loops + levels[0].floors))
        below = terrain.shadow(levels[1].height)
        step = _Step(rim, below)
        for index in rim.loops_through(points):
            going_on |= step.successors(index, points_beside(rim.loops[index], -NEAR))
    present: set[int] = set()
    for level, next_level in zip(levels, [*levels[1:], None], strict=True):
        shadow = terrain.shadow(level.height)
        # A later chamfer leaves a picked edge in the air, above the wall that it belonged to.
        present |= shadow.loops_through(points)
        if level is not levels[0]:
            present |= going_on
            going_on = set()
        if next_level is None:
            yield Landing(level.height, present)
            return
        ending, successors = _step_down(present, shadow, level, terrain.shadow(next_level.height))
        yield Landing(level.height, ending)
        present = successors


def _step_down(
    present: set[int], shadow: Shadow, level: Level, below: Shadow
) -> tuple[set[int], set[int]]:
    """The loops that are cut at this level, and those of the shadow `below` that go on from all."""
    ending, going_on = set(), set[int]()
    footed = shadow.loops_through(level.feet)
    step = _Step(shadow, below)
    for index in present:
        loop = shadow.loops[index]
        beside = points_beside(loop, -NEAR)
        floored = lie_within(beside, level.floors)
        successors = step.successors(index, beside[~floored])
        unchanged = any(_is_same(loop, below.loops[one]) for one in successors)
        if (floored.any() or index in footed) and not unchanged:
            ending.add(index)
        going_on |= successors
    return ending, going_on


class _Step:
    """From the loops of one shadow to those of a lower one."""

    def __init__(self, upper: Shadow, lower: Shadow) -> None:
        self._upper = upper
        self._lower = lower
        self._rooms_above = upper.rooms_at(lower.air_probes)

    def successors(self, index: int, points: Complexes) -> set[int]:
        """The lower loops within the room of an upper one that are nearest to points beside it."""
        within = np.flatnonzero(self._rooms_above == self._upper.rooms[index])
        if not len(within) or not len(points):
            return set()
        candidates = Shadow([self._lower.loops[one] for one in within])
        return set(within[candidates.nearest(points).indices].tolist())


def _is_same(one: Outline, other: Outline) -> bool:
    sizes = (one.area, other.area), (one.length, other.length)
    return all(math.isclose(*pair, abs_tol=NEAR) for pair in sizes)
