"""Measures Part edges for the drawing reader."""

import math
from collections.abc import Sequence
from enum import IntEnum
from typing import NamedTuple

import numpy as np
import Part
from FreeCAD import Vector

from ...geometry.core.arrays import Booleans, Floats, Integers
from ...geometry.core.errors import ContourError
from ...geometry.core.progress import tracked
from ...geometry.core.tolerances import LARGEST_COORDINATE, RESOLUTION, SAME_POINT
from ...geometry.drawings.chaining import LooseEdges
from ..planes import from_vectors
from .splines import curve_from_edge

_QUARTERS = np.linspace(0, 1, 5)


class EdgeKind(IntEnum):
    """A spline that is straight counts as a line."""

    LINE = 0
    ARC = 1
    CURVE = 2


class MeasuredEdges(NamedTuple):
    """Also: each edge's `EdgeKind`, whether it is drawn with its parameter, and curves' poles."""

    loose: LooseEdges
    kinds: Integers
    rising: Booleans
    poles: list[Floats]


def measure(edges: Sequence[Part.Edge]) -> MeasuredEdges:
    count = len(edges)
    probes: Floats = np.zeros((count, 5, 3))
    lengths, kinds = np.zeros(count), np.full(count, EdgeKind.LINE)
    rising = np.array([edge.Orientation != "Reversed" for edge in edges])
    line_ends, circles, poles = [], {}, []
    for index, edge in enumerate(tracked(edges)):
        if edge.Degenerated:
            line_ends += [edge.Vertexes[0].Point] * 2
            continue
        curve, (first, last) = edge.Curve, edge.ParameterRange
        if isinstance(curve, Part.Circle):
            kinds[index], lengths[index] = EdgeKind.ARC, curve.Radius * (last - first)
            if last - first > math.tau - 1e-9:
                circles[index] = _circle_signature(curve)
        elif not isinstance(curve, Part.Line | Part.LineSegment):
            own_poles = curve_from_edge(edge).poles
            _require_within_reach(own_poles)
            if not _is_straight(own_poles, curve.value(first), curve.value(last)):
                kinds[index], lengths[index] = EdgeKind.CURVE, edge.Length
                poles.append(own_poles)
        if kinds[index] == EdgeKind.LINE:
            line_ends += [curve.value(first), curve.value(last)]
        else:
            parameters = (first + (last - first) * _QUARTERS).tolist()
            probes[index] = from_vectors([curve.value(parameter) for parameter in parameters])

    straight, ends = kinds == EdgeKind.LINE, from_vectors(line_ends)
    _require_within_reach(np.vstack([ends, probes.reshape(-1, 3)]))
    starts, stops = ends[0::2, None], ends[1::2, None]
    probes[straight] = starts * (1 - _QUARTERS[:, None]) + stops * _QUARTERS[:, None]
    lengths[straight] = np.linalg.norm(stops - starts, axis=2)[:, 0]
    probes[~rising] = probes[~rising, ::-1]
    signatures = probes.copy()
    for index, signature in circles.items():
        signatures[index] = signature

    def vertex_at(end: int) -> int:
        edge = edges[end // 2]
        return (edge.lastVertex(True) if end % 2 else edge.firstVertex(True)).hashCode()

    loose = LooseEdges(probes, signatures, lengths, straight, vertex_at)
    return MeasuredEdges(loose, kinds, rising, poles)


def _require_within_reach(points: Floats) -> None:
    if not (np.abs(points) <= LARGEST_COORDINATE).all():
        raise ContourError("the drawing reaches beyond 10 km from the origin; check its units")


def _circle_signature(circle: Part.Circle) -> Floats:
    centre, axis = from_vectors([circle.Center, circle.Axis])
    return centre + np.outer(2 * _QUARTERS - 1, axis * circle.Radius)


def _is_straight(poles: Floats, start: Vector, end: Vector) -> bool:
    origin, chord = from_vectors([start, end - start])
    length = float(np.linalg.norm(chord))
    if length < SAME_POINT:
        return bool(np.ptp(poles, axis=0).max() < SAME_POINT)
    along = (poles - origin) @ chord / length
    aside = np.linalg.norm(np.cross(poles - origin, chord), axis=1) / length
    return bool(aside.max() < RESOLUTION and np.diff(along).min() > -RESOLUTION)
