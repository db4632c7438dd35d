"""The To Sketch command."""

import FreeCAD
import FreeCADGui
import numpy as np
from PySide import QtGui

from ..._translation import QT_TRANSLATE_NOOP, translate
from ...features.base.argument_types import DocumentObject
from ...features.base.sources import Links, document_of
from ...features.sketch import plan_sketch
from ...geometry.core.errors import ContourError
from ...geometry.core.plane import in_space
from ..calls import Call
from ..command import OUTLINES, Command
from ..editing.layers import BLUE, ORANGE, Layers, handles, view_of
from ..edits import Edit
from ..fields import text_label
from ..panel import Panel

_SLOW_SIZE = 400


class ToSketchPanel(Panel):
    """Previews the constraints. The sketch is made on OK, because solving it can take long."""

    def __init__(self, links: Links, title: str) -> None:
        plane, plan = plan_sketch(links)
        super().__init__(document_of(links), title, ToSketch.NAME)
        self._links, self._title = links, title
        tangent = np.array([one.point for one in plan.connections if one.tangent])
        coincident = np.array([one.point for one in plan.connections if not one.tangent])
        for label, count in (
            (translate("Contour", "Lines and arcs"), len(plan.pieces)),
            (translate("Contour", "Tangent joints (round)"), len(tangent)),
            (translate("Contour", "Coincident joints (square)"), len(coincident)),
        ):
            self.rows.addRow(label, text_label(str(count)))
        self._hide = QtGui.QCheckBox()
        self._hide.setChecked(True)
        self.rows.addRow(translate("Contour", "Hide the source"), self._hide)
        slow = translate("Contour", "The Sketcher may take a minute to solve so many pieces.")
        self.say(None, [slow] * (plan.size > _SLOW_SIZE) + [str(one) for one in plan.remarks[:5]])

        layers = Layers(view_of(self.document), picking=True)
        self.cleanup.callback(layers.remove)
        layers.show(
            plane.placement,
            handles(in_space(tangent), BLUE),
            handles(in_space(coincident), ORANGE, "SQUARE_FILLED"),
        )

    def accept(self) -> bool:
        Edit.begin(self._title)
        try:
            Call("to_sketch", self._links).record("sketch")
        except ContourError as error:
            FreeCAD.closeActiveTransaction(True)
            self.say(error)
            return False
        for source, elements in self._links:
            if "" in elements and self._hide.isChecked():
                source.Visibility = False
        FreeCAD.closeActiveTransaction()
        return super().accept()

    def slotDeletedObject(self, obj: DocumentObject) -> None:
        if any(obj is source for source, _ in self._links):
            self.close()


class ToSketch(Command):
    NAME = "Contour_ToSketch"
    TOOLBAR, ORDER = OUTLINES, 5
    TITLE = QT_TRANSLATE_NOOP("Contour_ToSketch", "To Sketch")
    TOOLTIP = QT_TRANSLATE_NOOP(
        "Contour_ToSketch",
        "Copies an outline into a sketch, with coincident and tangent constraints.\n"
        "Select a flat drawing of lines and arcs, or some of its edges.",
    )

    def run(self, selection: Links) -> None:
        panel = ToSketchPanel(self.drawings(selection), self.title)
        FreeCADGui.Selection.clearSelection()
        panel.start()
