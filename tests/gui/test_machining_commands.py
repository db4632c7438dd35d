import Draft
import FreeCAD
import FreeCADGui
import Part
import pytest
from FreeCAD import Vector
from PySide import QtGui

import ContourWorkbench as contour
from ContourWorkbench.cam.releases import LEADS_FAIL_ON_DOGBONES, cam_module
from ContourWorkbench.gui.panel import Panel
from support import window
from support.documents import SQUARE, line, show, sketch
from support.machining import cut_points, moves, plate


def enter(panel, **values):
    for name, value in values.items():
        window.enter(panel, name, value)
    panel.preview()


def pick(panel, button, obj, element, *point):
    panel.form.findChild(QtGui.QPushButton, button).click()
    FreeCADGui.Selection.addSelection(obj.Document.Name, obj.Name, element, *point)
    FreeCADGui.Selection.clearSelection()


def test_offset(doc):
    source = sketch(doc, SQUARE)
    panel = window.press("Contour_Offset", source)
    window.enter(panel, "Distance", -6)
    assert "Nothing is left" in panel.message.text()
    window.enter(panel, "Distance", 2)
    window.enter(panel, "Join", "sharp")
    window.click("Ok")
    assert (doc.Offset.Shape.Length, source.Visibility) == (pytest.approx(56), True)
    assert doc.Offset.Label == "Offset"
    assert "2, join='sharp')" in window.console_text()


def test_a_job_is_previewed_recorded_exported_and_undone(doc, tmp_path):
    source = show(doc, plate())
    steps = doc.UndoCount
    panel = window.press("Contour_MachineOutline", source)
    enter(panel, side="inside", tool_diameter=50)
    assert "fits nowhere" in panel.message.text()
    window.click("Ok")
    pick(panel, "start_point", source, "Edge1", 20, 0, 0)
    pick(panel, "vertex_depths", source, "Vertex3", 60, 40, 0)
    enter(panel, tool_diameter=6, Vertex3=2)
    assert "4 inside corners" in panel.message.text()
    assert (
        panel.operation.ViewObject.Proxy.root.getNumChildren() == 3
    )  # a pick style, the path, lines
    window.click("Ok")
    assert "side='inside', tool_diameter=6, depth=1, step_down=1, start_point=(20, 0)" in (
        window.console_text()
    )
    assert (doc.UndoCount, doc.Job.Label) == (steps + 1, "Job")

    panel = window.press("Contour_ExportGcode")
    panel.file.setText(str(tmp_path / "missing" / "part.nc"))
    window.click("Ok")
    assert "cannot be written" in panel.message.text()
    panel.file.setText(str(tmp_path / "part.nc"))
    window.click("Ok")
    points = cut_points(moves(tmp_path / "part.nc"))
    assert (*points[0, :2], points[:, 2].min(), Panel.current) == (20, 3, -2, None)
    doc.undo()
    assert doc.Objects == [source]


@pytest.mark.parametrize(("schema", "feed"), [(0, 20), (1, 20), (2, 508), (3, 508), (6, 20)])
def test_a_feed_is_typed_per_minute_in_every_unit_system(doc, schema, feed):
    FreeCAD.Units.setSchema(schema)
    try:
        enter(window.press("Contour_MachineOutline", show(doc, plate())), feed=20)
        window.click("Ok")
    finally:
        FreeCAD.Units.setSchema(0)
    assert doc.MachineOutline.ToolController.HorizFeed.Value * 60 == pytest.approx(feed)


def test_cancel_restores_a_job_that_was_to_be_joined(doc):
    source = show(doc, plate())
    job = contour.make_job(source, "outside", tool_diameter=6, depth=1)
    before = doc.Objects
    panel = window.press("Contour_MachineOutline", source, job)
    enter(panel, side="pocket")
    assert [entry.Name for entry in job.Operations.Group] == ["MachineOutline", "Pocket"]
    window.click("Cancel")
    assert (doc.Objects, len(job.Operations.Group), len(job.Tools.Group)) == (before, 1, 1)


