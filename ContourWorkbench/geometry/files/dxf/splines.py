"""A DXF spline, in whichever form it is given, as a B-spline that ends at its end poles."""

from dataclasses import replace

import numpy as np
from scipy.interpolate import make_interp_spline

from ...core.arrays import Floats
from ...core.errors import ContourError
from ...core.vectors import norms, units
from ...curves import bezier
from ...curves.bspline import SplineCurve, unrolled

_HIGHEST_DEGREE = 25  # OpenCASCADE's
_SAME_KNOT = 1e-12  # as a fraction of all the knots' range
_WIDEST_WEIGHTS = 1e6  # far beyond this, OpenCASCADE takes the edge for invalid
_SAME_FIT_POINT = 1e-10


def spline_of_poles(
    poles: Floats, degree: int, knots: Floats, weights: Floats, *, closed: bool
) -> SplineCurve:
    """Knots and weights may be empty. The error's message says what the spline has wrong."""
    count = len(poles)
    if not 1 <= degree <= _HIGHEST_DEGREE or count < 2:
        raise ContourError(f"has the degree {degree} and {count} control points")
    if len(weights) not in (0, count) or (weights <= 0).any():
        raise ContourError("does not have one positive weight for each control point")
    if len(weights) and weights.max() > _WIDEST_WEIGHTS * weights.min():
        raise ContourError("has weights that differ more than a millionfold")
    if (np.diff(knots) < 0).any() or (len(knots) and knots[0] == knots[-1]):
        raise ContourError("has knots that do not rise")
    if len(knots):
        knots = np.round((knots - knots[0]) / np.ptp(knots) / _SAME_KNOT) * _SAME_KNOT

    if len(knots) == count + degree + 1 and count > degree:
        curve = SplineCurve(knots, poles, degree)
    elif closed and len(knots) in (0, count + 1):
        breaks = knots if len(knots) else np.arange(count + 1.0)
        curve = SplineCurve.from_breaks(breaks, poles, degree, periodic=True)
        weights = unrolled(weights, degree) if len(weights) else weights
    elif len(knots) == 0:
        degree = min(degree, count - 1)
        curve = SplineCurve.from_breaks(np.arange(count - degree + 1.0), poles, degree)
    else:
        raise ContourError(f"has {len(knots)} knots for {count} control points of degree {degree}")
    if curve.domain[0] == curve.domain[1]:
        raise ContourError("has knots that do not rise")
    is_rational = len(weights) and np.ptp(weights) > 0
    return _clamped(replace(curve, weights=weights) if is_rational else curve)


def spline_through(
    points: Floats, start_tangent: Floats, end_tangent: Floats, *, closed: bool
) -> SplineCurve:
    """The cubic that CAD programs draw through fit points: its parameter is the chords' length.

    An end whose tangent is zero has no curvature.
    """
    if closed:
        points = np.vstack([points, points[:1]])
    points = points[np.append(True, norms(np.diff(points, axis=0)) > _SAME_FIT_POINT)]
    if len(points) < 2:
        return SplineCurve.from_breaks([0, 1], points[[0, 0]], 1)
    stations = np.append(0, np.cumsum(norms(np.diff(points, axis=0))))
    tangents = start_tangent, end_tangent
    if closed and not np.any(tangents):
        points[-1] = points[0]
        spline = make_interp_spline(stations, points, bc_type="periodic")
    else:
        ends = [[(1, units(one))] if one.any() else [(2, np.zeros(3))] for one in tangents]
        spline = make_interp_spline(stations, points, bc_type=tuple(ends))
    return _clamped(SplineCurve(spline.t, spline.c))


def _clamped(curve: SplineCurve) -> SplineCurve:
    repeats = np.unique(curve.knots, return_counts=True)[1]
    ends_at_poles = repeats[0] == repeats[-1] == curve.degree + 1
    if ends_at_poles and not curve.periodic and (repeats[1:-1] <= curve.degree).all():
        return curve
    whole = SplineCurve.from_beziers(curve.beziers(), curve.breaks)
    weights = None if curve.weights is None else whole.poles[:, -1]
    return replace(whole, poles=bezier.projected(whole.poles), weights=weights)
