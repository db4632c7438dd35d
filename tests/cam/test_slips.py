"""Ordinary slips in setting up a Job, each beside the sound Job that looks like it."""

import re

import Part
import pytest
from FreeCAD import Vector

import ContourWorkbench as contour
from ContourWorkbench.cam.export import leftover_remark
from ContourWorkbench.cam.releases import post_processors
from support.cam_objects import array_of, box_stock, faults, kinds, solid_job, stock_operation
from support.carving import chords, heights
from support.documents import line, show
from support.gcode import spindle_speeds
from support.machining import plate, refused
from support.solids import block, face_at, slab


def test_a_speed_of_nought_that_was_asked_for_is_only_a_warning(doc, tmp_path):
    source = show(doc, plate())
    job = contour.make_job(source, tool_diameter=3, depth=1, spindle_speed=0)
    (controller,) = job.Tools.Group
    contour.make_job(source, tool=controller, depth=2, feed=300, job=job)
    contour.edit_operation(doc.MachineOutline, feed=500)
    assert (kinds(job), faults(job)) == ({"spindle"}, set())
    contour.export_gcode(job, tmp_path / "a.nc")
    assert spindle_speeds(tmp_path / "a.nc") == [0]

    contour.edit_operation(doc.MachineOutline, spindle_speed=9000)
    doc.MachineOutline.ToolController.SpindleSpeed = 0
    doc.recompute()
    assert faults(job) == {"spindle"}
    doc.MachineOutline.FormatVersion = 1
    doc.MachineOutline.Proxy.onDocumentRestored(doc.MachineOutline)
    assert "Touched" not in doc.MachineOutline.ToolController.State
    doc.recompute()
    assert faults(job) == set()


@pytest.mark.parametrize(("side", "middle"), [("pocket", 8), ("inside", 10)])
def test_a_recess_is_cut_in_the_top_of_a_plain_solid(doc, tmp_path, side, middle):
    part = show(doc, slab())
    job = contour.make_job(face_at(part, 10), side, tool_diameter=6, depth=2)
    (operation,) = job.Operations.Group
    assert any("takes from the solid" in warning for warning in operation.Warnings)
    contour.export_gcode(job, tmp_path / "a.nc")
    points = [(-0.05, 20), (0.05, 20), (30, 20)]
    left = heights(points, chords(tmp_path / "a.nc"), 6, top=10)
    assert left == pytest.approx([10, 8, middle])
    operation.Depth = 10
    doc.recompute()
    refused(job, tmp_path, "solid")


def test_a_cut_on_the_edges_that_goes_through_the_solid_says_so(doc):
    contour.make_job(show(doc, slab()), tool_diameter=6, depth=10, step_down=10)
    assert any("choose the side outside" in warning for warning in doc.MachineOutline.Warnings)
    contour.edit_operation(doc.MachineOutline, depth=1)
    assert doc.MachineOutline.Warnings == []


def test_an_engraving_that_is_drawn_under_the_solid_is_refused(doc, tmp_path):
    job = contour.make_job(show(doc, slab()), "outside", tool_diameter=6, tabs=3)
    hole = show(doc, Part.makeCircle(5, Vector(45, 20)))
    contour.make_job(hole, "inside", tool_diameter=6, depth=0.2, job=job)
    groove = show(doc, line((10, 10), (30, 10)))
    contour.make_job(groove, tool_diameter=6, depth=0.5, job=job)
    refused(job, tmp_path, "MachineOutline002.*its drawing lies below the solid's face")
    groove.Placement.Base.z = 10
    doc.recompute()
    assert kinds(job) == set()


def test_freecads_profile_on_the_line_may_engrave_but_not_cut_out(doc):
    job = solid_job(show(doc, slab()))
    profile = stock_operation(job, "Profile", UseComp=False, FinalDepth=9)
    assert faults(job) == set()
    profile.FinalDepth = 0
    doc.recompute()
    assert faults(job) == {"gouge"}


def test_cams_margin_under_a_solid_is_not_trusted_to_hold_it(doc):
    part = show(doc, slab().cut(block(10, 10, 7, 20, 20, 5)))
    job = solid_job(part)
    job.Stock.ExtXneg = job.Stock.ExtXpos = 20
    doc.recompute()
    for side in ("outside", "pocket"):
        contour.make_job(part, side, tool_diameter=6, job=job)
    assert (kinds(job), faults(job)) == ({"loose"}, set())
    job.Stock.ExtZneg = 3
    doc.recompute()
    assert kinds(job) == set()


def test_a_part_that_overhangs_the_stock_is_a_warning(doc):
    job = contour.make_job(show(doc, plate()), "outside", tool_diameter=3, depth=6)
    stock = box_stock(job, (0, 0, -6), (60, 40, 6))
    assert kinds(job) == set()
    stock.Length = 52
    doc.recompute()
    (finding,) = contour.check_job(job)
    assert "8 mm beyond the stock" in finding.message and not finding.is_fault


