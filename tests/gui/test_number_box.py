"""The field for numbers: its text stays the user's, and its value stays within its bounds."""

import pytest
from PySide import QtCore

from ContourWorkbench.gui import previews
from support import keyboard, window
from support.plain_panel import PlainPanel


@pytest.fixture
def panel(doc):
    return PlainPanel(doc)


@pytest.mark.parametrize(
    ("name", "text", "value", "fault"),
    [
        ("depth", "101", 10, "the most is 100 mm"),
        ("passes", "2e10", 20, "the most is 1000000000"),
        ("passes", "2.7", 2, "type a whole number"),
    ],
)
def test_a_faulty_text_stays_and_is_not_taken(panel, name, text, value, fault):
    field = keyboard.focus(panel, name)
    keyboard.press(text)
    keyboard.press(["Tab"])
    field.display(7)
    assert (field.text(), field.value(), field.fault) == (text, value, fault)
    assert isinstance(panel.passes.value(), int)


def test_a_preview_does_not_rewrite_what_is_typed_or_selected(panel):
    field = keyboard.focus(panel, "depth")
    field.display(9)
    keyboard.press("1.")
    field.display(1)
    keyboard.press("5")
    assert field.text() == "1.5"


def test_the_arrows_suit_a_small_value_and_stop_at_the_bounds(panel):
    field = keyboard.focus(panel, "depth")
    for text, key, value in [("0.02", "Up", 0.03), ("99.5", "Up", 100), ("0.6", "Down", 0)]:
        keyboard.press(text)
        keyboard.press([key])
        assert field.value() == value
    keyboard.press(["x", "Up"])
    assert (field.text(), field.fault) == ("1 mm", None)
    field.setReadOnly(True)
    keyboard.press(["Up"])
    assert field.value() == 1


def test_the_wheel_turns_only_the_field_that_has_the_focus(panel):
    keyboard.focus(panel, "passes")
    for field in (panel.depth, panel.passes):
        *move, _, _ = keyboard.click_at(field)
        keyboard.send(*move, "click", 4)
    assert (panel.depth.value(), panel.passes.value()) == (8, 2)


@pytest.mark.parametrize("borrower", ["a menu", "FreeCAD", "a preview"])
def test_typing_goes_on_after_the_focus_was_borrowed(panel, monkeypatch, borrower):
    def borrow():
        reason = {"a menu": QtCore.Qt.PopupFocusReason, "FreeCAD": QtCore.Qt.OtherFocusReason}
        panel.line.setFocus(reason.get(borrower, QtCore.Qt.TabFocusReason))
        if borrower != "FreeCAD":
            window.settle(0.02)
        field.setFocus(reason.get(borrower, QtCore.Qt.TabFocusReason))

    monkeypatch.setattr(previews, "_PAUSE_IN_TYPING", 60_000)
    field = keyboard.focus(panel, "depth")
    keyboard.press("1.")
    if borrower == "a preview":
        panel.during_next_preview(borrow)
        panel.preview()
    else:
        borrow()
    keyboard.press("5")
    assert field.text() == "1.5"


def test_typing_ends_if_a_borrowed_focus_is_not_given_back(panel):
    field = keyboard.focus(panel, "depth")
    keyboard.press("1.")
    panel.line.setFocus(QtCore.Qt.OtherFocusReason)
    window.settle(0.02)
    assert field.text() == "1 mm"


def test_ok_ends_the_typing_before_it_accepts(panel, monkeypatch):
    field = keyboard.focus(panel, "depth")
    keyboard.press("0")
    monkeypatch.setattr(panel, "accept", lambda: panel.preview() or panel.refuse())
    panel.confirm()
    assert (field.text(), panel.message.text()) == ("0 mm", "Too shallow")


def test_enter_spells_a_number_out_where_it_closes_nothing(panel, monkeypatch):
    monkeypatch.setattr(panel, "confirm", lambda: False)
    field = keyboard.focus(panel, "depth")
    keyboard.press(["6", "Return"])
    assert field.text() == "6 mm"


def test_typing_goes_on_after_the_panel_was_hidden_for_a_moment(panel):
    field = keyboard.focus(panel, "depth")
    keyboard.press("1.")
    panel.form.hide()
    panel.form.show()
    field.setFocus()
    keyboard.press("5")
    assert field.text() == "1.5"
