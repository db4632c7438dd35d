"""Cuts on the line, judged by GEOS: every line once, and none in a piece that is already loose."""

import numpy as np
import pytest
from pytest import approx
from shapely.ops import unary_union

from ContourWorkbench.geometry import Outline
from ContourWorkbench.geometry.toolpaths.cutting import Cutting
from ContourWorkbench.geometry.toolpaths.planning import plan
from support.regions import line_string, rectangle

KERF = 0.2


def paths_of(outlines, **options):
    planned = plan(outlines, Cutting("on", KERF / 2, 1, 1, **options))
    assert planned.remarks == []
    return [course.path for course in planned.courses]


def assert_none_is_cut_loose(paths):
    lines = [line_string(path, 0.01) for path in paths]
    held = unary_union(lines).envelope.buffer(10)
    for line in lines:
        assert held.intersection(line).length > 0.9 * line.length, line.coords[0]
        left = held.difference(line.buffer(KERF / 2, 2))
        held = max(getattr(left, "geoms", [left]), key=lambda piece: piece.envelope.area)


def holes(count):
    return [Outline.circle((10 * x + 5, 10 * y + 5), 2) for x in range(count) for y in range(count)]


def tiles(count, apart=0):
    corners = [(10 * x, 10 * y) for x in range(count) for y in range(count)]
    return [rectangle(x, y, x + 10 - apart, y + 10 - apart) for x, y in corners]


@pytest.mark.parametrize("apart", [0, 0.03])
@pytest.mark.parametrize("angle", [0, 0.7])
def test_tiles_are_parted_once_and_from_the_middle_out(apart, angle):
    paths = paths_of([one.rotated(angle) for one in tiles(4, apart) + holes(4)])
    assert sum(path.length for path in paths) == approx(400 + 64 * np.pi, abs=50 * apart + 1e-6)
    assert_none_is_cut_loose(paths)


def test_lines_further_apart_than_the_gap_are_both_cut():
    assert sum(path.length for path in paths_of(tiles(2, 0.03), gap=0.01)) == approx(16 * 9.97)


def test_common_lines_are_cut_after_the_holes_between_them():
    lines = [Outline([(10 * n, 0), (10 * n, 50)]) for n in range(1, 5)]
    lines += [line.mirrored(direction=1 + 1j) for line in lines]
    assert_none_is_cut_loose(paths_of([rectangle(0, 0, 50, 50), *lines, *holes(5)]))


def test_a_border_of_loose_lines_that_overshoot_comes_last():
    lines = [Outline([(-3, at), (13, at)]) for at in (0, 10)]
    lines += [line.mirrored(direction=1 + 1j) for line in lines]
    assert paths_of([*lines, *holes(1)], start_point=-3 + 0j)[0].closed


def test_a_nearly_closed_border_comes_after_a_nearly_closed_hole():
    border = Outline([(2, 0), (60, 0), (60, 40), (0, 40), (0, 0)])
    hole = Outline([(51, 30), (55, 30), (55, 35), (50, 35), (50, 30)])
    assert paths_of([border, hole]) == [hole, border]


def test_a_slit_in_a_border_is_cut_once_and_first():
    slit = Outline([(0, 0), (30, 0), (30, 9), (30, 0), (60, 0), (60, 40), (0, 40)], closed=True)
    paths = paths_of([slit])
    assert sum(path.length for path in paths) == approx(209) and paths[0].length == approx(9)


def test_outlines_that_only_touch_or_cross_stay_whole():
    outlines = [Outline.circle((0, 0), 50), Outline.circle((100, 0), 50), rectangle(-9, 40, 9, 60)]
    assert [path.closed for path in paths_of(outlines)] == [True] * 3
