"""The field for every number. Its text is the user's until they leave it."""

import math
import re
from collections.abc import Callable
from typing import Any

from PySide import QtCore, QtGui

from .._translation import translate
from .held_input import HeldInput
from .units import Unit, field_text, read_number

_LARGEST = 1e9
_LOOK_AGAIN = 50  # milliseconds
_STILL_IN_THE_FIELD = (QtCore.Qt.ActiveWindowFocusReason, QtCore.Qt.PopupFocusReason)
_LEADS_TO_MORE = re.compile(r"[^1-9]*|.*[.,]\D*")
"""Matches "0.0 mm" and "1.", with which few people stop."""


class NumberBox(QtGui.QAbstractSpinBox):
    """Holds a value in millimetres, degrees or mm/min, and shows it in `unit`.

    The value follows each key that leaves a number within the bounds. Any other text stays as it
    is, and is a `fault`: Qt's and FreeCAD's boxes would drop the key, or go back to the old value.
    The methods in camel case are those of a `QDoubleSpinBox`.
    """

    valueChanged = QtCore.Signal(float)
    typed = QtCore.Signal()

    def __init__(
        self,
        unit: Unit,
        value: float,
        on_edit: Callable[[Any], None] | None = None,
        bounds: tuple[float, float] = (0, math.inf),
    ) -> None:
        super().__init__()
        self.unit = unit
        self.is_being_typed = False
        self.fault: str | None = None
        self.open_formula: Callable[[], None] | None = None
        self._value = value
        self._awaits_first_click = False
        self._caret = (0, 0)
        """While the focus is borrowed: where the selection starts, and its length."""
        self._waiting = QtCore.QTimer(self)
        self._waiting.setSingleShot(True)
        self._waiting.timeout.connect(self._give_focus_up)
        self.setRange(*bounds)
        self.setFocusPolicy(QtCore.Qt.StrongFocus)
        self.setMinimumHeight(QtGui.QLineEdit().sizeHint().height())
        self.lineEdit().textEdited.connect(self._read)
        self.lineEdit().installEventFilter(self)
        self._write()
        if on_edit is not None:
            self.valueChanged.connect(lambda _: on_edit(self.value()))

    @property
    def is_half_typed(self) -> bool:
        """Whether more keys are to be expected, however long they take."""
        unfinished = self.fault is not None or _LEADS_TO_MORE.fullmatch(self.text().strip())
        return self.is_being_typed and bool(unfinished)

    def display(self, value: float) -> None:
        """Show a value without announcing it, unless that would overwrite the user's text."""
        if not self.is_being_typed and self.fault is None:
            self._value = value
            self._write()

    def finish(self) -> None:
        """End the typing, and spell a number out with its unit."""
        self.is_being_typed = False
        self.lineEdit().setModified(False)
        if self.fault is None:
            self._write()
        self.editingFinished.emit()

    def discard_text(self) -> None:
        """Go back to showing the value."""
        self.fault = None
        self.finish()

    def value(self) -> float:
        return self._value

    def setValue(self, value: float) -> None:
        self.is_being_typed = False
        self.fault = None
        self._take(min(max(value, self._least), self._most))
        self._write()

    rawValue = QtCore.Property(float, value, setValue)

    def setRange(self, least: float, most: float) -> None:
        self._least = max(least, -_LARGEST)
        self._most = min(most, _LARGEST)

    def setSingleStep(self, step: float) -> None:
        self.unit = self.unit._replace(step=step)

    def setSuffix(self, suffix: str) -> None:
        self.unit = self.unit._replace(suffix=suffix)
        self._write()

    def setDecimals(self, decimals: int) -> None:
        self.unit = self.unit._replace(decimals=decimals)
        self._write()

    def stepBy(self, steps: int) -> None:
        step, size = self.unit.step * self.unit.size, abs(self._value)
        # A whole step would make a tolerance a hundred times coarser.
        while self.unit.decimals and 1e-9 < size < step / 2:
            step /= 10
        self.setValue(round(self._value + steps * step, 12))
        self.selectAll()

    def stepEnabled(self) -> Any:
        box = QtGui.QAbstractSpinBox
        return box.StepNone if self.isReadOnly() else box.StepUpEnabled | box.StepDownEnabled

    def keyPressEvent(self, event: Any) -> None:
        if event.text() == "=" and self.open_formula is not None:
            self.open_formula()
            return
        if event.key() in (QtCore.Qt.Key_Return, QtCore.Qt.Key_Enter):
            self.finish()
        super().keyPressEvent(event)

    def focusOutEvent(self, event: Any) -> None:
        """After 1.1, FreeCAD borrows the focus whenever CAM opens a tool's file."""
        is_by_freecad = (
            HeldInput.current is not None
            or event.reason() == QtCore.Qt.OtherFocusReason
            or not self.isVisible()
        )
        if event.reason() in _STILL_IN_THE_FIELD:
            pass
        elif is_by_freecad:
            line = self.lineEdit()
            start = line.selectionStart() if line.hasSelectedText() else line.cursorPosition()
            self._caret = start, len(line.selectedText())
            self._waiting.start(0)
        else:
            self.finish()
        super().focusOutEvent(event)

    def focusInEvent(self, event: Any) -> None:
        super().focusInEvent(event)
        self._awaits_first_click = True
        if self._waiting.isActive():
            self._waiting.stop()
            start, length = self._caret
            self.lineEdit().setCursorPosition(start)
            self.lineEdit().cursorForward(True, length)

    def eventFilter(self, _: Any, event: Any) -> bool:
        """The first click selects the value. A 5 typed beside "12" would otherwise make 125."""
        if event.type() == QtCore.QEvent.MouseButtonRelease and self._awaits_first_click:
            self._awaits_first_click = False
            if not self.is_being_typed and not self.lineEdit().hasSelectedText():
                self.lineEdit().selectAll()
        return False

    def _give_focus_up(self) -> None:
        if HeldInput.current is None:
            self.finish()
        else:
            self._waiting.start(_LOOK_AGAIN)

    def wheelEvent(self, event: Any) -> None:
        """Scrolling through a panel must not change the fields that pass under the pointer."""
        if self.hasFocus():
            super().wheelEvent(event)
        else:
            event.ignore()

    def _read(self, text: str) -> None:
        self.is_being_typed = True
        value = read_number(text, self.unit)
        self.fault = self._fault_of(value, text)
        if value is not None and self.fault is None:
            self._take(value)
        self.typed.emit()

    def _fault_of(self, value: float | None, text: str) -> str | None:
        if value is None:
            wanted = translate("Contour", "type a number, such as {}, in place of '{}'")
            return wanted.format(field_text(self._value, self.unit), text)
        if value < self._least:
            return translate("Contour", "the least is {}").format(
                field_text(self._least, self.unit)
            )
        if value > self._most:
            return translate("Contour", "the most is {}").format(field_text(self._most, self.unit))
        if self.unit.decimals == 0 and value != round(value):
            return translate("Contour", "type a whole number")
        return None

    def _take(self, value: float) -> None:
        if self.unit.decimals == 0:
            value = round(value)
        if value != self._value:
            self._value = value
            self.valueChanged.emit(value)

    def _write(self) -> None:
        line, text = self.lineEdit(), field_text(self._value, self.unit)
        if text != line.text():
            was_selected = line.hasSelectedText()
            line.setText(text)
            if was_selected:  # the next key is still meant to replace it
                line.selectAll()
