"""The Fair command."""

import Part

from ..._translation import QT_TRANSLATE_NOOP
from ...features.base.sources import Links
from .. import preferences
from ..calls import Call
from ..command import CURVES, FeatureCommand
from ..feature_panel import FeaturePanel


class FairPanel(FeaturePanel):
    def refresh(self) -> None:
        super().refresh()
        has_faces = any(Part.getShape(source).countElement("Face") for source, _ in self.obj.Base)
        self.show_field("KeepBoundary", has_faces)


class Fair(FeatureCommand):
    NAME = "Contour_Fair"
    TOOLBAR, ORDER = CURVES, 4
    TITLE = QT_TRANSLATE_NOOP("Contour_Fair", "Fair")
    TOOLTIP = QT_TRANSLATE_NOOP(
        "Contour_Fair",
        "Smooths out ripples and stray inflections, within a tolerance.\n"
        "Select a B-spline, a wire or sketch with splines, or a B-spline face.",
    )
    PANEL = FairPanel

    def call(self, selection: Links) -> Call:
        return Call("make_faired", self.drawings(selection), preferences.tolerance())
