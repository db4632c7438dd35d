"""Sabin 3.2: evaluation, conversions and the conditions for a smooth join."""

from math import factorial

import numpy as np
import pytest
from scipy.interpolate import BPoly

from ContourWorkbench import ContourError
from ContourWorkbench.geometry.surfaces.triangles import joins, patches
from ContourWorkbench.geometry.surfaces.triangles.folds import find_fold
from support.triangles import triangle_net

POSITIONS = np.random.default_rng(0).dirichlet([1, 1, 1], 20)
ALONG = np.linspace(0, 1, 9)


def on_rectangle(net, s, t, ds=0, dt=0):
    row = BPoly(net[:, None], [0, 1])(s, ds)
    return BPoly(row[:, None], [0, 1])(t, dt)


def normals_along(net, side):
    return unit(patches.evaluate(patches.normal_net(net), patches.positions_along(side, ALONG)))


def rectangle_normals(net):
    slopes = [(on_rectangle(net, 0, t, ds=1), on_rectangle(net, 0, t, dt=1)) for t in ALONG]
    return unit(np.array([np.cross(*pair) for pair in slopes]))


def unit(vectors):
    return vectors / np.linalg.norm(vectors, axis=-1, keepdims=True)


@pytest.mark.parametrize("degree", [1, 2, 3, 6, 12])
class TestAnyDegree:
    def test_evaluation_is_the_defining_sum(self, degree):
        net, (u, v, w), total = triangle_net(degree, seed=1), POSITIONS.T[..., None], 0
        powers = [(degree - r, r - k, k) for r in range(degree + 1) for k in range(r + 1)]
        for point, (i, j, k) in zip(net, powers, strict=True):
            weight = factorial(degree) / (factorial(i) * factorial(j) * factorial(k))
            total += weight * u**i * v**j * w**k * point
        assert patches.evaluate(net, POSITIONS) == pytest.approx(total)

    def test_derivative_matches_differences(self, degree):
        net, way = triangle_net(degree, seed=2), np.array([0.3, 0.5, -0.8])
        ahead, behind = (patches.evaluate(net, POSITIONS + step * way) for step in (1e-6, -1e-6))
        slopes = patches.evaluate(patches.derivative(net, way), POSITIONS)
        assert slopes == pytest.approx((ahead - behind) / 2e-6, abs=1e-6)

    def test_elevation_keeps_the_patch(self, degree):
        net = triangle_net(degree, seed=3)
        raised = patches.elevate(net, degree + 3)
        assert patches.degree_of(raised) == degree + 3
        assert patches.evaluate(raised, POSITIONS) == pytest.approx(
            patches.evaluate(net, POSITIONS)
        )

    def test_both_rectangles_are_the_patch(self, degree):
        net = triangle_net(degree, seed=4)
        extended, singular = patches.extended_rectangle(net), patches.singular_rectangle(net)
        for (_, v, w), point in zip(POSITIONS, patches.evaluate(net, POSITIONS), strict=True):
            assert on_rectangle(extended, v, w) == pytest.approx(point)
            assert on_rectangle(singular, v + w, w / (v + w)) == pytest.approx(point)


@pytest.mark.parametrize(("count", "advice"), [(0, "give 3"), (7, r"give 6 \(degree 2\) or 10")])
def test_a_count_that_is_not_triangular_is_named(count, advice):
    with pytest.raises(ContourError, match=f"{count} points are not a triangular.*{advice}"):
        patches.degree_for(count)


@pytest.mark.parametrize("side", range(3))
class TestJoins:
    def test_triangle_beside_triangle(self, side):
        first = triangle_net(4, seed=5)
        second = joins.triangle_beside_triangle(first, side, a=-0.7, c=0.6)
        second[:6] += 0.5  # the rows that the condition leaves free
        assert normals_along(second, 0)[::-1] == pytest.approx(normals_along(first, side))
        join = joins.check_triangles(first, side, patches.elevate(second, 5), 0)
        assert join.is_smooth
        assert (join.a, join.c) == pytest.approx((-0.7, 0.6))
        second[7, 2] += 0.01
        assert not joins.check_triangles(first, side, second, 0).is_smooth

    def test_a_triangle_folded_back_on_itself_is_not_smooth(self, side):
        net = triangle_net(3, seed=6)
        assert not joins.check_triangles(net, side, net, side).is_smooth

    def test_rectangle_beside_triangle(self, side):
        net = triangle_net(3, seed=7)
        rectangle = joins.rectangle_beside_triangle(net, side, a=-1.5, b=0.2, c=-0.1)
        assert rectangle_normals(rectangle) == pytest.approx(normals_along(net, side))
        assert joins.check_triangle_and_rectangle(net, side, rectangle).is_smooth
        rectangle[1, 1, 2] += 0.01
        assert not joins.check_triangle_and_rectangle(net, side, rectangle).is_smooth


def test_triangle_beside_rectangle_is_one_degree_higher():
    flat = np.array([[(10 * j, -10 * i, 0) for j in range(4)] for i in range(4)])
    rectangle = flat + np.random.default_rng(8).uniform(-2, 2, flat.shape)
    net = joins.triangle_beside_rectangle(rectangle, np.array([15, 30, 4]), b=0.2, c=0.1)
    assert patches.degree_of(net) == 4
    assert normals_along(net, 0) == pytest.approx(rectangle_normals(rectangle))
    assert joins.check_triangle_and_rectangle(net, 0, rectangle).is_smooth


def test_a_fold_is_found_and_a_strong_bend_is_not_one():
    net = triangle_net(3)
    net[4, 2] = 200
    assert find_fold(net[None]) is None
    net[4] = (5, 60, 0)
    assert find_fold(net[None]) is not None
