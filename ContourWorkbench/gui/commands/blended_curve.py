"""The Blended Curve command."""

from ..._translation import QT_TRANSLATE_NOOP
from ...features.sources import Links
from ..calls import Call
from ..command import CURVES, FeatureCommand
from ..feature_panel import FeaturePanel


class BlendedCurvePanel(FeaturePanel):
    def refresh(self) -> None:
        super().refresh()
        self.show_field("Ends", not self.obj.Closed)
        for name in ("StartTangent", "EndTangent"):  # one that is set must be there to be cleared
            self.show_field(name, not self.obj.Closed or getattr(self.obj, name).Length > 0)


class BlendedCurve(FeatureCommand):
    NAME = "Contour_BlendedCurve"
    TOOLBAR, ORDER = CURVES, 1
    TITLE = QT_TRANSLATE_NOOP("Contour_BlendedCurve", "Blended Curve")
    TOOLTIP = QT_TRANSLATE_NOOP(
        "Contour_BlendedCurve",
        "Draws a curve of continuous curvature through points, keeping lines and circles exact.\n"
        "Select a polyline, a set of points, or vertices in their order.",
    )
    PANEL = BlendedCurvePanel

    def call(self, selection: Links) -> Call:
        single = len(selection) == 1
        return Call(
            "make_blended_curve", self.drawings(selection) if single else self.required(selection)
        )
