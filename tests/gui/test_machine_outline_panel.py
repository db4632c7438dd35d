"""The form of Machine Outline, worked with real keys and a real mouse."""

import FreeCADGui
import numpy as np
import Part
import pytest
from FreeCAD import Vector
from PySide import QtGui

import ContourWorkbench as contour
from ContourWorkbench.gui.groups import Group
from ContourWorkbench.gui.number_box import NumberBox
from ContourWorkbench.gui.panel import Panel
from support import curves, keyboard, mouse, window
from support.documents import polygon, show
from support.machining import moves, plate
from support.solids import block, bore, edge_through, face_at, left_at, slab
from support.user import report_view

COMMAND = "Contour_MachineOutline"


def field(panel, name):
    return panel.form.findChild(QtGui.QWidget, name)


def shown_fields(panel):
    widgets = (panel.cut.widget(name) for name in panel.cut.values)
    return [widget.objectName() for widget in widgets if widget.isVisible()]


def enter(panel, **values):
    for name, value in values.items():
        window.enter(panel, name, value)


def type_into(panel, name, text, pause=0.0):
    keyboard.focus(panel, name)
    keyboard.press(text, pause)


def program(doc, tmp_path):
    contour.export_gcode(doc.Job, tmp_path / "part.nc")
    return moves(tmp_path / "part.nc")


def tabs_of(operation):
    return sorted((round(point.x), round(point.y)) for point in operation.PlacedTabs)


def test_a_part_is_cut_out_of_a_sheet_in_one_panel_and_the_next_panel_remembers(doc, tmp_path):
    panel = window.press(COMMAND, show(doc, plate(Part.makeCircle(8, Vector(30, 20)))))
    assert shown_fields(panel) == ["side", "tool", "tool_diameter", "thickness", "depth", "tabs"]
    enter(panel, side="outside")
    for name, text in (("tool_diameter", "4"), ("thickness", "6.5"), ("tabs", "3")):
        type_into(panel, name, text)
    window.await_preview(panel)
    assert field(panel, "depth").value() == 6.5
    shown_moves = int(field(panel, "moves").text())
    window.click("Ok")
    assert "side='outside', tool_diameter=4, step_down=1, thickness=6.5, tabs=3)" in (
        window.console_text()
    )
    found = program(doc, tmp_path)
    tabs = [(point.x, point.y) for point in doc.MachineOutline.PlacedTabs]
    assert left_at(found, [(37.9, 20), *tabs], 4) == [-6.5, *[pytest.approx(-4.333)] * 3]
    assert sum(move.kind != "rapid" for move in found) == shown_moves

    panel = window.press(COMMAND, show(doc, polygon([(80, 0), (99, 0), (99, 30)])))
    values = panel.cut.values
    assert (values["job"], values["side"], values["tabs"]) == (doc.Job, "outside", 3)
    assert (field(panel, "tool_diameter").value(), field(panel, "depth").value()) == (4, 6.5)
    enter(panel, side="on")
    assert (values["tabs"], field(panel, "depth").value()) == (0, 1)
    window.click("Ok")
    assert (len(doc.Job.Tools.Group), doc.Job.Operations.Group[-1].FinalDepth.Value) == (1, -1)


def test_every_folded_field_reaches_the_operation(doc):
    panel = window.press(
        COMMAND, show(doc, plate(polygon([(20, 10), (40, 10), (40, 30), (20, 30)])))
    )
    for group in panel.form.findChildren(Group):
        group.set_open(True)
    enter(panel, side="outside", depth=4, tabs=2, tab_width=5, tab_height=1.5, tab_shape="ramped")
    enter(panel, relief="dogbone", lead=2, finish=0.3, allowance=0.1, ramp_angle=5)
    enter(panel, tolerance=0.02, gap=0.3, plunge_feed=100, step_down=2)
    window.click("Ok")
    made = doc.MachineOutline
    lengths = made.TabWidth, made.TabHeight, made.Lead, made.Finish, made.Allowance, made.StepDown
    assert [length.Value for length in lengths] == [5, 1.5, 2, 0.3, 0.1, 2]
    assert (made.TabShape, made.Relief, made.RampAngle.Value) == ("ramped", "dogbone", 5)
    assert (doc.MachinedOutline.Tolerance.Value, doc.MachinedOutline.Gap.Value) == (0.02, 0.3)
    assert made.ToolController.VertFeed.Value * 60 == pytest.approx(100)


