"""The best spline on given knots: (8.5) to (8.11), followed by parameter correction.

Moving each parameter to its point's foot and solving again converges slowly, because the solve
undoes the move. So the later solves also care less about the part of each error that lies along
the curve, which the next correction removes anyway.
"""

from math import radians
from typing import NamedTuple

import numpy as np
from scipy.linalg import solveh_banded

from ...core.arrays import Booleans, Floats, Integers, quotient
from ...core.grouping import ranks
from ...core.progress import checkpoint
from ...core.vectors import angles, dots, norms, units
from ..basis import sparse_rows
from ..bspline import SplineCurve
from ..distances import feet
from .guided_points import GuidedPoints, Targets

QUICK = (1.0, 0.05, 0.01, 0.003, 0.003)
THOROUGH = (*QUICK, *np.geomspace(1e-3, 1e-8, 16))
"""For each solve, the weight of errors along the curve; those across it weigh 1."""

_LONG_CHORD = 20  # in tolerances; the direction of a shorter one may be noise
_WIDEST_VEER = radians(50)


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


class Fitter(NamedTuple):
    """Fits to the `given` points: at most `points_per_span` of them, and guides, in each span.

    All the guides of a span together weigh as much as `guide_weight` points, and `leeway`
    multiplies their slack. With `levelling`, later solves give more weight to the larger errors,
    since only the largest counts for a tolerance.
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
        """`inner` holds the simple knots. The corners are multiple knots besides."""
        given = self.given
        breaks = np.union1d(inner, given.joints)
        curve, free = self._first_guess(inner)
        chosen = given.targets(self._chosen_points(breaks))
        guides = given.guides(curve.basis.samples(self.guides_per_span), self.leeway)
        order = np.append(chosen.parameters, guides.parameters).argsort(kind="stable")
        places, points, slack = (
            np.concatenate(pair)[order] for pair in zip(chosen, guides, strict=True)
        )
        is_point, allowed = order < len(chosen.points), self.tolerance + slack
        weights = np.where(is_point, 1, self.guide_weight / self.guides_per_span)
        weights = weights * (self.tolerance / allowed) ** 2
        span = np.searchsorted(breaks[1:-1], places, "right")
        limits = self._limits(places)
        headings = given.headings(guides, _LONG_CHORD * self.tolerance)

        parameters, results = places, []
        plain, damped = curve, np.zeros(len(places), dtype=bool)
        for along in self.schedule:
            checkpoint()
            trial = _solve(curve, free, points, parameters, weights, np.where(damped, 1, along))
            plain = trial if along == 1 else plain
            slid = _slid_poles(trial, plain)
            if slid.any():
                damped |= curve.basis.matrix(parameters) @ slid > 0
                continue
            curve = trial
            parameters, distances = feet(curve, points, parameters, limits, steps=2)
            errors = np.zeros(len(breaks) - 1)
            np.maximum.at(errors, span, distances / allowed)
            strays = _strays(curve, parameters[~is_point], guides, headings, allowed[~is_point])
            np.maximum.at(errors, span[~is_point][:-1], strays)
            fit = KnotFit(curve, inner, breaks, errors, float(distances[is_point].max()))
            results.append((errors.max() if self.levelling else weights @ distances**2, fit))
            if self.levelling and along < 1:
                shares = distances / allowed / np.maximum(errors, errors.mean() + 1e-300)[span]
                weights = weights * (0.4 + shares)
        return min(results, key=lambda result: result[0])[1]

    def _first_guess(self, inner: Floats) -> tuple[SplineCurve, Booleans]:
        """A spline with its poles on the guide, and which of them may move."""
        given, degree = self.given, self.degree
        corners = np.repeat(given.joints[1:-1], degree - 1)
        knots = np.sort(np.concatenate([inner, given.joints, corners]))
        poles = np.zeros((len(knots) - 1 + degree * (not given.periodic), 3))
        blank = SplineCurve.from_breaks(knots, poles, degree, periodic=given.periodic)
        places, free = blank.basis.greville, np.ones(len(poles), dtype=bool)
        if given.periodic:
            places = places % given.joints[-1]
        else:
            fixed = (np.searchsorted(blank.knots, given.joints) - 1).clip(min=0)
            places[fixed], free[fixed] = given.joints, False
        return blank.with_poles(given.guides(places).points), free

    def _chosen_points(self, breaks: Floats) -> Integers:
        bounds = np.searchsorted(self.given.parameters, breaks)
        present = np.diff(bounds)
        counts = np.minimum(present, self.points_per_span)
        span, rank = ranks(counts)
        return bounds[span] + rank * present[span] // counts[span]

    def _limits(self, parameters: Floats) -> Floats:
        """A point's foot may not move round a corner."""
        if self.given.periodic:
            return np.array([-np.inf, np.inf])
        run = np.searchsorted(self.given.joints[1:-1], parameters, "right")
        return self.given.joints[np.array([run, run + 1])]


