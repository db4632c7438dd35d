"""Pockets, judged by what the exported program leaves."""

import numpy as np
import Part
import pytest
from FreeCAD import Placement, Rotation, Vector
from pytest import approx
from shapely.geometry import Point

import ContourWorkbench as contour
from ContourWorkbench.geometry import Outline
from ContourWorkbench.shapes.write.wires import outlines_to_shape
from support import THOROUGH, carving
from support.documents import show
from support.pockets import (
    least_clearance,
    outside_reliefs,
    random_pocket,
    reachable_points,
    swept_area,
)
from support.regions import dumbbell, even_odd, rectangle

RANDOM_POCKETS = 300 if THOROUGH else 9
TRIANGLE = [Outline([(0, 0), (90, 0), (20, 45)], closed=True), Outline.circle((28, 16), 5)]
BOX = [rectangle(0, 0, 60, 40)]
KEYHOLE = [Outline([0, 20, 20 + 7j, 50 + 7j, 50 + 13j, 20 + 13j, 20 + 20j, 20j], closed=True)]
CUT = {"tool_diameter": 6, "depth": 2}


@pytest.fixture
def pocket(doc):
    def make(loops, **settings):
        source = show(doc, outlines_to_shape(loops, None))
        return contour.make_job(source, "pocket", **CUT | settings)

    return make


@pytest.fixture
def chords(tmp_path):
    """The program as rows of x0, y0, z0, x1, y1, z1 and the feed."""

    def export(job):
        job.Document.recompute()
        contour.export_gcode(job, tmp_path / "pocket.nc", "linuxcnc")
        return carving.chords(tmp_path / "pocket.nc")

    return export


def in_plan(moves):
    return moves[:, [0, 1, 3, 4]]


def lengths(moves):
    return np.hypot(*(moves[:, 3:5] - moves[:, :2]).T)


def below(moves, z=0):
    return moves[np.minimum(moves[:, 2], moves[:, 5]) < z - 1e-6]


def level(moves, z):
    return moves[np.abs(moves[:, [2, 5]] - z).max(axis=1) < 1e-3]


def entries(moves):
    return moves[(moves[:, 2] >= 0) & (moves[:, 5] < 0)]


def turning(moves):
    """Twice the area that the moves enclose: positive if they run counter-clockwise."""
    return (moves[:, 0] * moves[:, 4] - moves[:, 1] * moves[:, 3]).sum()


def assert_cleared(moves, loops, **settings):
    """No wall is cut, nothing is cut rapidly or too deep, and no reachable floor is left."""
    settings = CUT | settings
    diameter, depth = settings["tool_diameter"], settings["depth"]
    cutting = below(moves)
    rapids = cutting[cutting[:, 6] == 0]
    assert (lengths(rapids) == 0).all() and (rapids[:, 5] > rapids[:, 2]).all()
    assert moves[:, 5].min() >= -depth - 1e-3
    room = diameter / 2 + settings.get("allowance", 0)
    judged = in_plan(cutting)
    if settings.get("relief"):
        judged = outside_reliefs(judged, loops, room)
    assert least_clearance(loops, judged, room) > room - 0.002
    floor = level(moves, -depth)
    points = reachable_points(loops, settings, swept_area(in_plan(floor), diameter / 2))
    left = points[carving.heights(points, moves, diameter) > -depth + 1e-3]
    assert left.tolist() == []
    if "rest_after" not in settings:
        assert len(points) > 0


@pytest.mark.parametrize("seed", range(RANDOM_POCKETS))
def test_a_random_pocket_is_cleared_and_its_walls_stay(pocket, chords, seed):
    loops, settings = random_pocket(seed)
    moves = chords(pocket(loops, **settings))
    assert_cleared(moves, loops, **settings)
    # In a sharp corner, a T-bone takes even the cutter's centre into the wall.
    room = settings["tool_diameter"] / 2 + settings["allowance"]
    inside = even_odd(loops).buffer(room * ("relief" in settings))
    assert all(inside.contains(Point(*row[:2])) for row in below(moves)[::20])


@pytest.mark.parametrize("step_over", [50, 75, 100])
def test_no_pillar_stands_at_any_step_over(pocket, chords, step_over):
    job = pocket(TRIANGLE)
    job.Operations.Group[0].StepOver = step_over
    moves = chords(job)
    assert_cleared(moves, TRIANGLE)
    assert len(entries(moves)) == 1


