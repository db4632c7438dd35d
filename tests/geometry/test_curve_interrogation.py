"""Curvature, inflections and slope jumps, against closed forms."""

import numpy as np
from numpy.testing import assert_allclose
from scipy.interpolate import make_interp_spline

from ContourWorkbench.geometry.curves import curvature
from ContourWorkbench.geometry.curves.bspline import SplineCurve

UP = np.array([0.0, 0, 1])


def graph(x, y, degree=3, **conditions):
    spline = make_interp_spline(x, np.column_stack([x, y, 0 * x]), degree, **conditions)
    return SplineCurve(spline.t, spline.c, degree)


def test_a_parabola_has_its_textbook_curvature_and_slope():
    x = np.linspace(-1, 1, 7)
    _, first, second, third = graph(x, x**2).derivatives(x, 3)
    assert_allclose(curvature.curvature_binormals(first, second) @ UP, 2 / (1 + 4 * x**2) ** 1.5)
    slopes = curvature.curvature_slopes(first, second, third) @ UP
    assert_allclose(slopes, -24 * x / (1 + 4 * x**2) ** 3, atol=1e-12)


def test_inflections_are_found_however_close():
    x = np.linspace(-1, 2, 6)
    curve = graph(x, x**4 - 6e-6 * x**2, degree=5)
    assert_allclose(curvature.inflections(curve, UP), [-1e-3, 1e-3], atol=1e-7)


def test_a_straight_spline_far_from_the_origin_has_no_inflection():
    x = 1e6 + np.linspace(0, 1, 30) ** 2
    assert len(curvature.inflections(graph(x, 0.3 * x), UP)) == 0


def test_a_figure_of_eight_inflects_at_its_seam_too():
    t = np.arange(12) * np.pi / 6 - np.pi / 6
    poles = np.column_stack([np.sin(t), np.sin(2 * t), 0 * t])
    curve = SplineCurve.from_breaks(np.arange(13), poles, periodic=True)
    assert_allclose(curve.points_at(curvature.inflections(curve, UP)), np.zeros((2, 3)), atol=1e-8)


def test_the_slope_of_the_curvature_of_x_cubed_jumps_by_twelve_when_mirrored():
    x = np.array([-2.0, -1, 0, 1, 2])
    joints, jumps = curvature.slope_jumps(graph(x, np.abs(x) ** 3))
    assert_allclose([joints, jumps], [[0], [12]])
