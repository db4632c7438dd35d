"""Round Corners in the window, and with it the command and panel bases."""

import FreeCAD
import FreeCADGui
import Part
import pytest
from pytest import approx

import ContourWorkbench as contour
from ContourWorkbench.gui.corner_table import ENTRY, NAME, RESULT
from ContourWorkbench.gui.panel import Panel
from support import window
from support.documents import PLATE, SQUARE, polygon, radii, show, sketch

COMMAND = "Contour_RoundCorners"


def test_ok_records_one_call_and_undoes_in_one_step(doc):
    source = sketch(doc, SQUARE)
    steps = doc.UndoCount
    panel = window.press(COMMAND, source)
    assert radii(panel.obj.Shape) == approx([5] * 4)
    window.enter(panel, "Radius", 2)
    assert radii(panel.obj.Shape) == approx([2] * 4)
    window.click("Ok")
    assert radii(doc.Rounded.Shape) == approx([2] * 4) and Panel.current is None
    assert doc.Rounded.ViewObject.claimChildren() == [source] and not source.Visibility
    *_, call, recompute, _ = window.console_text().splitlines()
    assert call.endswith("make_rounded([App.getDocument('Test').getObject('Sketch')], radius=2)")
    assert recompute.endswith("recompute()") and doc.UndoCount == steps + 1
    doc.undo()
    assert doc.Objects == [source] and source.Visibility


def test_cancel_leaves_nothing(doc):
    source = sketch(doc, SQUARE)
    steps = doc.UndoCount
    window.enter(window.press(COMMAND, source), "Rounding", 40)
    assert radii(doc.Rounded.Shape) == approx([2] * 4)
    window.click("Cancel")
    assert doc.Objects == [source] and doc.UndoCount == steps and source.Visibility


@pytest.mark.parametrize(("button", "radius"), [("Ok", 1), ("Cancel", 3)])
def test_editing(doc, button, radius):
    rounded = contour.make_rounded(sketch(doc, SQUARE), 3)
    window.enter(window.double_click(rounded), "Radius", 1)
    window.click(button)
    assert radii(rounded.Shape) == approx([radius] * 4) and rounded.Radius.Value == radius
    assert FreeCADGui.ActiveDocument.getInEdit() is None and not FreeCADGui.Control.activeDialog()


def test_leaving_edit_mode_cancels(doc):
    rounded = contour.make_rounded(sketch(doc, SQUARE), 3)
    window.enter(window.double_click(rounded), "Radius", 1)
    FreeCADGui.ActiveDocument.resetEdit()
    assert radii(rounded.Shape) == approx([3] * 4) and Panel.current is None


def test_an_error_shows_in_the_panel_and_blocks_ok(doc):
    panel = window.press(COMMAND, sketch(doc, SQUARE))
    window.enter(panel, "Radius", 6)
    window.click("Ok")
    assert Panel.current is panel and "the largest that fits is 5 mm" in panel.message.text()
    window.enter(panel, "ShrinkToFit", True)
    window.click("Ok")
    assert radii(doc.Rounded.Shape) == approx([5] * 4)


def test_wrong_selections_are_explained(doc):
    assert window.press(COMMAND) is None and "Select a flat sketch" in window.message()
    helix = show(doc, Part.makeHelix(5, 10, 4))
    assert "not flat" in window.press(COMMAND, helix).message.text()


def test_the_table_and_the_view_find_each_others_corner(doc):
    source = show(doc, polygon(PLATE))
    table = window.press(COMMAND, source).table
    FreeCADGui.Selection.addSelection(source, "Vertex4")
    assert table.item(table.currentRow(), NAME).text() == "Vertex4"
    FreeCADGui.Selection.addSelection(doc.Name, "Rounded", "Edge1", 58, 2, 0)
    assert table.item(table.currentRow(), NAME).text() == "Vertex2"
    table.selectRow(4)
    (picked,) = FreeCADGui.Selection.getSelectionEx()
    assert (picked.Object, picked.SubElementNames) == (source, ("Vertex5",))


def test_the_table_sets_radii(doc):
    panel = window.press(COMMAND, show(doc, polygon(PLATE)))
    for row, text in enumerate(["0", "0.25 in", "join_back", "wide"]):
        panel.table.item(row, ENTRY).setText(text)
        assert (text == "wide") == ("'wide'" in panel.message.text())
        panel.preview()
    assert [panel.table.item(row, RESULT).text() for row in (1, 2)] == ["6.35 mm", "13.65 mm"]
    window.click("Ok")
    assert doc.Rounded.Corners == {"Vertex1": "0 mm", "Vertex2": "6.35 mm", "Vertex3": "join_back"}


def test_the_table_removes_the_entry_of_a_lost_corner(doc):
    source = show(doc, polygon(PLATE))
    rounded = contour.make_rounded(source, 1, corners={"Vertex4": 4})
    source.Shape = polygon(PLATE[:3] + PLATE[4:])
    doc.recompute()
    table = window.double_click(rounded).table
    assert table.item(5, NAME).text() == "gone: Vertex4 (35, 20)"
    table.item(5, ENTRY).setText("")
    window.click("Ok")
    assert radii(rounded.Shape) == approx([1] * 5)


def test_the_panel_closes_with_its_object_or_document(doc):
    source = sketch(doc, SQUARE)
    window.press(COMMAND, source)
    doc.undo()
    window.settle()
    assert Panel.current is None and doc.Objects == [source]
    window.press(COMMAND, source)
    FreeCAD.closeDocument(doc.Name)
    window.settle()
    assert Panel.current is None and not FreeCADGui.Control.activeDialog()


def test_small_lengths_keep_their_digits_and_follow_the_unit_system(doc):
    rounded = contour.make_rounded(sketch(doc, SQUARE), 0.1225)
    assert window.double_click(rounded).fields["Radius"].widget.text() == "0.1225 mm"
    window.click("Cancel")
    rounded.Radius = 2.54
    metric = FreeCAD.Units.getSchema()
    FreeCAD.Units.setSchema(3)  # decimal inches
    try:
        panel = window.double_click(rounded)
        panel.table.item(0, ENTRY).setText("0,05")
        panel.preview()
        assert panel.fields["Radius"].widget.text() == "0.1 in"
        assert panel.table.item(0, RESULT).text() == "0.05 in" and rounded.Radii[0] == approx(1.27)
        panel.table.item(1, ENTRY).setText("Join back")
        panel.preview()
        assert [panel.table.item(row, ENTRY).text() for row in (0, 1)] == ["0.05 in", "join_back"]
    finally:
        FreeCAD.Units.setSchema(metric)
