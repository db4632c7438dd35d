"""Outlines as Sketcher geometry, joined by coincident and tangent constraints."""

import cmath
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
import Part
import Sketcher
from FreeCAD import Vector

from ...geometry.core.errors import Remark, require_at_most
from ...geometry.core.nearness import clusters
from ...geometry.core.tolerances import SAME_POINT
from ...geometry.outlines.constrainable import flat_arc_parts, made_tangent, without_flat_arcs
from ...geometry.outlines.edge_curves import is_circle
from ...geometry.outlines.near_tangency import nearly_tangent
from ...geometry.outlines.outline import Outline
from ...geometry.outlines.spans import Spans

MOST_PIECES = 1_200
"""An arc counts twice. The Sketcher's solver takes cubic time, and cannot be interrupted."""

_LARGEST_RADIUS = 2e5  # beyond this, rounding errors exceed what the solver takes for zero
_FLAT_ARC_TOLERANCE = 1e-4
_FLAT = (
    "the Sketcher cannot solve an arc this flat, so it is drawn as lines and arcs within "
    f"{_FLAT_ARC_TOLERANCE} mm of it"
)
_START = 1
_END = 2


class _End(NamedTuple):
    """An end of a piece, as constraints name it."""

    geometry: int
    position: int


class Connection(NamedTuple):
    """Two ends at one point. Tangency between ends also makes them coincide."""

    point: complex
    first: _End
    second: _End
    tangent: bool = False


class SketchPlan:
    """The `pieces` of a sketch of some outlines, one to a span, and the `connections` to constrain.

    `remarks` say where an arc was too flat for the solver, and became several pieces. `size` is
    the count that `MOST_PIECES` limits.
    """

    def __init__(self, outlines: Sequence[Outline]) -> None:
        parts = [flat_arc_parts(one, _LARGEST_RADIUS, _FLAT_ARC_TOLERANCE) for one in outlines]
        self.size = sum(
            len(outline) + int(np.count_nonzero(outline.bulges)) for outline in outlines
        )
        self.size += 3 * sum(int(own.sum()) for own in parts)
        require_at_most(self.size, MOST_PIECES, "pieces, with each arc counted twice,")
        self.pieces: list[Any] = []
        self.connections: list[Connection] = []
        self.remarks: list[Remark] = []
        self._loose_ends: list[tuple[complex, _End]] = []
        for outline, own in zip(outlines, parts, strict=True):
            self.remarks += [Remark(_FLAT, place) for place in outline.spans.midpoints[own > 0]]
            self._add(without_flat_arcs(outline, own, _LARGEST_RADIUS / 2))
        self._join_branches()

    def draw(self, sketch: Any) -> None:
        """Fill an empty sketch."""
        sketch.addGeometry(self.pieces, False)
        sketch.addConstraint(
            [
                Sketcher.Constraint("Tangent" if tangent else "Coincident", *first, *second)
                for _, first, second, tangent in self.connections
            ]
        )

    def _add(self, outline: Outline) -> None:
        if is_circle(outline):
            self.pieces.append(_circle(outline.spans[0]))
            return
        # The solver answers the least error with a move that can be a thousand times as large.
        tangent = nearly_tangent(outline)
        spans = made_tangent(outline, tangent).spans
        # The Sketcher's arcs all run counter-clockwise.
        numbered = list(enumerate((spans.bulges < 0).tolist(), len(self.pieces)))
        starts = [_End(number, _END if backwards else _START) for number, backwards in numbered]
        ends = [_End(number, _START if backwards else _END) for number, backwards in numbered]
        self.pieces += [_piece(spans[index]) for index in range(len(spans))]
        self.connections += [
            Connection(spans.starts[index], ends[index - 1], starts[index], tangent[index])
            for index in range(not outline.closed, len(spans))
        ]
        if not outline.closed:
            self._loose_ends += [(spans.starts[0], starts[0]), (spans.ends[-1], ends[-1])]

    def _join_branches(self) -> None:
        """Tie each loose end to a connection at its point, or else to the first loose end there."""
        ends = [(one.point, one.first) for one in self.connections] + self._loose_ends
        labels = clusters(np.array([point for point, _ in ends]), SAME_POINT).tolist()
        anchors: dict[int, _End] = {}
        for label, (point, end) in zip(labels, ends, strict=True):
            if anchors.setdefault(label, end) != end and (point, end) in self._loose_ends:
                self.connections.append(Connection(point, anchors[label], end))


def _piece(span: Spans) -> Any:
    if span.bulges == 0:
        return Part.LineSegment(_vector(span.starts), _vector(span.ends))
    forward = span if span.bulges > 0 else span.reversed()
    first = cmath.phase(-1j * forward.start_tangents) % cmath.tau
    return Part.ArcOfCircle(_circle(span), first, first + float(forward.sweeps))


def _circle(span: Spans) -> Any:
    return Part.Circle(_vector(span.centres), Vector(0, 0, 1), abs(float(span.radii)))


def _vector(point: Any) -> Vector:
    return Vector(float(point.real), float(point.imag), 0)
