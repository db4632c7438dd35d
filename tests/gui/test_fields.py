"""Units, remembered values, groups and messages, which all panels share."""

import itertools

import FreeCADGui
import pytest
from PySide import QtCore, QtGui
from pytest import approx

import ContourWorkbench as contour
from ContourWorkbench.gui import preferences, units
from ContourWorkbench.gui.commands.offset import Offset, OffsetPanel
from ContourWorkbench.gui.fields import FeedBox, number_box, quantity_box, text_label
from ContourWorkbench.gui.groups import Group
from ContourWorkbench.gui.messages import in_user_terms, show_error
from ContourWorkbench.gui.panel import Panel
from support import keyboard, window
from support.documents import PLATE, SQUARE, polygon, radii, show

METRIC, INCHES = keyboard.STANDARD, keyboard.BUILDING_US


LENGTHS = [
    *((METRIC, text, 1.5) for text in ("1.5", "1,5", " 1.5 MM", "3/2", "1500 µm", "15e-1")),
    *((METRIC, text, 3.175) for text in ("1/8 in", '1/8"', "0.125inch", "125 thou")),
    *((INCHES, text, 38.1) for text in ("1.5", "1 1/2", '1-1/2"', "1+1/2", "38.1 mm")),
    (INCHES, "1' 2 1/2\"", 368.3),
    (INCHES, "1 in + 2 mm", 27.4),
    (INCHES, "1'-2\"", 355.6),
    (METRIC, "6 mm/2", 3),
    (METRIC, "6 mm - 1", 5),
    (METRIC, "1,125", 1.125),
    (METRIC, "1,200.5", 1200.5),
    (METRIC, "-.5", -0.5),
    (METRIC, "\N{MINUS SIGN}2", -2),
    *((METRIC, text, None) for text in ("", "-", "mm", "1/0", "1.2.3", "1 5", "5 kg", "1e999")),
]


def test_reading_a_length():
    for system, text, millimetres in LENGTHS:
        with keyboard.unit_system(system):
            assert units.read_number(text, units.length_unit()) == millimetres, text


@pytest.mark.parametrize(("language", "text"), [("en_US", "1,200"), ("de_DE", "1.200")])
def test_feeds_and_speeds_may_have_their_thousands_marked(language, text):
    with keyboard.locale(language):
        assert units.read_number(text, FeedBox(1).unit) == 1200
        assert (
            units.read_number("12 000 rpm", number_box(0, suffix=" rpm", whole=True).unit) == 12e3
        )


def test_what_is_shown_is_what_is_used():
    systems = [METRIC, keyboard.BUILDING_EURO, *keyboard.IMPERIAL]
    for system, length in itertools.product(systems, [0.0001, 0.01, 3, 25.4 / 64, 2440]):
        with keyboard.unit_system(system):
            number, symbol = quantity_box("mm", length).text().split()
        assert symbol == ("in" if system in keyboard.IMPERIAL else "mm")
        shown = float(number) * {"mm": 1, "in": 25.4}[symbol]
        assert abs(shown - length) <= min(5e-5, 0.002 * length)


def test_an_inch_user_starts_with_round_values(doc):
    with keyboard.unit_system(INCHES):
        assert quantity_box("mm", preferences.tool_diameter()).text() == "0.125 in"
        assert FeedBox(preferences.feed()).text() == "24 in/min"
        panel = window.press("Contour_Offset", show(doc, polygon(SQUARE)))
        assert panel.fields["Distance"].widget.text() == "0.04 in"
        window.click("Ok")
    assert doc.Offset.Shape.BoundBox.XLength == approx(10 + 0.08 * 25.4)


def test_a_panel_opens_with_the_last_values_that_were_accepted(doc):
    square = show(doc, polygon(SQUARE))
    for distance, button in ((2.5, "Ok"), (4, "Cancel")):
        window.enter(window.press("Contour_Offset", square), "Distance", distance)
        window.click(button)
    assert window.press("Contour_Offset", square).fields["Distance"].widget.text() == "2.5 mm"
    window.click("Ok")
    assert doc.Offset001.Shape.BoundBox.XLength == approx(15)
    assert window.console_text().count("], 2.5)") >= 2


