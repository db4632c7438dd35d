"""The one reader of drawings: from shapes as they come to ordered chains and outlines."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import Part
from FreeCAD import Placement
from scipy.spatial import cKDTree

from ...geometry.core.arrays import Booleans, Floats, Integers
from ...geometry.core.errors import ContourError, Remark, format_number, require_at_most
from ...geometry.core.grouping import ranks
from ...geometry.core.tolerances import SAME_POINT
from ...geometry.curves.bspline import SplineCurve
from ...geometry.drawings.chaining import chain_edges
from ...geometry.outlines import bulges
from ...geometry.outlines.outline import Outline
from ...geometry.outlines.spans import Spans
from ..planes import Plane, from_vectors
from .edges import EdgeKind, measure
from .sources import SourceShape
from .splines import curve_from_edge

MOST_EDGES = 200_000
WIDEST_GAP = 0.005
"""Wider gaps stay open, and so do those wider than a thousandth of the drawing's size."""

_NEARLY_FULL = 40  # an arc this many times as long as its chord is ill-defined by its ends


@dataclass(frozen=True, eq=False)
class Chain:
    """Edges in order of travel. Edge i runs from joint i to joint i + 1.

    `forward` says whether it is travelled with its parameter rising. The edges are the source's
    own, so an end may miss its joint by the drawing's `shift`. `probes` has five points along each
    edge, in order of travel. `sources` has the index of each edge's source.
    """

    edges: list[Part.Edge]
    forward: Booleans
    kinds: Integers
    joints: Floats
    probes: Floats
    lengths: Floats
    sources: Integers
    closed: bool

    def __len__(self) -> int:
        return len(self.edges)

    @property
    def exact(self) -> bool:
        """Whether it consists of lines and arcs alone."""
        return bool((self.kinds != EdgeKind.CURVE).all())

    @cached_property
    def origins(self) -> Integers:
        """For each vertex of the chain's outline: i for joint i, or ~i for the middle of edge i.

        A circle, or nearly one, becomes two spans. A closed outline's first vertex counts once.
        """
        chords = np.linalg.norm(np.diff(self.joints, axis=0), axis=1)
        halved = (self.kinds != EdgeKind.LINE) & (self.lengths > _NEARLY_FULL * chords)
        edge, half = ranks(1 + halved)
        starts = np.where(half == 0, edge, ~edge)
        return starts if self.closed else np.append(starts, len(self))

    def curves(self) -> list[SplineCurve]:
        """Each edge as a B-spline that runs in the direction of travel."""
        curves = map(curve_from_edge, self.edges)
        return [one if on else one.reversed() for one, on in zip(curves, self.forward, strict=True)]

    def outline(self, plane: Plane) -> Outline:
        """The chain as it lies in the plane. It must be `exact`."""
        spans, _ = self.spans(plane)
        return Outline(np.append(spans.starts, spans.ends[-1]), spans.bulges)

    def spans(self, plane: Plane) -> tuple[Spans, Integers]:
        """The spans in the plane, and the edge of each. Only those of lines and arcs are right."""
        joints, probes = plane.flattened(self.joints), plane.flattened(self.probes)
        origins = self.origins if self.closed else self.origins[:-1]
        second_half = origins < 0
        edge = np.where(second_half, ~origins, origins)
        vertices = np.append(np.where(second_half, probes[edge, 2], joints[edge]), joints[-1])
        middles = probes[edge, 2 + second_half - np.append(second_half[1:], False)]
        factors = bulges.from_point_on_arc(vertices[:-1], vertices[1:], middles)
        factors[self.kinds[edge] == EdgeKind.LINE] = 0
        return Spans(vertices[:-1], vertices[1:], factors), edge


