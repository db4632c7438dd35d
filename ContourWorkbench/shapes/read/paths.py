"""Edges as paths of Bezier pieces, and the way back from a piece to its edge's parameter.

Unlike a `Drawing`, this keeps doubled edges and moves nothing: it is for finding what is wrong.
"""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
import Part
from FreeCAD import Vector

from ...geometry.core.arrays import Floats, Integers
from ...geometry.core.errors import ContourError, require_at_most
from ...geometry.core.grouping import ranks
from ...geometry.core.progress import tracked
from ...geometry.core.tolerances import RESOLUTION, SAME_POINT, require_coordinates
from ...geometry.core.vectors import norms
from ...geometry.curves import bezier
from ...geometry.curves.intersections.loops import ParameterRange
from ...geometry.curves.intersections.paths import BezierPath
from ...geometry.drawings.chaining import LooseEdges, chain_edges
from ..planes import from_vectors
from .drawing import MOST_EDGES, WIDEST_GAP
from .sources import SourceShape
from .splines import curve_from_edge


class EdgePieces(NamedTuple):
    """An edge's homogeneous Bezier pieces. `parameter` takes a piece and a share of it."""

    poles: Floats
    parameter: Callable[[int, float], float]


class Paths:
    """The edges of some sources, joined into `paths` at their shared ends."""

    def __init__(self, sources: Sequence[SourceShape]) -> None:
        self.names, self.edges = _named_edges(sources)
        self._pieces = [_pieces_of(edge) for edge in tracked(self.edges)]
        poles = _of_one_degree([own.poles for own in self._pieces])
        polygons = bezier.projected(poles)
        require_coordinates(polygons.reshape(-1, 3))
        counts = np.array([len(own.poles) for own in self._pieces])
        self._firsts = np.cumsum(counts) - counts
        self._edge_of = ranks(counts)[0]
        self.gap = min(WIDEST_GAP, float(np.ptp(polygons, axis=(0, 1)).max()) / 1000)
        lengths = norms(np.diff(polygons, axis=1)).sum(axis=1)

        self.paths: list[BezierPath] = []
        self._members: list[tuple[Integers, Integers]] = []
        for edges, forward, closed in self._chains(poles, counts, lengths):
            edge, rank = ranks(counts[edges])
            rank = np.where(forward[edge], rank, counts[edges][edge] - 1 - rank)
            pieces = self._firsts[edges][edge] + rank
            real = lengths[pieces] > RESOLUTION / 10
            pieces, rising = pieces[real], forward[edge][real]
            own = np.where(rising[:, None, None], poles[pieces], poles[pieces, ::-1])
            self.paths.append(BezierPath(own, closed))
            self._members.append((pieces, rising))

    def locate(self, path: int, piece: int, share: float) -> tuple[int, float]:
        """The edge at a point of a path, and the parameter on it."""
        index, rising = (column[piece] for column in self._members[path])
        edge = int(self._edge_of[index])
        own = int(index - self._firsts[edge])
        first, last = self.edges[edge].ParameterRange
        parameter = self._pieces[edge].parameter(own, share if rising else 1 - share)
        return edge, min(max(float(parameter), first), last)

    def trimmed(self, path: int, stretch: ParameterRange) -> list[Part.Edge]:
        """The edges along a stretch of a path, each on its source's own curve."""
        (start, end), count = stretch, len(self.paths[path].pieces)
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

    def _chains(
        self, poles: Floats, counts: Integers, lengths: Floats
    ) -> list[tuple[Integers, Integers, bool]]:
        """For each chain: its edges, whether each runs with its parameter, and if it is closed."""
        positions = counts[:, None] * np.linspace(0, 1, 5)
        pieces = np.minimum(positions.astype(int), counts[:, None] - 1)
        points = bezier.evaluate(poles[self._firsts[:, None] + pieces], positions - pieces)
        probes, sizes = bezier.projected(points), np.add.reduceat(lengths, self._firsts)

        def vertex_at(end: int) -> int:
            edge = self.edges[end // 2]
            return (edge.lastVertex() if end % 2 else edge.firstVertex()).hashCode()

        loose = LooseEdges(probes, probes, sizes, np.zeros(len(sizes), dtype=bool), vertex_at)
        chains = [
            (one.edges, one.as_drawn, one.closed) for one in chain_edges(loose, self.gap).chains
        ]
        doubled = sizes >= SAME_POINT
        for edges, _, _ in chains:
            doubled[edges] = False
        closes = norms(probes[:, -1] - probes[:, 0]) <= SAME_POINT
        return chains + [
            (edge, np.array([True]), bool(closes[edge[0]])) for edge in np.argwhere(doubled)
        ]


def _named_edges(sources: Sequence[SourceShape]) -> tuple[list[str], list[Part.Edge]]:
    """Names are like "Edge3", or "Sketch.Edge3" if the source has a name."""
    shapes = [source.shape for source in sources if not source.shape.isNull()]
    require_at_most(sum(shape.countElement("Edge") for shape in shapes), MOST_EDGES, "edges")
    names, edges = [], []
    for source in (source for source in sources if not source.shape.isNull()):
        chosen: dict[int, list[Part.Edge]] = {}
        for edge in (edge for part in source.parts() if source.elements for edge in part.Edges):
            chosen.setdefault(edge.hashCode(), []).append(edge)
        for number, edge in enumerate(source.shape.Edges, 1):
            wanted = not source.elements or any(map(edge.isSame, chosen.get(edge.hashCode(), [])))
            if wanted and not edge.Degenerated:
                names.append(f"{source.name}.Edge{number}".lstrip("."))
                edges.append(edge)
    if not edges:
        name = sources[0].name if len(sources) == 1 else ""
        raise ContourError("there are no edges here; select a sketch, wire or face", name=name)
    return names, edges


def _of_one_degree(groups: Sequence[Floats]) -> Floats:
    orders = np.repeat([group.shape[1] for group in groups], [len(group) for group in groups])
    poles = np.empty((len(orders), orders.max(), 4))
    for order in np.unique(orders):
        same = np.concatenate([group for group in groups if group.shape[1] == order])
        poles[orders == order] = bezier.elevate(same, orders.max() - 1)
    return poles


def _pieces_of(edge: Part.Edge) -> EdgePieces:
    curve, (first, last) = edge.Curve, edge.ParameterRange
    if isinstance(curve, Part.Line | Part.LineSegment):
        poles = np.array([[(*curve.value(first), 1), (*curve.value(last), 1)]])
        return EdgePieces(poles, lambda _, share: first + share * (last - first))
    if isinstance(curve, Part.Circle | Part.Ellipse):
        return _elliptic_pieces(curve, first, last)
    if isinstance(curve, Part.BezierCurve):
        poles = bezier.homogeneous(from_vectors(curve.getPoles()), curve.getWeights())
        poles = poles if (first, last) == (0, 1) else bezier.between(poles, first, last)
        return EdgePieces(poles[None], lambda _, share: first + share * (last - first))
    spline = curve_from_edge(edge)
    poles, breaks = spline.beziers(), spline.breaks - spline.breaks[0] + first

    def along_knots(piece: int, share: float) -> float:
        return breaks[piece] + share * (breaks[piece + 1] - breaks[piece])

    def projected(piece: int, share: float) -> float:
        return curve.parameter(Vector(*bezier.projected(bezier.evaluate(poles[piece], share))))

    return EdgePieces(poles, along_knots if isinstance(curve, Part.BSplineCurve) else projected)


def _elliptic_pieces(curve: Part.Conic, first: float, last: float) -> EdgePieces:
    """Rational quadratics of a quarter turn at most."""
    count = max(1, math.ceil((last - first) / (math.pi / 2) - 1e-9))
    half, centre = (last - first) / count / 2, curve.Center
    weight, points = math.cos(half), []
    for step in range(2 * count + 1):
        point = curve.value(first + step * half)
        points.append((*(point + centre * (weight - 1)), weight) if step % 2 else (*point, 1))

    def angle(piece: int, share: float) -> float:
        return first + (2 * piece + 1) * half + 2 * math.atan((2 * share - 1) * math.tan(half / 2))

    return EdgePieces(np.array([points[2 * k : 2 * k + 3] for k in range(count)]), angle)
