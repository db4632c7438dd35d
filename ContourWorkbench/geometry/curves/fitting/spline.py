"""Fits a B-spline to points: within a tolerance, or with a given number of poles."""

from collections.abc import Iterable
from math import radians
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ...core.arrays import Floats, Integers
from ...core.errors import ContourError, format_number, require_at_most
from ...core.repeats import find_repeats
from ...core.tolerances import RESOLUTION, require_coordinates
from ...core.vectors import norms
from ..bspline import SplineCurve
from ..curvature import inflections, view_normal
from .corners import find_corners
from .guided_points import GuidedPoints
from .knots import (
    MOST_POLES,
    balanced,
    fewest,
    interpolating_knots,
    least_knots,
    refined,
    with_one_less,
)
from .least_squares import THOROUGH, Fitter, KnotFit

MOST_POINTS = 500_000
DEGREES = range(2, 8)

_FEW_POINTS = 1_000
_NEARLY_ALL = 0.8
_HANDFUL = 16  # so few points usually need a pole each, and then the search can be spared

Effort = Literal["fewest", "enough", "preview"]
"""Search for few knots; just add knots until the tolerance is met; or merely guess."""


class SplineFit(NamedTuple):
    """The `curve`, the distance of the farthest point from it, and its number of `corners`."""

    curve: SplineCurve
    deviation: float
    corners: int


def fit_spline(
    points: ArrayLike,
    tolerance: float = 0.01,
    *,
    closed: bool = False,
    poles: int | None = None,
    degree: int = 3,
    corner_angle: float | None = radians(30),
    sharp: Iterable[int] = (),
    polyline: bool = False,
    effort: Effort = "fewest",
) -> SplineFit:
    """The least-squares spline through rows of (x, y) or (x, y, z), with few poles.

    It passes exactly through its ends and corners, and within the tolerance of all other points.
    Between two points it keeps near their chord, or with `polyline` within the tolerance of it.
    Corners are the `sharp` points and those that turn abruptly by the `corner_angle` or more.

    With a number of `poles` the tolerance is not kept. An open curve with degree + 1 poles is the
    paper's single Bezier curve; corners are found only if there are poles enough for them.
    """
    if degree not in DEGREES:
        raise ContourError(f"the degree must be from {DEGREES[0]} to {DEGREES[-1]}, not {degree}")
    if not RESOLUTION <= tolerance < np.inf:
        raise ContourError(f"the tolerance must be at least {format_number(RESOLUTION)} mm")
    rows, corners = _distinct(_rows(points), sharp, closed)
    if corner_angle is not None:
        found = np.union1d(corners, find_corners(rows, closed, corner_angle, tolerance))
        if poles is None or poles > degree * (len(found) + (not closed)):
            corners = found
    given = GuidedPoints.through(rows, corners, closed=closed, polyline=polyline)
    if effort == "preview":
        fitter = Fitter(given, degree, tolerance, guide_weight=0.01, schedule=(1.0,))
        spans = 1 + (_inner_count(fitter, poles) if poles else min(2 * len(rows), 300))
        even = np.linspace(0, len(given.points) - 1, spans + 1)[1:-1]
        fit = fitter.fit(np.setdiff1d(given.parameters_at(even), given.joints))
    elif poles is None and effort == "enough":
        fitter = Fitter(given, degree, tolerance, len(rows), 12, schedule=(1.0, 0.05))
        fit = refined(fitter, least_knots(fitter))
    elif poles is None:
        fit = _within(given, degree, tolerance)
    else:
        fit = _with_poles(given, degree, poles)
    return SplineFit(fit.curve, fit.deviation, len(corners))


