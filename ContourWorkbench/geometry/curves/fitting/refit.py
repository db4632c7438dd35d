"""Fits a B-spline to a whole curve, and not just to points of it."""

from math import radians

import numpy as np

from ...core.arrays import Floats
from ...core.errors import ContourError, format_number, require_at_most
from ...core.progress import checkpoint
from ...core.tolerances import CUSP_ANGLE, RESOLUTION
from ...core.vectors import across, angles, dots, norms, units
from ..bspline import SplineCurve
from ..curvature import joint_turns
from ..distances import curve_deviation
from .spline import MOST_POINTS, Effort, SplineFit, fit_spline


def refit(
    curve: SplineCurve,
    tolerance: float,
    *,
    closed: bool,
    poles: int | None = None,
    degree: int = 3,
    corner_angle: float = radians(30),
    effort: Effort = "fewest",
) -> SplineFit:
    """As `fit_spline`. The deviation is the two-sided distance between the curves."""
    parameters = _flattened(curve, tolerance / 40)
    points = curve.points_at(parameters)
    if closed and (gap := float(norms(points[-1] - points[0]))) > tolerance / 2:
        raise ContourError(
            f"the ends of this curve are {format_number(gap)} mm apart, so a closed spline cannot "
            "follow it; join them with an edge, or leave the spline open",
            points[-1],
        )
    joints, turns = joint_turns(curve)
    sharp = list(np.searchsorted(parameters, joints[turns >= corner_angle]))
    legs = np.diff(points, axis=0)
    sharp += list(1 + np.flatnonzero(angles(legs[:-1], legs[1:]) >= CUSP_ANGLE))
    if closed and angles(points[1] - points[0], points[-1] - points[-2]) >= corner_angle:
        sharp += [] if curve.periodic else [0]
    if poles is not None and poles <= degree * (len(set(sharp)) + (not closed)):
        sharp = []
    for share in (0.96, 0.8, 0.5, 0.1):
        fit = fit_spline(
            points,
            max(share * tolerance, RESOLUTION),
            closed=closed,
            poles=poles,
            degree=degree,
            corner_angle=None,
            sharp=sharp,
            polyline=True,
            effort=effort,
        )
        deviation = curve_deviation(curve, fit.curve)
        if poles is not None or deviation <= 0.99 * tolerance:
            return fit._replace(deviation=deviation)
    raise ContourError(
        f"no spline follows the curve within {format_number(tolerance)} mm; raise the tolerance"
    )


def _flattened(curve: SplineCurve, deflection: float) -> Floats:
    """Parameters, among them the knots, whose polyline is within the deflection of the curve."""
    parameters = curve.basis.samples(curve.degree)
    while True:
        checkpoint()
        points, widths = curve.points_at(parameters), np.diff(parameters)
        middles, directions = parameters[:-1] + widths / 2, units(np.diff(points, axis=0))
        coarse = norms(across(curve.points_at(middles) - points[:-1], directions)) > deflection
        # The middle tells nothing of an S, nor of a turn right round along the line of the chord.
        for fraction in (1e-6, 1 - 1e-6):
            velocities = curve.derivatives(parameters[:-1] + fraction * widths, 1)[1]
            coarse |= widths * norms(across(velocities, directions)) > 6 * deflection
            coarse |= widths * dots(velocities, directions) < -deflection
        if not coarse.any():
            return parameters
        require_at_most(len(points) + coarse.sum(), MOST_POINTS, "samples at this tolerance")
        parameters = np.union1d(parameters, middles[coarse])
