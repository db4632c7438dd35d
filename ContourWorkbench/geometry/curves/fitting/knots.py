"""Where the knots go: denser where the shape changes (Patrikalakis 8.1, note 2), and few."""

import numpy as np
from scipy.ndimage import maximum_filter1d, minimum_filter1d

from ...core.arrays import Booleans, Floats, Integers
from ...core.errors import ContourError, format_number, require_at_most
from ...core.grouping import ranks
from .guided_points import GuidedPoints
from .least_squares import Fitter, KnotFit

MOST_POLES = 50_000

_BALANCING_ROUNDS = 12
_GRADING = 12  # so many times wider than a bad neighbour, a span is halved with it
_REMOVAL_STRIDE = 6
_FEW = 100  # up to so many knots, it is worth trying to save single ones
_MANY = 500  # beyond so many, the full search takes three times as long to save a few percent


def refined(fitter: Fitter, inner: Floats) -> KnotFit:
    """The fit on these knots, with every span halved that misses the tolerance, until none does."""
    while not (fit := fitter.fit(inner)).holds:
        bad = _culprits(fit, fitter.degree)
        starts, widths = fit.breaks[:-1][bad], np.diff(fit.breaks)[bad]
        if widths.min() < max(fitter.tolerance / 1000, 1e-13 * fit.breaks[-1]):
            raise ContourError(
                f"no spline follows the points here within {format_number(fitter.tolerance)} mm; "
                "raise the tolerance",
                fitter.given.guides(starts).points[widths.argmin()],
            )
        inner = np.union1d(inner, starts + widths / 2)
        require_at_most(len(inner), MOST_POLES, "poles, which this tolerance needs,")
    return fit


def _culprits(fit: KnotFit, degree: int) -> Booleans:
    """The spans to be halved."""
    errors, widths = fit.errors, np.diff(fit.breaks)
    mode = "wrap" if fit.curve.periodic else "nearest"
    # A bad span spoils its neighbours, which may be well once it is mended.
    bad = (errors > 1) & (2 * errors >= maximum_filter1d(errors, 3, mode=mode))
    # A wide span has such leverage on narrow ones that share its poles that its miss shows there.
    narrowest = minimum_filter1d(np.where(bad, widths, np.inf), 2 * degree + 1, mode=mode)
    return bad | (widths > _GRADING * narrowest)


