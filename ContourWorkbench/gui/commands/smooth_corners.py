"""The Smooth Corners command."""

from ..._translation import QT_TRANSLATE_NOOP
from ...features.base.sources import Links
from ..calls import Call
from ..command import CURVES, FeatureCommand
from ..corner_panel import CornerPanel


class SmoothCornersPanel(CornerPanel):
    FIELDS = (
        *CornerPanel.FIELDS,
        *(
            "Blend",
            "Transition",
            "Tolerance",
            "PeakCurvature",
            "SmallestRadius",
            "RoundingDeviation",
        ),
    )


class SmoothCorners(FeatureCommand):
    NAME = "Contour_SmoothCorners"
    TOOLBAR, ORDER = CURVES, 2
    TITLE = QT_TRANSLATE_NOOP("Contour_SmoothCorners", "Smooth Corners")
    TOOLTIP = QT_TRANSLATE_NOOP(
        "Contour_SmoothCorners",
        "Rounds corners with arcs that blend into the lines without a jump in curvature.\n"
        "Select lines and arcs, flat or in space, or some of their edges.",
    )
    PANEL = SmoothCornersPanel

    def call(self, selection: Links) -> Call:
        return Call("make_smooth_corners", self.drawings(selection))