def test_what_is_exactly_as_wide_as_the_cutter_is_cut(pocket, chords):
    hole, slot = (
        Outline.circle((80, 30), 3),
        Outline([70, 94, 94 + 6j, 70 + 6j], [0, 1, 0, 1], closed=True),
    )
    channel = [Outline.circle((20, 50), 16), Outline.circle((20, 50), 10)]
    job = pocket([*KEYHOLE, hole, slot, *channel], ramp_angle=10)
    moves = chords(job)
    points = np.array([(47, 10), (35, 12.9), (82.9, 30), (67.1, 3), (96.9, 3), (7, 50), (20, 65.9)])
    assert carving.heights(points, moves, 6) == approx(-2)
    assert_cleared(moves, [*KEYHOLE, hole, slot, *channel])
    assert len(entries(moves)) == 4
    (plunge,) = [text for text in job.Operations.Group[0].Warnings if "plunges" in text]
    assert "80, 30" in plunge


def test_rings_run_from_the_inside_out_a_step_apart(pocket, chords):
    moves = level(chords(pocket([Outline.circle(0j, 20)], step_over=40)), -2)
    radii = np.hypot(*moves[:, 3:5].T)
    assert np.diff(radii).min() > -0.002
    assert np.unique(radii.round(2)) == approx(17 - 2.4 * np.arange(8)[::-1])


@pytest.mark.parametrize("pattern", ["rings", "FreeCAD's"])
@pytest.mark.parametrize("spindle", ["Forward", "Reverse"])
@pytest.mark.parametrize("direction", ["climb", "conventional"])
def test_the_direction_follows_the_spindle(pocket, chords, direction, spindle, pattern):
    job = pocket([Outline.circle(0j, 12)], direction=direction)
    job.Operations.Group[0].PreferCamOffsets = pattern != "rings"
    job.Tools.Group[0].SpindleDir = spindle
    if hasattr(job.Tools.Group[0].Tool, "SpindleDirection"):  # which alone counts in FreeCAD 1.1
        job.Tools.Group[0].Tool.SpindleDirection = spindle
    counter_clockwise = turning(level(chords(job), -2)) > 0
    assert counter_clockwise == ((direction == "climb") == (spindle == "Forward"))


@pytest.mark.parametrize("loops", [BOX, [rectangle(0, 0, 60, 7)]], ids=["helix", "ramp"])
def test_each_level_is_entered_on_a_slope_without_lifting(pocket, chords, loops):
    moves = chords(pocket(loops, depth=5, step_down=2, ramp_angle=5))
    assert_cleared(moves, loops, depth=5)
    feeds = below(moves[moves[:, 6] > 0])
    drops = feeds[:, 2] - feeds[:, 5]
    assert (drops <= lengths(feeds) * np.tan(np.radians(5)) + 2e-3).all() and drops.min() >= 0
    assert np.unique(feeds[(drops == 0) & (lengths(feeds) > 5), 5]) == approx([-5, -4, -2])
    width = np.ptp(feeds[drops > 1e-6, 1])
    assert width == approx(4.8, abs=0.01) if loops is BOX else width <= 1


def test_a_finishing_pass_takes_the_wall_once_at_full_depth(pocket, chords):
    moves = chords(pocket(TRIANGLE[1:] + BOX, depth=4, step_down=2, finish=0.4))
    assert_cleared(moves, TRIANGLE[1:] + BOX, depth=4)
    assert least_clearance(TRIANGLE[1:] + BOX, in_plan(level(moves, -2)), 5) == approx(
        3.4, abs=2e-3
    )


def test_a_slot_too_narrow_for_the_roughing_is_still_cut_in_steps(pocket, chords):
    moves = chords(pocket(KEYHOLE, depth=4, step_down=2, finish=0.4))
    assert carving.heights(np.array([(45, 10)]), level(moves, -2), 6) == approx(-2)
    assert_cleared(moves, KEYHOLE, depth=4)


def test_rest_machining_cuts_the_corners_and_the_neck_alone(pocket, chords):
    loops = [dumbbell()]
    moves = chords(pocket(loops, tool_diameter=2, rest_after=6))
    assert_cleared(moves, loops, tool_diameter=2, rest_after=6)
    assert carving.heights(np.array([(25, 10), (10, 10), (10, 1)]), moves, 2) == approx([-2, 0, 0])
    assert lengths(level(moves, -2)).sum() < 100


@pytest.mark.parametrize("others", [{}, {"finish": 0.3}, {"rest_after": 10, "step_over": 90}])
@pytest.mark.parametrize("relief", ["dogbone", "tbone"])
def test_a_relief_clears_every_corner_even_of_an_exact_slot(pocket, chords, relief, others):
    job = pocket(KEYHOLE, relief=relief, direction="conventional", **others)
    moves = chords(job)
    assert_cleared(moves, KEYHOLE, relief=relief, **others)
    corners = [(0.01, 0.01), (19.99, 0.01), (49.99, 7.01), (49.99, 12.99), (0.01, 19.99)]
    assert carving.heights(np.array(corners), moves, 6) == approx(-2)
    assert job.Operations.Group[0].Warnings == []