def fewest(fitter: Fitter) -> Floats:
    """Few knots that meet the tolerance. They are added, then spread by error, then thinned."""
    best = fit = refined(fitter, least_knots(fitter))
    joints, least = fitter.given.joints, len(least_knots(fitter))
    brief = len(best.inner) > _MANY
    for round_ in range(2 if brief else _BALANCING_ROUNDS):
        if len(best.inner) <= least:
            return best.inner
        # Early rounds ask what would do if all errors were equal. Later ones allow for their not.
        needs = _needs(fit.errors / 0.85, fitter.degree + 1 + round_ // 2)
        wanted = np.bincount(_runs(fit, joints), needs)
        fit = fitter.fit(
            _spread(fit, needs, wanted.round().clip(min=least + 1).astype(int), joints)
        )
        if fit.holds and len(fit.inner) < len(best.inner):
            best = fit
    if not fit.holds:
        best = min(best, refined(fitter, fit.inner), key=lambda option: len(option.inner))
    for phase in range(1 if brief else _REMOVAL_STRIDE):
        if len(best.inner) > least:
            best = _thinned(fitter, best, phase)
    while least < len(best.inner) <= _FEW:
        fit = with_one_less(fitter, best)
        if not fit.holds:
            break
        best = fit
    return best.inner


def with_one_less(fitter: Fitter, fit: KnotFit) -> KnotFit:
    """A fit with one knot less, which holds if such a one is found."""
    return _balanced(fitter, fit, len(fit.inner) - 1, enough=1)


def balanced(fitter: Fitter, count: int) -> Floats:
    """So many inner knots, placed so that the spans' errors are about equal."""
    fit = fitter.fit(least_knots(fitter))
    while len(fit.inner) < count:
        fit = _balanced(fitter, fit, min(count, 4 * len(fit.breaks)), enough=0)
    return fit.inner


def _balanced(fitter: Fitter, fit: KnotFit, count: int, enough: float) -> KnotFit:
    """The best of a few fits with `count` knots, or the first whose error is small `enough`."""
    joints, tried = fitter.given.joints, []
    for round_ in range(_BALANCING_ROUNDS // 2):
        needs = _needs(fit.errors / (fit.errors.mean() + 1e-300), fitter.degree + 3 + round_)
        shares = np.bincount(_runs(fit, joints), needs)
        counts = 1 + _apportioned(
            (shares * (count + len(shares)) / shares.sum() - 1).clip(1e-9), count
        )
        fit = fitter.fit(_spread(fit, needs, counts, joints))
        tried.append(fit)
        if fit.errors.max() <= enough:
            break
    return min(tried, key=lambda option: option.errors.max())


def interpolating_knots(given: GuidedPoints, degree: int) -> Floats:
    """The knots of the spline that has one pole for each point."""
    if given.periodic:
        return given.parameters[1:-1]
    bounds = np.searchsorted(given.parameters, given.joints)
    run, rank = ranks((np.diff(bounds) - degree).clip(min=0))
    return given.parameters_at(bounds[run] + rank + (degree + 1) / 2)


def least_knots(fitter: Fitter) -> Floats:
    """None, unless the spline is periodic: then it needs as many spans as a Bezier has poles."""
    spans = fitter.degree + 1 if fitter.given.periodic else 1
    return np.linspace(0, fitter.given.joints[-1], spans + 1)[1:-1]


def _needs(errors: Floats, order: int) -> Floats:
    """Into how many each span should be cut for an error of 1, if errors fall with that order."""
    blurred = np.convolve(np.pad(errors, 1, mode="edge"), [0.2, 0.6, 0.2], "valid")
    return np.maximum(errors, blurred).clip(0.02, 50) ** (1 / order)


def _runs(fit: KnotFit, joints: Floats) -> Integers:
    """The run of each span."""
    return np.searchsorted(joints, fit.breaks[:-1], "right") - 1


def _apportioned(shares: Floats, total: int) -> Integers:
    return np.diff(np.round(np.append(0, np.cumsum(shares)) / shares.sum() * total)).astype(int)


def _spread(fit: KnotFit, needs: Floats, counts: Integers, joints: Floats) -> Floats:
    """The knots that cut each run into its count of spans, with equal shares of the needs."""
    levels = np.append(0, np.cumsum(needs))
    at_joints = np.interp(joints, fit.breaks, levels)
    run, rank = ranks(counts - 1)
    wanted = at_joints[run] + (rank + 1) / counts[run] * np.diff(at_joints)[run]
    return np.interp(wanted, levels, fit.breaks)


def _thinned(fitter: Fitter, fit: KnotFit, phase: int) -> KnotFit:
    """Tries to do without every few knots at once, and puts back those that are missed."""
    movable = np.isin(fit.breaks, fit.inner)
    doomed = np.flatnonzero(movable)[phase::_REMOVAL_STRIDE]
    for _ in range(4):
        if len(doomed) == 0:
            break
        trial = fitter.fit(_without(fit.breaks, movable, doomed))
        if trial.holds:
            return trial
        middles = (trial.breaks[:-1] + trial.breaks[1:])[trial.errors > 1] / 2
        between = fit.breaks[(doomed[:-1] + doomed[1:]) // 2]
        doomed = np.delete(doomed, np.searchsorted(between, middles))
    return fit


def _without(breaks: Floats, movable: Booleans, doomed: Integers) -> Floats:
    """The inner knots but for the doomed ones, whose neighbours close up."""
    positions = np.arange(len(breaks), dtype=float)
    for distance, shift in ((1, 0.4), (2, 0.2)):
        for side in (-1, 1):
            neighbours = (doomed + side * distance).clip(0, len(breaks) - 1)
            positions[neighbours[movable[doomed + side]]] -= side * shift
    kept = movable.copy()
    kept[doomed] = False
    return np.interp(positions[kept], np.arange(len(breaks)), breaks)
