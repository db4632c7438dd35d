"""What is typed is what is used. The keys come from the X server."""

import time

import FreeCAD
import FreeCADGui
import pytest
from PySide import QtGui
from pytest import approx

import ContourWorkbench as contour
from ContourWorkbench.features.offset import Offset
from ContourWorkbench.geometry.core.progress import checkpoint
from ContourWorkbench.gui import progress
from ContourWorkbench.gui.corner_table import ENTRY, NAME
from ContourWorkbench.gui.panel import Panel
from support import keyboard, window
from support.documents import PLATE, SQUARE, polygon, show


@pytest.fixture
def square(doc):
    return show(doc, polygon(SQUARE))


def slow_down(monkeypatch, seconds, with_dialog):
    """Make each offset take this long. Returns the list of the distances that were begun."""
    build, begun = Offset.build, []

    def slow_build(self, obj, context):
        begun.append(obj.Distance.Value)
        end = time.monotonic() + seconds
        while time.monotonic() < end:
            time.sleep(0.01)
            checkpoint()
        return build(self, obj, context)

    monkeypatch.setattr(Offset, "build", slow_build)
    monkeypatch.setattr(progress, "_PATIENCE", 0.05 if with_dialog else 100)
    return begun


@pytest.mark.parametrize("pause", [0, 0.1, 0.3, 0.5])
def test_every_key_counts_at_any_speed(doc, square, pause):
    keyboard.focus(window.press("Contour_Offset", square), "Distance")
    keyboard.press([*"1", "period", "5", "Return"], pause)
    assert Panel.current is None and doc.Offset.Distance.Value == 1.5
    assert doc.Offset.Shape.BoundBox.XLength == approx(13)


@pytest.mark.parametrize("with_dialog", [False, True])
def test_keys_and_clicks_keep_their_order_during_a_slow_preview(
    doc, square, monkeypatch, with_dialog
):
    panel = window.press("Contour_Offset", square)
    window.enter(panel, "Join", "sharp")
    begun = slow_down(monkeypatch, 0.6, with_dialog)
    keyboard.focus(panel, "Distance")
    keyboard.send(
        *("key", "2", "sleep", 0.7, *keyboard.strokes(".25")),
        *keyboard.click_at(panel.fields["MitreLimit"].widget),
        *keyboard.strokes(["ctrl+a", "3", "7"]),
    )
    window.await_preview(panel)
    assert begun[0] == 2 and not panel.message.isVisible()
    assert (panel.obj.Distance.Value, panel.obj.MitreLimit) == (2.25, 37)
    assert panel.obj.Shape.BoundBox.XLength == approx(14.5)
    assert "CanAbortRecompute" not in (
        FreeCAD.ParamGet("User parameter:BaseApp/Preferences/Document").GetBools()
    )


def test_enter_during_a_slow_preview_takes_the_whole_number(doc, square, monkeypatch):
    panel = window.press("Contour_Offset", square)
    slow_down(monkeypatch, 0.5, with_dialog=True)
    keyboard.focus(panel, "Distance")
    keyboard.send("key", "2", "sleep", 0.7, *keyboard.strokes(["period", "5", "Return"]))
    window.settle(0.1)
    assert Panel.current is None and doc.Offset.Shape.BoundBox.XLength == approx(15)


def test_escape_cancels_a_slow_preview_and_not_the_panel(doc, square, monkeypatch):
    panel = window.press("Contour_Offset", square)
    slow_down(monkeypatch, 20, with_dialog=True)
    keyboard.focus(panel, "Distance")
    keyboard.send("key", "2", "Tab", "sleep", 1, "key", "Escape")
    window.await_preview(panel)
    assert Panel.current is panel and "cancelled" in panel.message.text()


