"""The chains of a drawing as space curves."""

import numpy as np
import Part

from ...geometry.core.arrays import Floats, Integers
from ...geometry.core.errors import ContourError, require_at_most
from ...geometry.core.progress import tracked
from ...geometry.core.tolerances import EXACT_SPLINE
from ...geometry.curves.approximation import approximate
from ...geometry.curves.pieces import Arc, Piece, arc_pieces, line_piece, spline_pieces
from ...geometry.curves.space_curve import SpaceCurve
from ..planes import from_vectors
from . import drawing
from .edges import EdgeKind
from .splines import curve_from_edge

MOST_PIECES = 20_000


def read_chain(chain: drawing.Chain) -> SpaceCurve:
    """One chain of a drawing, with its gaps closed."""
    require_at_most(len(chain), MOST_PIECES, "edges in one curve")
    circular = np.flatnonzero(chain.kinds == EdgeKind.ARC).tolist()
    arcs = arc_pieces([_arc(chain.edges[k], chain.forward[k]) for k in circular])
    by_edge = dict(zip(circular, arcs, strict=True))
    pieces = []
    for k, edge in enumerate(tracked(chain.edges)):
        if k in by_edge:
            pieces.append(by_edge[k])
        elif chain.kinds[k] == EdgeKind.LINE:
            pieces.append(line_piece(*chain.probes[k, [0, -1]]))
        else:
            own = _free_form_pieces(edge)
            pieces += own if chain.forward[k] else [piece.reversed() for piece in own[::-1]]
    return SpaceCurve(pieces, chain.closed)


def read_rail(source: drawing.Drawing) -> SpaceCurve:
    """The one curve that the drawing must be."""
    first, *others = source.chains
    if others:
        raise ContourError(
            f"the rail is {len(source.chains)} separate curves, and the second starts here; "
            "join them, or choose the edges of one",
            others[0].joints[0],
        )
    return read_chain(first)


def _arc(edge: Part.Edge, forward: bool) -> Arc:
    circle = edge.Curve
    first, last = edge.ParameterRange
    start = circle.value(first if forward else last)
    start, centre, axis = from_vectors([start, circle.Location, circle.Axis])
    return Arc(start, centre, axis if forward else -axis, last - first)


def _free_form_pieces(edge: Part.Edge) -> list[Piece]:
    curve = edge.Curve
    first, last = edge.ParameterRange
    if not isinstance(curve, Part.Conic):
        return spline_pieces(curve_from_edge(edge))

    # As a rational B-spline, a conic would fall into several pieces.
    def points(_: Integers, fractions: Floats) -> Floats:
        parameters = (first + (last - first) * fractions).tolist()
        return from_vectors([curve.value(parameter) for parameter in parameters])[:, None]

    return [Piece(approximate(points, [np.linspace(0, 1, 5)], EXACT_SPLINE).splines[0])]
