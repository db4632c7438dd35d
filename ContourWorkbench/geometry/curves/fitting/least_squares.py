"""The best spline on given knots: least squares, followed by parameter correction.

Moving each parameter to its point's foot and solving again converges slowly, because the solve
undoes the move. So the later solves also care less about the part of each error that lies along
the curve, which the next correction removes anyway.
"""

from math import radians
from typing import NamedTuple

import numpy as np

from ...core.arrays import Booleans, Floats, Integers, quotient
from ...core.grouping import ranks
from ...core.progress import checkpoint
from ...core.vectors import angles, dots, norms
from ..bspline import SplineCurve
from ..distances import feet
from .guided_points import GuidedPoints, Targets
from .normal_equations import solve_poles

QUICK = (1.0, 0.05, 0.01, 0.003, 0.003)
THOROUGH = (*QUICK, *np.geomspace(1e-3, 1e-8, 16))
"""For each solve, the weight of errors along the curve; those across it weigh 1."""

_FOOT_STEPS = 2
"""Newton's steps towards each foot after a solve. The next solve moves the feet again anyway."""

_LONG_CHORD = 20
"""In tolerances: the direction of a shorter chord may be noise, so the curve need not follow it."""

_WIDEST_VEER = radians(50)
"""In the middle of a long chord, the curve's direction may differ from the guide's by this much."""

_LEAST_LEG_GROWTH = 0.2
_MOST_LEG_GROWTH = 3
"""The lengths that a leg of the control polygon may take, for a length of 1 in the plain fit."""

_LEVELLING_FLOOR = 0.4
"""Levelling multiplies the weight of a point without error by this, and the worst by one more."""

_NOT_ZERO = 1e-300
"""Added to a divisor that is zero for an exact fit."""


class KnotFit(NamedTuple):
    """A `curve` on the `inner` knots, with the `deviation` of the points that were used.

    `errors` has the worst of each span between the `breaks`, as a share of what is allowed.
    """

    curve: SplineCurve
    inner: Floats
    breaks: Floats
    errors: Floats
    deviation: float

    @property
    def holds(self) -> bool:
        return bool(self.errors.max() <= 1)


class _FirstGuess(NamedTuple):
    """A `curve` with its poles on the guide, and which of them are `free` to move."""

    curve: SplineCurve
    free: Booleans


class _Aims(NamedTuple):
    """The chosen points and the guides together, in the order of their first `parameters`.

    Each has the distance by which it is `allowed` to be missed, and the index of its span.
    """

    parameters: Floats
    points: Floats
    is_guide: Booleans
    allowed: Floats
    weights: Floats
    spans: Integers


