"""Sabin 3.3: the edge and corner conditions, and interpolation."""

import numpy as np
import pytest
from scipy.interpolate import BSpline

from ContourWorkbench import ContourError
from ContourWorkbench.geometry.surfaces.triangles import patches
from ContourWorkbench.geometry.surfaces.triangles.lattice import Lattice, leans_back
from ContourWorkbench.geometry.surfaces.triangles.lattice_surfaces import (
    cubic_surface,
    quartic_surface,
)
from support.triangles import lattice_rows

LAYOUTS = [[1, 2], [1, 2, 3, 4, 5], [4, 3, 2, 1], [4, 4, 4], [2, 2], [3, 4, 5, 4, 3], [2, 3, 3, 2]]
SITES = patches.exponents(12) / 12


def distances(points, nets):
    """From each point to the nearest of the patches' `SITES`."""
    samples = patches.evaluate(nets, SITES).reshape(-1, 3)
    return np.linalg.norm(points[:, None] - samples, axis=-1).min(axis=1)


def borders(rows):
    return [rows[0], rows[-1]] if min(len(rows[0]), len(rows[-1])) > 1 else [[r[0] for r in rows]]


@pytest.mark.parametrize("lengths", LAYOUTS)
def test_quartic_boundary_is_the_natural_cubic_spline_of_the_boundary_points(lengths):
    rows = lattice_rows(lengths, seed=1)
    mesh = quartic_surface(Lattice(lengths), np.concatenate(rows))
    for border in borders(rows):
        poles = np.pad(border, [(1, 1), (0, 0)], "reflect", reflect_type="odd")
        curve = BSpline(np.arange(len(poles) + 4) - 3, poles, 3)
        assert distances(curve(np.arange(0, len(border) - 0.9, 1 / 4)), mesh.nets).max() < 1e-12


def test_cubic_boundary_is_the_quadratic_spline_of_the_boundary_points():
    rows = lattice_rows([1, 2, 3, 4, 5], seed=2)
    mesh = cubic_surface(Lattice([1, 2, 3, 4, 5]), np.concatenate(rows))
    curve = BSpline(np.arange(10) - 2, np.pad(rows[-1], [(1, 1), (0, 0)], "edge"), 2)
    assert distances(curve(np.r_[0, np.arange(1, 4.1, 1 / 4), 5]), mesh.nets).max() < 1e-12


def test_an_inner_point_has_sabins_weights():
    points = np.concatenate(lattice_rows(range(1, 8)))
    points[12, 2] = 12
    mesh = quartic_surface(Lattice(range(1, 8)), points)
    heights = np.zeros(len(points))
    heights[mesh.faces[:, 0]] = mesh.nets[:, 0, 2]
    assert heights[[12, 7, 8, 11, 13, 17, 18, 4]] == pytest.approx([6, 1, 1, 1, 1, 1, 1, 0])


@pytest.mark.parametrize(
    ("lengths", "surface"),
    [(lengths, quartic_surface) for lengths in LAYOUTS]
    + [(lengths, cubic_surface) for lengths in LAYOUTS[:3]],
)
def test_interpolation(lengths, surface):
    points = np.concatenate(lattice_rows(lengths, seed=3, shake=1))
    assert distances(points, surface(Lattice(lengths), points, interpolate=True).nets).max() < 1e-11


def test_equal_rows_lean_the_way_they_are_drawn():
    rows = lattice_rows([4, 4, 4], seed=4)
    points, reversed_points = np.concatenate(rows), np.concatenate([row[::-1] for row in rows])
    assert not leans_back([4, 4, 4], points)
    assert leans_back([4, 4, 4], reversed_points)
    ahead = quartic_surface(Lattice([4, 4, 4]), points)
    back = quartic_surface(Lattice([4, 4, 4], lean_back=True), reversed_points)
    assert distances(patches.evaluate(ahead.nets, [0.25, 0.25, 0.5]), back.nets).max() < 1e-12


@pytest.mark.parametrize(
    ("lengths", "message"),
    [
        ([3], "at least two rows"),
        ([1, 2, 4], "row 2 has 4 points after a row of 2"),
        ([3, 2, 3], "row 2 has 3"),
        ([200] * 200, "more than the limit"),
    ],
)
def test_bad_rows_are_named(lengths, message):
    with pytest.raises(ContourError, match=message):
        Lattice(lengths)


def test_a_fold_names_a_point_beside_it():
    points = np.concatenate(lattice_rows(range(1, 8)))
    points[12, 0] += 40
    with pytest.raises(ContourError, match=r"folds over.*point (8|12|13|18);"):
        quartic_surface(Lattice(range(1, 8)), points)
