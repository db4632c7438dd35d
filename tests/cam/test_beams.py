"""Laser and Plasma, judged by what the exported program burns."""

import re

import FreeCAD
import numpy as np
import Part
import Path
import pytest
from FreeCAD import Vector
from pytest import approx
from shapely.geometry import Point, Polygon, box
from shapely.ops import unary_union

import ContourWorkbench as contour
from ContourWorkbench.geometry import Outline
from ContourWorkbench.geometry.programs.findings import KINDS
from ContourWorkbench.shapes.write.wires import outlines_to_shape
from support import THOROUGH
from support.beams import burns
from support.documents import show
from support.machining import grbl_objections
from support.pockets import random_pocket
from support.regions import even_odd, rectangle

RANDOM_PARTS = 100 if THOROUGH else 4
PLATE = [rectangle(0, 0, 60, 40), Outline.circle((20, 20), 8)]
BEAM = {"feed": 900, "power": 800}
PLASMA = {"machine": "plasma", "kerf": 1.5, "lead": 4, "pierce_delay": 0.6}


@pytest.fixture
def beam(doc):
    def make(outlines, side="outside", **settings):
        source = show(doc, outlines_to_shape(outlines, None))
        return contour.make_beam_job(source, side, **BEAM | settings)

    return make


@pytest.fixture
def burnt(tmp_path):
    def export(job, post="grbl", **options):
        job.Document.recompute()
        text = contour.export_gcode(job, tmp_path / "beam.nc", post, **options)
        assert grbl_objections(text) == []
        return burns(tmp_path / "beam.nc")

    return export


def length(found):
    return sum(burn.line.length for burn in found)


def pieces(found, kerf):
    """What a large sheet falls into, the largest piece first."""
    kerfs = unary_union([burn.line.buffer(kerf / 2) for burn in found])
    left = box(-200, -200, 300, 300).difference(kerfs)
    return sorted(getattr(left, "geoms", [left]), key=lambda piece: -piece.area)


def warnings(job):
    return job.Operations.Group[-1].Warnings


@pytest.mark.parametrize("inches", [False, True], ids=["mm", "inches"])
@pytest.mark.parametrize("post", ["grbl", "linuxcnc"])
def test_a_laser_cuts_the_hole_and_then_the_part_to_size(beam, burnt, post, inches):
    job = beam(PLATE, kerf=0.2)
    hole, border = found = burnt(job, post, inches=inches)
    for burn in found:
        assert (burn.code, burn.power, burn.waits, burn.feeds) == ("M4", 800, [], {900})
        assert burn.line.distance(even_odd(PLATE)) == approx(0.1, abs=0.003)
    assert hole.line.length == approx(2 * np.pi * 7.9, abs=0.01)
    assert border.line.length == approx(200 + 0.2 * np.pi, abs=0.01)
    assert warnings(job) == [] and contour.check_job(job, post) == []


@pytest.mark.parametrize("side", ["outside", "inside", "on", "left"])
def test_without_a_kerf_the_beam_is_on_the_line(beam, burnt, side):
    hole, border = burnt(beam(PLATE, side))
    assert border.line.bounds == (0, 0, 60, 40)
    assert hole.line.length == approx(16 * np.pi, abs=0.005)


@pytest.mark.parametrize("inches", [False, True], ids=["mm", "inches"])
@pytest.mark.parametrize("post", ["grbl", "linuxcnc"])
def test_plasma_pierces_in_the_waste_and_waits_there(beam, burnt, post, inches):
    job = beam(PLATE, **PLASMA)
    hole, border = found = burnt(job, post, inches=inches)
    part = even_odd(PLATE)
    for burn in found:
        assert (burn.code, burn.waits) == ("M3", [approx(0.6, abs=0.005)])
        assert Point(burn.points[0]).distance(part) > 3.9
        assert burn.line.distance(part) == approx(0.75, abs=0.003)
    # The square side of a plasma cut is on its right.
    assert Polygon(hole.points).exterior.is_ccw and not Polygon(border.points).exterior.is_ccw
    assert warnings(job) == []


