"""The one reader of drawings: from shapes as they come to ordered chains and outlines."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np
import Part
from FreeCAD import Placement
from scipy.spatial import cKDTree

from ...geometry.core.arrays import Booleans
from ...geometry.core.errors import ContourError, Flaw, Remark, format_number
from ...geometry.core.tolerances import RESOLUTION, SAME_POINT
from ...geometry.drawings.chaining import chain_edges
from ...geometry.drawings.probes import MIDDLE_PROBE, closable_gap
from ...geometry.drawings.reaches import DEFAULT_GAP
from ...geometry.drawings.report import Report
from ...geometry.outlines.outline import Outline
from ..planes import Plane, from_vectors
from .chains import Chain, chains_of
from .edges import EdgeKind, MeasuredEdges, measure
from .repairs import ChainParts, parts_of_chaining, repaired_parts
from .sources import SourceShape, require_few_edges, require_some_edges

__all__ = ["WIDEST_GAP", "Chain", "Drawing"]

WIDEST_GAP = 0.005
"""The widest gap that is a mere hairline, and the furthest that a flat drawing is off its plane.

In a drawing of less than 5 mm, it is a thousandth of the size.
"""

_VERTEX_REACH = 3  # in gaps: the furthest that mending takes a joint from its vertices


class Drawing:
    """The edges of some shapes, as chains. `remarks` says what was mended on the way.

    Edges may be unordered, reversed, doubled or of no length, and free ends up to `gap` apart are
    joined. A flat drawing gets the whole repair of `geometry.drawings`. With `flatten`, any
    drawing is made flat first. A `gap` of None only drops exact doubles and closes hairlines.

    `shift` is the furthest that an end was moved to close a hairline, or a point to lie in the
    `plane`. Tolerances allow for that, but hold against the drawing as it was repaired otherwise.
    """

    def __init__(
        self,
        sources: Sequence[SourceShape],
        gap: float | None = DEFAULT_GAP,
        *,
        flatten: bool = False,
    ) -> None:
        self.sources = list(sources)
        counts = [source.edge_count() for source in sources]
        require_few_edges(sum(counts))
        require_some_edges(sum(counts), sources)
        edges = [edge for source in sources for edge in source.edges()]
        measured = measure(edges)
        self._points = np.vstack([measured.loose.probes.reshape(-1, 3), *measured.poles])
        self._hairline = closable_gap(self._points, WIDEST_GAP)
        self._gap = self._hairline if gap is None else gap
        self._report = Report()
        self._flat_plane = None if gap is None else self._plane_for_repair(measured, flatten)
        self.remarks: list[Remark] = []
        self.shift = 0.0

        parts = self._parts(edges, measured)
        if parts is None:
            raise ContourError("the edges have no length; select a drawing", self._points[0])
        altered = parts.altered(measured.loose.probes) & (gap is not None)
        onto = self.plane if flatten else None
        if onto is not None:
            parts = parts._replace(
                starts=onto.projected(parts.starts), ends=onto.projected(parts.ends)
            )
            altered |= _off_plane(measured, onto)[parts.edges]
        owners = np.arange(len(sources)).repeat(counts)
        self.chains = chains_of(edges, measured, owners, parts, np.flatnonzero(altered), onto)

    @staticmethod
    def of(shape: Part.Shape, gap: float = WIDEST_GAP) -> Drawing:
        """For a shape that the workbench has made, which needs no wide gap closed."""
        return Drawing([SourceShape(shape)], gap)

    @cached_property
    def plane(self) -> Plane:
        """The first source's own plane if that fits. Raises `ContourError` if no plane does."""
        plane = self._flat_plane or self._fitting_plane()
        heights = np.abs(plane.heights(self._points))
        if heights.max() > SAME_POINT:
            message = f"the drawing was flattened by up to {format_number(heights.max())} mm"
            self.remarks.append(Remark(message, self._points[heights.argmax()]))
            self.shift = float(np.hypot(self.shift, heights.max()))
        return plane

    @property
    def size(self) -> float:
        """About how far it measures across."""
        return float(np.ptp(self._points, axis=0).max())

    def flaws(self) -> list[Flaw]:
        """What was mended in a flat drawing, with the places in its `plane`."""
        return list(self._report.flaws())

    def _fitting_plane(self) -> Plane:
        return Plane.of_points(self._points, self.sources[0].shape.Placement, self._hairline)

    def _plane_for_repair(self, measured: MeasuredEdges, flatten: bool) -> Plane | None:
        try:
            return self._fitting_plane()
        except ContourError:
            hint: Placement = self.sources[0].shape.Placement
            return Plane.along_edges(measured.loose.probes, hint) if flatten else None

    def _parts(self, edges: list[Part.Edge], measured: MeasuredEdges) -> ChainParts | None:
        plane = self._flat_plane
        if plane is None:
            chaining = chain_edges(measured.loose, closable_gap(self._points, self._gap))
            self.remarks += chaining.remarks
            self.shift = min(chaining.shift, 2 * WIDEST_GAP)
            return parts_of_chaining(chaining) if chaining.chains else None
        parts = repaired_parts(self.sources, edges, measured, plane, self._gap, self._report)
        for remark in self._report.remarks():
            self.remarks.append(replace(remark, place=plane.lifted(np.array(remark.place))))
        shifts = self._report.shifts
        self.shift = float(shifts[shifts <= self._hairline].max(initial=0))
        return parts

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
        return source.edge_name(chain.originals[index], qualified=len(self.sources) > 1)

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
                if gaps[number] > _VERTEX_REACH * self._hairline + SAME_POINT:
                    found = [joint for joint in found if _has(vertices[number], *joint)]
                elif len(found) > 1:
                    found = [joint for joint in found if _has(vertices[number], *joint)] or found
                name = source.element_name("Vertex", number + 1, len(self.sources) > 1)
                for joint in found:
                    names.setdefault(joint, []).append(name)
        return names


def _off_plane(measured: MeasuredEdges, plane: Plane) -> Booleans:
    off = np.abs(plane.heights(measured.loose.probes)).max(axis=1) > RESOLUTION
    for index, poles in zip(
        np.flatnonzero(measured.kinds == EdgeKind.CURVE), measured.poles, strict=True
    ):
        off[index] |= np.abs(plane.heights(poles)).max() > RESOLUTION
    return off


def _has(vertex: Part.Vertex, chain: Chain, joint: int) -> bool:
    edges = [chain.originals[joint - 1], chain.originals[joint % len(chain)]]
    return any(vertex.isSame(end) for edge in edges for end in edge.Vertexes)
