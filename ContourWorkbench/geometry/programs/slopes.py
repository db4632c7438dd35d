"""A cutter against the sloping faces of a solid, which are given as triangles."""

import math
from collections.abc import Iterator

import numpy as np

from ..core.arrays import Booleans, Complexes, Floats, Integers, quotient
from ..core.boxes import Boxes, overlapping_boxes
from ..core.plane import cross, dot, unit
from ..outlines.equal_parts import even_marks
from .bites import Bites, Passage
from .cutters import Cutter

_MARKS_PER_RADIUS = 4
_MOST_MARKS = 2000  # on one move
_NARROWINGS = 16
_GOLDEN = (math.sqrt(5) - 1) / 2


def slope_heights(triangles: Floats, points: Complexes) -> Floats:
    """The height of the highest triangle over each point, or minus infinity."""
    heights = np.full(len(points), -np.inf)
    facets = _Facets(triangles)
    for i, j in facets.near(points, 0):
        over = facets.covers(j, points[i])
        np.maximum.at(heights, i[over], facets.heights_at(j[over], points[i[over]]))
    return heights


def slope_bites(passage: Passage, cutter: Cutter, triangles: Floats, slack: float) -> Bites:
    """Where a cutter that is thinner and shorter by `slack` is still in a triangle.

    The depths are how far it would have to rise. Each move is tried at its ends, and a quarter of
    the radius apart.
    """
    passage = passage.below(triangles[..., 2].max(initial=-np.inf) - slack).lowest_passes()
    counts = np.ceil(passage.spans.lengths * _MARKS_PER_RADIUS / max(cutter.radius, slack))
    origins, fractions = even_marks(counts.clip(1, _MOST_MARKS).astype(int))
    marked = passage.take(origins)
    points = marked.spans.points_at(fractions)
    tips = marked.heights_at(fractions)
    thinner = _Thinner(cutter, slack)
    facets = _Facets(triangles)
    depths = np.zeros(len(points))
    for i, j in facets.near(points, thinner.radius):
        # The cutter can rest no higher on a triangle than on its plane, or on its top all round.
        gaps = np.abs(points[i] - facets.centres[j]) - facets.radii[j]
        touches = points[i] + thinner.touch_offsets(facets.gradients[j])
        on_plane = facets.heights_at(j, touches) - thinner.lifts_at(np.abs(touches - points[i]))
        on_top = facets.tops[j] - thinner.lifts_at(gaps.clip(min=0))
        suspect = (np.minimum(on_plane, on_top) > tips[i]) & (gaps < thinner.radius)
        i, j = i[suspect], j[suspect]
        rests = np.where(facets.covers(j, touches[suspect]), on_plane[suspect], -np.inf)
        for corner in range(3):
            on_edge = _rest_on_edges(thinner, points[i], facets, j, corner)
            rests = np.maximum(rests, on_edge)
        np.maximum.at(depths, i, rests - tips[i])
    none: Integers = np.zeros(len(points), dtype=int)
    return Bites(marked.moves, none, depths + slack, points, tips, 0 * tips).take(depths > 0)


class _Thinner:
    """A cutter whose every point has moved `slack` towards its axis and upwards."""

    def __init__(self, cutter: Cutter, slack: float) -> None:
        self.cutter = cutter
        self.slack = slack
        self.radius = max(cutter.radius - slack, 0)

    def lifts_at(self, distances: Floats) -> Floats:
        return self.cutter.lifts_at(distances + self.slack) + self.slack

    def touch_offsets(self, gradients: Complexes) -> Complexes:
        """From the axis to where it rests on planes that rise by these gradients."""
        cutter = self.cutter
        steepness = np.abs(gradients)
        if cutter.is_cone:
            steeper = steepness * math.tan(cutter.angle / 2) > 1
            reach = np.where(steeper, cutter.radius, cutter.tip_radius)
        else:
            sines = steepness / np.hypot(1, steepness)
            reach = cutter.radius - cutter.corner_radius * (1 - sines)
        return unit(gradients) * (reach - self.slack).clip(min=0)


class _Facets:
    """The triangles that are not upright, with their corners counter-clockwise in plan."""

    def __init__(self, triangles: Floats) -> None:
        corners = triangles[..., 0] + 1j * triangles[..., 1]
        areas = cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
        kept = np.abs(areas) > 1e-12
        order = np.where(areas[kept, None] > 0, [0, 1, 2], [0, 2, 1])
        self.corners = np.take_along_axis(corners[kept], order, axis=1)
        self.heights = np.take_along_axis(triangles[kept, :, 2], order, axis=1)
        opposite = np.roll(self.corners, -2, axis=1) - np.roll(self.corners, -1, axis=1)
        self.gradients = 1j * (opposite * self.heights).sum(axis=1) / np.abs(areas[kept])
        self.tops = self.heights.max(axis=1)
        self.centres = self.corners.mean(axis=1)
        arms = self.corners - self.centres[:, None]
        self.radii = np.abs(arms).max(axis=1)
        longest = np.abs(opposite).argmax(axis=1)
        axes = unit(opposite[np.arange(len(opposite)), longest])
        turned = arms * np.conj(axes)[:, None]
        sizes = np.abs(turned.real).max(axis=1) + 1j * np.abs(turned.imag).max(axis=1)
        self._boxes = Boxes(self.centres, axes, sizes)

    def near(self, points: Complexes, reach: float) -> Iterator[tuple[Integers, Integers]]:
        ones = np.ones(len(points), dtype=complex)
        return overlapping_boxes(Boxes(points, ones, ones * reach * (1 + 1j)), self._boxes)

    def heights_at(self, index: Integers, points: Complexes) -> Floats:
        return self.heights[index, 0] + dot(self.gradients[index], points - self.corners[index, 0])

    def covers(self, index: Integers, points: Complexes) -> Booleans:
        corners = self.corners[index]
        sides = np.roll(corners, -1, axis=1) - corners
        return cross(sides, points[:, None] - corners).min(axis=1) >= 0


def _rest_on_edges(
    cutter: _Thinner, points: Complexes, facets: _Facets, index: Integers, corner: int
) -> Floats:
    """How high the tip is when the cutter rests on an edge. Along the edge, that is concave."""
    following = (corner + 1) % 3
    start = facets.corners[index, corner]
    side = facets.corners[index, following] - start
    height = facets.heights[index, corner]
    slope = quotient(facets.heights[index, following] - height, np.abs(side), 0)
    local = (points - start) * np.conj(unit(side))
    half_chord = np.sqrt(np.maximum(cutter.radius**2 - local.imag**2, 0))
    low = np.maximum(local.real - half_chord, 0)
    high = np.minimum(local.real + half_chord, np.abs(side))
    reached = (half_chord > 0) & (low <= high)

    def rests_at(stations: Floats) -> Floats:
        return height + slope * stations - cutter.lifts_at(np.abs(local - stations))

    at_ends = np.maximum(rests_at(low), rests_at(high))
    for _ in range(0 if cutter.cutter.is_flat else _NARROWINGS):
        stride = (high - low) * _GOLDEN
        rises = rests_at(high - stride) < rests_at(low + stride)
        low, high = np.where(rises, high - stride, low), np.where(rises, high, low + stride)
    return np.where(reached, np.maximum(at_ends, rests_at((low + high) / 2)), -np.inf)
