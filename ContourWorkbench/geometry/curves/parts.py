"""A space curve's pieces between two parameters."""

import math

import numpy as np
from scipy.spatial.transform import Rotation

from ..core.tolerances import EXACT_SPLINE
from .approximation import approximate
from .parameters import SAME_PARAMETER, merged
from .pieces import Arc, Piece, arc_pieces, line_piece, spline_pieces
from .space_curve import SpaceCurve


def pieces_between(curve: SpaceCurve, first: float, last: float) -> list[Piece]:
    """On a closed curve, the parameters may lie a lap before or after its own."""
    pieces = []
    for number in range(math.floor(first), math.ceil(last)):
        low, high = max(first - number, 0), min(last - number, 1)
        if high - low > SAME_PARAMETER / 1000:
            pieces += part_of(curve.pieces[number % len(curve)], low, high)
    return pieces


def part_of(piece: Piece, first: float, last: float) -> list[Piece]:
    """Between two fractions, and of the same kind. There is none if it has no length."""
    if last - first == 1:
        return [piece]
    ends = piece.spline.points_at([first, last])
    if piece.is_line:
        return [line_piece(*ends)] if math.dist(*ends) > EXACT_SPLINE else []
    if (arc := piece.arc) is not None:
        spoke = Rotation.from_rotvec(first * arc.sweep * arc.axis).apply(arc.start - arc.centre)
        sweep = (last - first) * arc.sweep
        part = Arc(arc.centre + spoke, arc.centre, arc.axis, sweep)
        return arc_pieces([part] if sweep * arc.radius > EXACT_SPLINE else [])
    knots = piece.spline.breaks
    breaks = merged(np.array([first, last]), knots[(first < knots) & (knots < last)])
    (spline,), _ = approximate(
        lambda _, at: piece.spline.points_at(at)[:, None], [breaks], EXACT_SPLINE
    )
    return spline_pieces(spline)
