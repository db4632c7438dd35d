"""Someone who follows the manual: finds buttons and fields by their captions, and counts clicks."""

import re

import FreeCADGui
from PySide import QtCore, QtGui

from ContourWorkbench.gui.panel import Panel
from support import window


class User:
    """`captions` collects all that was looked for. `photograph` is called with a picture's name."""

    def __init__(self, photograph=None):
        self.clicks = 0
        self.captions = set()
        self._photograph = photograph

    def choose_workbench(self):
        FreeCADGui.activateWorkbench("ContourWorkbench")
        self.clicks += 2

    def select(self, obj):
        """One click, in the tree or on a line in the 3D view, so the object must be shown."""
        assert obj.Visibility, f"{obj.Label} is hidden"
        FreeCADGui.Selection.clearSelection()
        FreeCADGui.Selection.addSelection(obj)
        self.clicks += 1

    def press(self, title):
        """Click a button of a toolbar."""
        assert FreeCADGui.activeWorkbench().name() == "ContourWorkbench"
        bars = FreeCADGui.getMainWindow().findChildren(QtGui.QToolBar)
        shown = [action for bar in bars if bar.isVisible() for action in bar.actions()]
        (action,) = [action for action in shown if action.text() == title]
        for _ in range(100):  # FreeCAD enables its buttons by a timer
            if action.isEnabled():
                break
            window.settle(0.05)
        action.trigger()
        self._clicked(title)
        assert Panel.current is not None, f"{title} has opened no panel"

    def fill(self, caption, text):
        """Click into a field, and type over what it holds."""
        field = self._field(
            caption, (QtGui.QAbstractSpinBox, QtGui.QLineEdit, QtGui.QPlainTextEdit)
        )
        field.setFocus()
        field.selectAll()
        for key in str(text):
            press = QtGui.QKeyEvent(QtCore.QEvent.KeyPress, 0, QtCore.Qt.NoModifier, key)
            QtGui.QApplication.sendEvent(field, press)
        field.clearFocus()
        self._clicked(caption)

    def choose(self, caption, choice):
        """Open a list and pick from it, unless it shows that choice already."""
        combo = self._field(caption, (QtGui.QComboBox,))
        assert combo.findText(choice) >= 0, f"{caption} does not offer {choice}"
        self.captions |= {caption, choice}
        if combo.currentText() != choice:
            combo.setCurrentIndex(combo.findText(choice))
            self._clicked(caption, 2)

    def tick(self, caption):
        self._field(caption, (QtGui.QCheckBox,)).setChecked(True)
        self._clicked(caption)

    def unfold(self, heading):
        """Open a group of fields, unless it is open."""
        button = self._captioned(QtGui.QToolButton, heading)
        self.captions.add(heading)
        if button.arrowType() != QtCore.Qt.DownArrow:
            button.click()
            self._clicked(heading)

    def ok(self):
        panel = Panel.current
        window.click("Ok")
        self.clicks += 1
        assert Panel.current is None, f"OK is refused: {panel.message.text()}"

    def look(self, name, direction="Top"):
        """Where the manual has a picture."""
        if self._photograph is not None:
            window.look(direction)
            self._photograph(name)

    def _clicked(self, caption, clicks=1):
        self.captions.add(caption)
        self.clicks += clicks
        window.settle()
        if Panel.current is not None:
            window.await_preview(Panel.current)

    def _captioned(self, kind, caption):
        shown = [one for one in Panel.current.form.findChildren(kind) if one.isVisible()]
        found = [one for one in shown if one.text() == caption]
        assert len(found) == 1, f"no {caption} among {[one.text() for one in shown]}"
        return found[0]

    def _field(self, caption, kinds):
        label = self._captioned(QtGui.QLabel, caption)
        for rows in Panel.current.form.findChildren(QtGui.QFormLayout):
            for row in range(rows.rowCount()):
                item = rows.itemAt(row, QtGui.QFormLayout.LabelRole)
                if item is not None and item.widget() is label:
                    cell = rows.itemAt(row, QtGui.QFormLayout.FieldRole).widget()
                    within = [cell, *cell.findChildren(QtGui.QWidget)]
                    field = next(one for one in within if isinstance(one, kinds))
                    assert field.isVisible() and field.isEnabled(), f"{caption} cannot be used"
                    return field
        raise AssertionError(f"{caption} labels no field")


def report_view():
    """All that the Report view shows."""
    window.settle(0.05)
    return FreeCADGui.getMainWindow().findChild(QtGui.QTextEdit, "Report view").toPlainText()


def bold_words(page):
    """The captions that a page of the manual names."""
    text = " ".join(page.read_text(encoding="utf-8").split())
    return set(re.findall(r"\*\*(.+?)\*\*", text))
