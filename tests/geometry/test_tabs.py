"""Where tabs stand, and that they hold, according to GEOS."""

import numpy as np
import pytest
from pytest import approx

from ContourWorkbench.geometry import ContourError, Outline
from ContourWorkbench.geometry.toolpaths.cutting import Cutting, Tabbing
from ContourWorkbench.geometry.toolpaths.planning import plan
from support import parts
from support.regions import rectangle

circle = Outline.circle
PLATE = rectangle(0, 0, 60, 40)
LINE = Outline([(0, 0), (80, 0)])
TOP = -4


def tabbed(loops, count, side="outside", tabs=None, **options):
    """With a cutter of 3, and tabs of 4 by 2 in a sheet of 6."""
    tabbing = Tabbing(count, **{"width": 4, "height": 2} | (tabs or {}))
    return plan(loops, Cutting(side, 1.5, **{"depth": 6, "step_down": 2} | options, tabs=tabbing))


def loose(loops, result):
    return parts.loose_parts(loops, parts.planned_moves(result.cuts), 1.5, TOP - 0.001)


def gaps_to_low_moves(result):
    low = parts.below(parts.planned_moves(result.cuts), TOP - 1e-6)
    return np.abs(parts.points_along(low, 0.2) @ [1, 1j] - result.tabs[:, None]).min(axis=1)


def messages(result):
    return [remark.message for remark in result.remarks]


def test_four_tabs_take_the_middles_of_a_plate_in_any_pose():
    middles = np.array([30 - 1.5j, 61.5 + 20j, 30 + 41.5j, -1.5 + 20j])
    for angle, plate in ((0, PLATE), (0.7, PLATE.reversed()), (2, PLATE.started_at(1))):
        tabs = tabbed([plate.rotated(angle)], 4).tabs * np.exp(-1j * angle)
        assert np.abs(tabs[:, None] - middles).min(axis=0).max() < 1e-3


@pytest.mark.parametrize("radius", [5, 12, 200])
@pytest.mark.parametrize("side", ["outside", "inside"])
def test_a_tab_on_a_curve_has_its_width_after_finishing(radius, side):
    loops = [circle(0j, radius + 3 * (side == "inside"))]
    result = tabbed(loops, 2, side, finish=0.4)
    moves = parts.planned_moves(result.cuts)
    widths = [parts.tab_width(loops, moves, (at.real, at.imag, TOP), 1.5, 4) for at in result.tabs]
    assert widths == approx([4, 4], abs=1e-3)


@pytest.mark.parametrize("direction", ["climb", "conventional"])
def test_a_wide_tab_on_a_thin_ring_leaves_no_bump_in_the_hole(direction):
    result = tabbed([circle(0j, 20), circle(0j, 19)], 2, tabs={"width": 25}, direction=direction)
    assert [len(course.lifted) for course in result.courses] == [0, 2]


def test_a_pass_above_the_tabs_has_no_more_moves_than_without():
    (cut,) = tabbed([PLATE], 3, tabs={"shape": "ramped"}).cuts
    assert [(cut.depths.max(axis=0) == depth).sum() for depth in (2, 4)] == [8, 8 + 3]
    slopes = np.diff(cut.depths, axis=0)[0] / cut.spans.lengths
    assert sorted(slopes[np.abs(slopes) > 1e-9]) == approx([-1] * 3 + [1] * 3)


def test_a_small_part_gets_fewer_tabs_and_says_so():
    result = tabbed([rectangle(0, 0, 12, 12), circle(40 + 0j, 1)], 8)
    assert len(result.tabs) == 4
    assert sorted(messages(result)) == [
        "this part is too small for 8 tabs, and gets 4",
        "this part is too small for any tab, so it comes loose; make tab_width smaller",
    ]


