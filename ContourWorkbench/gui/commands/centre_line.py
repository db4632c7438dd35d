"""The Centre Line command."""

from ..._translation import QT_TRANSLATE_NOOP
from ...features.base.sources import Links
from ..calls import Call
from ..command import DRAWINGS, FeatureCommand


class CentreLine(FeatureCommand):
    NAME = "Contour_CentreLine"
    TOOLBAR, ORDER = DRAWINGS, 5
    TITLE = QT_TRANSLATE_NOOP("Contour_CentreLine", "Centre Line")
    TOOLTIP = QT_TRANSLATE_NOOP(
        "Contour_CentreLine",
        "Replaces closed outlines by single strokes along their middles, for engraving.\n"
        "Select lettering, or any flat drawing of closed outlines.",
    )

    def call(self, selection: Links) -> Call:
        return Call("make_centre_line", self.drawings(selection))
