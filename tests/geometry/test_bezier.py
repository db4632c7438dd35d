"""Bezier and B-spline values, against scipy's polynomials and closed forms."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.interpolate import BPoly

from ContourWorkbench.geometry.curves import bezier
from ContourWorkbench.geometry.curves.bspline import SplineCurve

T = np.linspace(0, 1, 9)


def random_poles(*shape):
    return np.random.default_rng(1).normal(size=shape)


def scipy_curve(poles):
    return BPoly(poles[:, None], [0, 1])


@pytest.mark.parametrize("degree", [2, 3, 9])
def test_points_and_derivatives_agree_with_scipy(degree):
    poles = random_poles(4, degree + 1, 3)
    expected = [[scipy_curve(curve)(T, order) for curve in poles] for order in range(4)]
    assert_allclose(bezier.evaluate(poles[:, None], T), expected[0], atol=1e-13)
    assert_allclose(bezier.derivatives(poles[:, None], T, 3), expected, atol=1e-9)


def test_parts_and_elevation_keep_the_curve():
    poles = random_poles(6, 2)
    curve = scipy_curve(poles)
    before, after = bezier.split(poles, 0.3)
    for part, parameters in [
        (before, 0.3 * T),
        (after, 0.3 + 0.7 * T),
        (bezier.between(poles, 0.9, 0.2), 0.9 - 0.7 * T),
        (bezier.elevate(poles, 8), T),
    ]:
        assert_allclose(scipy_curve(part)(T), curve(parameters), atol=1e-13)


def test_a_rational_quadratic_has_the_curvature_of_its_circle():
    poles = bezier.homogeneous(np.array([[2.0, 0], [2, 2], [0, 2]]), [1, 0.5**0.5, 1])
    points, first, second = bezier.projected_derivatives(bezier.derivatives(poles, T, 2))
    turning = first[:, 0] * second[:, 1] - first[:, 1] * second[:, 0]
    assert_allclose(np.hypot(*points.T), 2)
    assert_allclose(turning / np.hypot(*first.T) ** 3, 0.5)


@pytest.mark.parametrize("periodic", [False, True])
@pytest.mark.parametrize("degree", [2, 3, 5])
def test_the_bezier_pieces_of_a_spline_are_the_spline(degree, periodic):
    breaks = [0.1, 1, 1, 2.5, 3, 4.2, 6, 7.3]
    poles = random_poles(7 if periodic else 7 + degree, 3)
    curve = SplineCurve.from_breaks(breaks, poles, degree, periodic=periodic)
    parameters = curve.breaks[:-1, None] + np.diff(curve.breaks)[:, None] * T
    pieces = bezier.projected(curve.beziers())
    assert_allclose(bezier.evaluate(pieces[:, None], T), curve.points_at(parameters), atol=1e-12)
    joined = SplineCurve.from_beziers(pieces, curve.breaks)
    assert_allclose(joined.points_at(parameters), curve.points_at(parameters), atol=1e-12)
