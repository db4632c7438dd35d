"""The pieces of a space curve as Part edges and wires."""

import math
from collections.abc import Sequence

import Part
from FreeCAD import Vector

from ...geometry.core.progress import tracked
from ...geometry.core.tolerances import SAME_POINT
from ...geometry.curves.pieces import Piece
from .splines import curve_to_part


def edge_of(piece: Piece) -> Part.Edge:
    """A `Line`, `Circle` or B-spline edge, which runs the way of the piece."""
    if piece.is_line:
        return Part.LineSegment(Vector(*piece.start), Vector(*piece.end)).toShape()
    if piece.arc is None:
        return curve_to_part(piece.spline).toShape()
    arc = piece.arc
    circle = Part.Circle(Vector(*arc.centre), Vector(*arc.axis), arc.radius)
    circle.XAxis = Vector(*(arc.start - arc.centre))
    return circle.toShape(0, min(arc.sweep, math.tau))


def wire_of(pieces: Sequence[Piece]) -> Part.Wire:
    """Pieces that follow one another, as one wire."""
    return joined_edges([edge_of(piece) for piece in tracked(pieces)], SAME_POINT)


def joined_edges(edges: list[Part.Edge], gap: float) -> Part.Wire:
    """Edges that follow one another within `gap`. `Part.Wire` would take quadratic time."""
    wires = Part.Compound(edges).connectEdgesToWires(False, gap).Wires
    return wires[0] if len(wires) == 1 else Part.Wire(edges)
