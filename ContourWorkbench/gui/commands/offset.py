"""The Offset command."""

from ..._translation import QT_TRANSLATE_NOOP
from ...features.base.sources import Links
from ..calls import Call
from ..command import OUTLINES, FeatureCommand
from ..feature_panel import FeaturePanel
from ..view_provider import ViewProvider


class OffsetPanel(FeaturePanel):
    def refresh(self) -> None:
        super().refresh()
        self.show_field("MitreLimit", self.obj.Join == "sharp")
        self.show_field("Unite", not self.obj.BothSides)


class OffsetView(ViewProvider):
    REPLACES_SOURCES = False


class Offset(FeatureCommand):
    NAME = "Contour_Offset"
    TOOLBAR, ORDER = OUTLINES, 4
    TITLE = QT_TRANSLATE_NOOP("Contour_Offset", "Offset")
    TOOLTIP = QT_TRANSLATE_NOOP(
        "Contour_Offset",
        "Grows or shrinks outlines by an exact distance, in lines and arcs.\n"
        "Select a flat sketch, wire, text or face, or some of its edges.",
    )
    PANEL = OffsetPanel
    VIEW_PROVIDER = OffsetView

    def call(self, selection: Links) -> Call:
        return Call("make_offset", self.drawings(selection), 1.0)