def test_a_gear_gets_its_tabs_although_it_is_all_corners():
    steps = np.arange(80)
    gear = Outline((50 + 3 * (steps // 2 % 2)) * np.exp(2j * np.pi * steps / 80), closed=True)
    result = tabbed([gear], 5)
    assert (len(result.tabs), loose([gear], result)) == (5, [])


@pytest.mark.parametrize("count", [2, 3, 4])
def test_tabs_keep_clear_of_a_neighbours_kerf(count):
    row = [PLATE.translated((64 * index, 0)) for index in range(3)]
    result = tabbed(row, count)
    assert len(result.tabs) == 3 * count
    assert not (
        (result.tabs.real % 64 > 60) & (result.tabs.real < 188) & (result.tabs.real > 0)
    ).any()
    assert gaps_to_low_moves(result) == approx(3.5, abs=1e-3)


@pytest.mark.parametrize("gap", [3, 4.5, 6.2])
@pytest.mark.parametrize("count", [1, 3])
def test_in_a_tight_nest_tabs_bridge_from_part_to_part(gap, count):
    steps = [(x * (30 + gap), y * (20 + gap)) for x in range(5) for y in range(5)]
    nest = [rectangle(0, 0, 30, 20).translated(step) for step in steps]
    result = tabbed(nest, count, finish=0.3)
    assert (len(result.tabs), result.remarks) == (25 * count, [])
    assert loose(nest, result) == []


@pytest.mark.parametrize("count", [1, 2])
def test_parts_that_share_their_edges_hold_on_to_the_sheet_through_each_other(count):
    nest = [PLATE.translated((60 * x, 40 * y)) for x, y in np.ndindex(5, 5)]
    nest[::2] = [loop.reversed() for loop in nest[::2]]
    result = tabbed(nest, count, "on")
    assert messages(result) == []
    assert loose([rectangle(2, 2, 58, 38).translated(at) for at in _corners(nest)], result) == []


def _corners(loops):
    return [loop.bounds[:2] for loop in loops]


def test_no_two_parts_hold_only_each_other():
    """Every other row is turned round, so that the first choices of neighbours face each other."""
    plate = rectangle(-15, -10, 15, 10)
    cells = [(x, y) for x in range(3) for y in range(5)]
    nest = [plate.rotated(np.pi * y).translated((34 * x, 24 * y)) for x, y in cells]
    result = tabbed(nest, 1)
    assert (result.remarks, loose(nest, result)) == ([], [])
    inner = result.tabs[(np.abs(result.tabs.real - 34) < 17) & (np.abs(result.tabs.imag - 48) < 12)]
    assert np.abs(inner.real - 34).tolist() == approx([16.5], abs=1e-3)


def test_no_tab_stands_on_a_thin_spike():
    part = Outline([0j, 40, 40 + 19j, 75 + 19j, 75 + 21j, 40 + 21j, 40 + 40j, 40j], closed=True)
    assert tabbed([part], 3).tabs.real.max() < 42


def test_a_lead_keeps_clear_of_a_tab():
    result = tabbed([PLATE], 0, tabs={"positions": (30 + 0j,)}, start_point=36 + 0j, lead=3.5)
    (course,) = result.courses
    assert (len(course.lifted), course.lead_in > 0) == (1, True)


def test_no_tab_relies_on_waste_that_comes_loose():
    """The kerfs overlap in the mouth of this C, and so free the waste within it."""
    corners = [0, 70, 70 + 28j, 60 + 28j, 60 + 8j, 8 + 8j, 8 + 52j, 60 + 52j, 60 + 32j, 70 + 32j]
    letter = Outline([*corners, 70 + 60j, 60j], closed=True)
    tabs = tabbed([letter], 4).tabs
    within = (tabs.real > 0) & (tabs.real < 70) & (tabs.imag > 0) & (tabs.imag < 60)
    assert (len(tabs), within.sum()) == (4, 0)


def test_large_slugs_get_tabs_on_request_and_a_slug_that_holds_a_part_always():
    holes = [circle(40 + 20j, 15), circle(10 + 20j, 4)]
    assert len(tabbed([PLATE, *holes], 3).tabs) == 3
    assert len(tabbed([PLATE, *holes], 3, tabs={"slugs": True}).tabs) == 6
    nested = [PLATE, *holes, circle(40 + 20j, 6)]
    result = tabbed(nested, 3)
    assert (len(result.tabs), loose(nested, result)) == (9, [])


@pytest.mark.parametrize("ramp_angle", [0, 0.1])
@pytest.mark.parametrize(("side", "lead"), [("on", 0), ("left", 2), ("right", 0)])
def test_an_open_cut_has_tabs_at_even_steps(side, lead, ramp_angle):
    result = tabbed([LINE], 2, side, lead=lead, ramp_angle=ramp_angle, step_down=2.5)
    assert result.tabs.real == approx([20, 60])
    assert gaps_to_low_moves(result) == approx(3.5, abs=1e-4)
    floor = result.cuts[-1].spans[result.cuts[-1].depths.min(axis=0) > 6 - 1e-9]
    assert floor[floor.bulges == 0].lengths.sum() == approx(80 - 2 * 7)


@pytest.mark.parametrize("options", [{"end_depth": 6}, {"depths_at": {0j: 6, 60 + 40j: 4.5}}])
@pytest.mark.parametrize("extras", [{}, {"ramp_angle": 0.1, "lead": 2, "finish": 0.3}])
def test_tabs_stand_where_the_depth_varies(options, extras):
    result = tabbed([PLATE], 3, depth=5, **options, **extras)
    assert gaps_to_low_moves(result) == approx(3.5, abs=0.02)
    assert max(cut.depths.max() for cut in result.cuts) == approx(6)


@pytest.mark.parametrize("shape", ["rectangular", "ramped"])
@pytest.mark.parametrize("ramp_angle", [0, 0.1])
def test_a_placed_tab_stands_on_a_corner_and_on_the_start(shape, ramp_angle):
    placed = {"positions": (-1 - 1j, 30 + 40j), "shape": shape}
    result = tabbed([PLATE], 0, tabs=placed, start_point=31 + 45j, ramp_angle=ramp_angle)
    assert result.snapped_positions == approx([-1.5 * np.exp(0.25j * np.pi), 30 + 41.5j], abs=1e-3)
    on_corner, on_start = gaps_to_low_moves(result)
    assert (on_corner > 3.5, on_start) == (True, approx(3.5, abs=1e-4))
    (cut,) = result.cuts
    assert np.abs(cut.spans.starts[1:] - cut.spans.ends[:-1]).max() < 1e-5


def test_a_placed_tab_without_room_is_refused():
    with pytest.raises(ContourError, match="no room for a tab"):
        tabbed([circle(0j, 1)], 0, tabs={"positions": (2 + 0j,)})
