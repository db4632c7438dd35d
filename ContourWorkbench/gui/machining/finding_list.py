"""The findings of the check as a list, with a box to accept each kind of fault."""

from collections.abc import Callable

import FreeCAD
from PySide import QtCore, QtGui

from ..._translation import translate
from ...cam.review import Review
from ...geometry.core.errors import Flaw
from ...geometry.programs.findings import KINDS, Finding
from ..flaw_marks import FlawMarks
from ..overlay import swatch

COLOURS = {"fault": (0.9, 0.1, 0.1), "warning": (0.95, 0.6, 0.0)}
_TALLEST_LIST = 170  # pixels
_LIST_MARGIN = 10


class FindingList(QtGui.QWidget):
    """Findings with a place are marked in the 3D view, and a click on one zooms to it.

    Put `marks.remove` on the panel's `cleanup`.
    """

    chosen = QtCore.Signal(object)
    """The point of the finding that was clicked, or None."""
    acceptance_changed = QtCore.Signal()

    def __init__(self, document: FreeCAD.Document) -> None:
        super().__init__()
        self.marks = FlawMarks(document, COLOURS)
        self.findings: list[Finding] = []
        self.boxes: dict[str, QtGui.QCheckBox] = {}
        self.list = QtGui.QListWidget()
        self.list.setObjectName("findings")
        self.list.setWordWrap(True)
        self.list.setTextElideMode(QtCore.Qt.ElideNone)
        self.list.setResizeMode(QtGui.QListView.Adjust)
        self.list.setVerticalScrollMode(QtGui.QAbstractItemView.ScrollPerPixel)
        self.list.setHorizontalScrollBarPolicy(QtCore.Qt.ScrollBarAlwaysOff)
        # With wrapped text, a bar that comes and goes by itself can crash Qt's layout.
        self.list.setVerticalScrollBarPolicy(QtCore.Qt.ScrollBarAlwaysOff)
        self.list.currentRowChanged.connect(lambda row: self._go_to(row))
        self.list.itemClicked.connect(lambda _: self._go_to(self.list.currentRow()))
        column = QtGui.QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.addWidget(self.list)
        for kind, meaning in KINDS.items():
            box = QtGui.QCheckBox(translate("Contour", "Accept “{}” faults this time").format(kind))
            box.setObjectName(f"accept_{kind}")
            box.setToolTip(meaning)
            box.toggled.connect(lambda _: self.acceptance_changed.emit())
            column.addWidget(box)
            self.boxes[kind] = box
        self.hide()

    @property
    def accepted(self) -> set[str]:
        return {kind for kind, box in self.boxes.items() if box.isChecked()}

    def display(self, reviewed: Review, in_user_terms: Callable[[str], str]) -> None:
        """A kind stays accepted only while it has no fault that the user has not seen."""
        seen = {one.message for one in self.findings if one.is_fault}
        self.findings = reviewed.findings
        for kind, box in self.boxes.items():
            faults = {one.message for one in self.findings if one.is_fault and one.kind == kind}
            can_accept = bool(faults and reviewed.sections)
            box.setVisible(can_accept)
            box.setChecked(box.isChecked() and can_accept and faults <= seen)
        self.list.clear()
        titles = {
            "fault": translate("Contour", "Fault"),
            "warning": translate("Contour", "Warning"),
        }
        for one in self.findings:
            text = f"{titles[_gravity(one)]} ({one.kind}): {in_user_terms(one.message)}"
            icon = QtGui.QIcon(swatch(COLOURS[_gravity(one)]))
            self.list.addItem(QtGui.QListWidgetItem(icon, text))
        self.marks.show(
            [Flaw(_gravity(one), one.point, 0) for one in self.findings if one.point is not None]
        )
        self.setVisible(bool(self.findings))
        self._fit_list()

    def resizeEvent(self, _: QtGui.QResizeEvent) -> None:
        self._fit_list()

    def _fit_list(self) -> None:
        """No taller than its text, so that the picture stays in sight."""
        self.list.doItemsLayout()
        last = self.list.item(self.list.count() - 1)
        if last is not None:
            bottom = self.list.visualItemRect(last).bottom() + self.list.verticalScrollBar().value()
            self.list.setFixedHeight(min(bottom + _LIST_MARGIN, _TALLEST_LIST))
            fits = bottom + _LIST_MARGIN <= _TALLEST_LIST
            policy = QtCore.Qt.ScrollBarAlwaysOff if fits else QtCore.Qt.ScrollBarAlwaysOn
            self.list.setVerticalScrollBarPolicy(policy)

    def _go_to(self, row: int) -> None:
        point = self.findings[row].point if 0 <= row < len(self.findings) else None
        if point is not None:
            self.marks.zoom_to(sum(one.point is not None for one in self.findings[:row]))
        self.chosen.emit(point)


def _gravity(finding: Finding) -> str:
    return "fault" if finding.is_fault else "warning"
