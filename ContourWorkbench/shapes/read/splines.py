"""Part's curves and surfaces as the geometry's B-splines."""

import numpy as np
import Part

from ...geometry.curves.bspline import SplineCurve, SplineSurface
from ...geometry.curves.multiplicities import repeated_knots


def curve_from_part(curve: Part.BSplineCurve) -> SplineCurve:
    """The same curve with the same parameters."""
    periodic = curve.isPeriodic()
    knots, order = repeated_knots(
        curve.getKnots(), curve.getMultiplicities(), curve.Degree, periodic
    )
    poles = np.array([tuple(pole) for pole in curve.getPoles()])
    weights = np.array(curve.getWeights())[order] if curve.isRational() else None
    return SplineCurve(knots, poles[order], curve.Degree, weights, periodic)


def curve_from_edge(edge: Part.Edge) -> SplineCurve:
    """An edge of any kind, where it is placed, running the way its parameter rises.

    Lines, conics, Bezier curves and B-splines are exact, and B-splines keep their parameters.
    OpenCASCADE approximates the other kinds.
    """
    return curve_from_part(bspline_of_edge(edge))


def bspline_of_edge(edge: Part.Edge) -> Part.BSplineCurve:
    """As `curve_from_edge`, but as a curve of Part's."""
    curve = edge.Curve
    first = edge.FirstParameter
    last = edge.LastParameter
    if isinstance(curve, Part.Circle | Part.Ellipse | Part.Hyperbola | Part.Parabola):
        # `toBSpline` would only approximate a conic.
        return curve.toShape(first, last).toNurbs().Edges[0].Curve
    if isinstance(curve, Part.BezierCurve) and (first, last) != (0, 1):
        # `toBSpline` would trim it twice.
        curve.segment(first, last)
        return curve.toBSpline(0, 1)
    if not isinstance(curve, Part.BSplineCurve):
        return curve.toBSpline(first, last)
    if (first, last) != (curve.FirstParameter, curve.LastParameter):
        curve.segment(first, last)
    return curve


def surface_from_part(surface: Part.BSplineSurface) -> SplineSurface:
    """The same surface with the same parameters."""
    degrees = surface.UDegree, surface.VDegree
    periodic = surface.isUPeriodic(), surface.isVPeriodic()
    knots = surface.getUKnots(), surface.getVKnots()
    repeats = surface.getUMultiplicities(), surface.getVMultiplicities()
    u, v = map(repeated_knots, knots, repeats, degrees, periodic)
    order = np.ix_(u.pole_order, v.pole_order)
    poles = np.array([[tuple(pole) for pole in row] for row in surface.getPoles()])
    rational = surface.isURational() or surface.isVRational()
    weights = np.array(surface.getWeights())[order] if rational else None
    return SplineSurface((u.knots, v.knots), poles[order], degrees, weights, periodic)
