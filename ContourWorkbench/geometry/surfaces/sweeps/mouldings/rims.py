"""The edges across a moulding: one strip's part of a seam or a mitre."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from scipy.interpolate import CubicHermiteSpline

from ....core.arrays import Floats, Integers
from ....core.tolerances import RESOLUTION, SAME_POINT
from ....core.vectors import norms
from ....curves.approximation import approximate
from ....curves.parameters import merged
from ....curves.pieces import Piece, line_piece
from ...simplest import PoleCurve, SimplestCurve, parameter_range
from ..faces import section_curve
from ..sections import Strip
from .carriers import bearing_at
from .joints import CurvedMitre, StraightMitre
from .layout import Junction, is_mitre
from .moulding import SLACK, Moulding

_FIT = 2 * SAME_POINT
"""How closely the spline of a curved mitre follows it."""

_NARROWEST_SPAN = 1e-3
_CHECKS = 17

_WEIGHT_AT_FOLD = 0.03
"""Near a cusp the offset hardly moves, so the fractions are noisy and count for little."""

_NEAR_FOLD = 1e-4
"""Of a fold's radius. A rim that ends so near its depth ends in its cusp."""


@dataclass(frozen=True, eq=False)
class BandRim:
    """The `curve` between two `parameters`, which lead to its two `ends`.

    `course` has three coordinates: the fraction of the strip, and those of the carriers behind and
    ahead. It shares the curve's parameter. The two faces are within `error` of the curve.
    """

    curve: SimplestCurve
    parameters: tuple[float, float]
    ends: Floats
    course: PoleCurve
    error: float


def rims(moulding: Moulding, junction: Junction, strip: Strip) -> list[BandRim]:
    """One for each part of the strip that lies within the junction's depths."""
    assert strip.piece is not None
    found = []
    for first, last in _parts_within(moulding, junction, strip):
        fractions = np.array([first, last])
        depths = moulding.depth_laws[strip](np.linspace(first, last, 5))
        if not is_mitre(junction) or np.ptp(depths) < RESOLUTION:
            found.append(_square(moulding, junction, strip.piece, fractions))
        elif isinstance(junction.joints[0], StraightMitre) and (
            strip.piece.is_line or last - first == 1
        ):
            found.append(_slanted(moulding, junction, strip.piece, fractions))
        else:
            found.append(_curved(moulding, junction, strip.piece, fractions))
    return found


def _parts_within(moulding: Moulding, junction: Junction, strip: Strip) -> list[list[float]]:
    law = moulding.depth_laws[strip]
    limits = junction.low, junction.high
    if np.isinf(limits).all():
        return [[0.0, 1.0]]
    roots = np.concatenate([law.solve(limit) for limit in limits if np.isfinite(limit)])
    # A face that lies right at a limit goes with the side on which it has fewer bands.
    low, high = (
        limit + SLACK * (-np.sign(limit) if limit else junction.outside) for limit in limits
    )
    spline = strip.curve(moulding.sections.poles[0])
    cuts = [0.0]
    speed = norms(np.diff(spline.poles, axis=0)).sum()
    for root in np.sort(roots[np.isfinite(roots)]).tolist():
        if min(root - cuts[-1], 1 - root) * speed > 2 * SLACK:
            cuts.append(root)
    parts: list[list[float]] = []
    for first, last in pairwise([*cuts, 1.0]):
        if low < law(np.linspace(first, last, 5)).mean() < high:
            if parts and parts[-1][1] == first:
                parts[-1][1] = last
            else:
                parts.append([first, last])
    return parts


def _meeting(
    moulding: Moulding, junction: Junction, points: Floats
) -> tuple[Floats, Floats, float]:
    """Where points of the section reach the junction: in space, on both carriers, and how badly."""
    fractions = junction.at(points @ moulding.lateral)
    behind = moulding.placed(junction.back.at(fractions.back), points)
    ahead = moulding.placed(junction.front.at(fractions.front), points)
    return (behind + ahead) / 2, np.transpose(fractions), float(norms(ahead - behind).max())


def _square(moulding: Moulding, junction: Junction, piece: Piece, fractions: Floats) -> BandRim:
    """The section's own edge."""
    ends, along, error = _meeting(moulding, junction, piece.spline.points_at(fractions))
    curve = section_curve(moulding.placed_piece(bearing_at(junction.back, along[0, 0]), piece))
    first, last = np.interp(fractions, (0, 1), parameter_range(curve)).tolist()
    course = PoleCurve(np.column_stack([fractions, along]), 1, np.repeat([first, last], 2))
    return BandRim(curve, (first, last), ends, course, error)


def _slanted(moulding: Moulding, junction: Junction, piece: Piece, fractions: Floats) -> BandRim:
    """In a flat mitre, which takes the poles of the edge to those of the rim."""
    if piece.is_line:
        ends, along, error = _meeting(moulding, junction, piece.spline.points_at(fractions))
        curve = section_curve(line_piece(*ends))
        parameters = parameter_range(curve)
        course = PoleCurve(np.column_stack([fractions, along]), 1, np.repeat(parameters, 2))
        return BandRim(curve, parameters, ends, course, error)
    spline, joint = piece.spline, junction.joints[0]
    back, front = joint.at(joint.side * spline.poles @ moulding.lateral)
    poles = moulding.placed(junction.back.at(back), spline.poles)
    course = PoleCurve(np.c_[spline.pole_parameters, back, front], spline.degree, spline.knots)
    return BandRim(PoleCurve(poles, spline.degree, spline.knots), (0, 1), poles[[0, -1]], course, 0)


def _curved(moulding: Moulding, junction: Junction, piece: Piece, fractions: Floats) -> BandRim:
    joint = junction.joints[0]
    # From a fold, the mitre runs as the root of the depth, so the parameter slows down to match.
    distances = np.abs(piece.spline.points_at(fractions) @ moulding.lateral)
    is_fold = isinstance(joint, CurvedMitre) and joint.is_fold
    slow = is_fold & (distances - joint.born < _NEAR_FOLD * joint.born)
    ease = CubicHermiteSpline([0, 1], fractions, np.ptp(fractions) * ~slow)
    strip_length = norms(np.diff(piece.spline.poles, axis=0)).sum()
    lengths = np.array([strip_length, junction.back.length, junction.front.length])
    lengths[1:] *= _WEIGHT_AT_FOLD if is_fold else 1

    def samples(_: Integers, parameters: Floats) -> Floats:
        across = ease(parameters)
        points, along, _gap = _meeting(moulding, junction, piece.spline.points_at(across))
        return np.stack([points, np.column_stack([across, along]) * lengths], axis=1)

    inner = (piece.spline.breaks - fractions[0]) / np.ptp(fractions)
    inner = inner[(inner > 0) & (inner < 1) & ~slow.any()]
    breaks = merged(np.array([0.0, 1.0]), inner, _NARROWEST_SPAN)
    (spline,), _ = approximate(samples, [breaks], _FIT, continuity=1)
    curve = PoleCurve(spline.poles[:, :3], spline.degree, spline.knots)
    course = PoleCurve(spline.poles[:, 3:] / lengths, spline.degree, spline.knots)
    checks = spline.points_at(np.linspace(spline.breaks[:-1], spline.breaks[1:], _CHECKS).T.ravel())
    across, back, front = (checks[:, 3:] / lengths).T
    section = piece.spline.points_at(across)
    error = max(
        float(norms(moulding.placed(carrier.at(along), section) - checks[:, :3]).max())
        for carrier, along in ((junction.back, back), (junction.front, front))
    )
    return BandRim(curve, (0, 1), curve.poles[[0, -1]], course, error + _FIT)
