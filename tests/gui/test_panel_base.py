"""When a panel previews and complains, what its buttons refuse, and input during a preview."""

import FreeCAD
import FreeCADGui
import pytest
from PySide import QtCore, QtGui

from ContourWorkbench.gui import panel as panel_module
from ContourWorkbench.gui import previews
from ContourWorkbench.gui.panel import Panel
from support import keyboard, window
from support.plain_panel import PlainPanel
from support.user import report_view

NEVER = 60_000  # milliseconds


@pytest.fixture
def panel(doc, monkeypatch):
    monkeypatch.setattr(previews, "_PAUSE_IN_TYPING", 50)
    monkeypatch.setattr(panel_module, "_END_OF_TYPING", 50)
    return PlainPanel(doc)


def preview_by_itself(panel, work):
    """Run `work` within a preview that the timer starts."""
    panel.during_next_preview(work)
    panel.preview_soon()
    window.await_preview(panel)


@pytest.mark.parametrize("name", ["depth", "line", "text"])
def test_typing_puts_off_the_preview_and_then_its_error(panel, monkeypatch, name):
    monkeypatch.setattr(previews, "_PAUSE_IN_TYPING", NEVER)
    monkeypatch.setattr(panel_module, "_END_OF_TYPING", NEVER)
    panel.depth.display(2)
    keyboard.focus(panel, name)
    keyboard.press("12" if name != "depth" else "3")
    window.settle(0.15)
    assert panel.previewed == []
    panel.finish_preview()
    assert len(panel.previewed) == 1 and not panel.message.isVisible()
    assert not panel.refuse() and panel.message.text() == "Too shallow"


def test_a_key_that_changes_no_value_puts_off_the_preview_too(panel, monkeypatch):
    monkeypatch.setattr(previews, "_PAUSE_IN_TYPING", NEVER)
    keyboard.focus(panel, "depth")
    keyboard.press("6")
    monkeypatch.setattr(previews, "_PAUSE_IN_TYPING", 1)
    keyboard.press(".")
    window.settle(0.05)
    assert panel.previewed == [6]


@pytest.mark.parametrize(
    ("text", "said"), [("2", "Too shallow"), ("0", ""), ("2.", ""), ("7/", "")]
)
def test_only_an_unfinished_number_is_spared_after_a_long_pause(panel, text, said):
    keyboard.focus(panel, "depth")
    keyboard.press(text)
    window.await_preview(panel)
    assert panel.message.text() == said


def test_a_fault_shows_a_moment_after_its_field_is_left(panel):
    field = keyboard.focus(panel, "depth")
    keyboard.press("x")
    window.await_preview(panel)
    field.finish()
    assert not panel.message.isVisible()  # it would move a button from under the pointer
    window.await_preview(panel)
    assert panel.message.text() == "Depth: type a number, such as 8 mm, in place of 'x'"
    field.selectAll()
    keyboard.press("8")  # the value that it had, so that there is no preview
    window.await_preview(panel)
    assert not panel.message.isVisible()


def test_ok_unfolds_a_faulty_field_and_scrolls_to_the_reason(panel):
    panel.text.setMinimumHeight(2000)
    keyboard.focus(panel, "passes")
    keyboard.press("2.5")
    keyboard.focus(panel, "line")
    panel.more.heading.click()
    assert not panel.passes.isVisible()
    window.click("Ok")
    window.click("Ok")
    assert Panel.current is panel and panel.message.text() == "Passes: type a whole number"
    assert panel.passes.isVisible() and panel.passes.hasFocus()
    assert not panel.message.visibleRegion().isEmpty()


@pytest.mark.parametrize("way", ["hidden", "disabled"])
def test_ok_overlooks_a_faulty_field_that_has_no_effect(panel, way):
    keyboard.focus(panel, "passes")
    keyboard.press("x")
    if way == "hidden":
        panel.show_row(panel.passes, False)
    else:
        panel.passes.setEnabled(False)
    window.click("Ok")
    assert panel.accepted == 8


def test_no_button_and_no_second_preview_runs_within_a_preview(panel):
    def work():
        window.click("Ok")
        window.click("Cancel")
        panel.preview()
        within.extend(panel.previewed)

    within = []
    preview_by_itself(panel, work)
    assert Panel.current is panel and within == [8] and panel.previewed == [8, 8]


