"""The Intersections command."""

from PySide import QtCore, QtGui

from ..._translation import QT_TRANSLATE_NOOP, translate
from ...features.base.sources import Links
from ..calls import Call
from ..command import INSPECT, FeatureCommand
from ..feature_panel import FeaturePanel
from ..intersections_view import COLOURS, IntersectionsView
from ..overlay import swatch


class IntersectionsPanel(FeaturePanel):
    """Lists the intersections. The current one is named in the 3D view."""

    def build(self) -> None:
        super().build()
        self.list = QtGui.QListWidget()
        self.list.setWordWrap(True)
        self.list.setHorizontalScrollBarPolicy(QtCore.Qt.ScrollBarAlwaysOff)
        self.list.setToolTip(translate("Contour", "Choose one to find it in the 3D view"))
        self.list.currentRowChanged.connect(self.obj.ViewObject.Proxy.point_out)
        self.column.addWidget(self.list)
        self.cleanup.callback(self.obj.ViewObject.Proxy.point_out, -1)

    def refresh(self) -> None:
        super().refresh()
        self.list.clear()
        self.list.addItems(self.obj.Found or [translate("Contour", "No intersections")])
        swatches = {kind: swatch(colour) for kind, colour in COLOURS.items()}
        for row, kind in enumerate(self.obj.MarkKinds[: len(self.obj.Found)]):
            self.list.item(row).setData(QtCore.Qt.DecorationRole, swatches[kind])


class Intersections(FeatureCommand):
    NAME = "Contour_Intersections"
    TOOLBAR, ORDER = INSPECT, 2
    TITLE = QT_TRANSLATE_NOOP("Contour_Intersections", "Intersections")
    TOOLTIP = QT_TRANSLATE_NOOP(
        "Contour_Intersections",
        "Marks and lists crossings, touches, cusps and overlaps; splits wires or removes loops.\n"
        "Select a drawing to search it against itself, or two objects to search between them.",
    )
    PANEL = IntersectionsPanel
    VIEW_PROVIDER = IntersectionsView

    def call(self, selection: Links) -> Call:
        drawings = self.drawings(selection)
        if len(drawings) == 2:
            return Call("make_intersections", drawings[:1], drawings[1:])
        return Call("make_intersections", drawings)
