"""The medial axis against closed forms, and against distances that GEOS measures."""

import math

import numpy as np
import pytest
from pytest import approx
from shapely.geometry import Point

from ContourWorkbench.geometry import Outline, medial_axes, round_corners, union_of
from ContourWorkbench.geometry.core.grouping import components
from support import THOROUGH
from support.regions import dumbbell, even_odd, random_area, random_tiles, rectangle

TOLERANCE = 0.005
SEEDS = range(300 if THOROUGH else 12)


def discs_of(axis, count):
    fractions = np.linspace(0, 1, count)
    first, last = axis.radii[axis.nodes].T[:, :, None]
    return axis.spans[:, None].points_at(fractions), first + fractions * (last - first)


def uncovered(axis, points):
    """How far each point lies outside the nearest disc, by a search along every span."""
    first, last = axis.radii[axis.nodes].T
    low, high = np.zeros((2, len(points), len(first)))
    high += 1

    def outside(at):
        return np.abs(axis.spans.points_at(at) - points[:, None]) - first - at * (last - first)

    for _ in range(25):
        one, two = (2 * low + high) / 3, (low + 2 * high) / 3
        rises = outside(one) < outside(two)
        low, high = np.where(rises, low, one), np.where(rises, two, high)
    return np.min([outside(at) for at in (low, 0 * low, 0 * low + 1)], axis=(0, 2))


def assert_is_the_axis(loops):
    axes = medial_axes(loops, TOLERANCE)
    for axis in axes:
        own = [axis.region.border, *axis.region.holes]
        boundary = even_odd(own, 1e-5).boundary
        centres, radii = (values.ravel() for values in discs_of(axis, 4))
        clearances = [boundary.distance(Point(one.real, one.imag)) for one in centres]
        assert clearances == approx(radii, abs=TOLERANCE)
        points = np.concatenate([loop.spans[:, None].points_at([0, 0.3, 0.8]) for loop in own])
        assert uncovered(axis, points.ravel()).max() <= TOLERANCE
        assert components(len(axis.radii), *axis.nodes.T).max() == 0
    return axes


def loop_count(axis):
    return len(axis.spans) - len(axis.radii) + 1


def test_a_circle_has_a_point():
    (axis,) = assert_is_the_axis([Outline.circle((3, 4), 5)])
    assert axis.spans.starts == approx([3 + 4j]) and axis.radii == approx([5])


def test_a_square_has_its_diagonals():
    (axis,) = assert_is_the_axis([rectangle(0, 0, 10, 10)])
    assert axis.spans.lengths.sum() == approx(20 * math.sqrt(2), abs=TOLERANCE)
    assert np.count_nonzero(axis.radii == 0) == 4 and loop_count(axis) == 0


def test_a_ring_has_a_circle():
    (axis,) = assert_is_the_axis([Outline.circle((0, 0), 10), Outline.circle((0, 0), 6)])
    assert axis.spans.lengths.sum() == approx(16 * math.pi) and len(axis.spans) <= 4
    assert axis.radii == approx([2] * len(axis.radii)) and loop_count(axis) == 1


def test_a_slot_has_a_line():
    (axis,) = assert_is_the_axis([round_corners(rectangle(0, 0, 30, 10), 5)])
    assert axis.spans.lengths == approx([20], abs=TOLERANCE)


def test_between_a_corner_and_a_wall_it_is_a_parabola():
    (axis,) = assert_is_the_axis([Outline([-20, 20, 20 + 30j, 4j, -20 + 30j], closed=True)])
    centres = discs_of(axis, 9)[0].ravel()
    near = centres[np.abs(centres.real) < 2]
    assert len(near) > 3 and near.imag == approx(2 + near.real**2 / 8, abs=TOLERANCE)


def test_a_tiny_hole_in_a_long_channel_is_gone_round():
    (axis,) = assert_is_the_axis([rectangle(0, 0, 400, 10), Outline.circle((131, 3), 0.05)])
    assert loop_count(axis) == 1


@pytest.mark.parametrize("kink", [1e-8, 1e-6, 1e-4, 1e-2, -1e-6, -1e-3])
def test_a_slight_kink_grows_no_twig(kink):
    (axis,) = assert_is_the_axis([Outline([0, 20 - 10j * kink, 40, 40 + 9j, 9j], closed=True)])
    assert np.count_nonzero(axis.radii == 0) == 4 and loop_count(axis) == 0


def test_cusps_a_neck_and_a_far_place():
    cusps = Outline([0, 10, 10 + 10j, 10j], [-math.tan(math.pi / 8)] * 4, closed=True)
    for loop in (cusps, dumbbell(), dumbbell().rotated(1).translated((9e5, -7e5))):
        assert loop_count(*assert_is_the_axis([loop])) == 0


@pytest.mark.parametrize("seed", SEEDS)
def test_random_regions(seed):
    for axis in assert_is_the_axis(random_area(np.random.default_rng(seed))):
        assert loop_count(axis) == len(axis.region.holes)


@pytest.mark.parametrize("seed", SEEDS[::4])
def test_tiles_that_tie_everywhere(seed):
    assert_is_the_axis(union_of(random_tiles(np.random.default_rng(seed))))