def test_no_complaint_until_a_value_is_whole(doc, square):
    panel, said = window.press("Contour_FitArcs", square), set()
    keyboard.focus(panel, "Tolerance")
    keyboard.press("0", watch=lambda: said.add(panel.message.text()))
    window.await_preview(panel)
    keyboard.press(".05", 0.5, watch=lambda: said.add(panel.message.text()))
    assert said == {""} and panel.obj.Tolerance.Value == 0.05
    keyboard.press(["ctrl+a", "0", "Tab"])
    window.await_preview(panel)
    assert panel.message.text().startswith("Tolerance: ")


@pytest.mark.parametrize(("text", "why"), [("2x", "type a number"), ("-1", "the least is")])
def test_ok_refuses_a_field_that_shows_no_value(doc, square, text, why):
    panel = window.press("Contour_FitArcs", square)
    field = keyboard.focus(panel, "Tolerance")
    keyboard.press(text)
    window.click("Ok")
    assert Panel.current is panel and field.text() == text
    assert panel.message.text().startswith(f"Tolerance: {why}")
    keyboard.press(["2", "Return"])
    assert Panel.current is None and doc.ArcFit.Tolerance.Value == 2


@pytest.mark.parametrize("system", [keyboard.STANDARD, keyboard.BUILDING_EURO, *keyboard.IMPERIAL])
def test_a_bare_number_is_in_millimetres_or_inches(doc, square, system):
    size, unit = (25.4, "in") if system in keyboard.IMPERIAL else (1, "mm")
    with keyboard.unit_system(system):
        panel = window.press("Contour_FitArcs", square)
        field = keyboard.focus(panel, "Tolerance")
        assert field.text() == ("0.01 mm" if size == 1 else "0.0004 in")
        keyboard.press(["0", "period", "0", "5", "Tab"])
        assert field.text() == f"0.05 {unit}"
        window.click("Ok")
    assert doc.ArcFit.Tolerance.Value == approx(0.05 * size)


@pytest.mark.parametrize("separator", ",.")
def test_a_german_user_types_either_separator(doc, square, separator):
    with keyboard.locale("de_DE"):
        panel = window.press("Contour_Offset", square)
        window.enter(panel, "Join", "sharp")
        for name in ("Distance", "MitreLimit"):
            keyboard.focus(panel, name)
            keyboard.press(f"1{separator}5")
        assert panel.fields["Distance"].widget.text() == "1,5 mm"
        window.click("Ok")
    assert (doc.Offset.Distance.Value, doc.Offset.MitreLimit) == (1.5, 1.5)


@pytest.mark.parametrize("column", [NAME, ENTRY])
def test_typing_into_the_corner_table(doc, column):
    panel = window.press("Contour_RoundCorners", show(doc, polygon(PLATE)))
    table, view = panel.table, FreeCADGui.ActiveDocument.ActiveView
    direction, cell = view.getViewDirection(), table.visualItemRect(table.item(1, column))
    keyboard.activate()
    keyboard.send(*keyboard.click_at(table.viewport(), cell.center()))
    keyboard.press(["5", "period", "5", "Return"])
    window.await_preview(panel)
    assert Panel.current is panel and view.getViewDirection() == direction
    assert panel.obj.Radii[1] == approx(5.5)
    keyboard.press(["Delete", "Down", "3"])
    window.click("Ok")
    assert doc.Rounded.Corners == {"Vertex3": "3 mm"}


def test_a_field_takes_a_formula(doc, square):
    offset = contour.make_offset(square, 1)
    panel = window.double_click(offset)
    field = keyboard.focus(panel, "Distance")
    keyboard.press("=")
    (dialog,) = field.findChildren(QtGui.QDialog)
    dialog.findChild(QtGui.QWidget, "expression").setProperty("text", "1 mm + 2 mm")
    dialog.findChild(QtGui.QWidget, "expression").setProperty("plainText", "1 mm + 2 mm")
    window.settle(0.4)
    dialog.accept()
    window.await_preview(panel)
    assert field.text() == "3 mm" and field.isReadOnly()
    window.click("Ok")
    assert dict(offset.ExpressionEngine)["Distance"].replace(" ", "") == "1mm+2mm"
    assert offset.Shape.BoundBox.XLength == approx(16)
