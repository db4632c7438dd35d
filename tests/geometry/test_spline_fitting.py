"""Least-squares splines, measured against dense polylines and scipy."""

import numpy as np
import pytest
from pytest import approx
from scipy.interpolate import BSpline, splprep
from scipy.spatial.transform import Rotation

from ContourWorkbench.geometry.curves import bezier
from ContourWorkbench.geometry.curves.bspline import SplineCurve
from ContourWorkbench.geometry.curves.fitting.spline import fit_spline
from support.judge import farthest

T = np.linspace(0, 1, 300)
WAVE = np.column_stack([100 * T, 10 * np.sin(6 * np.pi * T**2), 0 * T])
SIDE = np.linspace(0, 20, 30, endpoint=False)
SQUARE = np.concatenate([(SIDE - 10 - 10j) * 1j**k for k in range(4)])


def rows(plane_points):
    return np.column_stack([plane_points.real, plane_points.imag, 0 * plane_points.real])


def traced(curve):
    return BSpline(curve.knots, curve.poles, curve.degree)(np.linspace(*curve.domain, 20_001))


def distance(points, polyline):
    return farthest(points, polyline[:-1], polyline[1:])


@pytest.mark.parametrize("periodic", [False, True])
def test_the_basis_matrix_gives_the_curves_derivatives(periodic):
    poles = np.random.default_rng(0).normal(size=(5 if periodic else 8, 3))
    curve = SplineCurve.from_breaks([0, 1, 1, 2.5, 4, 7], poles, periodic=periodic)
    t = np.linspace(-3, 9, 50) if periodic else np.linspace(0, 7, 50)
    for order, values in enumerate(curve.derivatives(t, 3)):
        assert curve.basis.matrix(t, order) @ poles == approx(values)


@pytest.mark.parametrize("poles", [4, None])
def test_parameter_correction_recovers_a_cubic_from_its_samples(poles):
    arch = np.array([(0, 0, 0), (0.1, 1, 0), (0.7, 1.2, 0.3), (1, 0, 0)])
    fit = fit_spline(bezier.evaluate(arch, np.linspace(0, 1, 40) ** 1.3), 1e-5, poles=poles)
    assert fit.curve.poles == approx(arch, abs=1e-4) and fit.deviation < 1e-6


@pytest.mark.parametrize(("tolerance", "degree"), [(0.1, 2), (0.01, 3), (0.002, 5)])
def test_the_tolerance_holds_with_fewer_poles_than_fitpack_needs(tolerance, degree):
    points = Rotation.from_rotvec([1, 2, 3]).apply(WAVE) + 1e6
    fit = fit_spline(points, tolerance, degree=degree)
    assert distance(points, traced(fit.curve)) == approx(fit.deviation, rel=0.02)
    assert fit.deviation <= tolerance and (fit.curve.poles[[0, -1]] == points[[0, -1]]).all()
    # FITPACK is allowed a mean square error as large as half our largest.
    (_, poles, _), _ = splprep(WAVE[:, :2].T, k=degree, s=len(WAVE) * (tolerance / 2) ** 2)
    assert len(fit.curve.poles) < len(poles[0])


def test_more_poles_fit_better_and_crowd_where_the_shape_changes():
    fits = [fit_spline(WAVE, poles=poles) for poles in (10, 20, 40)]
    assert [len(fit.curve.poles) for fit in fits] == [10, 20, 40]
    assert fits[0].deviation > 3 * fits[1].deviation > 9 * fits[2].deviation
    assert np.median(fits[2].curve.poles[:, 0]) > 60


@pytest.mark.parametrize("start", [0, 17])
def test_a_noisy_square_has_four_corners_wherever_it_starts(start):
    noise = np.random.default_rng(start).uniform(-0.01, 0.01, (120, 3))
    fit = fit_spline(np.roll(rows(SQUARE), start, axis=0) + noise, 0.05, closed=True)
    assert (fit.corners, len(fit.curve.poles)) == (4, 13)
    assert np.abs(fit.curve.poles[::3, :2]) == approx(10, abs=0.01)