def test_tabs_are_dragged_added_and_removed_with_the_mouse(doc):
    panel = window.press(COMMAND, show(doc, plate()))
    enter(panel, side="outside", tool_diameter=4, depth=3, tabs=2)
    mouse.frame((30, 20, 0))
    held, other = panel.operation.PlacedTabs
    stays = (round(other.x), round(other.y))
    mouse.drag(held, (10, -5, -2))
    window.await_preview(panel)
    assert tabs_of(panel.operation) == sorted([(10, -2), stays])

    mouse.click((62, 10, 0), times=2)
    window.await_preview(panel)
    assert tabs_of(panel.operation) == sorted([(10, -2), (62, 10), stays])
    mouse.click(other, times=2)
    window.await_preview(panel)
    assert tabs_of(panel.operation) == [(10, -2), (62, 10)]
    mouse.click((10, -2, -2))
    mouse.key("Delete")
    window.await_preview(panel)
    assert tabs_of(panel.operation) == [(62, 10)]
    mouse.key("ctrl+z")
    window.click("Ok")
    assert tabs_of(doc.MachineOutline) == [(10, -2), (62, 10)]

    panel = window.double_click(doc.MachineOutline)
    mouse.frame((30, 20, 0), direction="Isometric")
    mouse.drag((10, -2, -2), (45, 42, -2))
    window.await_preview(panel)
    assert tabs_of(doc.MachineOutline) == [(45, 42), (62, 10)]
    window.click("Cancel")
    assert tabs_of(doc.MachineOutline) == [(10, -2), (62, 10)]


@pytest.mark.parametrize("side", ["outside", "pocket"])
def test_editing_shows_the_same_form_and_is_one_step(doc, tmp_path, side):
    source = show(doc, plate())
    panel = window.press(COMMAND, source)
    enter(panel, side=side, depth=2)
    made_with = shown_fields(panel)
    window.click("Ok")
    (operation,) = doc.Job.Operations.Group
    names, steps = {obj.Name for obj in doc.Job.Tools.Group}, doc.UndoCount

    panel = window.double_click(operation)
    assert shown_fields(panel) == made_with
    type_into(panel, "depth", "1.5", pause=0.3)
    type_into(panel, "tool_diameter", "12", pause=0.6)
    enter(panel, feed=900)
    window.click("Ok")
    assert "contour.edit_operation(" in window.console_text()
    found = program(doc, tmp_path)
    points = np.vstack([move.points for move in found])
    assert (points[:, 2].min(), max(move.feed for move in found)) == (-1.5, 900)
    assert points[points[:, 2] < 0, 0].min() == pytest.approx(-6 if side == "outside" else 6)
    assert ({obj.Name for obj in doc.Job.Tools.Group}, doc.UndoCount) == (names, steps + 1)
    doc.undo()
    doc.recompute()
    assert (operation.Depth.Value, operation.ToolController.Tool.Diameter.Value) == (2, 3)


def test_cancel_takes_back_the_tools_that_were_tried(doc, tmp_path):
    job = contour.make_job(show(doc, plate()), "outside", tool_diameter=3, depth=2)
    before = contour.export_gcode(job, tmp_path / "part.nc").split("G21")[1]
    panel = window.double_click(doc.MachineOutline)
    enter(panel, tool_diameter=5)
    enter(panel, tool="Library: 6mm Ball End")
    assert [one.ToolNumber > 0 for one in job.Tools.Group] == [True, True]
    assert field(panel, "tool_diameter").value() == 6
    window.click("Cancel")
    assert len(job.Tools.Group) == 1
    assert contour.export_gcode(job, tmp_path / "part.nc").split("G21")[1] == before


def test_a_controller_of_the_job_brings_its_feeds(doc):
    source = show(doc, plate())
    job = contour.make_job(source, tool_diameter=8, depth=1, feed=450, spindle_speed=7000)
    panel = window.press(COMMAND, source)
    enter(panel, tool="T1: End mill 8 mm")
    assert [field(panel, name).value() for name in ("tool_diameter", "feed")] == [8, 450]
    window.click("Ok")
    assert {entry.ToolController for entry in job.Operations.Group} == {*job.Tools.Group}
    assert len(job.Tools.Group) == 1


@pytest.mark.parametrize("formula", [None, "-4 mm"])
def test_depth_shows_what_is_cut_without_the_formula_of_final_depth(doc, tmp_path, formula):
    contour.make_job(show(doc, plate()), "outside", tool_diameter=3, depth=8)
    doc.MachineOutline.setExpression("FinalDepth", formula)
    doc.MachineOutline.FinalDepth = -4
    doc.recompute()
    panel = window.double_click(doc.MachineOutline)
    assert field(panel, "depth").value() == 4
    type_into(panel, "depth", "8")
    window.click("Ok")
    assert min(move.points[:, 2].min() for move in program(doc, tmp_path)) == -8