def test_a_closed_panel_previews_no_more_and_closes_no_other(panel, doc):
    panel.preview_soon()
    panel.close()
    panel.preview()
    assert panel.previewed == []
    window.settle()
    other = PlainPanel(doc)
    panel.close()
    FreeCAD.closeDocument(FreeCAD.newDocument("Other", hidden=True).Name)
    assert Panel.current is other


def test_no_form_outlives_its_document(panel, doc):
    destroyed = []
    panel.line.destroyed.connect(lambda *_: destroyed.append(True))
    FreeCAD.closeDocument(doc.Name)
    window.settle()
    assert destroyed


def test_the_report_view_is_quiet_only_during_a_preview(panel):
    preview_by_itself(panel, lambda: FreeCAD.Console.PrintMessage("said within\n"))
    FreeCAD.Console.PrintMessage("said afterwards\n")
    assert "said within" not in report_view() and "said afterwards" in report_view()


class Discarding(QtCore.QObject):
    """Drops the whole application's keys, as FreeCAD does while it shows its wait cursor."""

    def eventFilter(self, _, event):
        return event.type() in (QtCore.QEvent.KeyPress, QtCore.QEvent.KeyRelease)


@pytest.mark.parametrize("has_wait_cursor", [False, True])
def test_keys_wait_for_the_end_of_the_work(panel, has_wait_cursor):
    def work():
        application = QtGui.QApplication.instance()
        discarding = Discarding()
        if has_wait_cursor:
            application.setOverrideCursor(QtCore.Qt.WaitCursor)
            application.installEventFilter(discarding)
        try:
            keyboard.press("12")
        finally:
            application.removeEventFilter(discarding)
            application.restoreOverrideCursor()
        within.append(field.text())

    within = []
    field = keyboard.focus(panel, "depth")
    preview_by_itself(panel, work)
    assert within == ["8 mm"] and field.text() == "12"


def test_a_shortcut_and_the_wheel_do_nothing_during_the_work(panel):
    def work():
        *move, _, _ = keyboard.click_at(field)
        keyboard.send(*move, "click", 4, "key", "ctrl+alt+j")
        within.append((field.value(), action.isChecked()))

    within = []
    action = QtGui.QAction(panel.form)
    action.setCheckable(True)
    action.setShortcut("Ctrl+Alt+J")
    panel.form.addAction(action)
    field = keyboard.focus(panel, "depth")
    preview_by_itself(panel, work)
    assert within == [(8, False)]


def test_held_keys_go_with_their_panel(panel):
    keyboard.focus(panel, "depth")
    panel.during_next_preview(lambda: keyboard.press("12"))
    panel.preview()
    panel.close()
    line = QtGui.QLineEdit(FreeCADGui.getMainWindow())
    line.show()
    line.setFocus()
    window.settle()
    line.deleteLater()
    assert line.hasFocus() and line.text() == ""


@pytest.mark.parametrize(
    ("key", "is_awaited", "gives_way"),
    [
        ("Right", False, True),
        ("click", False, True),
        ("Shift_L", False, False),
        ("Right", True, False),
    ],
)
def test_a_preview_gives_way_silently_and_is_repeated(panel, key, is_awaited, gives_way):
    def work():
        keyboard.send(*(keyboard.click_at(panel.line) if key == "click" else ["key", key]))
        panel.say("cancelled")
        within.append(panel.message.text())

    within = []
    keyboard.focus(panel, "line")
    panel.during_next_preview(work)
    if is_awaited:
        panel.preview()
    else:
        panel.preview_soon()
    window.await_preview(panel)
    assert (within, len(panel.previewed)) == (([""], 2) if gives_way else (["Cancelled"], 1))


def test_freecads_recompute_may_not_read_the_keys_of_a_preview(panel):
    options = FreeCAD.ParamGet("User parameter:BaseApp/Preferences/Document")
    within = []
    preview_by_itself(panel, lambda: within.append(options.GetBool("CanAbortRecompute", True)))
    assert within == [False] and options.GetBool("CanAbortRecompute", True)


def test_keys_wait_through_two_previews_in_a_row(panel):
    def second():
        window.settle()
        within.append(field.text())

    within = []
    field = keyboard.focus(panel, "depth")
    for work in (lambda: keyboard.press("12"), second):
        panel.during_next_preview(work)
        panel.preview()
    window.settle()
    assert within == ["8 mm"] and field.text() == "12"