def test_sparse_points_have_no_corners_but_those_asked_for():
    hexagon = rows(10 * np.exp(1j * np.pi / 3 * np.arange(6)))
    smooth = fit_spline(hexagon, closed=True)
    assert smooth.curve.periodic and np.linalg.norm(traced(smooth.curve), axis=1) == approx(
        10, 0.03
    )
    assert (
        fit_spline(hexagon, closed=True, sharp=[2, 5]).curve.multiplicities.tolist().count(3) == 1
    )


def test_a_long_chord_between_dense_arcs_stays_straight():
    bend = -10j * np.exp(1j * np.linspace(0, np.pi, 40)) + 50
    trace = traced(fit_spline(rows(np.append(bend, -bend)), 0.01, closed=True).curve)
    assert np.abs(trace[np.abs(trace[:, 0]) < 50, 1]) == approx(10, abs=0.011)


@pytest.mark.parametrize("poles", [12, 30])
def test_a_given_number_of_poles_does_not_stray_along_a_long_chord(poles):
    bend = -5j * np.exp(1j * np.linspace(0, np.pi, 40)) + 100
    trace = traced(fit_spline(rows(np.append(bend, -bend)), closed=True, poles=poles).curve)
    assert np.abs(trace[np.abs(trace[:, 0]) < 100, 1]) == approx(5, abs=1)


def test_noise_within_the_tolerance_is_not_followed():
    t = np.linspace(0, 1, 20_000)
    noise = np.random.default_rng(0).uniform(-0.02, 0.02, len(t))
    points = np.column_stack([100 * t, 10 * np.sin(2 * np.pi * t) + noise, 0 * t])
    fit = fit_spline(points, 0.05)
    assert len(fit.curve.poles) <= 15 and distance(points[::7], traced(fit.curve)) <= 0.05


@pytest.mark.parametrize("seed", range(4))
def test_a_random_walk_is_followed_without_excursions(seed):
    random = np.random.default_rng(seed)
    steps = random.lognormal(0, 1, 25) * np.exp(1j * np.cumsum(random.normal(0, 0.5, 25)))
    points = rows(np.cumsum(steps))
    trace = traced(fit_spline(points, 0.02).curve)
    assert distance(points, trace) <= 0.02
    assert np.linalg.norm(np.diff(trace, axis=0), axis=1).sum() < 1.15 * np.abs(steps[1:]).sum()


def turning(polyline):
    legs = np.diff(polyline[:, 0] + 1j * polyline[:, 1])
    return np.abs(np.angle(legs[1:] / legs[:-1])).sum()


@pytest.mark.parametrize(("seed", "degree"), [(0, 3), (1, 5), (2, 7), (3, 3)])
def test_gaps_between_clusters_of_points_get_no_loops(seed, degree):
    t = np.cumsum(np.random.default_rng(seed).lognormal(0, 2, 40))
    t *= 5 / t[-1]
    points = rows(np.exp(1j * t) * (30 + 4 * np.cos(3 * t)))
    trace = traced(fit_spline(points, 0.002, degree=degree).curve)
    assert distance(points, trace) <= 0.002 and turning(trace) < turning(points) + np.pi


def test_both_ends_of_a_single_chord_are_corners():
    half_disc = rows(10 * np.exp(1j * np.linspace(0, np.pi, 30)))
    fit = fit_spline(half_disc, closed=True)
    assert fit.corners == 2 and traced(fit.curve)[:, 1].min() > -0.01


def test_three_points_give_a_smooth_curve():
    assert fit_spline([(0, 0), (10, 10), (20, 0)]).corners == 0


@pytest.mark.parametrize("count", [24, 27, 30])
def test_a_few_poles_are_not_saved_at_the_price_of_ripples(count):
    t = np.linspace(0, 5.5, count) + np.random.default_rng(count).uniform(-1, 1, count) / count
    legs = np.diff(traced(fit_spline(rows(50 * np.cos(t) + 10j * np.sin(t))).curve)[::10], axis=0)
    assert (np.cross(legs[:-1], legs[1:])[:, 2] > 0).all()
