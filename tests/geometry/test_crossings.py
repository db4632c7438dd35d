import numpy as np
import pytest
from shapely.geometry import Point

from ContourWorkbench.geometry import Outline, Spans
from ContourWorkbench.geometry.outlines.circles import CircleCase, circle_intersections
from ContourWorkbench.geometry.outlines.crossings import (
    intersection_points,
    self_intersections,
    span_intersections,
)
from ContourWorkbench.geometry.outlines.regions.nesting import nesting, regions, winding_numbers
from ContourWorkbench.geometry.outlines.span_index import near_pairs
from support.regions import line_string, polygon, random_loop, rectangle

circle = Outline.circle


def places(points):
    return sorted((round(p.real, 6), round(p.imag, 6)) for p in points)


@pytest.mark.parametrize(
    ("first", "second", "expected"),
    [
        (circle(0j, 5), circle(8 + 0j, 5), [(4, -3), (4, 3)]),
        (circle(0j, 5), circle(6 + 8j, 5), [(3, 4)]),
        (circle(0j, 10), circle(3 + 4j, 5), [(6, 8)]),
        (circle(0j, 5), circle(0j, 4), []),
        (circle(0j, 5), Outline([(-9, 3), (9, 3)]), [(-4, 3), (4, 3)]),
        (circle(0j, 5), Outline([(-9, 5), (7, 5)]), [(0, 5)]),
        (circle(0j, 5), Outline([(-9, 5.00001), (7, 5.00001)]), []),
        (
            circle(0j, 0.005),
            Outline([(-1e6, 0.003), (9, 0.003)]),
            [(-0.004, 0.003), (0.004, 0.003)],
        ),
        (Outline([(0, 0), (5, 0)]), Outline([(3, 0), (9, 0)]), [(3, 0), (5, 0)]),
        (Outline([(5, 0), (-5, 0)], [1]), Outline([(0, 5), (0, -5)], [1]), [(-5, 0), (0, 5)]),
    ],
)
def test_crossings_tangencies_and_overlaps_in_any_pose(first, second, expected):
    for angle in (0, 0.7, 2):
        moved = [outline.rotated(angle).translated(300 + 70j) for outline in (first, second)]
        assert places((intersection_points(moved) - 300 - 70j) * np.exp(-1j * angle)) == expected


UPPER_HALF = Outline([(5, 0), (-5, 0)], [1])
BASE_LINE = Outline([(0, 0), (5, 0)])


@pytest.mark.parametrize(
    ("first", "second", "case", "expected"),
    [
        (UPPER_HALF, UPPER_HALF.translated(8 + 0j), CircleCase.CROSSING, [(4, -3), (4, 3)]),
        (UPPER_HALF, UPPER_HALF.translated(6 + 8j), CircleCase.TOUCH, [(3, 4)]),
        (UPPER_HALF, UPPER_HALF.scaled(0.8), CircleCase.APART, []),
        (UPPER_HALF, UPPER_HALF.rotated(2), CircleCase.OVERLAP, []),
        (BASE_LINE, Outline([(7, 1), (7, 2)]), CircleCase.CROSSING, [(7, 0)]),
        (BASE_LINE, BASE_LINE.translated(1j), CircleCase.APART, []),
        (BASE_LINE, BASE_LINE.translated(9 + 0j), CircleCase.OVERLAP, []),
    ],
)
def test_the_cases_of_two_full_circles_or_lines(first, second, case, expected):
    cases, fractions = circle_intersections(first.spans, second.spans, 1e-7)
    assert cases.tolist() == [case]
    assert places(first.spans.points_at(fractions[np.isfinite(fractions)])) == expected


def test_crossings_of_random_outlines_agree_with_geos():
    rng = np.random.default_rng(1)
    for _ in range(30):
        first, second = random_loop(rng), random_loop(rng)
        found = span_intersections(first.spans, second.spans)
        assert len(found.points) == len(
            getattr(line_string(first).intersection(line_string(second)), "geoms", [])
        )
        on_second = second.spans[found.second].points_at(found.second_fractions)
        assert on_second == pytest.approx(first.spans[found.first].points_at(found.first_fractions))
        assert len(self_intersections(first)) == 0


def test_joints_and_cusps_are_no_self_crossings():
    assert places(self_intersections(Outline([0j, 2 + 2j, 2, 2j], closed=True))) == [(1, 1)]
    assert places(self_intersections(Outline([0j, 5, 3]))) == [(3, 0)]
    assert len(self_intersections(Outline([0j, 4, 2], [1, -1, -1], closed=True))) == 0


def test_index_finds_few_pairs_among_long_slanting_spans():
    starts = np.arange(5000) * (1 - 1j)
    teeth = Spans(starts, starts + 9000 + 9000j, np.zeros(5000))
    assert sum(len(i) for i, _ in near_pairs(teeth, None, 0.1)) == 0
    assert sum(len(i) for i, _ in near_pairs(teeth, None, 1.5)) == 4999


def test_winding_numbers_agree_with_geos():
    rng = np.random.default_rng(2)
    for loop in [circle(0j, 20), circle(0j, 20).rotated(np.pi / 2)] + [
        random_loop(rng) for _ in range(10)
    ]:
        points = np.append(rng.uniform(-40, 40, 50) + 1j * rng.uniform(-40, 40, 50), [0, -45, 3j])
        found = winding_numbers(points, loop.spans, np.zeros(len(loop), dtype=int)).toarray()
        area = polygon(loop)
        inside = np.array([area.contains(Point(p.real, p.imag)) for p in points])
        assert found[:, 0].tolist() == (inside * np.sign(loop.area)).tolist()


def test_nesting_of_holes_islands_and_loops_that_touch_or_cross():
    loops = [
        circle(10 + 10j, 2),
        rectangle(0, 0, 40, 20).reversed(),
        circle(10 + 10j, 10),
        circle(38 + 10j, 3),
        rectangle(0, 20, 5, 25),
    ]
    parents, depths = nesting(loops)
    assert parents.tolist() == [2, -1, 1, -1, -1]
    assert depths.tolist() == [2, 0, 1, 0, 0]
    island, plate = regions(loops[:3])
    assert (island.holes, plate.border.area) == ([], 800)
    assert [hole.area for hole in plate.holes] == pytest.approx([-100 * np.pi])