@pytest.mark.parametrize(("button", "side"), [("Ok", "right"), ("Cancel", "left")])
def test_an_operation_is_edited_in_its_panel(doc, button, side):
    contour.make_job(show(doc, line((0, 0), (9, 0))), "left", tool_diameter=2, depth=1)
    FreeCADGui.ActiveDocument.setEdit(doc.MachineOutline, 0)
    window.settle()
    window.enter(doc.MachineOutline.ViewObject.Proxy.panel, "side", "right")
    window.click(button)
    assert doc.MachineOutline.CutSide == side
    assert (
        pytest.approx(1 if side == "left" else -1, 1e-4) == doc.MachineOutline.Path.Commands[-2].Y
    )


def test_dress_ups_from_the_console_stack(doc, tmp_path):
    source = show(
        doc, plate(Part.makePolygon([Vector(*p) for p in [(9, 9), (45, 9), (9, 33), (9, 9)]]))
    )
    job = contour.make_job(source, "outside", tool_diameter=3, depth=3)
    for kind in ("dogbone", "lead", "tags", "ramp"):
        if kind == "lead" and LEADS_FAIL_ON_DOGBONES:
            with pytest.raises(contour.ContourError, match="own lead and relief"):
                contour.add_dressup(job, kind)
            continue
        assert contour.add_dressup(job, kind).ViewObject.Proxy
        window.settle(0.2)
        contour.export_gcode(job, tmp_path / "console.nc")


@pytest.mark.parametrize("commands", [["Dogbone", "Tag"], ["Tag"], ["LeadInOut"], ["RampEntry"]])
def test_dress_ups_from_the_cam_workbench(doc, tmp_path, commands):
    def cut():
        contour.export_gcode(job, tmp_path / "part.nc")
        return moves(tmp_path / "part.nc")

    job = contour.make_job(show(doc, plate()), "inside", tool_diameter=3, depth=3)
    prefix = "CAM" if "CAMWorkbench" in FreeCADGui.listWorkbenches() else "Path"
    FreeCADGui.activateWorkbench(f"{prefix}Workbench")
    try:
        for command in commands:
            (base,), before = job.Operations.Group, cut()
            window.press(f"{prefix}_Dressup{command}", base)
            if FreeCADGui.Control.activeDialog():
                window.click("Ok")
            window.settle(0.3)
            doc.recompute()
            (dressup,) = job.Operations.Group
            assert dressup.Base is base and len(cut()) > len(before)
    finally:
        window.activate()


def test_a_job_from_the_console_undoes_in_one_step(doc):
    source = show(doc, plate())
    job = contour.make_job(source, "outside", tool_diameter=3, depth=3)
    assert job.Tools.Group[0].Tool.ViewObject.Proxy
    window.settle()
    doc.undo()
    assert doc.Objects == [source]


def test_a_deleted_operation_takes_its_model_along(doc, tmp_path):
    groove, source = show(doc, line((-30, 9), (20, 9))), show(doc, plate())
    job = contour.make_job(groove, tool_diameter=3, depth=1)
    contour.make_job(source, "outside", tool_diameter=3, depth=1, job=job)
    window.press("Std_Delete", doc.MachineOutline)
    doc.removeObject(groove.Name)
    doc.recompute()
    contour.export_gcode(job, tmp_path / "part.nc")
    assert cut_points(moves(tmp_path / "part.nc"))[:, 0].min() == pytest.approx(-1.5, abs=0.002)
    window.press("Std_Delete", job)
    assert doc.getObject("Job") is None


def test_a_face_of_a_jobs_model_joins_that_job_and_moves_with_its_origin(doc, tmp_path):
    cam_module("Main.Job").Create("Job", [show(doc, Part.makeBox(60, 40, 10))])
    doc.recompute()
    window.press("Contour_MachineOutline", (doc.Job.Model.Group[0], "Face6"))
    window.click("Ok")
    assert (doc.MachineOutline.CutSide, doc.MachineOutline.Depth.Value) == ("outside", 10)
    assert doc.Job.Operations in doc.Job.ViewObject.Proxy.claimChildren()
    for model in (*doc.Job.Model.Group, doc.Job.Stock):  # as Set Origin does
        Draft.move(model, Vector(-60, -40, -10))
    doc.recompute()
    contour.export_gcode(doc.Job, tmp_path / "part.nc")
    assert cut_points(moves(tmp_path / "part.nc")).min(axis=0) == pytest.approx([-61.5, -41.5, -10])