class Fitter(NamedTuple):
    """Fits to the `given` points: at most `points_per_span` of them, and guides, in each span.

    All the guides of a span together weigh as much as `guide_weight` points, and `leeway`
    multiplies their slack. With `levelling`, later solves give more weight to the larger errors,
    since only the largest counts for a tolerance. A `schedule` starts with 1, for the plain fit.
    """

    given: GuidedPoints
    degree: int
    tolerance: float
    points_per_span: int = 24
    guides_per_span: int = 8
    guide_weight: float = 0.2
    leeway: float = 1.0
    levelling: bool = True
    schedule: tuple[float, ...] = QUICK

    def fit(self, inner: Floats) -> KnotFit:
        """The best of the schedule's solves, on the simple knots `inner` and the corners."""
        breaks = np.union1d(inner, self.given.joints)
        curve, free = self._first_guess(inner)
        guides = self.given.guides(curve.basis.samples(self.guides_per_span), self.leeway)
        headings = self.given.headings(guides, _LONG_CHORD * self.tolerance)
        aims = self._aims(breaks, guides)
        foot_limits = self._foot_limits(aims.parameters)

        parameters = aims.parameters
        weights = aims.weights
        plain = curve
        damped = np.zeros(len(parameters), dtype=bool)
        fits: list[KnotFit] = []
        costs: list[float] = []
        for along in self.schedule:
            checkpoint()
            along_each = np.where(damped, 1, along)
            trial = solve_poles(curve, free, aims.points, parameters, weights, along_each)
            if along == 1:
                plain = trial
            slid = _slid_poles(trial, plain)
            if slid.any():
                # The solve is discarded. From now on, errors near those poles count in full.
                damped |= curve.basis.matrix(parameters) @ slid > 0
                continue
            curve = trial
            parameters, distances = feet(curve, aims.points, parameters, foot_limits, _FOOT_STEPS)

            errors = distances / aims.allowed
            strays = _strays(
                curve, parameters[aims.is_guide], guides, headings, aims.allowed[aims.is_guide]
            )
            span_errors = np.zeros(len(breaks) - 1)
            np.maximum.at(span_errors, aims.spans, errors)
            np.maximum.at(span_errors, aims.spans[aims.is_guide][:-1], strays)
            deviation = float(distances[~aims.is_guide].max())
            fits.append(KnotFit(curve, inner, breaks, span_errors, deviation))
            costs.append(span_errors.max() if self.levelling else float(weights @ distances**2))
            if self.levelling and along < 1:
                weights = weights * _levelling_factors(errors, span_errors, aims.spans)
        return fits[costs.index(min(costs))]

    def _first_guess(self, inner: Floats) -> _FirstGuess:
        given = self.given
        # A knot that stands `degree` times lets the curve turn a corner. The joints give it once.
        corner_repeats = np.repeat(given.joints[1:-1], self.degree - 1)
        knots = np.sort(np.concatenate([inner, given.joints, corner_repeats]))
        count = len(knots) - 1 + (0 if given.periodic else self.degree)
        blank = SplineCurve.from_breaks(
            knots, np.zeros((count, 3)), self.degree, periodic=given.periodic
        )
        # A pole lies near the curve's point at its Greville parameter.
        parameters = blank.basis.greville
        free = np.ones(count, dtype=bool)
        if given.periodic:
            parameters = parameters % given.joints[-1]
        else:
            # At an end or a corner the curve passes through a pole, which is fixed on that point.
            fixed = (np.searchsorted(blank.knots, given.joints) - 1).clip(min=0)
            parameters[fixed] = given.joints
            free[fixed] = False
        return _FirstGuess(blank.with_poles(given.guides(parameters).points), free)

    def _aims(self, breaks: Floats, guides: Targets) -> _Aims:
        chosen = self.given.targets(self._chosen_points(breaks))
        parameters = np.append(chosen.parameters, guides.parameters)
        order = parameters.argsort(kind="stable")
        parameters = parameters[order]
        points = np.concatenate([chosen.points, guides.points])[order]
        is_guide = order >= len(chosen.points)
        allowed = self.tolerance + np.append(chosen.slack, guides.slack)[order]
        weights = np.where(is_guide, self.guide_weight / self.guides_per_span, 1)
        # So each squared distance counts relative to what is allowed there.
        weights = weights * (self.tolerance / allowed) ** 2
        spans = np.searchsorted(breaks[1:-1], parameters, "right")
        return _Aims(parameters, points, is_guide, allowed, weights, spans)

    def _chosen_points(self, breaks: Floats) -> Integers:
        """The indices of up to `points_per_span` points in each span, evenly spread over it."""
        firsts = np.searchsorted(self.given.parameters, breaks)
        present = np.diff(firsts)
        counts = np.minimum(present, self.points_per_span)
        span, rank = ranks(counts)
        return firsts[span] + rank * present[span] // counts[span]

    def _foot_limits(self, parameters: Floats) -> Floats:
        """The lowest and the highest parameter of each foot, which may not move round a corner."""
        if self.given.periodic:
            return np.array([-np.inf, np.inf])
        run = np.searchsorted(self.given.joints[1:-1], parameters, "right")
        return self.given.joints[np.array([run, run + 1])]


def _levelling_factors(errors: Floats, span_errors: Floats, spans: Integers) -> Floats:
    """What each weight is multiplied by, so that the next solve evens out the errors of a span."""
    # In a span that is better than the mean, even the worst point has no claim to more weight.
    yardsticks = np.maximum(span_errors, span_errors.mean() + _NOT_ZERO)
    return _LEVELLING_FLOOR + errors / yardsticks[spans]


def _strays(
    curve: SplineCurve, parameters: Floats, guides: Targets, headings: Floats, allowed: Floats
) -> Floats:
    """The errors midway between the `parameters` of the guides' feet.

    A curve can pass close to every guide, and still swing out between two, or loop in their slack.
    """
    middles, velocities = curve.derivatives((parameters[:-1] + parameters[1:]) / 2, 1)
    # Each term is about the way from one guide to the next, so only a wide swing gets this far.
    reach = np.diff(guides.parameters) + norms(np.diff(guides.points, axis=0))
    overshoots = norms(middles - guides.points[:-1]) - reach
    swings = overshoots / np.maximum(allowed[:-1], allowed[1:])
    # A heading's length says how much it counts. Squared, a mild veer asks for no knots.
    veers = angles(velocities, headings) * norms(headings) / _WIDEST_VEER
    return np.maximum(swings, veers**2)


def _slid_poles(curve: SplineCurve, plain: SplineCurve) -> Booleans:
    """The poles that have slid so far along the `plain` fit that the curve might double back."""
    legs = np.diff(curve.poles, axis=0)
    plain_legs = np.diff(plain.poles, axis=0)
    # Each leg is projected on its plain one, so a leg that has reversed has a negative growth.
    growths = quotient(dots(legs, plain_legs), dots(plain_legs, plain_legs), 1)
    wild_legs = np.flatnonzero((growths < _LEAST_LEG_GROWTH) | (growths > _MOST_LEG_GROWTH))
    slid = np.zeros(len(curve.distinct_poles), dtype=bool)
    slid[np.append(wild_legs, wild_legs + 1) % len(slid)] = True
    return slid
