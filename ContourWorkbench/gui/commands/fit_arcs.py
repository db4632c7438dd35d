"""The Fit Arcs command."""

import numpy as np
import Part
from FreeCAD import Placement
from pivy import coin

from ..._translation import QT_TRANSLATE_NOOP
from ...features.base.sources import Links
from ...geometry.core.arrays import Floats
from ...geometry.core.tolerances import TANGENT_ANGLE
from ...shapes.planes import Plane
from ...shapes.read.drawing import Drawing
from .. import preferences
from ..calls import Call
from ..command import OUTLINES, FeatureCommand
from ..feature_panel import FeaturePanel
from ..overlay import group, markers, node

_SMOOTH_COLOUR = (0.2, 0.9, 1.0)
_SHARP_COLOUR = (0.9, 0.1, 0.1)


class FitArcsPanel(FeaturePanel):
    """While it is open, dots mark the smooth joints, and squares the corners and the open ends."""

    def build(self) -> None:
        super().build()
        self.marks, root = group(kind=coin.SoAnnotation), self.obj.ViewObject.RootNode
        root.addChild(self.marks)
        self.cleanup.callback(root.removeChild, self.marks)

    def refresh(self) -> None:
        super().refresh()
        shapes = (Part.getShape(source) for source, _ in self.obj.Base)
        self.show_field(
            "Closed", all(one.isNull() or not one.countElement("Edge") for one in shapes)
        )
        self.marks.removeAllChildren()
        if not self.obj.Shape.isNull():
            smooth, sharp = joints(self.obj.Shape)
            self.marks.addChild(node(coin.SoPickStyle, style=coin.SoPickStyle.UNPICKABLE))
            self.marks.addChild(markers(smooth, _SMOOTH_COLOUR, size=7))
            self.marks.addChild(markers(sharp, _SHARP_COLOUR, "SQUARE_FILLED", size=7))


def joints(shape: Part.Shape) -> tuple[Floats, Floats]:
    """The smooth and the sharp joints of a fit, in the coordinates of its Placement."""
    plane, smooth, sharp = Plane(shape.Placement), [], []
    for chain in Drawing.of(shape).chains:
        outline = chain.outline(plane)
        turns = outline.turns if chain.closed else np.r_[np.pi, outline.turns[1:], np.pi]
        vertices = outline.vertices[: len(turns)]
        smooth.append(vertices[(np.abs(turns) < TANGENT_ANGLE) & (chain.origins >= 0)])
        sharp.append(vertices[np.abs(turns) >= TANGENT_ANGLE])
    own = Plane(Placement())
    return own.lifted(np.concatenate(smooth)), own.lifted(np.concatenate(sharp))


class FitArcs(FeatureCommand):
    NAME = "Contour_FitArcs"
    TOOLBAR, ORDER = OUTLINES, 3
    TITLE = QT_TRANSLATE_NOOP("Contour_FitArcs", "Fit Arcs")
    TOOLTIP = QT_TRANSLATE_NOOP(
        "Contour_FitArcs",
        "Replaces curves by the fewest tangent lines and arcs within a tolerance.\n"
        "Select a flat sketch, text, imported drawing or point cloud, or some of its edges.",
    )
    PANEL = FitArcsPanel

    def call(self, selection: Links) -> Call:
        return Call("make_arc_fit", self.drawings(selection), preferences.tolerance())