def test_an_engraving_may_lie_on_a_floor_that_was_cut_before(doc):
    job = contour.make_job(show(doc, slab()), "outside", tool_diameter=6, tabs=3)
    recess = show(doc, Part.makeCircle(15, Vector(30, 20, 10)))
    contour.make_job(recess, "pocket", tool_diameter=6, depth=3, job=job)
    groove = show(doc, Part.makeLine((25, 20, 7), (35, 20, 7)))
    contour.make_job(groove, tool_diameter=6, depth=0.5, job=job)
    assert kinds(job) == set()


@pytest.mark.parametrize("side", ["on", "pocket"])
def test_a_shallow_cut_is_refused_once_a_taller_solid_raises_the_stock(doc, tmp_path, side):
    logo = show(doc, Part.makeCircle(8, Vector(100, 20)))
    job = contour.make_job(logo, side, tool_diameter=6, depth=1)
    contour.make_job(show(doc, Part.makeBox(60, 40, 6)), "outside", tool_diameter=6, job=job)
    refused(job, tmp_path, "drawn 6 mm below the top of the stock, so it cuts 7 mm deep")
    logo.Placement.Base.z = 6
    doc.recompute()
    assert kinds(job) == set()


def test_an_engraving_that_is_drawn_lower_than_its_border_says_how_deep_it_cuts(doc):
    job = contour.make_job(show(doc, line((10, 10), (30, 10))), tool_diameter=3, depth=1)
    border = show(doc, Part.makeCircle(40, Vector(20, 10, 10)))
    contour.make_job(border, "outside", tool_diameter=3, depth=12, tabs=3, job=job)
    (found,) = contour.check_job(job)
    assert not found.is_fault and "cuts 11 mm deep" in found.message


def test_a_stated_sheet_stays_as_thick_when_a_drawing_lies_lower(doc, tmp_path):
    job = contour.make_job(show(doc, plate()), "outside", tool_diameter=3, thickness=6, tabs=3)
    groove = show(doc, line((10, 10), (30, 10)))
    contour.make_job(groove, tool_diameter=3, depth=0.5, job=job)
    groove.Placement.Base.z = -3
    doc.recompute()
    contour.export_gcode(job, tmp_path / "a.nc")
    assert chords(tmp_path / "a.nc")[:, 5].min() == -6
    for height, message in [(-6, "lies under the part"), (-8, "the work is 8 mm high")]:
        groove.Placement.Base.z = height
        doc.recompute()
        refused(job, tmp_path, message)


def test_a_stated_sheet_stays_as_thick_when_its_solid_changes(doc, tmp_path):
    box = doc.addObject("Part::Box", "Box")
    doc.recompute()
    job = contour.make_job(box, "outside", tool_diameter=6, thickness=18)
    for height in (15, 4):
        box.Height = height
        doc.recompute()
        contour.export_gcode(job, tmp_path / "a.nc")
        assert chords(tmp_path / "a.nc")[:, 5].min() == height - 18
    box.Height = 20
    doc.recompute()
    refused(job, tmp_path, "thickness is 18 mm, but the work is 20 mm high")
    contour.edit_operation(doc.MachineOutline, thickness=22)
    assert job.Stock.Shape.BoundBox.ZLength == pytest.approx(22)


def test_copies_are_measured_with_the_tool_that_runs_them(doc):
    job = contour.make_job(show(doc, Part.makeCircle(5)), "inside", tool_diameter=3, depth=2)
    contour.make_job(show(doc, line((0, 30), (9, 30))), tool_diameter=6, depth=1, job=job)
    array = array_of(job, doc.MachineOutline, Vector(20, 0, 0))
    assert kinds(job) == set()
    array.ToolController = job.Tools.Group[1]
    for obj in doc.Objects:
        obj.purgeTouched()
    assert faults(job) == {"gouge"}


def test_files_that_an_earlier_split_has_left_are_named(tmp_path):
    for name in ("lid-1-T1.nc", "lid-2-T2.nc", "lid-old.nc", "box-1-T1.nc"):
        (tmp_path / name).touch()
    files = [tmp_path / "lid-1-T1.nc", tmp_path / "lid-2-T3.nc"]
    assert leftover_remark(tmp_path / "lid.nc", files).endswith("do not run: lid-2-T2.nc")
    assert leftover_remark(tmp_path / "lid.nc", [*files, tmp_path / "lid-2-T2.nc"]) is None


def test_grbl_is_given_no_canned_cycle(doc, tmp_path):
    job = contour.make_job(show(doc, plate()), tool_diameter=3, depth=1, thickness=6)
    stock_operation(job, "Drilling", Locations=[Vector(30, 20, 0)], FinalDepth=-6)
    for post in {"grbl", "refactored_grbl"} & set(post_processors()):
        text = contour.export_gcode(job, tmp_path / "a.nc", post)
        assert not re.search(r"(?m)^G(8[1-9]|9[89])", text)
        assert heights([(30, 20)], chords(tmp_path / "a.nc"), 3) == [-6]