def _strays(
    curve: SplineCurve, parameters: Floats, guides: Targets, headings: Floats, allowed: Floats
) -> Floats:
    """The errors midway between the `parameters` of the guides' feet.

    A curve can pass close to every guide, and still swing out between two, or loop in their slack.
    """
    points, velocities = curve.derivatives((parameters[:-1] + parameters[1:]) / 2, 1)
    reach = np.diff(guides.parameters) + norms(np.diff(guides.points, axis=0))
    swings = (norms(points - guides.points[:-1]) - reach) / np.maximum(allowed[:-1], allowed[1:])
    return np.maximum(swings, (angles(velocities, headings) * norms(headings) / _WIDEST_VEER) ** 2)


def _slid_poles(curve: SplineCurve, plain: SplineCurve) -> Booleans:
    """The poles that have slid so far along the `plain` fit that the curve might double back."""
    legs, plain_legs = np.diff(curve.poles, axis=0), np.diff(plain.poles, axis=0)
    stretch = quotient(dots(legs, plain_legs), dots(plain_legs, plain_legs), 1)
    wild = np.flatnonzero((stretch < 0.2) | (stretch > 3))
    count = len(curve.distinct_poles)
    return np.bincount(np.append(wild, wild + 1) % count, minlength=count) > 0


def _solve(
    curve: SplineCurve,
    free: Booleans,
    points: Floats,
    parameters: Floats,
    weights: Floats,
    along: Floats,
) -> SplineCurve:
    """The normal equations (8.10), for the change of the free poles."""
    on_curve, velocities = curve.derivatives(parameters, 1)
    tangents, count = units(velocities), len(curve.distinct_poles)
    metrics = np.einsum("ni,nj->nij", (weights * (along - 1))[:, None] * tangents, tangents)
    metrics.reshape(-1, 9)[:, ::4] += weights[:, None]
    values, poles = curve.basis.rows(parameters)
    values = values * free[poles]
    # Taken alternately from both ends, the poles of a periodic curve keep the matrix banded.
    order = np.arange(count)
    slots = np.minimum(2 * order, 2 * (count - order) - 1) if curve.periodic else order
    pulls = dots(metrics, (points - on_curve)[:, None])
    wanted = sparse_rows(values, slots[poles], count).T @ pulls
    bands = _normal_bands(values, poles[:, 0], slots, metrics)
    change = solveh_banded(bands, wanted.ravel(), lower=True, check_finite=False)
    return curve.with_poles(curve.distinct_poles + change.reshape(-1, 3)[slots])


def _normal_bands(values: Floats, firsts: Integers, slots: Integers, metrics: Floats) -> Floats:
    """The lower bands of the normal matrix, which has a 3 × 3 block for each pair of poles.

    Each row of `values` is for the poles from one of the `firsts` on.
    """
    count, width = len(slots), values.shape[1]
    one, other = np.tril_indices(width)
    columns = slots[(np.arange(firsts.max() + 1)[:, None] + np.arange(width)) % count]
    low = np.minimum(columns[:, one], columns[:, other])
    apart = np.abs(columns[:, one] - columns[:, other])
    reach = int(apart.max()) + 1
    cells = np.ascontiguousarray(apart * count + low, dtype=np.int32).take(firsts, axis=0)
    sums = sparse_rows(values.take(one, 1) * values.take(other, 1), cells, reach * count)
    blocks = (sums.T @ metrics.reshape(-1, 9)).reshape(reach, count, 3, 3)
    # A pole that nothing acts on stays where it is.
    traces = np.trace(blocks[0], axis1=1, axis2=2)
    blocks[0] += np.where(traces > 0, 1e-13 * traces, 1)[:, None, None] * np.eye(3)
    bands = np.zeros((3 * reach + 2, count, 3))
    for row, column in np.ndindex(3, 3):
        bands[2 + row - column :: 3][:reach, :, column] = blocks[:, :, row, column]
    return bands[2:].reshape(3 * reach, -1)
