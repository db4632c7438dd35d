"""Curves in space: from the chains of a drawing to pieces, and from pieces to edges and wires."""

import math
from collections.abc import Sequence

import numpy as np
import Part
from FreeCAD import Vector

from ..geometry.arrays import Floats, Integers
from ..geometry.curves.approximation import approximate
from ..geometry.curves.chain import Chain
from ..geometry.curves.pieces import EXACT, Arc, Piece, arc_pieces, line_piece, spline_pieces
from ..geometry.errors import ContourError, require_at_most
from ..geometry.progress import tracked
from . import drawing
from .edges import Kind
from .planes import from_vectors
from .splines import curve_from_edge, curve_to_part

MOST_PIECES = 20_000

_JOINING = 1e-6


def read_chain(chain: drawing.Chain) -> Chain:
    """One chain of a drawing, with its gaps closed."""
    require_at_most(len(chain), MOST_PIECES, "edges in one curve")
    circular = np.flatnonzero(chain.kinds == Kind.ARC).tolist()
    arcs = arc_pieces([_arc(chain.edges[k], chain.forward[k]) for k in circular])
    by_edge, pieces = dict(zip(circular, arcs, strict=True)), []
    for k, edge in enumerate(tracked(chain.edges)):
        if k in by_edge:
            pieces.append(by_edge[k])
        elif chain.kinds[k] == Kind.LINE:
            pieces.append(line_piece(*chain.probes[k, [0, -1]]))
        else:
            own = _free_form_pieces(edge)
            pieces += own if chain.forward[k] else [piece.reversed() for piece in own[::-1]]
    return Chain(pieces, chain.closed)


def read_rail(source: drawing.Drawing) -> Chain:
    """The one curve that the drawing must be."""
    first, *others = source.chains
    if others:
        raise ContourError(
            f"the rail is {len(source.chains)} separate curves, and the second starts here; "
            "join them, or choose the edges of one",
            others[0].joints[0],
        )
    return read_chain(first)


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
    return joined_edges([edge_of(piece) for piece in tracked(pieces)], _JOINING)


def joined_edges(edges: list[Part.Edge], gap: float) -> Part.Wire:
    """Edges that follow one another within `gap`. `Part.Wire` would take quadratic time."""
    wires = Part.Compound(edges).connectEdgesToWires(False, gap).Wires
    return wires[0] if len(wires) == 1 else Part.Wire(edges)


def _arc(edge: Part.Edge, forward: bool) -> Arc:
    circle, (first, last) = edge.Curve, edge.ParameterRange
    start = circle.value(first if forward else last)
    start, centre, axis = from_vectors([start, circle.Center, circle.Axis])
    return Arc(start, centre, axis if forward else -axis, last - first)


def _free_form_pieces(edge: Part.Edge) -> list[Piece]:
    curve, (first, last) = edge.Curve, edge.ParameterRange
    if not isinstance(curve, Part.Conic):
        return spline_pieces(curve_from_edge(edge))

    # As a rational B-spline, a conic would fall into several pieces.
    def points(_: Integers, shares: Floats) -> Floats:
        parameters = (first + (last - first) * shares).tolist()
        return from_vectors([curve.value(parameter) for parameter in parameters])[:, None]

    return [Piece(approximate(points, [np.linspace(0, 1, 5)], EXACT).splines[0])]
