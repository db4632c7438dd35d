"""The field for the path of a file, with a button to browse for it."""

from collections.abc import Callable
from pathlib import Path

import FreeCAD
import FreeCADGui
from PySide import QtGui

from .._translation import translate


class FileField(QtGui.QWidget):
    """`kinds` is a filter as Qt's file dialog takes it. The `line` is named "path"."""

    def __init__(self, kinds: str, on_edit: Callable[[], None], *, saves: bool) -> None:
        super().__init__()
        self._kinds = kinds
        self._saves = saves
        self.folder = ""
        """Where browsing starts while there is no path."""
        self.browsed = ""
        """The last path from the dialog, which itself asks before a file is replaced."""
        self.line = QtGui.QLineEdit()
        self.line.setObjectName("path")
        self.line.textChanged.connect(lambda _: on_edit())
        button = QtGui.QToolButton()
        button.setText("…")
        button.setToolTip(translate("Contour", "Choose a file…"))
        button.clicked.connect(lambda: self.browse())
        row = QtGui.QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        row.addWidget(self.line)
        row.addWidget(button)

    @property
    def path(self) -> str:
        """Without the quotes that Windows puts around a copied path."""
        return self.line.text().strip().strip('"')

    def browse(self) -> None:
        dialog = QtGui.QFileDialog
        ask = dialog.getSaveFileName if self._saves else dialog.getOpenFileName
        title = translate("Contour", "Choose a file…")
        name, _ = ask(FreeCADGui.getMainWindow(), title, self.path or self.folder, self._kinds)
        if name:
            self.browsed = name
            self.line.setText(name)


def folder_of(document: FreeCAD.Document) -> Path:
    """Where the document is saved, or else the user's home."""
    return Path(document.FileName).parent if document.FileName else Path.home()
