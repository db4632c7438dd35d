"""The Fit Spline command."""

from ..._translation import QT_TRANSLATE_NOOP
from ...features.sources import Links
from .. import preferences
from ..calls import Call
from ..command import CURVES, FeatureCommand
from ..feature_panel import FeaturePanel


class FitSplinePanel(FeaturePanel):
    def refresh(self) -> None:
        super().refresh()
        self.show_field("Follow", bool(self.obj.Base))


class FitSpline(FeatureCommand):
    NAME = "Contour_FitSpline"
    TOOLBAR, ORDER = CURVES, 3
    TITLE = QT_TRANSLATE_NOOP("Contour_FitSpline", "Fit Spline")
    TOOLTIP = QT_TRANSLATE_NOOP(
        "Contour_FitSpline",
        "Fits a B-spline with few poles to points or to curves.\n"
        "Select a polyline, a sketch, a point cloud, or several points in their order.",
    )
    PANEL = FitSplinePanel

    def call(self, selection: Links) -> Call:
        picks_points = all(name.startswith("Vertex") for _, names in selection for name in names)
        points = selection if picks_points and len(selection) > 1 else self.drawings(selection)
        return Call("make_spline_fit", points, preferences.tolerance())
