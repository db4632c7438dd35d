"""The Combine command."""

from PySide import QtGui

from ..._translation import QT_TRANSLATE_NOOP, translate
from ...features.base.argument_types import DocumentObject
from ...features.base.documents import failure_of
from ...features.base.sources import Links
from ..calls import Call
from ..command import OUTLINES, FeatureCommand
from ..feature_panel import FeaturePanel
from ..fields import text_label


class CombinePanel(FeaturePanel):
    FORGOTTEN = ("Operation",)

    def build(self) -> None:
        # The result runs along its sources, which would hide it.
        self._shown = [source for source, _ in self.obj.Proxy.links(self.obj) if source.Visibility]
        self.cleanup.callback(self._show_sources, True)
        self._names = {name: text_label() for name in ("Base", "Second")}
        if self.obj.Second:
            swap = QtGui.QPushButton(translate("Contour", "Swap"))
            swap.setObjectName("Swap")
            swap.clicked.connect(lambda: self._swap())
            self.rows.addRow(translate("Contour", "First"), self._names["Base"])
            self.rows.addRow(translate("Contour", "Second"), self._names["Second"])
            self.rows.addRow("", swap)
        super().build()

    def refresh(self) -> None:
        super().refresh()
        self._show_sources(failure_of(self.obj) is not None)
        for name, label in self._names.items():
            label.setText(", ".join(source.Label for source, _ in getattr(self.obj, name)))

    def slotDeletedObject(self, obj: DocumentObject) -> None:
        self._shown = [source for source in self._shown if source is not obj]
        super().slotDeletedObject(obj)

    def _show_sources(self, visible: bool) -> None:
        for source in self._shown:
            source.ViewObject.Visibility = visible

    def _swap(self) -> None:
        first = self.obj.Base
        self.change("Base", self.obj.Second)
        self.change("Second", first)


class Combine(FeatureCommand):
    NAME = "Contour_Combine"
    TOOLBAR, ORDER = OUTLINES, 5
    TITLE = QT_TRANSLATE_NOOP("Contour_Combine", "Combine")
    TOOLTIP = QT_TRANSLATE_NOOP(
        "Contour_Combine",
        "Unites, subtracts or intersects closed outlines, in exact lines and arcs.\n"
        "Select the first drawing and then the others, or one whose outlines overlap.",
    )
    PANEL = CombinePanel

    def call(self, selection: Links) -> Call:
        first, *others = self.drawings(selection)
        return Call("make_combined", [first], others or None)
