"""Takes out of a rail what should make no difference: idle vertices, and coincident end poles."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...core.arrays import Floats
from ...core.tolerances import RESOLUTION, SAME_POINT, SWEPT_KINK, TANGENT_ANGLE
from ...core.vectors import across, norms, units
from ...curves.bspline import SplineCurve
from ...curves.curvature import curvature_binormals
from ...curves.parts import part_of
from ...curves.pieces import Piece, arc_pieces, line_piece
from ...curves.space_curve import SpaceCurve

_TIP_FRACTIONS = 0.4 * 0.7 ** np.arange(24)
"""Of a spline's last span: the tips that are tried, from the longest."""

_SAFE_BEND = 0.8
"""How far towards the centre of a tip's tightest bend the profile may reach."""

_STANDING = 1e-5
"""An end leg of the polygon that is shorter than this part of the whole has no length."""

_ALONG_TIP = np.linspace(0, 1, 33)


def has_corners(rail: SpaceCurve) -> bool:
    return bool(rail.kinks.max() > SWEPT_KINK)


def without_idle_vertices(rail: SpaceCurve, *, keep_start: bool) -> SpaceCurve:
    """A rail with corners, with each line or arc in one piece. Any other rail is returned as it is.

    Unless it must `keep_start`, a closed rail starts at a corner.
    """
    if not has_corners(rail):
        return rail
    first = int((rail.kinks > SWEPT_KINK).argmax()) if rail.closed and not keep_start else 0
    pieces = [rail.pieces[first]]
    for number in np.roll(np.arange(len(rail)), -first)[1:].tolist():
        piece = rail.pieces[number]
        joined = _joined(pieces[-1], piece) if rail.kinks[number] < TANGENT_ANGLE else None
        if joined is None:
            pieces.append(piece)
        else:
            pieces[-1] = joined
    return SpaceCurve(pieces, rail.closed) if first or len(pieces) < len(rail) else rail


def _joined(first: Piece, second: Piece) -> Piece | None:
    if first.is_line and second.is_line:
        aside = norms(across(first.end - first.start, units(second.end - first.start)))
        return line_piece(first.start, second.end) if aside < SAME_POINT else None
    if first.arc and second.arc and norms(first.arc.centre - second.arc.centre) < RESOLUTION:
        return arc_pieces([replace(first.arc, sweep=first.arc.sweep + second.arc.sweep)])[0]
    return None


class EasedRail(NamedTuple):
    """A rail, how far it is from the one that was drawn, and where."""

    rail: SpaceCurve
    deviation: float
    place: Floats


def with_eased_tips(rail: SpaceCurve, reach: float) -> EasedRail:
    """The rail without standstills at the ends of its splines, for a profile of this `reach`.

    Where two end poles coincide, the curvature is unbounded and any profile would fold. So the
    shortest tip that avoids this is replaced by a cubic with the same ends and tangents.
    """
    pieces: list[Piece] = []
    deviation, place = 0.0, rail.pieces[0].start
    for piece in rail.pieces:
        own = [piece]
        for _ in range(2 * (_stands_still(piece) or _stands_still(piece, start=True))):
            if _stands_still(own[-1]):
                own[-1:], moved = _eased_end(own[-1], reach)
                if moved > deviation:
                    deviation, place = moved, own[-1].end
            own = [each.reversed() for each in own[::-1]]
        pieces += own
    return EasedRail(
        SpaceCurve(pieces, rail.closed) if len(pieces) > len(rail) else rail, deviation, place
    )


def _stands_still(piece: Piece, start: bool = False) -> bool:
    if piece.is_line or piece.arc:
        return False
    legs = norms(
        np.diff(piece.spline.poles[:: 1 if start else -1][: piece.spline.degree + 1], axis=0)
    )
    return bool(legs[0] < _STANDING * legs.sum())


def _eased_end(piece: Piece, reach: float) -> tuple[list[Piece], float]:
    spline = piece.spline
    back = norms(spline.poles - piece.end)[::-1]
    distinct = (back > _STANDING * back[: spline.degree + 1].max()).argmax()
    direction = units(piece.end - spline.poles[-1 - distinct])
    tips: list[tuple[float, float, SplineCurve]] = []
    for first in 1 - _TIP_FRACTIONS * (1 - spline.breaks[-2]):
        start, velocity = spline.derivatives(first, 1)
        handle = norms(piece.end - start) / 3
        if tips and handle < 1000 * SAME_POINT:
            break
        poles = [start, start + handle * units(velocity), piece.end - handle * direction, piece.end]
        tip = SplineCurve.from_breaks([0, 1], np.array(poles))
        bend = float(norms(curvature_binormals(*tip.derivatives(_ALONG_TIP, 2)[1:])).max())
        tips.append((bend, first, tip))
    fitting = [each for each in tips if each[0] * reach < _SAFE_BEND]
    _, first, tip = fitting[-1] if fitting else min(tips, key=lambda each: each[0])
    drawn = spline.points_at(first + (1 - first) * _ALONG_TIP)
    fractions = _ALONG_TIP
    for _ in range(6):
        points, velocities = tip.derivatives(fractions, 1)
        fractions = fractions + ((drawn - points) * velocities).sum(axis=1) / norms(velocities) ** 2
    return [*part_of(piece, 0, first), Piece(tip)], float(norms(drawn - points).max())