def test_a_small_hole_is_pierced_near_its_middle(beam, burnt):
    hole, _ = burnt(beam([PLATE[0], Outline.circle((20, 20), 2.5)], **PLASMA))
    assert Point(hole.points[0]).distance(Point(20, 20)) < 0.4


@pytest.mark.parametrize("kerf", [0, 1])
def test_a_lead_keeps_out_of_the_neighbours(beam, burnt, kerf):
    parts = [rectangle(13 * x, 13 * y, 13 * x + 10, 13 * y + 10) for x, y in np.ndindex(3, 3)]
    found = burnt(beam(parts, **PLASMA | {"kerf": kerf, "lead": 8}))
    kept = even_odd(parts)
    assert len(found) == 9
    for burn in found:
        assert burn.line.distance(kept.buffer(-0.01)) > kerf / 2 + 0.008
        assert Point(burn.points[0]).distance(kept) > 1


@pytest.mark.parametrize("settings", [{"kerf": 0.2}, PLASMA], ids=["laser", "plasma"])
def test_tabs_are_gaps_that_hold_the_part(beam, burnt, settings):
    kerf = settings["kerf"]
    found = burnt(beam(PLATE, tabs=3, tab_width=2, **settings))
    sheet, slug = pieces(found, kerf)
    assert sheet.contains(Point(50, 20)) and slug.area < np.pi * 64
    assert len(found) == 4
    for burn, following in zip(found[1:], [*found[2:], found[1]], strict=True):
        assert burn.line.distance(following.line) - kerf == approx(2, abs=0.003)
    if "lead" in settings:
        assert min(Point(burn.points[0]).distance(even_odd(PLATE)) for burn in found) > 3.9


def test_all_passes_of_a_hole_come_before_its_part(beam, burnt):
    hole, *border = burnt(beam(PLATE, passes=3, tabs=2))
    assert hole.line.length == approx(3 * 16 * np.pi, abs=0.01)
    assert len(border) == 6 and length(border) == approx(3 * (200 - 2), abs=0.01)


@pytest.mark.parametrize("post", ["grbl", "linuxcnc"])
def test_scoring_and_cutting_share_a_job(beam, burnt, post):
    job = beam([Outline([35 + 10j, 50 + 30j])], "on", power=150, feed=3000)
    beam(PLATE, kerf=0.2, job=job)
    found = burnt(job, post)
    assert [(burn.power, *burn.feeds) for burn in found] == [(150, 3000), (800, 900), (800, 900)]
    assert contour.check_job(job, post) == []


@pytest.mark.parametrize(("side", "kerf"), [("on", 0), ("outside", 0.2)])
def test_a_shared_line_is_cut_once_and_no_hole_in_a_loose_part(beam, burnt, side, kerf):
    step = 20 + kerf
    squares = [
        rectangle(0, 0, 20, 20).translated((step * x, step * y)) for x, y in np.ndindex(3, 3)
    ]
    hole = Outline.circle((30, 30), 3)
    found = burnt(beam([*squares, hole], side, kerf=kerf))
    lines = unary_union([burn.line.buffer(0.01) for burn in found])
    assert length(found) == approx(lines.area / 0.02, rel=0.005)
    assert sum(piece.area > 300 for piece in pieces(found, max(kerf, 0.01))) == 10
    before = found[
        : next(i for i, burn in enumerate(found) if burn.line.distance(Point(30, 30)) < 4)
    ]
    assert not before or pieces(before, 0.01)[0].contains(Point(30, 30))


@pytest.mark.parametrize("kerf", [0.2, 1.5])
@pytest.mark.parametrize("corners", [4, 6])
def test_parts_a_kerf_apart_cost_no_pierce_at_their_corners(beam, burnt, kerf, corners):
    turns = np.exp(2j * np.pi * np.arange(corners) / corners)
    part = Outline(10 / np.cos(np.pi / corners) * turns * np.exp(1j * np.pi / corners), closed=True)
    loops = [part, *(part.translated((20 + kerf) * turn) for turn in turns.tolist())]
    if corners == 4:
        loops += [part.translated((20 + kerf) * (1 + 1j) * turn) for turn in turns.tolist()]
    job = beam(loops, kerf=kerf)
    found = burnt(job)
    assert min(burn.line.length for burn in found) > 10
    areas = [piece.area for piece in pieces(found, kerf) if piece.area > kerf**2]
    assert areas[1:] == approx([part.area] * len(loops), abs=0.05)
    assert contour.check_job(job, "grbl") == warnings(job) == []


