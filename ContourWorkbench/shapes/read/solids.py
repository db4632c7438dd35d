"""Reads a solid as it is seen from above, for `geometry.toolpaths.solids`.

Whatever a vertical line meets of a solid, it leaves it through a face that looks up. So those faces
alone make its shadows. Their edges are projected, with lines and arcs kept exact.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from enum import Enum
from typing import NamedTuple

import numpy as np
import Part
from FreeCAD import Vector

from ...geometry.core.arrays import Complexes, Floats
from ...geometry.core.errors import ContourError, require_at_most
from ...geometry.core.plane import cross
from ...geometry.core.progress import tracked
from ...geometry.core.tolerances import SAME_POINT
from ...geometry.outlines.fitting.fit import fit_sources
from ...geometry.outlines.fitting.inputs import source_of_function
from ...geometry.outlines.fitting.source import SAMPLING_SHARE, FitOptions
from ...geometry.outlines.outline import Outline, all_spans
from ...geometry.outlines.span_index import near_pairs
from ...geometry.outlines.spans import Spans
from ...geometry.toolpaths.solids.shadows import NEAR, SAME_HEIGHT, Cover, Level, Terrain
from ..planes import from_vectors

MOST_FACES = 20_000

_UPRIGHT = 1e-7  # the z of a unit normal that counts as none
_MESH_ERROR = 0.004
_PROBES = np.linspace(0, 1, 9)
_HEIGHT_DECIMALS = 6


class Facing(Enum):
    """Which way a face looks. One that is `ROUND` looks up in parts and down in others."""

    FLOOR = "floor"
    SLOPE = "slope"
    WALL = "wall"
    OVERHANG = "overhang"
    CEILING = "ceiling"
    ROUND = "round"


def facing(face: Part.Face) -> Facing:
    u_first, u_last, v_first, v_last = face.ParameterRange
    fractions = [0.5] if isinstance(face.Surface, Part.Plane) else np.linspace(0.001, 0.999, 7)
    rises = np.array(
        [
            face.normalAt(u_first + (u_last - u_first) * u, v_first + (v_last - v_first) * v).z
            for u in fractions
            for v in fractions
        ]
    )
    if np.abs(rises).max() < _UPRIGHT:
        return Facing.WALL
    if np.abs(rises).min() > 1 - _UPRIGHT and face.BoundBox.ZLength < SAME_HEIGHT:
        return Facing.FLOOR if rises[0] > 0 else Facing.CEILING
    if rises.min() > -_UPRIGHT:
        return Facing.SLOPE
    return Facing.OVERHANG if rises.max() < _UPRIGHT else Facing.ROUND


def points_of(edge: Part.Edge, fractions: Floats = _PROBES) -> Floats:
    first, last = edge.ParameterRange
    return from_vectors(
        [edge.valueAt(one) for one in (first + (last - first) * fractions).tolist()]
    )


def edge_height(edge: Part.Edge) -> float | None:
    """Its z, if it is level."""
    if edge.Degenerated:
        return None
    heights = points_of(edge)[:, 2]
    return round(float(heights[0]), _HEIGHT_DECIMALS) if np.ptp(heights) < SAME_HEIGHT else None


def in_plan(points: Floats) -> Complexes:
    return points[:, 0] + 1j * points[:, 1]


class _Face(NamedTuple):
    face: Part.Face
    facing: Facing
    low: float
    high: float


class SolidReader:
    """`terrain` is that of all the solids in a shape. Splines are fitted within `tolerance`."""

    def __init__(self, shape: Part.Shape, tolerance: float) -> None:
        faces = [face for solid in shape.Solids for face in solid.Faces]
        require_at_most(len(faces), MOST_FACES, "faces")
        self._tolerance = tolerance
        self._fits: dict[bytes, Outline] = {}
        self._faces = [_measured(face) for face in tracked(faces)]
        if not any(one.facing in (Facing.FLOOR, Facing.CEILING) for one in self._faces):
            raise ContourError(
                "the solid has no face that is level in the Job; "
                "turn it, or the Job's model, parallel to the XY plane"
            )
        top = max(one.high for one in self._faces)
        self.terrain = Terrain(top, self._levels(), self._cover_above)

    def level_of(self, height: float) -> float:
        """The height of the level that this is, but for rounding; or else the height itself."""
        heights = (level.height for level in self.terrain.levels)
        return next((one for one in heights if abs(one - height) < SAME_HEIGHT), height)

    def floors_at(self, height: float) -> list[Part.Face]:
        floors = (one for one in self._faces if one.facing is Facing.FLOOR)
        return [one.face for one in floors if abs(one.low - height) < SAME_HEIGHT]

    def overhangs(self) -> list[Part.Face]:
        return [one.face for one in self._faces if one.facing is Facing.OVERHANG]

    def edges_in_plan(self, faces: Iterable[Part.Face]) -> list[Outline]:
        """The edges of faces that look up, with those on their left."""
        return self._cover(faces).edges

    def _levels(self) -> list[Level]:
        floors, feet = (
            defaultdict[float, list[Part.Face]](list),
            defaultdict[float, list[complex]](list),
        )
        heights = [min(one.low for one in self._faces)]

        def level_at(height: float) -> float:
            known = next((one for one in heights if abs(one - height) < SAME_HEIGHT), None)
            if known is None:
                heights.append(height)
            return height if known is None else known

        for one in self._faces:
            if one.facing is Facing.FLOOR:
                floors[level_at(one.low)].append(one.face)
            elif one.facing is Facing.WALL:
                for edge in one.face.Edges:
                    height = edge_height(edge)
                    if height is not None and height < one.high - SAME_HEIGHT:
                        feet[level_at(height)] += in_plan(points_of(edge, np.array([0.5]))).tolist()
        return [
            Level(height, self.edges_in_plan(floors[height]), np.array(feet[height], dtype=complex))
            for height in sorted(heights, reverse=True)
        ]

    def _cover_above(self, height: float) -> Cover:
        whole: list[Part.Face] = []
        meshed: list[Part.Face] = []
        for one in self._faces:
            if one.facing not in (Facing.FLOOR, Facing.SLOPE, Facing.ROUND):
                continue
            if one.high > height + SAME_HEIGHT:
                is_above = one.low > height - SAME_HEIGHT
                parts = [one.face] if is_above else self._part_above(one.face, height)
                (meshed if one.facing is Facing.ROUND else whole).extend(parts)
        cover = self._cover(whole)
        rims = [edge for face in meshed for edge in _upper_side(face)]
        return Cover(cover.edges + rims, max(cover.error, _MESH_ERROR if rims else 0))

    def _part_above(self, face: Part.Face, height: float) -> list[Part.Face]:
        box = face.BoundBox
        corner = Vector(box.XMin - 1, box.YMin - 1, height)
        parts = face.common(
            Part.makeBox(box.XLength + 2, box.YLength + 2, box.ZMax - height + 1, corner)
        ).Faces
        return parts or [face]  # too large a shadow spoils nothing

    def _cover(self, faces: Iterable[Part.Face]) -> Cover:
        """An edge between two of the faces runs both ways, and is left out."""
        shared: dict[int, list[Part.Edge]] = defaultdict(list)
        for face in faces:
            curved = not isinstance(face.Surface, Part.Plane)
            for edge in face.Edges:
                if edge.Degenerated or (curved and edge.isSeam(face)):
                    continue
                known = shared[edge.hashCode()]
                twins = [index for index, other in enumerate(known) if other.isSame(edge)]
                if twins:
                    del known[twins[0]]
                else:
                    known.append(edge)
        outlines, fitted = [], list[Outline]()
        for edge in (edge for known in shared.values() for edge in known):
            start, end = _ends(edge)
            if _is_straight_in_plan(edge):
                outline = Outline([start, end]) if start != end else None
            elif (outline := _level_arc(edge)) is None:
                outline = self._fitted(edge)
                fitted.append(outline)
            if outline is not None:
                outlines.append(outline.reversed() if edge.Orientation == "Reversed" else outline)
        return Cover(outlines, self._tolerance if _may_overlap(fitted, outlines) else 0)

    def _fitted(self, edge: Part.Edge) -> Outline:
        """The top and the foot of a wall get the very same arcs, so that no crack lies between."""
        probes = in_plan(points_of(edge))
        forwards, backwards = ((one.round(5) + 0).tobytes() for one in (probes, probes[::-1]))
        if backwards in self._fits:
            outline = self._fits[backwards].reversed()
        elif forwards in self._fits:
            outline = self._fits[forwards]
        else:
            deviation = SAMPLING_SHARE * self._tolerance
            source = source_of_function(lambda at: in_plan(points_of(edge, at)), 0, 1, deviation)
            (outline,) = fit_sources([source], FitOptions(self._tolerance)).outlines
            self._fits[forwards] = outline
        start, end = _ends(edge)
        return Outline([start, *outline.vertices[1:-1], end], outline.bulges)


def _may_overlap(fitted: list[Outline], outlines: list[Outline]) -> bool:
    """Whether a fitted edge runs along another edge that is not its exact twin."""
    if not fitted:
        return False
    spans, _ = all_spans(outlines)
    probes = np.concatenate([one.spans.midpoints for one in fitted])
    for near, other in near_pairs(Spans(probes, probes, 0 * probes.real), spans, NEAR):
        gaps = spans[other].distances(probes[near])
        if ((gaps > SAME_POINT) & (gaps < NEAR)).any():
            return True
    return False


def _measured(face: Part.Face) -> _Face:
    way = facing(face)
    if way in (Facing.FLOOR, Facing.CEILING, Facing.WALL):
        heights = [vertex.Z for vertex in face.Vertexes]
    else:
        box = face.optimalBoundingBox(False)
        heights = [box.ZMin, box.ZMax]
    return _Face(face, way, *(round(end(heights), _HEIGHT_DECIMALS) for end in (min, max)))


def _ends(edge: Part.Edge) -> Complexes:
    """Its vertices, which it shares exactly with its neighbours, as its parameter rises."""
    return in_plan(from_vectors([edge.firstVertex().Point, edge.lastVertex().Point]))


def _is_straight_in_plan(edge: Part.Edge) -> bool:
    if isinstance(edge.Curve, Part.Line | Part.LineSegment):
        return True
    arms = in_plan(points_of(edge, np.linspace(0, 1, 33))) - _ends(edge)[0]
    longest = arms[np.abs(arms).argmax()]
    return bool(np.abs(cross(longest, arms)).max() <= SAME_POINT * abs(longest))


def _level_arc(edge: Part.Edge) -> Outline | None:
    """The edge in plan, if it is an arc about an upright axis."""
    curve = edge.Curve
    if not isinstance(curve, Part.Circle) or math.hypot(curve.Axis.x, curve.Axis.y) > _UPRIGHT:
        return None
    start, end = _ends(edge)
    first, last = edge.ParameterRange
    sweep = math.copysign(last - first, curve.Axis.z)
    if abs(sweep) <= math.pi:
        return Outline([start, end], [math.tan(sweep / 4)])
    (middle,) = in_plan(points_of(edge, np.array([0.5])))
    return Outline([start, middle, end], [math.tan(sweep / 8)] * 2)


def _upper_side(face: Part.Face) -> Iterator[Outline]:
    """The rim of the triangles of a face that look up, as loose lines."""
    corners, triangles = face.copy().tessellate(_MESH_ERROR)
    points = in_plan(from_vectors(corners)).round(7)
    sides = Counter[tuple[complex, complex]]()
    for first, second, third in points[np.array(triangles, dtype=int).reshape(-1, 3)].tolist():
        if ((second - first).conjugate() * (third - first)).imag > 0:
            sides.update([(first, second), (second, third), (third, first)])
    for (start, end), count in sides.items():
        for _ in range(count - sides.get((end, start), 0)):
            yield Outline([start, end])
