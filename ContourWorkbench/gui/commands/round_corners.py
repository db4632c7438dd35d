"""The Round Corners command."""

from typing import Any, ClassVar

from ..._translation import QT_TRANSLATE_NOOP
from ...features.base.sources import Links
from ..calls import Call
from ..command import OUTLINES, FeatureCommand
from ..corner_panel import CornerPanel
from ..editing.panels import ToolPanel
from ..editing.radius_handles import RadiusHandles


class RoundCornersPanel(CornerPanel, ToolPanel):
    TOOL = RadiusHandles
    GROUPS: ClassVar = {
        QT_TRANSLATE_NOOP("Contour", "More"): (
            *("PastJoints", "Reframe", "RemoveStraights", "Tolerance", "Deviation"),
        )
    }
    FIELDS = (
        *CornerPanel.FIELDS,
        *("Only", "PastJoints", "Reframe", "RemoveStraights", "Tolerance", "Deviation"),
    )

    def change(self, name: str, value: Any) -> None:
        super().change(name, value)
        if name == "Reframe":
            self.table.load()


class RoundCorners(FeatureCommand):
    NAME = "Contour_RoundCorners"
    TOOLBAR, ORDER = OUTLINES, 1
    TITLE = QT_TRANSLATE_NOOP("Contour_RoundCorners", "Round Corners")
    TOOLTIP = QT_TRANSLATE_NOOP(
        "Contour_RoundCorners",
        "Rounds corners by fair share or by given radii.\n"
        "Select a flat sketch, wire or face, a polyline in space, or some of their edges.",
    )
    PANEL = RoundCornersPanel

    def call(self, selection: Links) -> Call:
        return Call("make_rounded", self.drawings(selection))
