"""The table of a frame's corners, linked both ways to the selection in the 3D view."""

from collections.abc import Callable
from typing import Any, NamedTuple

import FreeCADGui
import numpy as np
from PySide import QtCore, QtGui

from .._translation import translate
from ..features.base.argument_types import DocumentObject
from ..features.base.context import Context
from ..features.base.corner_names import GONE, NamedFrame
from ..features.base.properties import as_length
from ..features.base.sources import container_placement
from ..geometry.core.errors import ContourError, format_place
from ..geometry.outlines.rounding.radii import KEYWORDS
from ..shapes.planes import moved
from .picks import Pick
from .units import field_text, length_unit, quantity_text, read_number

NAME, ENTRY, RESULT = range(3)


class _Row(NamedTuple):
    """`frame` is None for an entry whose corner is gone."""

    names: list[str]
    frame: NamedFrame | None = None
    vertex: int = 0


class CornerTable(QtGui.QTableWidget):
    """`on_edit` gets the `Corners` keys that some rows may have, and their new text."""

    def __init__(
        self, obj: DocumentObject, on_edit: Callable[[list[list[str]], str], None]
    ) -> None:
        super().__init__(0, 3)
        self._obj, self._on_edit = obj, on_edit
        self._rows: list[_Row] = []
        self._syncing = False
        self.setHorizontalHeaderLabels(
            [
                translate("Contour", "Corner"),
                translate("Contour", "Own radius"),
                translate("Contour", "Result"),
            ]
        )
        self.horizontalHeader().setSectionResizeMode(QtGui.QHeaderView.Stretch)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)
        self.setSelectionBehavior(QtGui.QAbstractItemView.SelectRows)
        self.setMinimumHeight(190)
        self.setItemDelegateForColumn(ENTRY, _RadiusDelegate(self))
        self.itemChanged.connect(self._edited)
        self.itemSelectionChanged.connect(self._select_in_view)

    def load(self) -> None:
        """Read the corners from the source."""
        try:
            frames = self._obj.Proxy.frames(self._obj, Context(self._obj))
        except ContourError:
            frames = []
        self._rows = [_Row(f.names(vertex), f, vertex) for f in frames for vertex in f.corners]
        listed = {name for row in self._rows for name in row.names}
        self._rows += [_Row([key]) for key in self._obj.Corners if key not in listed]
        self._syncing = True
        self.setRowCount(len(self._rows))
        for index, row in enumerate(self._rows):
            items = [QtGui.QTableWidgetItem(text) for text in (*row.names[:1], "", "")]
            for column, item in enumerate(items):
                if column != ENTRY:
                    item.setFlags(QtCore.Qt.ItemIsEnabled | QtCore.Qt.ItemIsSelectable)
                self.setItem(index, column, item)
            place = row.frame and format_place(row.frame.points[row.vertex])
            items[NAME].setToolTip(place or row.names[0].removeprefix(GONE))
        self._syncing = False

    def refresh(self) -> None:
        entries = self._obj.Corners
        radii = [] if "Invalid" in self._obj.State else self._obj.Radii
        self._syncing = True
        for index, row in enumerate(self._rows):
            entry = next((entries[name] for name in row.names if name in entries), "")
            if not (self._is_editing() and index == self.currentRow()):
                self.item(index, ENTRY).setText(_in_user_units(entry))
            result = radii[index] if index < len(radii) else None
            self.item(index, RESULT).setText("" if result is None else quantity_text(result))
        self._syncing = False

    def show_pick(self, pick: Pick) -> None:
        """Select the row of a picked vertex, or of the corner nearest to a pick on an edge."""
        name, element, point = pick
        sources = {source.Name for source, _ in self._obj.Base}
        rows = [row for row in self._rows if row.frame is not None]
        if self._syncing or not element or not rows or name not in {*sources, self._obj.Name}:
            return
        named = [i for i, row in enumerate(rows) if {element, f"{name}.{element}"} & {*row.names}]
        if not (name in sources and named):
            corners = np.array([row.frame.points[row.vertex] for row in rows if row.frame])
            corners = moved(corners, container_placement(self._obj))
            named = [int(np.linalg.norm(corners - point, axis=1).argmin())]
        self._syncing = True
        self.setCurrentCell(named[0], ENTRY)
        self._syncing = False

    def event(self, event: Any) -> bool:
        """FreeCAD has digits and letters as shortcuts, which would turn the view."""
        if event.type() == QtCore.QEvent.ShortcutOverride and (_types(event) or _erases(event)):
            event.accept()
            return True
        return bool(super().event(event))

    def keyPressEvent(self, event: Any) -> None:
        """Typing anywhere in a row edits its radius."""
        if self.currentRow() >= 0 and (_types(event) or _erases(event)):
            cell = self.model().index(self.currentRow(), ENTRY)
            self.selectionModel().setCurrentIndex(cell, QtCore.QItemSelectionModel.NoUpdate)
            if _erases(event):
                self.item(cell.row(), ENTRY).setText("")
                return
        super().keyPressEvent(event)

    def _is_editing(self) -> bool:
        return bool(self.state() == QtGui.QAbstractItemView.EditingState)

    def _selected(self) -> list[_Row]:
        return [self._rows[index.row()] for index in self.selectionModel().selectedRows()]

    def _select_in_view(self) -> None:
        if self._syncing:
            return
        self._syncing = True
        FreeCADGui.Selection.clearSelection()
        for row in self._selected():
            if row.frame is not None:
                name, _, element = row.names[0].rstrip("'").rpartition(".")
                source = self._obj.Document.getObject(name or row.frame.drawing.sources[0].name)
                FreeCADGui.Selection.addSelection(source, element)
        self._syncing = False

    def _edited(self, item: QtGui.QTableWidgetItem) -> None:
        if not self._syncing:
            row, selected = self._rows[item.row()], self._selected()
            rows = selected if any(one is row for one in selected) else [row]
            self._on_edit([one.names for one in rows], _as_entry(item.text().strip()))


class _RadiusDelegate(QtGui.QStyledItemDelegate):
    def createEditor(self, parent: QtGui.QWidget, option: Any, index: Any) -> QtGui.QWidget:
        editor = QtGui.QComboBox(parent)
        editor.setEditable(True)
        editor.addItems(["", "0", *KEYWORDS])
        return editor

    def setEditorData(self, editor: QtGui.QComboBox, index: Any) -> None:
        editor.setEditText(index.data())
        editor.lineEdit().selectAll()


def _types(key: Any) -> bool:
    is_command = key.modifiers() & (QtCore.Qt.ControlModifier | QtCore.Qt.AltModifier)
    return bool(key.text().strip() and key.text().isprintable() and not is_command)


def _erases(key: Any) -> bool:
    return key.key() in (QtCore.Qt.Key_Delete, QtCore.Qt.Key_Backspace)


def _in_user_units(entry: str) -> str:
    try:
        return field_text(as_length(entry, "radius"), length_unit())
    except ContourError:
        return entry


def _as_entry(text: str) -> str:
    """A bare number is meant in the user's unit system, and may have a decimal comma.

    A keyword may be typed as the panel's own list spells it: "Join back".
    """
    keyword = "_".join(text.lower().split())
    if keyword in KEYWORDS:
        return keyword
    radius = read_number(text, length_unit())
    return text if radius is None else f"{radius!r} mm"
