"""B-spline curves and surfaces: from Part's to the geometry's values, and back."""

import numpy as np
import Part
from FreeCAD import Vector

from ..geometry.core.arrays import Floats, Integers
from ..geometry.curves.bspline import SplineCurve, SplineSurface, periodic_knots


def curve_to_part(curve: SplineCurve) -> Part.BSplineCurve:
    """The same curve with the same parameters. Plane poles get z = 0."""
    order, knots, repeats = _part_layout(curve.knots, curve.degree, curve.periodic)
    weights = [] if curve.weights is None else [curve.weights[order].tolist()]
    result = Part.BSplineCurve()
    result.buildFromPolesMultsKnots(
        _vectors(curve.poles[order]), repeats, knots, curve.periodic, curve.degree, *weights
    )
    return result


def curve_from_part(curve: Part.BSplineCurve) -> SplineCurve:
    """The same curve with the same parameters."""
    periodic = curve.isPeriodic()
    order, knots = _own_layout(curve.getKnots(), curve.getMultiplicities(), curve.Degree, periodic)
    poles = np.array([tuple(pole) for pole in curve.getPoles()])
    weights = np.array(curve.getWeights())[order] if curve.isRational() else None
    return SplineCurve(knots, poles[order], curve.Degree, weights, periodic)


def curve_from_edge(edge: Part.Edge) -> SplineCurve:
    """An edge of any kind, where it is placed, running the way its parameter rises.

    Lines, conics, Bezier curves and B-splines are exact, and B-splines keep their parameters.
    OpenCASCADE approximates the other kinds.
    """
    curve, first, last = edge.Curve, edge.FirstParameter, edge.LastParameter
    if isinstance(curve, Part.Circle | Part.Ellipse | Part.Hyperbola | Part.Parabola):
        # `toBSpline` would only approximate a conic.
        return curve_from_part(curve.toShape(first, last).toNurbs().Edges[0].Curve)
    if not isinstance(curve, Part.BSplineCurve):
        return curve_from_part(curve.toBSpline(first, last))
    if (first, last) != (curve.FirstParameter, curve.LastParameter):
        curve.segment(first, last)
    return curve_from_part(curve)


def surface_to_part(surface: SplineSurface) -> Part.BSplineSurface:
    """The same surface with the same parameters."""
    (rows, u_knots, u_repeats), (columns, v_knots, v_repeats) = map(
        _part_layout, surface.knots, surface.degrees, surface.periodic
    )
    order = np.ix_(rows, columns)
    weights = [] if surface.weights is None else [surface.weights[order].tolist()]
    result = Part.BSplineSurface()
    result.buildFromPolesMultsKnots(
        [_vectors(row) for row in surface.poles[order]],
        *(u_repeats, v_repeats, u_knots, v_knots, *surface.periodic, *surface.degrees, *weights),
    )
    return result


def surface_from_part(surface: Part.BSplineSurface) -> SplineSurface:
    """The same surface with the same parameters."""
    degrees = surface.UDegree, surface.VDegree
    periodic = surface.isUPeriodic(), surface.isVPeriodic()
    knots = surface.getUKnots(), surface.getVKnots()
    repeats = surface.getUMultiplicities(), surface.getVMultiplicities()
    (rows, u_knots), (columns, v_knots) = map(_own_layout, knots, repeats, degrees, periodic)
    order = np.ix_(rows, columns)
    poles = np.array([[tuple(pole) for pole in row] for row in surface.getPoles()])
    rational = surface.isURational() or surface.isVRational()
    weights = np.array(surface.getWeights())[order] if rational else None
    return SplineSurface((u_knots, v_knots), poles[order], degrees, weights, periodic)


def _vectors(points: Floats) -> list[Vector]:
    return [Vector(*point) for point in points.tolist()]


def _part_layout(
    knots: Floats, degree: int, periodic: bool
) -> tuple[Integers, list[float], list[int]]:
    """Which poles Part wants, in its order; its distinct knots; and their multiplicities."""
    count = len(knots) - degree - 1
    if not periodic:
        distinct, repeats = np.unique(knots, return_counts=True)
        return np.arange(count), distinct.tolist(), repeats.tolist()
    distinct, repeats = np.unique(knots[degree : count + 1], return_counts=True)
    repeats[-1] = repeats[0]
    # Part's first pole is the first that acts on the domain; at a repeated seam ours is earlier.
    order = np.roll(np.arange(count - degree), 1 - repeats[0])
    return order, distinct.tolist(), repeats.tolist()


def _own_layout(
    distinct: list[float], repeats: list[int], degree: int, periodic: bool
) -> tuple[Integers, Floats]:
    """The inverse of `_part_layout`: which of Part's poles we want, and all the knots."""
    if not periodic:
        return np.arange(sum(repeats) - degree - 1), np.repeat(distinct, repeats)
    count = sum(repeats[:-1])
    order = (np.arange(count + degree) + 1 - repeats[0]) % count
    return order, periodic_knots(np.repeat(distinct, [*repeats[:-1], 1]), degree)
