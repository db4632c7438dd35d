"""Edges as paths of Bezier pieces, and the way back from a piece to its edge's parameter.

Unlike a `Drawing`, this keeps doubled edges and moves nothing: it is for finding what is wrong.
"""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
import Part
from FreeCAD import Vector

from ...geometry.core.arrays import Floats
from ...geometry.core.progress import tracked
from ...geometry.core.tolerances import RESOLUTION
from ...geometry.curves import bezier
from ...geometry.curves.conics import elliptic_pieces
from ...geometry.curves.intersections.edge_paths import EdgePaths
from ...geometry.curves.intersections.loops import ParameterRange
from ..planes import from_vectors
from .drawing import WIDEST_GAP
from .sources import SourceShape, require_few_edges, require_some_edges, vertex_finder
from .splines import curve_from_edge


class NamedEdge(NamedTuple):
    """The name is like "Edge3", or "Sketch.Edge3" if the source has one."""

    name: str
    edge: Part.Edge


class EdgeParameter(NamedTuple):
    """A parameter on the edge of this number."""

    edge: int
    parameter: float


class EdgePieces(NamedTuple):
    """An edge's homogeneous Bezier pieces. `parameter` takes a piece and a fraction."""

    poles: Floats
    parameter: Callable[[int, float], float]


class Paths:
    """The edges of some sources, joined into `paths` at their shared ends."""

    def __init__(self, sources: Sequence[SourceShape]) -> None:
        named = _named_edges(sources)
        self.names = [one.name for one in named]
        self.edges = [one.edge for one in named]
        self._pieces = [_pieces_of(edge) for edge in tracked(self.edges)]
        vertex_at = vertex_finder(self.edges, as_drawn=False)
        self._joined = EdgePaths([own.poles for own in self._pieces], WIDEST_GAP, vertex_at)
        self.paths = self._joined.paths
        self.gap = self._joined.gap

    def locate(self, path: int, piece: int, fraction: float) -> EdgeParameter:
        """The edge at a point of a path, and the parameter on it."""
        point = self._joined.on_edge(path, piece, fraction)
        first, last = self.edges[point.edge].ParameterRange
        parameter = float(self._pieces[point.edge].parameter(point.piece, point.fraction))
        return EdgeParameter(point.edge, min(max(parameter, first), last))

    def trimmed(self, path: int, stretch: ParameterRange) -> list[Part.Edge]:
        """The edges along a stretch of a path, each on its source's own curve."""
        start, end = stretch
        count = len(self.paths[path].pieces)
        ranges: list[tuple[int, float, float]] = []
        for lap_piece in range(math.floor(start), math.ceil(end)):
            piece = lap_piece % count
            edge, first = self.locate(path, piece, max(start - lap_piece, 0))
            _, last = self.locate(path, piece, min(end - lap_piece, 1))
            if ranges and ranges[-1][0] == edge and piece > 0:
                first = ranges.pop()[1]
            ranges.append((edge, first, last))
        edges = []
        for edge, first, last in ranges:
            curve = self.edges[edge].Curve
            middle = curve.value((first + last) / 2)
            if (middle - curve.value(first)).Length > RESOLUTION:
                part = curve.toShape(min(first, last), max(first, last))
                edges.append(part if first < last else part.reversed().Edges[0])
        return edges


def _named_edges(sources: Sequence[SourceShape]) -> list[NamedEdge]:
    present = [source for source in sources if not source.shape.isNull()]
    require_few_edges(sum(source.shape.countElement("Edge") for source in present))
    named = [
        NamedEdge(source.element_name("Edge", number, qualified=bool(source.name)), edge)
        for source in present
        for number, edge in source.numbered_edges()
        if not edge.Degenerated
    ]
    require_some_edges(len(named), sources)
    return named


def _pieces_of(edge: Part.Edge) -> EdgePieces:
    curve = edge.Curve
    first, last = edge.ParameterRange
    if isinstance(curve, Part.Line | Part.LineSegment):
        ends = curve.value(first), curve.value(last)
        poles = np.array([[(end.x, end.y, end.z, 1.0) for end in ends]])
        return EdgePieces(poles, lambda _, fraction: first + fraction * (last - first))
    if isinstance(curve, Part.Circle | Part.Ellipse):
        pieces = elliptic_pieces(first, last)
        points = from_vectors([curve.value(angle) for angle in pieces.pole_angles()])
        return EdgePieces(pieces.poles(points, from_vectors([curve.Location])[0]), pieces.angle)
    if isinstance(curve, Part.BezierCurve):
        poles = bezier.homogeneous(from_vectors(curve.getPoles()), curve.getWeights())
        poles = poles if (first, last) == (0, 1) else bezier.between(poles, first, last)
        return EdgePieces(poles[None], lambda _, fraction: first + fraction * (last - first))
    spline = curve_from_edge(edge)
    poles = spline.beziers()
    breaks = spline.breaks - spline.breaks[0] + first

    def along_knots(piece: int, fraction: float) -> float:
        return breaks[piece] + fraction * (breaks[piece + 1] - breaks[piece])

    def projected(piece: int, fraction: float) -> float:
        return curve.parameter(Vector(*bezier.projected(bezier.evaluate(poles[piece], fraction))))

    return EdgePieces(poles, along_knots if isinstance(curve, Part.BSplineCurve) else projected)