def test_a_refused_drawing_is_marked_and_messages_use_the_labels(doc):
    halves = [[(0, 0.5), (0, 40), (60, 40)], [(60, 39.5), (60, 0), (0, 0)]]
    panel = window.press(COMMAND, show(doc, [polygon(half, closed=False) for half in halves]))
    enter(panel, side="outside")
    assert [flaw.kind for flaw in panel.marks.flaws] == ["open end"] * 4
    assert field(panel, "gap").isVisible()
    window.click("Ok")
    assert Panel.current is panel
    enter(panel, gap=0.6)
    assert panel.marks.flaws == []
    enter(panel, tabs=2, tab_height=5)
    assert "Tab height is 5 mm" in panel.message.text()
    enter(panel, tab_height=0.5, depth=0)
    assert panel.message.text().startswith("Depth must be")
    enter(panel, depth=2)
    window.click("Ok")
    assert len(doc.MachineOutline.PlacedTabs) == 2


def test_an_inch_user_gets_round_values_and_types_inches(doc):
    with keyboard.unit_system(keyboard.US_CUSTOMARY):
        panel = window.press(COMMAND, show(doc, plate()))
        assert panel.form.findChild(NumberBox, "tool_diameter").text() == "0.125 in"
        type_into(panel, "depth", "0.25")
        window.click("Ok")
    assert doc.MachineOutline.Depth.Value == pytest.approx(6.35)


def test_a_solid_needs_no_typing(doc, tmp_path):
    part = show(doc, slab().cut([block(10, 10, 7, 20, 20, 5), bore(45, 20, 5)]))
    for pick in (face_at(part, 7), edge_through(part, 45, 25, 10)):
        window.press(COMMAND, pick)
        window.click("Ok")
    found = program(doc, tmp_path)
    assert left_at(found, [(20, 20), (49, 20), (-1, 20)], 3, 10) == [7, 0, 10]


def test_the_toolpath_shows_through_the_part(doc, tmp_path):
    from PIL import Image

    cover = show(doc, block(-20, -20, 30, 100, 80, 1))
    contour.make_job(show(doc, plate()), "outside", tool_diameter=3, depth=2)
    cover.ViewObject.ShapeColor = (0.5, 0.5, 0.5)
    window.look("Top")
    mouse.view().saveImage(str(tmp_path / "view.png"), 400, 300, "White")
    red, green, blue = np.array(Image.open(tmp_path / "view.png").convert("RGB"), dtype=int).T
    assert ((green > red + 60) & (green > blue + 60)).sum() > 200


def test_cams_own_panel_still_opens_for_the_heights(doc):
    contour.make_job(show(doc, plate()), "pocket", tool_diameter=6, depth=1)
    menu = QtGui.QMenu()
    doc.Pocket.ViewObject.Proxy.setupContextMenu(doc.Pocket.ViewObject, menu)
    menu.actions()[-1].trigger()
    window.settle()
    assert FreeCADGui.Control.activeDialog() and Panel.current is None
    window.click("Cancel")
    assert doc.getObject("Pocket") is not None


def test_depth_shows_what_is_cut_once_there_is_no_sheet_to_cut_through(doc):
    contour.make_job(show(doc, plate()), "outside", tool_diameter=3, thickness=18, step_down=9)
    panel = window.double_click(doc.MachineOutline)
    enter(panel, thickness=6)
    enter(panel, thickness=0)
    shown = field(panel, "depth").value()
    window.click("Ok")
    assert doc.MachineOutline.Path.BoundBox.ZMin == pytest.approx(-shown)


def test_typing_the_depth_that_is_shown_keeps_it_in_a_thicker_sheet(doc):
    panel = window.press(COMMAND, show(doc, plate()))
    enter(panel, side="outside", thickness=6)
    type_into(panel, "depth", "6")
    field(panel, "depth").clearFocus()
    enter(panel, thickness=18)
    window.click("Ok")
    assert doc.MachineOutline.Path.BoundBox.ZMin == pytest.approx(-6)


@pytest.mark.parametrize("step", ["undo", "redo"])
def test_undo_and_redo_close_a_panel_that_would_show_other_values(doc, step):
    contour.make_job(show(doc, plate()), tool_diameter=3, depth=5)
    contour.edit_operation(doc.MachineOutline, depth=2)
    if step == "redo":
        doc.undo()
        doc.recompute()
    assert window.double_click(doc.MachineOutline) is not None
    getattr(doc, step)()
    window.settle()
    assert Panel.current is None and not FreeCADGui.Control.activeDialog()
    assert doc.MachineOutline.Depth.Value == (5 if step == "undo" else 2)


def test_undo_takes_a_new_operations_preview_and_panel_away(doc):
    source = show(doc, plate())
    window.press(COMMAND, source)
    doc.undo()
    window.settle()
    assert Panel.current is None and doc.Objects == [source]


def test_a_pocketed_text_is_shortened_without_a_traceback(doc):
    letters = contour.make_lettering("HILT", curves.SANS, 50)
    contour.make_job(letters, "pocket", tool_diameter=3, depth=1)
    letters.Text = "HI"
    doc.recompute()
    assert "Traceback" not in report_view()
    assert 0 < doc.Pocket.Path.BoundBox.XMax < letters.Shape.BoundBox.XMax
