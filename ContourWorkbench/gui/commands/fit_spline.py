"""The Fit Spline command."""

import Part

from ..._translation import QT_TRANSLATE_NOOP, translate
from ...features.base.sources import Links
from .. import preferences
from ..calls import Call
from ..command import CURVES
from ..editing.panels import PointsCommand, PointsPanel


class FitSplinePanel(PointsPanel):
    def build(self) -> None:
        super().build()
        self.fields["Poles"].widget.setSpecialValueText(translate("Contour", "0 (fewest)"))

    def refresh(self) -> None:
        super().refresh()
        has_edges = any(Part.getShape(source).countElement("Edge") for source, _ in self.obj.Base)
        self.show_field("Follow", has_edges)


class FitSpline(PointsCommand):
    NAME = "Contour_FitSpline"
    TOOLBAR, ORDER = CURVES, 3
    TITLE = QT_TRANSLATE_NOOP("Contour_FitSpline", "Fit Spline")
    TOOLTIP = QT_TRANSLATE_NOOP(
        "Contour_FitSpline",
        "Fits a B-spline with few poles to points or to curves.\n"
        "Select a wire, a point cloud or points in their order; or nothing, to click them.",
    )
    PANEL = FitSplinePanel

    def call(self, selection: Links) -> Call:
        return Call("make_spline_fit", self.points(selection), preferences.tolerance())
