"""The base class of every task panel."""

from collections.abc import Sequence
from contextlib import ExitStack
from typing import Any

import FreeCAD
import FreeCADGui
from PySide import QtGui

from .fields import text_label
from .resources import icon

# Legible on light and dark themes alike.
_ERROR_STYLE = "background: #ffd9d9; color: #7a0000; padding: 6px"
_WARNING_STYLE = "background: #fff3c4; color: #5c4400; padding: 6px"


class Panel:
    """A form of `rows` with a message below it. Large widgets go below that, in the `column`.

    Whatever must be undone when the panel closes, in any way, goes on the `cleanup` stack.
    """

    current: "Panel | None" = None
    """The panel that is open."""

    def __init__(self, document: FreeCAD.Document, title: str, icon_name: str) -> None:
        self.document = document
        self.cleanup = ExitStack()
        self.form = QtGui.QWidget()
        self.form.setWindowTitle(title)
        self.form.setWindowIcon(FreeCADGui.getIcon(icon(icon_name)))
        self.rows, self.message = QtGui.QFormLayout(), text_label()
        self.rows.setFieldGrowthPolicy(QtGui.QFormLayout.AllNonFixedFieldsGrow)
        self.column = QtGui.QVBoxLayout(self.form)
        self.column.addLayout(self.rows)
        self.column.addWidget(self.message)
        self.message.hide()

    def start(self) -> None:
        """Show the panel. (FreeCAD itself would call a method named `open`.)"""
        Panel.current = self
        FreeCAD.addDocumentObserver(self)
        self.cleanup.callback(FreeCAD.removeDocumentObserver, self)
        FreeCADGui.Control.showDialog(self)

    def close(self) -> None:
        if Panel.current is self:
            Panel.current = None
            self.cleanup.close()
            FreeCADGui.Control.closeDialog()

    def say(self, error: object = None, warnings: Sequence[str] = ()) -> None:
        """Show the error if there is one, or else the warnings, or else nothing."""
        lines = [str(error)] if error else warnings
        self.message.setText("\n".join(line[:1].upper() + line[1:] for line in lines))
        self.message.setStyleSheet(_ERROR_STYLE if error else _WARNING_STYLE)
        self.message.setVisible(bool(lines))

    def refuse(self) -> bool:
        """For an `accept` that keeps the panel open: scroll to the message that says why."""
        # PySide2 would take the form for deleted once the result of its `parentWidget` is dropped.
        for area in FreeCADGui.getMainWindow().findChildren(QtGui.QScrollArea):
            if area.isAncestorOf(self.message):
                area.ensureWidgetVisible(self.message)
        return False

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
