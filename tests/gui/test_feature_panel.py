"""What the panels of all features share: changes, undo, formulas, and the values they remember."""

import FreeCADGui
import pytest
from PySide import QtGui
from pytest import approx

import ContourWorkbench as contour
from ContourWorkbench.features.offset import Offset
from ContourWorkbench.gui import preferences
from ContourWorkbench.gui.commands.offset import OffsetPanel
from ContourWorkbench.gui.corner_table import ENTRY, RESULT
from ContourWorkbench.gui.panel import Panel
from support import keyboard, window
from support.documents import PLATE, SQUARE, polygon, show


@pytest.fixture
def square(doc):
    return show(doc, polygon(SQUARE))


def change_during_a_preview(panel, monkeypatch, distance):
    """As a dragged handle may, after the offset has read its distance."""
    build = Offset.build

    def build_and_change(self, obj, context):
        monkeypatch.setattr(Offset, "build", build)
        shape = build(self, obj, context)
        panel.fields["Distance"].widget.setValue(distance)
        within.append(obj.Distance.Value)
        return shape

    within = []
    monkeypatch.setattr(Offset, "build", build_and_change)
    panel.obj.touch()
    panel.preview()
    assert within == [1]


def test_a_change_during_a_preview_is_shown_and_computed(doc, square, monkeypatch):
    panel = window.press("Contour_Offset", square)
    change_during_a_preview(panel, monkeypatch, 3)
    assert panel.fields["Distance"].widget.text() == "3 mm"
    window.click("Ok")
    assert doc.Offset.Shape.BoundBox.XLength == approx(16)


def test_a_later_change_wins_over_one_during_a_preview(doc, square, monkeypatch):
    panel = window.press("Contour_Offset", square)
    change_during_a_preview(panel, monkeypatch, 3)
    window.enter(panel, "Distance", 4)
    assert panel.obj.Shape.BoundBox.XLength == approx(18)


def test_only_what_the_user_changed_and_suits_any_selection_is_remembered(doc, square, monkeypatch):
    monkeypatch.setattr(OffsetPanel, "FORGOTTEN", ("BothSides",))
    panel = window.double_click(contour.make_offset(square, 2))
    panel.obj.Join = "sharp"  # as from the console
    window.enter(panel, "BothSides", True)
    window.enter(panel, "MitreLimit", 3)
    window.click("Ok")
    panel.change("Distance", 9)
    new = window.press("Contour_Offset", square).obj
    assert (new.Distance.Value, new.Join, new.BothSides, new.MitreLimit) == (1, "round", False, 3)
    assert doc.Offset.Distance.Value == 2


def test_last_values_reach_no_existing_object_and_no_lost_choice_is_taken(doc, square):
    preferences.remember("Offset/Distance", 4)
    preferences.remember("Offset/Join", "bevel")
    assert window.double_click(contour.make_offset(square, 2)).obj.Distance.Value == 2
    window.click("Cancel")
    new = window.press("Contour_Offset", square).obj
    assert (new.Distance.Value, new.Join) == (4, "round")


def test_last_values_stay_if_the_selection_is_at_fault(doc):
    preferences.remember("Offset/Distance", 4)
    bent = show(doc, polygon([(0, 0, 0), (9, 0, 0), (9, 9, 5), (0, 9, 0)]))
    panel = window.press("Contour_Offset", bent)
    assert "not flat" in panel.message.text() and panel.obj.Distance.Value == 4
    assert not panel.fields["Deviation"].widget.isEnabled()


def test_cancel_takes_back_what_was_changed_after_an_undo(doc, square):
    offset = contour.make_offset(square, 2)
    panel = window.double_click(offset)
    window.enter(panel, "Distance", 3)
    doc.undo()
    window.await_preview(panel)
    assert panel.fields["Distance"].widget.text() == "2 mm"
    window.enter(panel, "Distance", 4)
    window.click("Cancel")
    assert offset.Shape.BoundBox.XLength == approx(14)


def test_a_panel_that_cannot_be_built_leaves_no_preview(doc, square, monkeypatch):
    def fail(_):
        raise contour.ContourError("no form")

    monkeypatch.setattr(OffsetPanel, "build", fail)
    assert window.press("Contour_Offset", square) is None
    assert window.message() == "No form" and doc.Objects == [square]


def test_a_formula_replaces_a_faulty_text(doc, square):
    panel = window.double_click(contour.make_offset(square, 1))
    field = keyboard.focus(panel, "Distance")
    keyboard.press("x=")
    (dialog,) = field.findChildren(QtGui.QDialog)
    dialog.reject()
    assert (field.text(), field.fault) == ("1 mm", None)


def test_a_field_with_a_formula_takes_no_keys(doc, square):
    offset = contour.make_offset(square, 1)
    offset.setExpression("Distance", "2 mm")
    doc.recompute()
    field = keyboard.focus(window.double_click(offset), "Distance")
    keyboard.press(["period", "Up"])
    assert field.text() == "2 mm"


def type_radius(panel, row, keys):
    keyboard.activate()
    cell = panel.table.visualItemRect(panel.table.item(row, ENTRY))
    keyboard.send(*keyboard.click_at(panel.table.viewport(), cell.center()))
    keyboard.press(keys)


def test_a_preview_does_not_rewrite_the_radius_that_is_being_typed(doc):
    rounded = contour.make_rounded(show(doc, polygon(PLATE)), 1, corners={"Vertex2": 3})
    panel = window.double_click(rounded)
    type_radius(panel, 1, "2.")
    panel.change("Corners", {"Vertex2": "4 mm"})
    panel.preview()
    keyboard.press("5")
    window.click("Ok")
    assert rounded.Corners == {"Vertex2": "2.5 mm"}


def test_ok_refuses_a_radius_that_is_no_length(doc):
    panel = window.press("Contour_RoundCorners", show(doc, polygon(PLATE)))
    type_radius(panel, 1, "5x")
    window.click("Ok")
    assert Panel.current is panel and "'5x'" in panel.message.text()
    window.click("Ok")  # the table now shows what is used
    assert Panel.current is None and doc.Rounded.Corners == {}


def test_a_radius_goes_to_all_selected_rows_and_a_failure_shows_no_results(doc, square):
    panel = window.press("Contour_RoundCorners", square)
    panel.table.selectAll()
    panel.table.item(0, ENTRY).setText("2")
    panel.preview()
    assert [panel.table.item(row, RESULT).text() for row in range(4)] == ["2 mm"] * 4
    panel.table.item(0, ENTRY).setText("20")
    panel.preview()
    assert [panel.table.item(row, RESULT).text() for row in range(4)] == [""] * 4


def test_the_table_ignores_a_pick_on_another_object(doc, square):
    other = show(doc, polygon(PLATE))
    table = window.press("Contour_RoundCorners", square).table
    FreeCADGui.Selection.addSelection(other, "Vertex3")
    assert table.currentRow() == -1


def test_a_plain_number_has_the_limits_of_its_property(doc, square):
    panel = window.double_click(contour.make_offset(square, 1, join="sharp"))
    field = keyboard.focus(panel, "MitreLimit")
    keyboard.press("0.5")
    assert field.fault == "the least is 1"


def test_the_panel_closes_when_its_preview_is_deleted(doc, square):
    doc.removeObject(window.press("Contour_Offset", square).obj.Name)
    assert Panel.current is None