def test_a_slot_as_wide_as_the_kerf_is_one_line(beam, burnt):
    slot, _ = burnt(beam([PLATE[0], rectangle(10, 10, 30, 11)], kerf=1))
    assert slot.line.length == approx(19, abs=0.01)


def test_a_hole_narrower_than_the_kerf_is_reported(beam):
    (warning,) = warnings(beam([PLATE[0], Outline.circle((20, 20), 0.4)], kerf=1))
    assert "narrower than the kerf" in warning


@pytest.mark.parametrize("seed", range(RANDOM_PARTS))
def test_a_random_part_is_not_burnt_and_is_held_by_its_tabs(beam, burnt, seed):
    loops = random_pocket(3 * seed + 1)[0]
    rng = np.random.default_rng(seed)
    kerf = float(rng.choice([0.1, 0.3, 1.2]))
    settings = {"kerf": kerf, "lead": float(rng.choice([0, 2, 6])), "tabs": int(rng.choice([0, 3]))}
    found = burnt(beam(loops, machine="plasma", **settings))
    part = even_odd(loops)
    assert min(burn.line.distance(part) for burn in found) > kerf / 2 - 0.002
    inner = part.buffer(-0.1).representative_point()
    assert pieces(found, kerf)[0].contains(inner) == bool(settings["tabs"])


def test_a_sheet_drawn_as_a_solid_is_cut_where_it_goes_through(doc, burnt):
    holes = Part.makeCylinder(5, 9, Vector(20, 20, -1)), Part.makeCylinder(5, 9, Vector(45, 20, 2))
    job = contour.make_beam_job(show(doc, Part.makeBox(60, 40, 3).cut(holes)), kerf=0.2, **BEAM)
    hole, border = burnt(job)
    assert hole.line.bounds == approx((15.1, 15.1, 24.9, 24.9), abs=0.002)
    assert border.line.bounds == approx((-0.1, -0.1, 60.1, 40.1), abs=0.002)


def test_tabs_hold_a_sheet_drawn_as_a_solid_until_another_cut_undoes_them(doc, burnt):
    sheet = show(doc, Part.makeBox(60, 40, 3))
    job = contour.make_beam_job(sheet, kerf=0.2, tabs=2, **BEAM)
    (left,) = pieces(burnt(job), 0.2)
    assert left.contains(Point(30, 20))
    contour.make_beam_job(sheet, kerf=0.2, job=job, **BEAM)
    with pytest.raises(contour.ContourError, match="would undo this tab"):
        burnt(job)


def test_the_cut_follows_its_drawing_and_reopens(doc, beam, burnt, tmp_path):
    beam(PLATE, tabs=2)
    doc.saveAs(str(tmp_path / "sheet.FCStd"))
    FreeCAD.closeDocument(doc.Name)
    reopened = FreeCAD.openDocument(str(tmp_path / "sheet.FCStd"))
    assert len(burnt(reopened.Job)) == 3
    reopened.Objects[0].Placement.Base = Vector(100, 0, 5)
    reopened.BeamCut.Tabs = 0
    assert burnt(reopened.Job)[1].line.bounds == (100, 0, 160, 40)


def test_a_controllers_spindle_speed_does_not_light_the_beam(beam, burnt):
    job = beam(PLATE)
    job.Tools.Group[0].SpindleSpeed = 1000
    assert [burn.power for burn in burnt(job)] == [800, 800]
    assert "would light the beam" in warnings(job)[0]


def test_a_second_fixture_brings_no_move_in_z(beam, burnt):
    job = beam(PLATE)
    job.Fixtures = ["G54", "G55"]
    assert len(burnt(job, "linuxcnc")) == 4