class Drawing:
    """The edges of some shapes, as chains. `remarks` says what was mended on the way.

    Edges may be unordered, reversed, doubled or of no length. `shift` is the furthest that an end
    was moved to close a gap, or a point to lie in the `plane`.
    """

    def __init__(self, sources: Sequence[SourceShape], widest_gap: float = WIDEST_GAP) -> None:
        self.sources = list(sources)
        edges, owners = _edges_of(sources)
        measured = measure(edges)
        loose = measured.loose
        self._points = np.vstack([loose.probes.reshape(-1, 3), *measured.poles])
        self._gap = min(widest_gap, float(np.ptp(self._points, axis=0).max()) / 1000)
        linking = chain_edges(loose, self._gap)
        if not linking.chains:
            raise ContourError("the edges have no length; select a drawing", self._points[0])
        self.remarks, self.shift = linking.remarks, linking.shift
        self.chains = [
            Chain(
                edges=[edges[index] for index in one.edges.tolist()],
                forward=one.as_drawn == measured.rising[one.edges],
                kinds=measured.kinds[one.edges],
                joints=one.joints,
                probes=np.where(
                    one.as_drawn[:, None, None],
                    loose.probes[one.edges],
                    loose.probes[one.edges, ::-1],
                ),
                lengths=loose.lengths[one.edges],
                sources=owners[one.edges],
                closed=one.closed,
            )
            for one in linking.chains
        ]

    @staticmethod
    def of(shape: Part.Shape) -> Drawing:
        return Drawing([SourceShape(shape)])

    @cached_property
    def plane(self) -> Plane:
        """The first source's own plane if that fits. Raises `ContourError` if no plane does."""
        hint: Placement = self.sources[0].shape.Placement
        plane = Plane.of_points(self._points, hint, self._gap)
        heights = np.abs(plane.heights(self._points))
        if heights.max() > SAME_POINT:
            message = f"the drawing was flattened by up to {format_number(heights.max())} mm"
            self.remarks.append(Remark(message, self._points[heights.argmax()]))
            self.shift = float(np.hypot(self.shift, heights.max()))
        return plane

    def outlines(self) -> list[Outline]:
        """One outline in the `plane` for each chain, without loss. Other curves are refused."""
        for chain in self.chains:
            if not chain.exact:
                index = int(np.argmax(chain.kinds == EdgeKind.CURVE))
                raise ContourError(
                    "this edge is neither a line nor an arc; use Fit Arcs on the drawing first",
                    chain.probes[index, 2],
                    self.edge_name(chain, index),
                )
        return [chain.outline(self.plane) for chain in self.chains]

    def names(self, chain: Chain, origin: int) -> list[str]:
        """The names of the vertices at a joint, or for ~i that of edge i; see `Chain.origins`.

        They are like "Vertex3", or "Sketch.Vertex3" if there are several sources.
        """
        if origin < 0:
            return [self.edge_name(chain, ~origin)]
        return self._vertex_names.get((chain, origin % len(chain) if chain.closed else origin), [])

    def edge_name(self, chain: Chain, index: int) -> str:
        source, edge = int(chain.sources[index]), chain.edges[index]
        candidates = self._edge_numbers[source][edge.hashCode()]
        number = next(number for number, other in candidates if other.isSame(edge))
        return f"{self._prefix(source)}Edge{number}"

    def _prefix(self, source: int) -> str:
        return f"{self.sources[source].name}." if len(self.sources) > 1 else ""

    @cached_property
    def _edge_numbers(self) -> list[dict[int, list[tuple[int, Part.Edge]]]]:
        tables: list[dict[int, list[tuple[int, Part.Edge]]]] = [{} for _ in self.sources]
        for table, source in zip(tables, self.sources, strict=True):
            for number, edge in enumerate(source.shape.Edges, 1):
                table.setdefault(edge.hashCode(), []).append((number, edge))
        return tables

    @cached_property
    def _vertex_names(self) -> dict[tuple[Chain, int], list[str]]:
        joints = [(c, index) for c in self.chains for index in range(len(c) + (not c.closed))]
        tree = cKDTree([chain.joints[index] for chain, index in joints])
        names: dict[tuple[Chain, int], list[str]] = {}
        for owner, source in enumerate(self.sources):
            vertices = source.shape.Vertexes
            points = from_vectors([vertex.Point for vertex in vertices])
            gaps = tree.query(points)[0]
            for number in np.flatnonzero(gaps <= 3 * self._gap + SAME_POINT).tolist():
                here = tree.query_ball_point(points[number], gaps[number] + SAME_POINT / 2)
                found = [joints[index] for index in here]
                if len(found) > 1:
                    found = [joint for joint in found if _has(vertices[number], *joint)] or found
                for joint in found:
                    names.setdefault(joint, []).append(f"{self._prefix(owner)}Vertex{number + 1}")
        return names


def _has(vertex: Part.Vertex, chain: Chain, joint: int) -> bool:
    edges = [chain.edges[joint - 1], chain.edges[joint % len(chain)]]
    return any(vertex.isSame(end) for edge in edges for end in edge.Vertexes)


def _edges_of(sources: Sequence[SourceShape]) -> tuple[list[Part.Edge], Integers]:
    counts = [source.edge_count() for source in sources]
    require_at_most(sum(counts), MOST_EDGES, "edges")
    if not sum(counts):
        name = sources[0].name if len(sources) == 1 else ""
        raise ContourError("there are no edges here; select a sketch, wire or face", name=name)
    parts = [part for source in sources for part in source.parts() if not part.isNull()]
    return [edge for part in parts for edge in part.Edges], np.arange(len(sources)).repeat(counts)
