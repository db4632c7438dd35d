"""The base class of every task panel."""

import sys
from collections.abc import Sequence
from contextlib import ExitStack
from typing import Any

import FreeCAD
import FreeCADGui
from PySide import QtCore, QtGui

from .fields import text_label
from .freecad_options import switched_off
from .groups import Group, form_layout
from .message_strip import MessageStrip
from .messages import in_user_terms, label_of, labels_of
from .number_box import NumberBox
from .previews import Previewer, field_being_typed
from .resources import icon
from .wrappers import forget_deleted_widgets

# Legible on light and dark themes alike.
_ERROR_STYLE = "background: #ffd9d9; color: #7a0000; padding: 6px"
_WARNING_STYLE = "background: #fff3c4; color: #5c4400; padding: 6px"
_END_OF_TYPING = 1500  # milliseconds; until then, "1" may be the start of "12"


class Panel:
    """A form of `rows` with a message below it. Large widgets go below that, in the `column`.

    A subclass implements `compute_preview`, and calls `preview_soon` after each edit.
    Whatever must be undone when the panel closes, in any way, goes on the `cleanup` stack.
    """

    current: "Panel | None" = None
    """The panel that is open."""

    def __init__(self, document: FreeCAD.Document, title: str, icon_name: str) -> None:
        forget_deleted_widgets()
        self.document = document
        self.cleanup = ExitStack()
        self.form = QtGui.QWidget()
        self.form.setWindowTitle(title)
        self.form.setWindowIcon(FreeCADGui.getIcon(icon(icon_name)))
        self.rows, self.message = form_layout(), text_label()
        self.column = QtGui.QVBoxLayout(self.form)
        self.column.addLayout(self.rows)
        self.column.addWidget(self.message)
        self.message.hide()
        self.strip = MessageStrip(self.form, self.message, self._scroll_to_message)
        self.previewer = Previewer(self.form, self.compute_preview)
        self.cleanup.callback(self.previewer.stop)
        self._said: tuple[object, Sequence[str]] = (None, ())
        self._followed: list[NumberBox] = []
        self._typing = QtCore.QTimer(self.form)
        self._typing.setSingleShot(True)
        self._typing.timeout.connect(self._show_message)
        self.cleanup.callback(self._typing.stop)

    def start(self) -> None:
        """Show the panel. (FreeCAD itself would call a method named `open`.)"""
        Panel.current = self
        FreeCAD.addDocumentObserver(self)
        self.cleanup.callback(FreeCAD.removeDocumentObserver, self)
        # After a selection, the tree would hand the keys to the 3D view, where a digit turns it.
        self.cleanup.enter_context(switched_off("TreeView", "SyncView"))
        self._follow_new_boxes()
        self.strip.start()
        self.cleanup.callback(self.strip.stop)
        dialog = FreeCADGui.Control.showDialog(_Dialog(self))
        if _has_dialog_of_its_own(self.document):  # which `close` cannot reach once it is deleted
            dialog.setAutoCloseOnDeletedDocument(True)

    def close(self) -> None:
        if Panel.current is self:
            Panel.current = None
            try:
                self.cleanup.close()
            finally:
                FreeCADGui.Control.closeDialog()

    def add_group(self, title: str, key: str, is_open: bool = False) -> Group:
        """A heading below the rows so far, under which more rows fold away."""
        group = Group(title, f"{type(self).__name__}/{key}", is_open)
        group.setObjectName(f"{key}_group")
        self.rows.addRow(group)
        return group

    def unfold(self, field: QtGui.QWidget) -> None:
        """Open the group that a field is folded away in."""
        for group in self.form.findChildren(Group):
            group.set_open(group.is_open or group.isAncestorOf(field))

    def show_row(self, field: QtGui.QWidget, visible: bool) -> None:
        """Hide a field and its label while it has no effect, or show them again."""
        for widget in (field, label_of(field, self.form)):
            if widget is not None:
                widget.setVisible(visible)

    def compute_preview(self) -> None:
        """Bring the document up to date with the fields, and `say` how that went."""

    def preview_soon(self) -> None:
        """Preview after a pause in the user's typing or clicking."""
        if Panel.current is self:
            self.previewer.soon()
            if field_being_typed(self.form) is not None:
                self._typing.start(_END_OF_TYPING)

    def preview(self) -> None:
        self.previewer.now()

    def finish_preview(self) -> None:
        """Preview now, unless the last edit has been previewed already."""
        self.previewer.finish()

    def say(self, error: object = None, warnings: Sequence[str] = ()) -> None:
        """Show the error if there is one, or else the warnings, or else nothing.

        While a value may be only half typed, the error waits.
        """
        self._said = (None, ()) if self.previewer.was_interrupted else (error, warnings)
        self._follow_new_boxes()
        self._show_message()

    def in_user_terms(self, text: str) -> str:
        """A message of the console API in the user's units, and with this panel's labels."""
        names = (obj.Label for obj in self.document.Objects)
        return in_user_terms(text, labels_of(self.form), names)

    def refuse(self) -> bool:
        """For an `accept` that keeps the panel open: scroll to the message that says why."""
        self._typing.stop()
        self._show_message()
        self._scroll_to_message()
        return False

    def confirm(self) -> bool:
        """What OK does: `accept`, provided that every field shows a value that can be used."""
        if self.previewer.is_running:
            return False
        field = self.form.focusWidget()
        if field is not None and field.hasFocus():
            field.clearFocus()  # a table takes its editor's text only then
        for box in self.form.findChildren(NumberBox):
            if box.is_being_typed:
                box.finish()
        faulty = self._faulty_box()
        if faulty is None:
            return self.accept()
        self.unfold(faulty)
        faulty.setFocus()
        faulty.selectAll()
        return self.refuse()

    def accept(self) -> bool:
        self.close()
        return True

    def reject(self) -> bool:
        self.close()
        return True

    def getStandardButtons(self) -> Any:
        return QtGui.QDialogButtonBox.Ok | QtGui.QDialogButtonBox.Cancel

    def slotDeletedDocument(self, document: FreeCAD.Document) -> None:
        if document is self.document:
            self.close()

    def _scroll_to_message(self) -> None:
        # PySide2 would take the form for deleted once the result of its `parentWidget` is dropped.
        for area in FreeCADGui.getMainWindow().findChildren(QtGui.QScrollArea):
            if area.isAncestorOf(self.message):
                area.ensureWidgetVisible(self.message)

    def _follow_new_boxes(self) -> None:
        for box in self.form.findChildren(NumberBox):
            if box not in self._followed:
                self._followed.append(box)
                box.typed.connect(self._key_typed)
                box.editingFinished.connect(self._field_left)

    def _key_typed(self) -> None:
        self._typing.start(_END_OF_TYPING)
        if self.previewer.is_pending:  # also a key that changes no value, such as "."
            self.previewer.soon()

    def _field_left(self) -> None:
        # Not at once: a message would move the button that is just being clicked.
        if Panel.current is self:
            self._typing.start(QtGui.QApplication.doubleClickInterval())

    def _faulty_box(self) -> NumberBox | None:
        """The first field in use whose text is no value. Folding it away does not excuse it."""
        bodies = [group.body for group in self.form.findChildren(Group)]
        for box in self.form.findChildren(NumberBox):
            home = next((body for body in bodies if body.isAncestorOf(box)), self.form)
            if box.fault is not None and box.isEnabled() and box.isVisibleTo(home):
                return box
        return None

    def _show_message(self) -> None:
        error, warnings = self._said
        faulty, typed = self._faulty_box(), field_being_typed(self.form)
        may_go_on = self._typing.isActive() or getattr(typed, "is_half_typed", False)
        if typed is not None and may_go_on and (error or faulty is not None):
            self._show_lines([], _ERROR_STYLE)
        elif faulty is not None:
            label = labels_of(self.form).get(faulty.objectName())
            self._show_lines([": ".join(filter(None, (label, faulty.fault)))], _ERROR_STYLE)
        elif error:
            self._show_lines([self.in_user_terms(str(error))], _ERROR_STYLE)
        else:
            self._show_lines([self.in_user_terms(line) for line in warnings], _WARNING_STYLE)

    def _show_lines(self, lines: Sequence[str], style: str) -> None:
        self.message.setText("\n".join(line[:1].upper() + line[1:] for line in lines))
        self.message.setStyleSheet(style)
        self.message.setVisible(bool(lines))


def _has_dialog_of_its_own(document: FreeCAD.Document) -> bool:
    """Up to 1.1, all documents share one task panel."""
    try:
        return bool(FreeCADGui.Control.activeDialog(FreeCADGui.getDocument(document.Name)))
    except TypeError:
        return False


class _Dialog:
    """The panel as FreeCAD sees it, so that no subclass can miss the checks before its buttons."""

    def __init__(self, panel: Panel) -> None:
        self._panel = panel

    def __getattr__(self, name: str) -> Any:
        return getattr(self._panel, name)

    def accept(self) -> bool:
        try:
            return self._panel.confirm()
        except Exception:
            # FreeCAD would take the form away, and leave its unchecked preview in the document.
            sys.excepthook(*sys.exc_info())
            return Panel.current is not self._panel

    def reject(self) -> bool:
        return not self._panel.previewer.is_running and self._panel.reject()
