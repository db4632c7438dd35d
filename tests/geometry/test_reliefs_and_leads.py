"""Corner relief, leads, the finishing pass, and what is said of corners."""

import numpy as np
import pytest
from pytest import approx
from shapely.geometry import Point

from ContourWorkbench.geometry import Outline
from ContourWorkbench.geometry.outlines.fitting.polylines import with_polylines_fitted
from ContourWorkbench.geometry.toolpaths.cutting import Cutting, Tabbing
from ContourWorkbench.geometry.toolpaths.planning import plan
from support import parts
from support.regions import polygon, rectangle

circle = Outline.circle
PLATE = rectangle(0, 0, 60, 40)
LENS = Outline([0j, 40], [0.4, 0.4], closed=True)
CUSHION = Outline([0j, 40, 40 + 40j, 40j], [-0.1] * 4, closed=True)


def planned(loops, side="outside", **options):
    return plan(loops, Cutting(side, 3, **{"depth": 6, "step_down": 2} | options))


def notched(top_width, floor_width, depth):
    """A plate with a notch in its top."""
    left = [30 - top_width / 2 + 40j, 30 - floor_width / 2 + (40 - depth) * 1j]
    right = [60 - point.real + 1j * point.imag for point in left[::-1]]
    return Outline([0j, 40j, *left, *right, 60 + 40j, 60], closed=True)


def axis(result):
    return parts.lines(parts.below(parts.planned_moves(result.cuts), -1e-6))


@pytest.mark.parametrize("relief", ["dogbone", "tbone"])
@pytest.mark.parametrize("direction", ["climb", "conventional"])
@pytest.mark.parametrize(
    ("loop", "side"),
    [
        (PLATE, "inside"),
        (LENS, "inside"),
        (CUSHION, "inside"),
        (rectangle(0, 0, 30, 6), "inside"),
        (rectangle(0, 0, 6, 6), "inside"),
        (Outline([(0, 0), (90, 0), (20, 45)], closed=True), "inside"),
        (notched(6, 6, 15), "outside"),
        (notched(20, 20, 1), "outside"),
        (notched(20, 20, 3), "outside"),
    ],
)
def test_a_relief_reaches_each_corner_and_no_further(loop, side, relief, direction):
    loops = [loop.rotated(0.3)]
    result = planned(loops, side, relief=relief, direction=direction, step_down=6)
    corners = parts.inside_corners(loops, side)
    gaps = [axis(result).distance(Point(point.real, point.imag)) for point, _ in corners]
    assert len(gaps) >= 2
    assert gaps == approx([3] * len(gaps), abs=3e-4)
    assert parts.deepest_bite(loops, parts.planned_moves(result.cuts), 3, corners) < 3e-4
    assert (result.remarks, len(result.unreached)) == ([], 0)


def test_a_t_bone_bites_only_into_the_longer_side():
    result = planned([rectangle(0, 0, 30, 6)], "inside", relief="tbone")
    assert axis(result).bounds == approx((3, 0, 27, 6), abs=1e-4)


def test_an_open_wall_has_reliefs_too():
    wall = Outline([30j, 0j, 30])
    assert axis(planned([wall], "left", relief="dogbone")).distance(Point(0, 0)) == approx(
        3, abs=1e-4
    )
    assert len(planned([wall], "right", relief="dogbone").courses[0].path) == 3


@pytest.mark.parametrize("relief", ["dogbone", "tbone"])
@pytest.mark.parametrize("plate", [notched(7, 5, 20), notched(5.99, 5.99, 10)])
def test_a_notch_that_is_too_narrow_gets_no_relief_but_a_warning(plate, relief):
    result = planned([plate], relief=relief)
    assert axis(result).distance(polygon(plate)) == approx(3, abs=3e-4)
    (remark,) = result.remarks
    assert "too large to reach" in remark.message


def test_no_relief_breaks_through_a_thin_wall():
    for wall, said in ((2, 0), (0.5, 2)):
        loops = [PLATE, rectangle(wall, 10, 20, 30)]
        result = planned(loops, relief="tbone")
        assert sum("break through" in remark.message for remark in result.remarks) == said
        hole = result.courses[0].path
        assert hole.bounds[0] - 3 > 0


def test_square_corners_share_one_warning_and_a_slot_has_its_own():
    windows = [rectangle(5 + 12 * index, 5, 15 + 12 * index, 15) for index in range(4)]
    slot, corners = planned([notched(4, 4, 10), *windows]).remarks
    assert "too large to reach" in slot.message
    assert corners.message.startswith("16 inside corners keep")