def _within(given: GuidedPoints, degree: int, tolerance: float) -> KnotFit:
    count = len(given.points)
    whole = Fitter(given, degree, 0.999 * tolerance, count, guides_per_span=24)
    # Of many points the search sees only some. Its margin is for the others.
    seen, margin = (count, 0.995) if count <= _FEW_POINTS else (24, 0.95)
    search = Fitter(given, degree, margin * tolerance, seen)

    # Samples of one Bezier curve give it back, but only after many corrections.
    bare = least_knots(search)
    if _patient(search).fit(bare).holds and (fit := _patient(whole).fit(bare)).holds:
        return fit
    if degree + 1 < count <= _HANDFUL and (exact := _interpolant(whole)).holds:
        fewer = len(exact.inner) > len(bare) and with_one_less(search, exact).holds
        if not fewer:
            return exact
    fit = refined(whole, fewest(search))
    crowded = len(fit.curve.poles) > _NEARLY_ALL * count
    if crowded and (exact := _interpolant(whole)).holds:
        # The last few poles are not worth saving at the price of ripples between the points.
        normal = view_normal(given.points)
        ripples = len(inflections(fit.curve, normal)) > len(inflections(exact.curve, normal))
        if ripples or len(exact.inner) < len(fit.inner):
            return exact
    return fit


def _with_poles(given: GuidedPoints, degree: int, poles: int) -> KnotFit:
    """Plain least squares of the points, unless that strays where there are none."""
    search = Fitter(given, degree, 1e-3 * given.joints[-1], guide_weight=8, levelling=False)
    inner = balanced(search, _inner_count(search, poles))
    whole = search._replace(points_per_span=len(given.points))
    plain = _patient(whole).fit(inner)
    if plain.holds:
        return plain
    guided = whole.fit(inner)
    return plain if plain.errors.max() <= 1.5 * guided.errors.max() else guided


def _interpolant(fitter: Fitter) -> KnotFit:
    """The spline through all points. It holds unless it swings far out between them."""
    through = fitter._replace(schedule=(1.0,), guide_weight=1e-9, leeway=16)
    return through.fit(interpolating_knots(fitter.given, fitter.degree))


def _patient(fitter: Fitter) -> Fitter:
    """Plain least squares of the points, with parameter correction run to its end."""
    weight = 1e-4 if fitter.given.leans.any() else fitter.guide_weight
    return fitter._replace(schedule=THOROUGH, guide_weight=weight, levelling=False)


def _rows(points: ArrayLike) -> Floats:
    try:
        rows = np.array(points, dtype=float)
    except (TypeError, ValueError):
        rows = np.zeros(0)
    if rows.ndim != 2 or rows.shape[1] not in (2, 3):
        raise ContourError("points must be rows of two or three numbers")
    require_at_most(len(rows), MOST_POINTS, "points")
    require_coordinates(rows)
    return np.pad(rows, [(0, 0), (0, 3 - rows.shape[1])])


def _distinct(points: Floats, sharp: Iterable[int], closed: bool) -> tuple[Floats, Integers]:
    """The points without repeats, and where the sharp ones are among them."""
    indices = np.array(list(sharp), dtype=int)
    for index in indices[(indices < 0) | (indices >= len(points))]:
        raise ContourError(f"sharp point {index} is not among the points 0 to {len(points) - 1}")
    repeats = find_repeats(points, RESOLUTION)
    rows = points[repeats.kept]
    if closed and len(rows) > 1 and norms(rows[-1] - rows[0]) <= RESOLUTION:
        rows = rows[:-1]
    if len(rows) < 2 + closed:
        needed = "a closed spline needs three" if closed else "a spline needs two"
        raise ContourError(f"{needed} different points or more, but there are {len(rows)}")
    corners = np.unique(repeats.new_indices[indices] % len(rows))
    return rows, corners if closed else corners[(corners > 0) & (corners < len(rows) - 1)]


def _inner_count(fitter: Fitter, poles: int) -> int:
    """The number of simple inner knots that gives so many poles."""
    require_at_most(poles, MOST_POLES, "poles")
    given = fitter.given
    bare = 1 if given.periodic else fitter.degree * (len(given.joints) - 1) + 1
    least = bare + len(least_knots(fitter))
    if poles < least:
        raise ContourError(f"{poles} poles are too few for this spline; it needs at least {least}")
    return poles - bare
