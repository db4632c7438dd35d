"""The Blended Curve command."""

from ..._translation import QT_TRANSLATE_NOOP
from ...features.base.sources import Links
from ..calls import Call
from ..command import CURVES
from ..editing.panels import PointsCommand, PointsPanel


class BlendedCurvePanel(PointsPanel):
    def refresh(self) -> None:
        super().refresh()
        self.show_field("Ends", not self.obj.Closed)
        for name in ("StartTangent", "EndTangent"):  # one that is set must be there to be cleared
            self.show_field(name, not self.obj.Closed or getattr(self.obj, name).Length > 0)


class BlendedCurve(PointsCommand):
    NAME = "Contour_BlendedCurve"
    TOOLBAR, ORDER = CURVES, 1
    TITLE = QT_TRANSLATE_NOOP("Contour_BlendedCurve", "Blended Curve")
    TOOLTIP = QT_TRANSLATE_NOOP(
        "Contour_BlendedCurve",
        "Draws a curve of continuous curvature through points, keeping lines and circles exact.\n"
        "Select a polyline, points, or vertices in their order; or nothing, to click them.",
    )
    PANEL = BlendedCurvePanel

    def call(self, selection: Links) -> Call:
        return Call("make_blended_curve", self.points(selection))
