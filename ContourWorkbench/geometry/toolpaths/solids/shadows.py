"""A solid as it is seen from above."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ...core.arrays import Booleans, Complexes, Integers
from ...outlines.merging import merged
from ...outlines.nearest import NearestSpans, nearest_spans
from ...outlines.outline import Outline, all_spans
from ...outlines.regions.nesting import nesting, winding_numbers
from ...outlines.regions.offsets import offset_region
from ...outlines.regions.union import borders_where
from ...outlines.spans import longest_of_each

SAME_HEIGHT = 1e-4
NEAR = 0.01
"""A point this near a loop lies on it. That is well beyond the error of a fitted spline."""

OPEN_AIR = -1
"""The room that surrounds the solid."""

_SHARP = 100  # the mitre limit that keeps corners as they are


class Level(NamedTuple):
    """`floors` are the edges of the floors here, and `feet` points where a wall ends here."""

    height: float
    floors: list[Outline]
    feet: Complexes


class Cover(NamedTuple):
    """The edges of faces that look up, in plan, each running with its face on its left.

    Where they were fitted, those of two faces may miss each other by twice the `error`.
    """

    edges: list[Outline]
    error: float = 0


@dataclass(frozen=True, eq=False)
class Shadow:
    """Closed outlines with the solid on their left. A room is named by the index of its border."""

    loops: list[Outline]

    @staticmethod
    def of(cover: Cover) -> "Shadow":
        loops = covered_by(cover.edges)
        if cover.error and loops:  # close the cracks between two fits of one curve
            crack = 2 * cover.error
            loops = offset_region(offset_region(loops, crack, _SHARP), -crack, _SHARP)
        return Shadow(loops)

    @cached_property
    def is_hole(self) -> Booleans:
        return np.array([loop.area < 0 for loop in self.loops], dtype=bool)

    @cached_property
    def parents(self) -> Integers:
        return nesting(self.loops).parents

    @cached_property
    def rooms(self) -> Integers:
        """The room beside each loop."""
        return np.where(self.is_hole, np.arange(len(self.loops)), self.parents)

    @cached_property
    def air_probes(self) -> Complexes:
        """A point in the air beside each loop."""
        return left_probes(self.loops, -NEAR)

    def rooms_at(self, points: Complexes) -> Integers:
        """The room of each of these points in the air."""
        found = np.full(len(points), OPEN_AIR)
        if self.loops and len(points):
            around = winding_numbers(points, *all_spans(self.loops)).tocoo()
            within = (around.data != 0) & self.is_hole[around.col]
            rows, holes = around.row[within], around.col[within]
            areas = np.array([loop.area for loop in self.loops])
            smallest_last = np.argsort(areas[holes])
            found[rows[smallest_last]] = holes[smallest_last]
        return found

    def nearest(self, points: Complexes) -> NearestSpans:
        """The index of the loop that is nearest to each point, and its distance."""
        spans, owners = all_spans(self.loops)
        indices, distances = nearest_spans(spans, points)
        return NearestSpans(owners[indices], distances)

    def loops_through(self, points: Complexes) -> set[int]:
        if not self.loops or not len(points):
            return set()
        indices, distances = self.nearest(points)
        return set(indices[distances < NEAR].tolist())


@dataclass(frozen=True)
class Terrain:
    """A solid's `levels` from the highest down, and `cover_above`, which reads it at a height."""

    top: float
    levels: Sequence[Level]
    cover_above: Callable[[float], Cover]
    _shadows: dict[float, Shadow] = field(default_factory=dict)

    @property
    def bottom(self) -> float:
        return self.levels[-1].height

    def shadow(self, height: float) -> Shadow:
        """A floor at that very height is no part of it."""
        if height not in self._shadows:
            self._shadows[height] = Shadow.of(self.cover_above(height))
        return self._shadows[height]

    def levels_from(self, height: float) -> list[Level]:
        return [level for level in self.levels if level.height < height + SAME_HEIGHT]


def covered_by(edges: Sequence[Outline]) -> list[Outline]:
    """The borders of the area that faces cover, from their edges."""
    if not edges:
        return []
    return [merged(loop) for loop in borders_where(edges, lambda winding: winding > 0)]


def lie_within(points: Complexes, edges: Sequence[Outline]) -> Booleans:
    """Whether points lie in the area on the left of these edges, which close up into loops."""
    if not edges or not len(points):
        return np.zeros(len(points), dtype=bool)
    spans, owners = all_spans(edges)
    return winding_numbers(points, spans, 0 * owners).toarray()[:, 0] > 0


def left_probes(loops: Sequence[Outline], distance: float) -> Complexes:
    """A point at this distance to the left of each loop."""
    if not loops:
        return np.zeros(0, dtype=complex)
    spans, owners = all_spans(loops)
    longest = spans[longest_of_each(spans, owners)]
    return longest.midpoints + 1j * distance * longest.tangents_at(0.5)


def points_beside(outline: Outline, distance: float) -> Complexes:
    """Points all along an outline, at this distance to its left."""
    spans, fractions = outline.spans[:, None], np.linspace(0.03, 0.97, 7)
    return (spans.points_at(fractions) + 1j * distance * spans.tangents_at(fractions)).ravel()
