"""The fairing methods, against the paper's own steps and against closed forms."""

from itertools import islice

import numpy as np
import pytest
from pytest import approx
from scipy.interpolate import CubicHermiteSpline, make_interp_spline

from ContourWorkbench.geometry.curves.bspline import SplineCurve, SplineSurface, clamped_knots
from ContourWorkbench.geometry.curves.distances import curve_deviation
from ContourWorkbench.geometry.curves.fairing import local
from ContourWorkbench.geometry.curves.fairing.batten import Batten, held_poles
from ContourWorkbench.geometry.curves.fairing.curve import fair_curve
from ContourWorkbench.geometry.curves.fairing.surface import fair_surface

X = np.array([0, 1, 2.2, 3, 4.1, 5, 6.3, 7, 8.0])
DENTED = np.column_stack([X, 0.1 * X**2 + 0.05 * (X == 4.1), 0 * X])
METHODS = ["global", "kjellander", "farin"]


def interpolant(points, end_slopes=((1, 0, 0), (1, 1.6, 0))):
    return make_interp_spline(X, points, bc_type=[[(1, slope)] for slope in end_slopes])


def first_step(method):
    spline = interpolant(DENTED)
    basis = SplineCurve(spline.t, spline.c).basis
    batten = Batten(basis, held_poles(basis, 1))
    (poles,) = islice(method(batten, spline.c, lambda _: np.zeros(len(batten.samples))), 1)
    return spline, poles


def noisy_ring(count=40):
    angles = np.linspace(0, 2 * np.pi, count, endpoint=False)
    radii = 20 + np.random.default_rng(0).uniform(-0.2, 0.2, count)
    poles = np.column_stack([radii * np.cos(angles), radii * np.sin(angles), 0 * angles])
    return SplineCurve.from_breaks(np.arange(count + 1), poles, periodic=True)


def test_kjellanders_step_is_the_papers():
    spline, poles = first_step(local.kjellander)
    moved = DENTED.copy()
    moved[4] = CubicHermiteSpline(X[[3, 5]], DENTED[[3, 5]], spline(X[[3, 5]], 1))(X[4])
    assert poles == approx(interpolant(moved).c)


def test_farins_step_is_the_papers():
    spline, poles = first_step(local.farin)
    knots, old, last = spline.t, spline.c, 6
    a, b, c = ((X[4] - knots[i]) / (knots[i + 4] - knots[i]) for i in range(last - 2, last + 1))
    matrix = np.array([[a, 0], [1 - b, b], [0, 1 - c]])
    known = np.array([(1 - a) * old[last - 3], 0 * old[0], c * old[last + 1]])
    removed = np.linalg.lstsq(matrix, old[last - 2 : last + 1] - known, rcond=None)[0]
    expected = old.copy()
    expected[last - 2 : last + 1] = matrix @ removed + known
    assert poles == approx(expected)


@pytest.mark.parametrize("method", METHODS)
def test_a_periodic_curve_keeps_its_knots_and_becomes_convex(method):
    ring = noisy_ring()
    faired = fair_curve(ring, 0.3, method=method)
    assert faired.curve.periodic and faired.curve.knots is ring.knots
    assert faired.before.inflections > 0 == faired.after.inflections
    assert faired.after.largest_jump < faired.before.largest_jump / 5
    assert 0 < faired.deviation <= 0.3


@pytest.mark.parametrize("method", METHODS)
def test_a_corner_stays_put(method):
    x = np.linspace(-10, 10, 25)
    y = np.abs(x) + 0.02 * x**2 + np.random.default_rng(0).uniform(-0.05, 0.05, 25)
    breaks = np.sort([*range(21), 10, 10])
    curve = SplineCurve.from_breaks(breaks, np.column_stack([x, y, 0 * x]))
    faired = fair_curve(curve, 0.1, method=method)
    assert faired.after.inflections < faired.before.inflections
    assert faired.curve.points_at([0, 10, 20]) == approx(curve.points_at([0, 10, 20]), abs=1e-12)


@pytest.mark.parametrize("degree", [2, 5])
def test_other_degrees_in_space(degree):
    t = np.linspace(0, 5, 40)
    helix = np.column_stack([20 * np.cos(t), 20 * np.sin(t), 3 * t])
    spline = make_interp_spline(
        t, helix + np.random.default_rng(0).normal(0, 0.01, (40, 3)), degree
    )
    curve = SplineCurve(spline.t, spline.c, degree)
    faired = fair_curve(curve, 0.06)
    assert curvature_error(faired.curve, 20 / 409) < curvature_error(curve, 20 / 409) / 3
    assert faired.deviation <= 0.06


def curvature_error(curve, curvature):
    _, first, second = curve.derivatives(np.linspace(*curve.domain, 500), 2)
    bends = np.linalg.norm(np.cross(first, second), axis=1) / np.linalg.norm(first, axis=1) ** 3
    return np.abs(bends - curvature).mean()


def test_the_deviation_is_two_sided_and_ignores_parameters():
    line = SplineCurve.from_breaks([0, 1], np.array([(0.0, 0, 0), (10, 0, 0)]), 1)
    arch = SplineCurve.from_breaks([0, 7], np.array([(0.0, 0, 0), (1, 0.4, 0), (10, 0, 0)]), 2)
    longer = line.with_poles(np.array([(0.0, 0, 0), (10.5, 0, 0)]))
    assert curve_deviation(line, arch) == approx(0.2, rel=1e-4)
    assert curve_deviation(line, longer) == approx(0.5)


def test_a_periodic_surface_stays_periodic_and_becomes_round():
    ring, heights = (
        noisy_ring(24),
        np.convolve(np.pad(np.arange(6.0), 2, "edge"), [4 / 3] * 3, "valid"),
    )
    noise = np.random.default_rng(1).uniform(0.99, 1.01, (24, 8, 1))
    round_poles = 20 * ring.distinct_poles / np.linalg.norm(ring.distinct_poles, axis=1)[:, None]
    net = round_poles[:, None] * noise + np.outer(heights, [0, 0, 1])
    knots = ring.knots, clamped_knots(np.arange(6), 3)
    tube = SplineSurface(knots, np.vstack([net, net[:3]]), periodic=(True, False))
    faired = fair_surface(tube, 0.3)
    assert (faired.surface.poles[:3] == faired.surface.poles[-3:]).all()
    assert faired.after.roughness < faired.before.roughness / 2 and faired.deviation <= 0.3
    grids = (
        one.grid(np.linspace(0, 24, 99), np.linspace(0, 5, 30)) for one in (tube, faired.surface)
    )
    before, after = (np.hypot(grid[..., 0], grid[..., 1]) for grid in grids)
    assert np.abs(after - before).max() == approx(faired.deviation, rel=0.15)
