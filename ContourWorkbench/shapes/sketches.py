"""Outlines as Sketcher geometry, joined by coincident and tangent constraints."""

import cmath
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
import Part
import Sketcher
from FreeCAD import Vector

from ..geometry.arrays import Booleans, Complexes
from ..geometry.errors import Remark, require_at_most
from ..geometry.linking import SAME_POINT
from ..geometry.outlines.conditioning import flat_arc_parts, made_tangent, without_flat_arcs
from ..geometry.outlines.crossings import clusters
from ..geometry.outlines.frames import SMOOTH
from ..geometry.outlines.outline import Outline
from ..geometry.outlines.spans import Spans
from .wires import is_circle

MOST_PIECES = 1_200
"""An arc counts twice. The Sketcher's solver takes cubic time, and cannot be interrupted."""

_LARGEST_RADIUS = 2e5  # beyond this, rounding errors exceed what the solver takes for zero
_FLAT_ARC_TOLERANCE = 1e-4
_LARGEST_SHIFT = 1e-5
_START, _END = 1, 2


class _End(NamedTuple):
    """An end of a piece, as constraints name it."""

    geometry: int
    position: int


class _Joint(NamedTuple):
    first: _End
    second: _End
    tangent: bool = False

    def constraint(self) -> Any:
        """Tangency between two ends also makes them coincide."""
        kind = "Tangent" if self.tangent else "Coincident"
        return Sketcher.Constraint(kind, *self.first, *self.second)


def fill_sketch(sketch: Any, outlines: Sequence[Outline]) -> list[Remark]:
    """Draw outlines in an empty sketch, one piece to a span, with one constraint to a joint.

    The remarks say where an arc was too flat for the solver, and became several pieces.
    """
    parts = [flat_arc_parts(outline, _LARGEST_RADIUS, _FLAT_ARC_TOLERANCE) for outline in outlines]
    count = sum(len(outline) + np.count_nonzero(outline.bulges) for outline in outlines)
    count += 3 * sum(own.sum() for own in parts)
    require_at_most(count, MOST_PIECES, "pieces, with each arc counted twice,")
    _draw(
        sketch,
        [
            without_flat_arcs(*pair, _LARGEST_RADIUS / 2)
            for pair in zip(outlines, parts, strict=True)
        ],
    )
    message = (
        f"the Sketcher cannot solve an arc this flat, so it became lines and arcs within "
        f"{_FLAT_ARC_TOLERANCE} mm of it"
    )
    return [
        Remark(message, place)
        for outline, own in zip(outlines, parts, strict=True)
        for place in outline.spans.midpoints[own > 0].tolist()
    ]


def _draw(sketch: Any, outlines: Sequence[Outline]) -> None:
    pieces: list[Any] = []
    joints: list[_Joint] = []
    junctions: list[tuple[complex, _End, bool]] = []
    for outline in outlines:
        if is_circle(outline):
            pieces.append(_circle(outline.spans[0]))
            continue
        # The solver answers the least error with a move that can be a thousand times as large.
        tangent = _tangent_joints(outline)
        spans = made_tangent(outline, tangent).spans
        # The Sketcher's arcs all run counter-clockwise.
        numbered = list(enumerate((spans.bulges < 0).tolist(), len(pieces)))
        starts = [_End(number, _END if backwards else _START) for number, backwards in numbered]
        ends = [_End(number, _START if backwards else _END) for number, backwards in numbered]
        pieces += [_piece(spans[index]) for index in range(len(spans))]
        inner = range(not outline.closed, len(spans))
        joints += [_Joint(ends[index - 1], starts[index], bool(tangent[index])) for index in inner]
        junctions += [(spans.starts[index], starts[index], False) for index in inner]
        if not outline.closed:
            junctions += [(spans.starts[0], starts[0], True), (spans.ends[-1], ends[-1], True)]
    sketch.addGeometry(pieces, False)
    sketch.addConstraint([joint.constraint() for joint in joints + _branches(junctions)])


def _tangent_joints(outline: Outline) -> Booleans:
    """Where a span starts so nearly tangent that making it exactly so moves next to nothing."""
    kinks, lengths = np.abs(outline.turns), outline.spans.lengths
    shifts = kinks * np.minimum(lengths, np.roll(lengths, 1))
    tangent = (kinks < SMOOTH) & (shifts < _LARGEST_SHIFT)
    # Of a loop of two arcs, tangency at one joint implies it at the other.
    tangent[0] &= outline.closed and len(outline) > 2
    return tangent


def _branches(junctions: Sequence[tuple[complex, _End, bool]]) -> list[_Joint]:
    """Tie each loose end to the first of the other vertices at its place."""
    places: Complexes = np.array([place for place, _, _ in junctions])
    labelled = zip(clusters(places, SAME_POINT).tolist(), junctions, strict=True)
    anchors: dict[int, _End] = {}
    return [
        _Joint(anchors[label], end)
        for label, (_, end, loose) in sorted(labelled, key=lambda entry: entry[1][2])
        if anchors.setdefault(label, end) != end and loose
    ]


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
