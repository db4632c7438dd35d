"""Makes sections correspond point by point, so that nothing twists: Patrikalakis 8.6, step 4.

The curves lie in the xy plane of their own frames. A common parameter u runs from 0 to 1 round all
of them. Each is matched to the one before: corner to corner if they have equally many, else edge to
edge, else by length; and from the start that brings corresponding points nearest in direction.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from ...core.arrays import Complexes, Floats, Integers
from ...core.plane import as_complex, cross
from ...core.tolerances import SWEPT_KINK
from ...curves.approximation import Approximation, approximate
from ...curves.bspline import SplineCurve
from ...curves.parameters import merged
from ...curves.space_curve import SpaceCurve

_SAMPLES = np.arange(720) / 720
_SNAP = 0.02  # joints nearer than this part of the perimeter are paired, to spare a thin face

_NARROWEST_SPAN = 1e-4
"""Knots that are closer in u are one, to spare poles."""

_NO_KINK = 1e-7
"""In radians. A curve that closes with less is smooth but for rounding."""

_NEVER_ZERO = 1e-300
"""Keeps a divisor from vanishing where all starts agree equally well."""


@dataclass(frozen=True)
class _Matched:
    """A curve, and lengths along it at some values of u. On a closed one both are periodic."""

    curve: SpaceCurve
    marks: Floats
    lengths: Floats

    def parameters(self, u: Floats) -> Floats:
        return self.curve.parameters_at(
            self._mapped(u, self.marks, self.lengths, 1, self.curve.length)
        )

    def fractions(self, parameters: Floats) -> Floats:
        """The inverse of `parameters`."""
        lengths = self.curve.lengths_at(parameters)
        return self._mapped(lengths, self.lengths, self.marks, self.curve.length, 1)

    def plane_points(self, u: Floats) -> Complexes:
        points = self.curve.points_at(self.parameters(u))
        return points[:, 0] + 1j * points[:, 1]

    def _mapped(self, x: Floats, xs: Floats, ys: Floats, x_lap: float, y_lap: float) -> Floats:
        if not self.curve.closed:
            return np.interp(x, xs, ys)
        order = np.argsort(xs % x_lap)
        xs, ys = xs[order] % x_lap, ys[order[0]] + (ys[order] - ys[order[0]]) % y_lap
        inside = xs[0] + (x - xs[0]) % x_lap
        return np.interp(inside, [*xs, xs[0] + x_lap], [*ys, ys[0] + y_lap]) % y_lap


def matched_splines(curves: Sequence[SpaceCurve], tolerance: float) -> Approximation:
    """Splines that follow one another along all the curves at once, which are all open or closed.

    A pole holds a point of each curve, one after the other.
    """
    matches = [_by_length(curves[0], 0)]
    cuts = merged(np.array([] if curves[0].closed else [0.0, 1.0]), _joint_fractions(matches[0]))
    for curve in curves[1:]:
        matches.append(_snapped(_following(matches[-1], _aligned(curve, matches[-1])), cuts))
        cuts = merged(cuts, _joint_fractions(matches[-1]))
    knots = np.concatenate([match.fractions(match.curve.knots) for match in matches])
    if curves[0].closed:
        cuts = cuts if len(cuts) else np.zeros(1)
        cuts, knots = merged(np.array([cuts[0], cuts[0] + 1]), cuts), np.append(knots, knots + 1)

    def points(_: Integers | None, u: Floats) -> Floats:
        return np.stack([match.curve.points_at(match.parameters(u)) for match in matches], axis=1)

    splines, deviation = [], 0.0
    for start, end in pairwise(cuts):
        middle = np.array([(start + end) / 2])
        if all(m.curve.pieces[int(m.parameters(middle)[0])].is_line for m in matches):
            ends = points(None, np.array([start, end])).reshape(2, -1)
            splines.append(SplineCurve.from_breaks([start, end], ends, 1))
        else:
            breaks = merged(
                np.array([start, end]), knots[(start < knots) & (knots < end)], _NARROWEST_SPAN
            )
            (spline,), error = approximate(points, [breaks], tolerance, continuity=1)
            splines.append(spline)
            deviation = max(deviation, error)
    return Approximation(splines, deviation)


def _by_length(curve: SpaceCurve, start: float) -> _Matched:
    if curve.closed:
        return _Matched(curve, np.zeros(1), np.array([start * curve.length]))
    return _Matched(curve, np.array([0.0, 1.0]), np.array([0, curve.length]))


def _joints(curve: SpaceCurve) -> Floats:
    """The joints other than open ends. The seam of one smooth piece, as of a circle, is none."""
    if curve.closed and len(curve) == 1 and curve.kinks[0] < _NO_KINK:
        return np.zeros(0)
    return np.arange(1.0 - curve.closed, len(curve))


def _corners(curve: SpaceCurve) -> Floats:
    return np.flatnonzero(curve.kinks[:-1] > SWEPT_KINK).astype(float)


def _joint_fractions(match: _Matched) -> Floats:
    return match.fractions(_joints(match.curve))


def _aligned(curve: SpaceCurve, previous: _Matched) -> SpaceCurve:
    """The curve running the same way as the previous one."""
    old, new = previous.plane_points(_SAMPLES), _by_length(curve, 0).plane_points(_SAMPLES)
    if curve.closed:
        opposed = cross(old, np.roll(old, 1)).sum() * cross(new, np.roll(new, 1)).sum() < 0
    else:
        opposed = _agreements(old, new[::-1])[0] > _agreements(old, new)[0]
    return curve.reversed() if opposed else curve


def _following(previous: _Matched, curve: SpaceCurve) -> _Matched:
    for landmarks in (_corners, _joints):
        old, new = landmarks(previous.curve), landmarks(curve)
        if len(old) == len(new) > 0:
            marks, lengths = previous.fractions(old), curve.lengths_at(new)
            if not curve.closed:
                return _Matched(curve, np.r_[0, marks, 1], np.r_[0, lengths, curve.length])
            points = as_complex(curve.points_at(new)[:, :2])
            shift = _agreements(previous.plane_points(marks), points).argmax()
            return _Matched(curve, marks, np.roll(lengths, -shift))
    new_points = _by_length(curve, 0).plane_points(_SAMPLES)
    agreements = _agreements(previous.plane_points(_SAMPLES), new_points)
    before, best, after = np.roll(agreements, 1 - agreements.argmax())[:3]
    between = (after - before) / (2 * (2 * best - before - after) + _NEVER_ZERO)
    return _by_length(curve, (agreements.argmax() + between) / len(_SAMPLES))


def _agreements(old: Complexes, new: Complexes) -> Floats:
    """For each cyclic shift of `new`, how well its points lie the way of the old ones."""
    spectra = [np.fft.fft(points - points.mean()) for points in (old, new)]
    return np.fft.ifft(np.conj(spectra[0]) * spectra[1]).real


def _snapped(match: _Matched, cuts: Floats) -> _Matched:
    """With each joint moved onto a cut, where the two are near and each other's nearest."""
    curve, joints = match.curve, _joints(match.curve)
    cuts = cuts if curve.closed else cuts[1:-1]
    if not len(joints) or not len(cuts):
        return match
    fractions = match.fractions(joints)
    gaps = np.abs(fractions[:, None] - cuts)
    gaps = np.minimum(gaps, 1 - gaps) if curve.closed else gaps
    nearest = gaps.argmin(axis=1)
    paired = (gaps.argmin(axis=0)[nearest] == np.arange(len(joints))) & (gaps.min(axis=1) < _SNAP)
    marks, lengths = np.where(paired, cuts[nearest], fractions), curve.lengths_at(joints)
    if curve.closed:
        return _Matched(curve, marks, lengths)
    return _Matched(curve, np.r_[0, marks, 1], np.r_[0, lengths, curve.length])
