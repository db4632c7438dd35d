"""The To Sketch command."""

import math

import FreeCAD
import FreeCADGui
import numpy as np
from PySide import QtGui

from ..._translation import QT_TRANSLATE_NOOP, translate
from ...features.base.argument_types import DocumentObject
from ...features.base.sources import Links, document_of
from ...features.sketch import DEFAULT_TOLERANCE, plan_sketch
from ...geometry.core.errors import ContourError
from ...geometry.core.plane import in_space
from ...geometry.outlines.fitting.source import LEAST_TOLERANCE
from ..calls import Call
from ..command import OUTLINES, Command
from ..editing.layers import BLUE, ORANGE, Layers, handles, view_of
from ..edits import Edit
from ..fields import quantity_box, text_label
from ..panel import Panel
from ..units import round_length

_SLOW_SIZE = 400


class ToSketchPanel(Panel):
    """Previews the constraints. The sketch is made on OK, because solving it can take long."""

    def __init__(self, links: Links, title: str) -> None:
        plan_sketch(links, DEFAULT_TOLERANCE)  # a drawing that is refused opens no panel
        super().__init__(document_of(links), title, ToSketch.NAME)
        self._links, self._title = links, title
        self._tolerance = quantity_box(
            "mm",
            round_length(DEFAULT_TOLERANCE),
            lambda _: self.preview_soon(),
            (LEAST_TOLERANCE, math.inf),
        )
        self._tolerance.setObjectName("tolerance")
        self._tolerance.setToolTip(translate("Contour", "How closely arcs are fitted to splines"))
        self.rows.addRow(translate("Contour", "Tolerance"), self._tolerance)
        self._counts = [text_label() for _ in range(3)]
        captions = (
            translate("Contour", "Lines and arcs"),
            translate("Contour", "Tangent joints (round)"),
            translate("Contour", "Coincident joints (square)"),
        )
        for caption, label in zip(captions, self._counts, strict=True):
            self.rows.addRow(caption, label)
        self._hide = QtGui.QCheckBox()
        self._hide.setChecked(True)
        self.rows.addRow(translate("Contour", "Hide the source"), self._hide)
        self._layers = Layers(view_of(self.document), picking=True)
        self.cleanup.callback(self._layers.remove)
        self.compute_preview()

    def compute_preview(self) -> None:
        try:
            plane, plan = plan_sketch(self._links, self._tolerance.value())
        except ContourError as error:
            self.say(error)
            return
        tangent = np.array([one.point for one in plan.connections if one.tangent])
        coincident = np.array([one.point for one in plan.connections if not one.tangent])
        counts = len(plan.pieces), len(tangent), len(coincident)
        for label, count in zip(self._counts, counts, strict=True):
            label.setText(str(count))
        slow = translate("Contour", "The Sketcher may take a minute to solve so many segments.")
        self.say(None, [slow] * (plan.size > _SLOW_SIZE) + [str(one) for one in plan.remarks[:5]])
        self._layers.show(
            plane.placement,
            handles(in_space(tangent), BLUE),
            handles(in_space(coincident), ORANGE, "SQUARE_FILLED"),
        )

    def accept(self) -> bool:
        Edit.begin(self._title)
        try:
            Call("to_sketch", self._links, tolerance=self._tolerance.value()).record("sketch")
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
    TOOLBAR, ORDER = OUTLINES, 6
    TITLE = QT_TRANSLATE_NOOP("Contour_ToSketch", "To Sketch")
    TOOLTIP = QT_TRANSLATE_NOOP(
        "Contour_ToSketch",
        "Copies an outline into a sketch, with coincident and tangent constraints.\n"
        "Select a flat drawing, or some of its edges.",
    )

    def run(self, selection: Links) -> None:
        panel = ToSketchPanel(self.drawings(selection), self.title)
        FreeCADGui.Selection.clearSelection()
        panel.start()
