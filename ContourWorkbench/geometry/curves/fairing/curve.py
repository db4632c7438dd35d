"""Fairs a B-spline curve within a tolerance."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from scipy.ndimage import gaussian_filter1d

from ...core.arrays import Booleans, Floats
from ...core.errors import require_at_most
from ...core.tolerances import FAIRED_KINK, SAME_POINT
from ...core.vectors import angles, dots, norms, units
from ..bspline import SplineCurve
from ..curvature import joint_turns, slope_jumps, view_normal
from ..distances import curve_deviation, feet
from ..fitting.refit import refit
from .batten import Batten, held_poles, worst_by_span
from .fairness import Fairness, fairest_first, require_method
from .local import LOCAL_METHODS
from .smoothing import ORDERS, Smoother, relaxed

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
    require_method(method)
    require_at_most(len(curve.poles), MOST_POLES, "poles")
    normal = view_normal(curve.poles)
    before = Fairness.of(curve, normal)
    ends, tangents = ends_of(curve)
    closes_smoothly = bool(
        norms(ends[1] - ends[0]) <= SAME_POINT and angles(*tangents) < FAIRED_KINK
    )
    kept = (True, True) if closes_smoothly else keep_tangents
    start, spent = curve, 0.0
    if _needs_refit(curve, method):
        start = refit(
            curve,
            _REFIT_SHARE * tolerance,
            closed=closes_smoothly,
            corner_angle=FAIRED_KINK,
            effort="enough",
        ).curve
        start = start if closes_smoothly else _with_tangents(start, tangents, kept)
        spent = curve_deviation(curve, start)

    held = held_poles(start.basis, at_ends=1)
    if not start.periodic:
        held[[1, -2]] |= kept
    left = max(0.97 * tolerance - spent, 0.1 * tolerance)
    # If every result makes the worst knot worse, the rest of the curve may still be mended.
    for fixed in (held, held | _poles_at_worst_knot(start)):
        candidates = _candidates(start, Batten(start.basis, fixed), method, left)
        for faired, after in fairest_first(candidates, lambda c: Fairness.of(c, normal), before):
            deviation = curve_deviation(curve, faired)
            if deviation <= 0.995 * tolerance:
                return FairedCurve(faired, deviation, before, after)
    return FairedCurve(curve, 0.0, before, before)


def _poles_at_worst_knot(curve: SplineCurve) -> Booleans:
    (joints, jumps), poles = slope_jumps(curve), np.zeros(curve.basis.size, dtype=bool)
    if len(joints):
        worst = joints[np.argmax(jumps * (joint_turns(curve)[1] < FAIRED_KINK))]
        last = np.searchsorted(curve.knots, worst, "right") - 1
        poles[np.arange(last - curve.degree - 1, last + 1) % len(poles)] = True
    return poles


def ends_of(curve: SplineCurve) -> tuple[Floats, Floats]:
    """The two end points, and the unit tangents there."""
    first, last = curve.domain
    ends, velocities = curve.derivatives([first, last], 1)
    inside = curve.derivatives([first + 1e-9 * (last - first), last - 1e-9 * (last - first)], 1)[1]
    return ends, units(np.where(norms(velocities)[:, None] > 0, velocities, inside))


def _needs_refit(curve: SplineCurve, method: str) -> bool:
    joints, turns = joint_turns(curve)
    repeats = curve.basis.multiplicities(joints[turns < FAIRED_KINK]).max(initial=1)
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


def _candidates(
    curve: SplineCurve, batten: Batten, method: str, tolerance: float
) -> Iterator[SplineCurve]:
    points, poles = curve.points_at(batten.samples), curve.distinct_poles
    limits = np.array([-np.inf, np.inf] if curve.periodic else curve.domain)

    def measure(trial: Floats) -> Floats:
        return feet(curve.with_poles(trial), points, batten.samples, limits, 2)[1] / tolerance

    def smoothed(smoother: Smoother) -> Iterator[SplineCurve]:
        # Parameter correction lets the curve slide along itself, which costs no tolerance.
        parameters = batten.samples

        def attempt() -> tuple[SplineCurve, list[Floats]]:
            nonlocal parameters
            trial = curve.with_poles(smoother.smoothed(poles[:, None], parameters)[:, 0])
            parameters, distances = feet(trial, points, parameters, limits, 2)
            if distances.max() > tolerance:
                # Having slid too far, a curve of few knots could not come close again.
                parameters = parameters + 0.3 * (batten.samples - parameters)
            return trial, [worst_by_span(distances)[None] / tolerance]

        return relaxed([smoother], attempt)

    if method in LOCAL_METHODS:
        yield from map(curve.with_poles, LOCAL_METHODS[method](batten, poles, measure))
    else:
        scales = _feature_scales(curve, tolerance)
        # In full the scales spare the tightest bend. Their roots let it be eased too.
        for power in (1, 0.5) if scales.max() > 3 * scales.min() else (1,):
            for order in ORDERS:
                yield from smoothed(Smoother(batten, order, scales=scales**power))


def _feature_scales(curve: SplineCurve, tolerance: float) -> Floats:
    """For each span, how far the parameter must go either way for the curve to bend markedly."""
    widths, (first, last) = np.diff(curve.breaks), curve.domain
    middles = curve.breaks[:-1] + widths / 2
    points, scales = curve.points_at(middles), np.full(len(widths), last - first)
    for reach in np.geomspace((last - first) / 3, widths.min() / 2, 48):
        around = middles + np.array([[-reach], [reach]])
        before, after = curve.points_at(around if curve.periodic else around.clip(first, last))
        arms = np.array([points - before, after - points])
        scales[(angles(*arms) > 0.4) & (norms(arms).min(axis=0) > 8 * tolerance)] = reach
    # No feature is larger than a smaller one nearby plus the way there.
    rising = np.minimum.accumulate(scales - middles) + middles
    falling = np.minimum.accumulate((scales + middles)[::-1])[::-1] - middles
    blurred = gaussian_filter1d(np.log(np.minimum(rising, falling)), 1.0, mode="nearest")
    return np.exp(blurred)
