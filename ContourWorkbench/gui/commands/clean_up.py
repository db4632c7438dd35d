"""The Clean Up command."""

from PySide import QtCore, QtGui

from ..._translation import QT_TRANSLATE_NOOP, translate
from ...features.base.sources import Links, container_placement
from ...features.cleaned import COUNTS, flaws_of
from ...geometry.core.errors import Flaw, format_number, format_place
from ..calls import Call
from ..command import DRAWINGS, FeatureCommand
from ..feature_panel import FeaturePanel
from ..flaw_marks import COLOURS, FlawMarks
from ..overlay import swatch

_MOST_LISTED = 200  # of each kind
_HEADINGS = {
    "Gaps": QT_TRANSLATE_NOOP("Contour", "Gaps closed: {}"),
    "Doubles": QT_TRANSLATE_NOOP("Contour", "Doubles removed: {}"),
    "Specks": QT_TRANSLATE_NOOP("Contour", "Specks removed: {}"),
    "Crossings": QT_TRANSLATE_NOOP("Contour", "Crossings: {}"),
    "OpenEnds": QT_TRANSLATE_NOOP("Contour", "Open ends: {}"),
}
_OPEN_UP_TO = 8  # a longer list starts folded


class CleanUpPanel(FeaturePanel):
    """Counts and lists the flaws, marks them in the 3D view, and zooms to the chosen one."""

    FIELDS = ("Gap", "Flatten", "DropOpen", "Smallest")
    FORGOTTEN = ("DropOpen", "Smallest")

    def build(self) -> None:
        super().build()
        self.marks = FlawMarks(self.document)
        self.cleanup.callback(self.marks.remove)
        self.list = QtGui.QTreeWidget()
        self.list.setHeaderHidden(True)
        self.list.setMinimumHeight(200)
        self.list.setToolTip(translate("Contour", "Choose one to zoom to it in the 3D view"))
        self.list.currentItemChanged.connect(self._zoom_to)
        self.list.itemClicked.connect(self._zoom_to)
        self.column.addWidget(self.list)

    def refresh(self) -> None:
        super().refresh()
        flaws = flaws_of(self.obj)
        self.marks.show(flaws, container_placement(self.obj))
        self.list.clear()
        for kind, name in COUNTS.items():
            own = [index for index, flaw in enumerate(flaws) if flaw.kind == kind]
            own.sort(key=lambda index: -round(flaws[index].size, 6))
            text = translate("Contour", _HEADINGS[name]).format(len(own))
            heading = QtGui.QTreeWidgetItem(self.list, [text])
            heading.setData(0, QtCore.Qt.DecorationRole, swatch(COLOURS[kind]))
            for index in own[:_MOST_LISTED]:
                row = QtGui.QTreeWidgetItem(heading, [self.in_user_terms(_described(flaws[index]))])
                row.setData(0, QtCore.Qt.UserRole, index)
            if len(own) > _MOST_LISTED:
                rest = translate("Contour", "and {} more").format(len(own) - _MOST_LISTED)
                QtGui.QTreeWidgetItem(heading, [rest])
            heading.setExpanded(len(own) <= _OPEN_UP_TO)

    def _zoom_to(self, row: QtGui.QTreeWidgetItem | None, _: object) -> None:
        index = None if row is None else row.data(0, QtCore.Qt.UserRole)
        if index is not None and index < len(self.marks.flaws):
            self.marks.zoom_to(index)


def _described(flaw: Flaw) -> str:
    size = f"  {format_number(flaw.size)} mm" if flaw.size else ""
    return format_place(flaw.place) + size


class CleanUp(FeatureCommand):
    NAME = "Contour_CleanUp"
    TOOLBAR, ORDER = DRAWINGS, 2
    TITLE = QT_TRANSLATE_NOOP("Contour_CleanUp", "Clean Up")
    TOOLTIP = QT_TRANSLATE_NOOP(
        "Contour_CleanUp",
        "Closes gaps, removes doubled edges and specks, and marks what is wrong with a drawing.\n"
        "Select an imported drawing, its layers or group, or some of its edges.",
    )
    PANEL = CleanUpPanel

    def call(self, selection: Links) -> Call:
        return Call("make_cleaned", self.drawings(selection))
