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
from ...geometry.core.errors import ContourError, Remark, format_number
from ...geometry.core.tolerances import SAME_POINT
from ...geometry.curves.bspline import SplineCurve
from ...geometry.drawings.chain_spans import EdgeSpans, edge_spans, span_origins
from ...geometry.drawings.chaining import chain_edges
from ...geometry.drawings.probes import MIDDLE_PROBE, closable_gap
from ...geometry.outlines.outline import Outline
from ..planes import Plane, from_vectors
from .edges import EdgeKind, measure
from .sources import SourceShape, require_few_edges, require_some_edges
from .splines import curve_from_edge

WIDEST_GAP = 0.005
"""Wider gaps stay open, and so do those wider than a thousandth of the drawing's size."""

_VERTEX_REACH = 3  # in gaps: the furthest that mending takes a joint from its vertices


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
        starts = span_origins(self.joints, self.lengths, self.kinds == EdgeKind.LINE)
        return starts if self.closed else np.append(starts, len(self))

    def curves(self) -> list[SplineCurve]:
        """Each edge as a B-spline that runs in the direction of travel."""
        curves = map(curve_from_edge, self.edges)
        return [one if on else one.reversed() for one, on in zip(curves, self.forward, strict=True)]

    def outline(self, plane: Plane) -> Outline:
        """The chain as it lies in the plane. It must be `exact`."""
        spans = self.spans(plane).spans
        return Outline(np.append(spans.starts, spans.ends[-1]), spans.bulges)

    def spans(self, plane: Plane) -> EdgeSpans:
        """The spans in the plane, and the edge of each. Only those of lines and arcs are right."""
        return edge_spans(
            plane.flattened(self.joints),
            plane.flattened(self.probes),
            self.kinds == EdgeKind.LINE,
            self.origins if self.closed else self.origins[:-1],
        )


class Drawing:
    """The edges of some shapes, as chains. `remarks` says what was mended on the way.

    Edges may be unordered, reversed, doubled or of no length. `shift` is the furthest that an end
    was moved to close a gap, or a point to lie in the `plane`.
    """

    def __init__(self, sources: Sequence[SourceShape], widest_gap: float = WIDEST_GAP) -> None:
        self.sources = list(sources)
        counts = [source.edge_count() for source in sources]
        require_few_edges(sum(counts))
        require_some_edges(sum(counts), sources)
        edges = [edge for source in sources for edge in source.edges()]
        owners = np.arange(len(sources)).repeat(counts)
        measured = measure(edges)
        loose = measured.loose
        self._points = np.vstack([loose.probes.reshape(-1, 3), *measured.poles])
        self._gap = closable_gap(self._points, widest_gap)
        chaining = chain_edges(loose, self._gap)
        if not chaining.chains:
            raise ContourError("the edges have no length; select a drawing", self._points[0])
        self.remarks = chaining.remarks
        self.shift = chaining.shift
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
            for one in chaining.chains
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
                    chain.probes[index, MIDDLE_PROBE],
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
        source = self.sources[int(chain.sources[index])]
        return source.edge_name(chain.edges[index], qualified=len(self.sources) > 1)

    @cached_property
    def _vertex_names(self) -> dict[tuple[Chain, int], list[str]]:
        joints = [(c, index) for c in self.chains for index in range(len(c) + (not c.closed))]
        tree = cKDTree([chain.joints[index] for chain, index in joints])
        names: dict[tuple[Chain, int], list[str]] = {}
        for source in self.sources:
            vertices = source.shape.Vertexes
            points = from_vectors([vertex.Point for vertex in vertices])
            gaps = tree.query(points)[0]
            for number in np.flatnonzero(gaps <= _VERTEX_REACH * self._gap + SAME_POINT).tolist():
                here = tree.query_ball_point(points[number], gaps[number] + SAME_POINT / 2)
                found = [joints[index] for index in here]
                if len(found) > 1:
                    found = [joint for joint in found if _has(vertices[number], *joint)] or found
                name = source.element_name("Vertex", number + 1, len(self.sources) > 1)
                for joint in found:
                    names.setdefault(joint, []).append(name)
        return names


def _has(vertex: Part.Vertex, chain: Chain, joint: int) -> bool:
    edges = [chain.edges[joint - 1], chain.edges[joint % len(chain)]]
    return any(vertex.isSame(end) for edge in edges for end in edge.Vertexes)