def test_rest_machining_says_when_nothing_is_left(pocket):
    job = pocket([Outline.circle(0j, 20)], rest_after=10)
    (warning,) = job.Operations.Group[0].Warnings
    assert "left nothing" in warning


@pytest.mark.parametrize(("point", "wanted"), [((90, 6), (90, 6)), ((125, 20), (102, 20))])
def test_the_start_point_is_the_first_entry(pocket, chords, point, wanted):
    loops = [*BOX, rectangle(80, 0, 120, 40)]
    moves = chords(pocket(loops, start_point=point))
    assert entries(moves)[0, :2] == approx(wanted, abs=1e-3)
    assert_cleared(moves, loops)


def test_a_finish_depth_is_the_last_level(pocket, chords):
    job = pocket(BOX)
    job.Operations.Group[0].FinishDepth = 0.25
    moves = below(chords(job))
    assert np.unique(moves[lengths(moves) > 0, 5]) == approx([-2, -1.75])


def test_freecads_patterns_remain_and_say_what_they_leave_out(doc, pocket, chords):
    job = pocket(KEYHOLE)
    operation = job.Operations.Group[0]
    pattern = "ClearingPattern" if hasattr(operation, "ClearingPattern") else "OffsetPattern"
    setattr(operation, pattern, "ZigZag")
    moves = level(chords(job), -2)
    slanting = np.abs(moves[:, 3:5] - moves[:, :2]).min(axis=1) > 5
    assert slanting.sum() >= 3
    assert any("leaves this place out" in text for text in operation.Warnings)
    operation.RampAngle = 5
    doc.recompute()
    assert "no RampAngle" in operation.getStatusString() and not operation.Path.Commands


def test_a_pocket_of_the_first_format_keeps_its_path_until_it_needs_rings(pocket, chords):
    job = pocket(TRIANGLE)
    operation = job.Operations.Group[0]
    ours = chords(job)
    operation.FormatVersion = 1
    operation.Proxy.onDocumentRestored(operation)
    assert operation.PreferCamOffsets and len(chords(job)) != len(ours)
    operation.StepOver = 75
    assert_cleared(chords(job), TRIANGLE)


@pytest.mark.parametrize(
    ("settings", "named"),
    [
        ({"step_over": 101}, "step_over"),
        ({"step_over": 0}, "step_over"),
        ({"step_over": "wide"}, "step_over"),
        ({"rest_after": 6}, "rest_after"),
        ({"rest_after": -1}, "rest_after"),
        ({"finish": 3.5}, "finish"),
        ({"ramp_angle": 90}, "ramp_angle"),
        ({"ramp_angle": 1e-7}, "ramp angle"),
        ({"tabs": 2}, "tabs"),
        ({"lead": 2}, "lead"),
        ({"end_depth": 1}, "end_depth"),
        ({"tool_diameter": 0.1, "step_over": 1}, "step_over"),
    ],
)
def test_a_bad_setting_is_named_and_leaves_nothing_behind(doc, pocket, settings, named):
    with pytest.raises(contour.ContourError, match=named):
        pocket(BOX, **settings)
    assert len(doc.Objects) == 1


def test_rest_after_is_refused_beside_an_outline(doc):
    with pytest.raises(contour.ContourError, match="rest_after"):
        contour.make_job(show(doc, Part.makeCircle(20)), "inside", rest_after=10, **CUT)


def test_a_pocket_follows_its_drawing_to_another_height_and_place(doc, pocket, chords):
    job = pocket(TRIANGLE)
    doc.Objects[0].Placement = Placement(Vector(10, 20, 7), Rotation(Vector(0, 0, 1), 90))
    moves = chords(job)
    assert job.Model.Group[0].Shape.isValid()
    moves[:, [2, 5]] -= 7
    assert_cleared(moves, [loop.rotated(np.pi / 2).translated((10, 20)) for loop in TRIANGLE])


@pytest.mark.parametrize("by_cam", [False, True])
def test_a_pocket_follows_as_outlines_leave_its_drawing_and_return(doc, pocket, chords, by_cam):
    circles = [Outline.circle((30 * index, 0), 10) for index in range(3)]
    job = pocket(circles)
    job.Operations.Group[0].PreferCamOffsets = by_cam
    for loops in (circles[:2], circles[1:2], circles):
        doc.Objects[0].Shape = outlines_to_shape(loops, None)
        assert_cleared(chords(job), loops)


def test_freecads_ramp_still_dresses_a_pocket(pocket, chords):
    job = pocket(TRIANGLE)
    contour.add_dressup(job, "ramp")
    moves = chords(job)
    assert lengths(entries(moves)).min() > 0
    assert carving.heights(np.array([(50, 10), (28, 16)]), moves, 6) == approx([-2, 0], abs=1e-3)
