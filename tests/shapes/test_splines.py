"""B-splines pass between Part and the geometry unchanged, as OpenCASCADE evaluates them."""

import numpy as np
import Part
import pytest
from FreeCAD import Placement, Rotation, Vector
from numpy.testing import assert_allclose

from ContourWorkbench.geometry.curves.bspline import SplineCurve
from ContourWorkbench.shapes.read.splines import curve_from_edge, curve_from_part, surface_from_part
from ContourWorkbench.shapes.write.splines import curve_to_part, surface_to_part


def rows(vectors):
    return np.array([tuple(vector) for vector in vectors])


@pytest.mark.parametrize(
    ("breaks", "count", "periodic"),
    [([0, 1, 1, 3, 4], 7, False), ([1, 2, 4, 5, 7], 4, True), ([1, 1, 2, 4, 4, 4, 7], 6, True)],
)
def test_curves_keep_their_parameters_both_ways(breaks, count, periodic):
    poles = np.random.default_rng(2).normal(size=(count, 3))
    curve = SplineCurve.from_breaks(breaks, poles, periodic=periodic)
    part = curve_to_part(curve)
    t = np.linspace(*curve.domain, 23)
    assert_allclose(rows(map(part.value, t)), curve.points_at(t), atol=1e-12)
    assert_allclose(curve_from_part(part).poles, curve.poles)


@pytest.mark.parametrize("span", [(), (0.5, 4.0), (5.0, 7.0)])
@pytest.mark.parametrize("as_spline", [False, True])
def test_placed_and_trimmed_circles_are_exact(span, as_spline):
    circle = Part.Circle(Vector(), Vector(0, 0, 1), 5)
    if as_spline:
        circle = circle.toBSpline()
        circle.setPeriodic()
    edge = Part.Edge(circle, *span)
    edge.Placement = Placement(Vector(1, 2, 3), Rotation(10, 20, 30))
    curve = curve_from_edge(edge)
    points = curve.points_at(np.linspace(*curve.domain, 2001))
    assert_allclose(np.linalg.norm(points - (1, 2, 3), axis=1), 5)
    assert np.linalg.norm(np.diff(points, axis=0), axis=1).sum() == pytest.approx(edge.Length, 1e-5)
    assert_allclose(points[0], tuple(edge.valueAt(edge.FirstParameter)), atol=1e-9)


def test_a_rational_periodic_surface_and_its_derivatives():
    part = Part.makeTorus(10, 3).toNurbs().Faces[0].Surface
    surface = surface_from_part(part)
    again = surface_to_part(surface)
    u, v = np.array([0.3, 2.5]), np.array([0.2, 1.1, 5.0])
    values = surface.grid_derivatives(u, v, 2)
    for i, j in np.ndindex(2, 3):
        assert_allclose(values[0, 0, i, j], tuple(again.value(u[i], v[j])), atol=1e-9)
        for by_u, by_v in [(1, 0), (0, 1), (1, 1), (2, 0), (0, 2)]:
            expected = tuple(part.getDN(u[i], v[j], by_u, by_v))
            assert_allclose(values[by_u, by_v, i, j], expected, atol=1e-9)
