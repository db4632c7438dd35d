"""Fairs a B-spline curve within a tolerance."""

from typing import NamedTuple

import numpy as np

from ...arrays import RESOLUTION, Floats
from ...errors import require_at_most
from ..bspline import SplineCurve
from ..curvature import joint_turns, view_normal
from ..distances import curve_deviation, feet
from ..fitting.refit import refit
from ..vectors import angles, dots, norms, units
from .batten import SAMPLES_PER_SPAN, Batten, held_poles
from .fairness import CORNER, Fairness, fairest_first, method_named

MOST_POLES = 100_000

_REFIT_SHARE = 0.1


class FairedCurve(NamedTuple):
    """The `curve` and its two-sided `deviation`. It is the original itself if none is fairer."""

    curve: SplineCurve
    deviation: float
    before: Fairness
    after: Fairness


def fair_curve(
    curve: SplineCurve,
    tolerance: float = 0.01,
    *,
    method: str = "global",
    keep_tangents: tuple[bool, bool] = (False, False),
) -> FairedCurve:
    """The fairest curve that the method finds within the tolerance. Ends and corners stay put.

    `keep_tangents` is for the start and the end. A curve that can have jumps of curvature, or is
    rational, is first fitted with a cubic that has none; any other keeps its knots.
    """
    steps = method_named(method)
    require_at_most(len(curve.poles), MOST_POLES, "poles")
    normal = view_normal(curve.poles)
    before = Fairness.of(curve, normal)
    ends, tangents = _ends(curve)
    closes_smoothly = norms(ends[1] - ends[0]) <= RESOLUTION and angles(*tangents) < CORNER
    kept = (True, True) if closes_smoothly else keep_tangents
    start, spent = curve, 0.0
    if _needs_refit(curve, method):
        start = refit(curve, _REFIT_SHARE * tolerance, closed=closes_smoothly, corner_angle=CORNER).curve
        start = start if closes_smoothly else _with_tangents(start, tangents, kept)
        spent = curve_deviation(curve, start)

    held = held_poles(start.basis, at_ends=1)
    if not start.periodic:
        held[[1, -2]] |= kept
    batten = _batten(start, held, 0.97 * tolerance - spent)
    candidates = map(start.with_poles, steps(batten) if spent < tolerance / 2 else [])
    for faired, after in fairest_first(candidates, lambda c: Fairness.of(c, normal), before):
        deviation = curve_deviation(curve, faired)
        if deviation <= 0.995 * tolerance:
            return FairedCurve(faired, deviation, before, after)
    return FairedCurve(curve, 0.0, before, before)


def _ends(curve: SplineCurve) -> tuple[Floats, Floats]:
    """The two end points, and the unit tangents there."""
    first, last = curve.domain
    ends, velocities = curve.derivatives([first, last], 1)
    inside = curve.derivatives([first + 1e-9 * (last - first), last - 1e-9 * (last - first)], 1)[1]
    return ends, units(np.where(norms(velocities)[:, None] > 0, velocities, inside))


def _needs_refit(curve: SplineCurve, method: str) -> bool:
    joints, turns = joint_turns(curve)
    repeats = curve.basis.multiplicities(joints[turns < CORNER]).max(initial=1)
    clamped = curve.periodic or (curve.multiplicities[[0, -1]] > curve.degree).all()
    if method == "kjellander" and curve.degree != 3:
        return True
    return curve.weights is not None or repeats > curve.degree - 2 or not clamped


def _with_tangents(curve: SplineCurve, tangents: Floats, kept: tuple[bool, bool]) -> SplineCurve:
    poles = curve.poles.copy()
    for end, handle, tangent, keep in zip((0, -1), (1, -2), tangents, kept, strict=True):
        if keep:
            poles[handle] = poles[end] + tangent * dots(poles[handle] - poles[end], tangent)
    return curve.with_poles(poles)


def _batten(curve: SplineCurve, held: Floats, tolerance: float) -> Batten:
    samples = curve.basis.samples(SAMPLES_PER_SPAN)
    points = curve.points_at(samples)
    limits = np.array([-np.inf, np.inf] if curve.periodic else curve.domain)

    def measure(poles: Floats, parameters: Floats) -> tuple[Floats, Floats]:
        parameters, distances = feet(curve.with_poles(poles), points, parameters, limits, steps=2)
        return parameters, distances / tolerance

    return Batten(curve.basis, curve.distinct_poles, held, measure)