def test_a_last_value_that_does_not_fit_is_given_up(doc):
    window.enter(window.press("Contour_Offset", show(doc, polygon(PLATE))), "Distance", -8)
    window.click("Ok")
    assert preferences.remembered("Offset/Distance", 0) == -8
    panel = window.press("Contour_Offset", show(doc, polygon(SQUARE)))
    assert panel.obj.Distance.Value == 1 and not panel.message.isVisible()


def test_a_group_folds_and_stays_as_it_was_left(doc, monkeypatch):
    monkeypatch.setattr(OffsetPanel, "GROUPS", {"More": ("Join",)})
    square = show(doc, polygon(SQUARE))
    panel = window.press(Offset.NAME, square)
    assert not panel.fields["Join"].widget.isVisible()
    panel.form.findChild(Group).heading.click()
    window.click("Cancel")
    assert window.press(Offset.NAME, square).fields["Join"].widget.isVisible()


MESSAGES = [
    ("Vertex3 (25.4, -50.8): a gap of 2.54 mm", "Vertex3 (1, -2) in: a gap of 0.1 in"),
    ("the largest that fits is 6.3499 mm", "the largest that fits is 0.2499 in"),
    ("make it at least 6.3501 mm", "make it at least 0.2501 in"),
    ("from 2.54 to 254 mm, at 508 mm/min", "from 0.1 to 10 in, at 20 in/min"),
    (
        "allowance must be less; raise step_down",
        "Stock to leave must be less; raise Pass depth",
    ),
    ("StepDown is 25.4 mm", "Pass depth is 1 in"),
    *[
        (text, text)
        for text in ("End mill 3 mm is blunt", "not '3 mm'", "4 mm²", "such as (0, 0, 1)")
    ],
]


def test_a_message_in_the_terms_of_a_panel():
    labels = {"allowance": "Stock to leave", "step_down": "Pass depth"}
    with keyboard.unit_system(INCHES):
        for console, panel in MESSAGES:
            assert in_user_terms(console, labels, ["End mill 3 mm"]) == panel


def test_the_limit_that_a_message_names_in_inches_fits(doc):
    with keyboard.unit_system(keyboard.US_CUSTOMARY):
        panel = window.press("Contour_RoundCorners", show(doc, polygon(SQUARE)))
        window.enter(panel, "Radius", 25.4)
        window.enter(panel, "RadiusMode", "length")
        assert "the largest that fits is 0.1968 in" in panel.message.text()
        assert "5 mm" in str(panel.obj.Proxy.failure)
        keyboard.focus(panel, "Radius")
        keyboard.press(".1968")
        window.click("Ok")
    assert radii(doc.Rounded.Shape) == approx([0.1968 * 25.4] * 4)


def test_transform_says_to_move_the_source_and_moves_what_has_none(doc):
    rounded = contour.make_rounded(show(doc, polygon(SQUARE)))
    window.press("Std_TransformManip", rounded)
    assert Panel.current is None and FreeCADGui.ActiveDocument.getInEdit() is None
    is_offered = FreeCADGui.Command.get("Std_TransformManip").isActive()  # not after FreeCAD 1.1
    assert not is_offered or "follows Source" in window.message()
    window.press("Std_TransformManip", contour.make_arc_spline([(0, 0), (5, 5), (10, 0)]))
    assert window.message() is None and FreeCADGui.ActiveDocument.getInEdit() is not None
    FreeCADGui.ActiveDocument.resetEdit()


def test_the_preferences_page_leaves_the_last_values_if_nothing_is_changed():
    preferences.remember("Test/depth", 4)
    page = preferences.PreferencesPage()
    page.saveSettings()
    assert preferences.remembered("Test/depth", 1.0) == 4
    assert preferences.remembered("Test/depth", "text") == "text"


def test_a_message_is_no_markup_and_a_box_has_the_users_units(doc):
    assert text_label("<b>").textFormat() == QtCore.Qt.PlainText
    with keyboard.unit_system(INCHES):
        show_error("Title", "<b> is 25.4 mm wide")
    box = QtGui.QApplication.activeModalWidget()
    assert box.textFormat() == QtCore.Qt.PlainText and window.message() == "<b> is 1 in wide"


def test_no_feed_is_zero():
    box = FeedBox(600)
    box.stepBy(-20)
    assert box.feed > 0