def test_a_delay_is_in_milliseconds_where_the_controller_counts_so(beam, tmp_path):
    text = contour.export_gcode(beam(PLATE, **PLASMA), tmp_path / "beam.nc", "marlin", accept=KINDS)
    assert [float(wait) for wait in re.findall(r"G4 P([\d.]+)", text)] == [600, 600]


@pytest.mark.parametrize("hole", [Outline.circle((20, 20), 0.5), rectangle(20, 20, 21, 21)])
def test_a_hole_as_large_as_the_kerf_is_a_pierce(beam, burnt, hole):
    pierce, _ = burnt(beam([PLATE[0], hole], **PLASMA | {"kerf": 1}))
    assert np.ptp(pierce.points, axis=0).max() < 0.002 and pierce.waits


def test_a_power_of_zero_in_the_property_editor_is_refused(doc, beam):
    beam(PLATE)
    doc.BeamCut.Power = 0
    doc.recompute()
    assert "Power must be" in doc.BeamCut.getStatusString()


@pytest.mark.parametrize(
    ("spoil", "kind"),
    [
        (lambda commands: [one for one in commands if one.Name != "M5"], "rapid"),
        (lambda commands: [Path.Command("M4", {"S": 9}), *commands[2:]], "rapid"),
        (lambda commands: [*commands[:-1], Path.Command("G1 X50 Y20 F9"), commands[-1]], "gouge"),
    ],
    ids=["left on", "lit early", "through the part"],
)
def test_the_check_finds_a_spoilt_beam_program(doc, beam, spoil, kind):
    job = beam(PLATE, kerf=0.2)
    doc.BeamCut.Path = Path.Path(spoil(doc.BeamCut.Path.Commands))
    for obj in doc.Objects:
        obj.purgeTouched()
    assert kind in {found.kind for found in contour.check_job(job, "grbl") if found.is_fault}


def test_an_edit_leaves_the_feed_of_another_operation(doc, beam, burnt):
    job = beam([Outline([35 + 10j, 50 + 30j])], "on")
    beam(PLATE, job=job)
    contour.edit_operation(doc.BeamCut, feed=2000, power=100)
    contour.edit_operation(doc.BeamCut, feed=2500)
    found = burnt(job)
    assert [(burn.power, *burn.feeds) for burn in found] == [(100, 2500), (800, 900), (800, 900)]
    assert len(job.Tools.Group) == 2
    with pytest.raises(contour.ContourError, match="depth"):
        contour.edit_operation(doc.BeamCut, depth=2)


def test_a_dress_up_is_refused(beam):
    with pytest.raises(contour.ContourError, match="its tabs or lead"):
        contour.add_dressup(beam(PLATE), "tags")


def test_doubtful_settings_are_warned_of(beam):
    assert "give a lead" in warnings(beam(PLATE, machine="plasma", kerf=1))[0]
    assert "dark" in warnings(beam(PLATE, pierce_delay=1))[0]


@pytest.mark.parametrize(
    ("settings", "named"),
    [
        ({"power": 0}, "power"),
        ({"power": 0.5}, "power"),
        ({"feed": 0}, "feed"),
        ({"kerf": -1}, "kerf"),
        ({"kerf": 0.001}, "kerf"),
        ({"side": "inside", "kerf": 50}, "kerf"),
        ({"passes": 0}, "passes"),
        ({"passes": 1.5}, "passes"),
        ({"machine": "water"}, "machine"),
        ({"side": "pocket"}, "side"),
        ({"side": "on", "lead": 2}, "lead"),
        ({"pierce_delay": -1}, "pierce_delay"),
        ({"tabs": -1}, "tabs"),
        ({"tabs": 2, "tab_width": 0}, "tab_width"),
        ({"job": 3}, "job"),
    ],
)
def test_a_bad_setting_is_named_and_leaves_nothing_behind(doc, beam, settings, named):
    with pytest.raises(contour.ContourError, match=named):
        beam(PLATE, **settings)
    assert len(doc.Objects) == 1