def test_a_loop_starts_at_a_smooth_joint_or_else_away_from_its_corners():
    assert len(planned([circle(0j, 9)], step_down=6).cuts[0].spans) == 2
    (inside,) = planned([PLATE], "inside", step_down=6).cuts
    assert inside.spans.starts[0] == approx(3 + 20j, abs=1e-4)


@pytest.mark.parametrize("direction", ["climb", "conventional"])
@pytest.mark.parametrize("side", ["outside", "inside"])
def test_leads_are_tangent_quarter_circles_in_the_waste(side, direction):
    result = planned([PLATE], side, lead=5, direction=direction)
    path = result.courses[0].path
    assert np.abs(path.spans.radii[[0, -1]]) == approx(5)
    assert np.abs(path.spans.sweeps[[0, -1]]) == approx(np.pi / 2)
    assert path.turns[[1, -1]] == approx(0, abs=1e-9)
    (cut,) = result.cuts
    assert np.abs(cut.spans.starts[1:] - cut.spans.ends[:-1]).max() < 1e-9
    assert parts.deepest_bite([PLATE], parts.planned_moves([cut]), 3) < 3e-4


def test_a_lead_moves_or_shrinks_until_it_touches_no_part():
    loops = [PLATE, PLATE.translated((-67, 0)), PLATE.translated((0, -47)), circle(30 + 20j, 5)]
    result = planned([*loops, circle(10 + 10j, 3)], lead=5)
    radii = [abs(one.path.spans.radii[0]) * (one.lead_in > 0) for one in result.courses]
    drilled, hole, *plates = sorted(radii)
    assert (drilled, plates) == (0, approx([5] * 3))
    assert 1 < hole <= 2
    assert parts.deepest_bite(loops, parts.planned_moves(result.cuts), 3) < 3e-4
    (remark,) = result.remarks
    assert "no room for a lead" in remark.message


def test_a_start_point_without_room_for_a_lead_is_moved():
    loops = [PLATE, PLATE.translated((-66, 0))]
    result = planned(loops, lead=2, start_point=-2.9 + 20j)
    assert all(course.lead_in for course in result.courses)
    assert parts.deepest_bite(loops, parts.planned_moves(result.cuts), 3) < 3e-4


def offsets_by_depth(cut):
    level = cut.depths[0] == cut.depths[1]
    gaps = PLATE.distance_to(cut.spans.midpoints[level]).round(3)
    return set(zip(cut.depths[0, level].round(6), gaps, strict=True))


def test_roughing_leaves_a_skin_under_a_part_unless_it_has_tabs():
    rough, finish = planned([PLATE], finish=0.5).cuts
    assert offsets_by_depth(rough) == {(2, 3.5), (4, 3.5), (5.5, 3.5)}
    assert offsets_by_depth(finish) == {(6, 3)}
    rough, finish = planned([PLATE], finish=0.5, tabs=Tabbing(3, 4, 1)).cuts
    assert offsets_by_depth(rough) == {(2, 3.5), (4, 3.5), (5, 3.5), (6, 3.5)}
    assert offsets_by_depth(finish) == {(5, 3), (6, 3)}
    assert planned([PLATE], finish=0.5, thickness=9).cuts[0].depths.max() == 6
    assert planned([PLATE], "inside", finish=0.5).cuts[0].depths.max() == 6


def test_the_leads_of_the_finishing_pass_stay_in_the_roughed_kerf():
    finish = planned([PLATE], finish=0.5, lead=4).cuts[-1]
    assert np.abs(finish.spans.radii[[0, -1]]) == approx(4)
    assert PLATE.distance_to(finish.spans.starts).max() < 3.8


def test_a_slot_with_no_room_for_the_stock_to_leave_is_cut_in_steps_first():
    *before, finish = planned([notched(6, 6, 20)], finish=0.5).cuts
    at_the_end = [cut.depths.max() for cut in before if cut.spans.distances(30 + 23j).min() < 1e-3]
    assert at_the_end == approx([2, 4, 5.5])
    assert finish.depths.min() == 6


def test_only_the_dense_runs_of_a_polyline_are_fitted():
    bend = 40 + 20j + 20 * np.exp(1j * np.linspace(-1, 1, 200))
    plate = Outline([0j, 30, *bend, 30 + 40j, 40j], closed=True).started_at(100)
    coarse = Outline(30 * np.exp(2j * np.pi * np.arange(48) / 48), closed=True)
    fit = with_polylines_fitted([plate, coarse], 0.01)
    assert (len(fit.outlines[0]), fit.outlines[1]) == (6, coarse)
    assert {0j, 30, 30 + 40j, 40j} < set(fit.outlines[0].vertices.tolist())
    assert fit.outlines[0].distance_to(plate.vertices).max() <= fit.deviation <= 0.01
