"""The Export Outlines command."""

import os
import re

import FreeCAD
import FreeCADGui
from PySide import QtGui

from ..._translation import QT_TRANSLATE_NOOP, translate
from ...features.base.argument_types import DocumentObject
from ...features.base.sources import Links, as_links, document_of
from ...features.outline_export import FORMATS, ExportPlan, plan_export
from ...geometry.core.errors import ContourError
from ...geometry.core.plane import in_space
from ...geometry.files.outline_layers import bounds_of
from ...geometry.outlines.fitting.source import LEAST_TOLERANCE
from .. import preferences
from ..calls import Call
from ..command import DRAWINGS, Command
from ..editing.layers import BLUE, ORANGE, Layers, polylines, view_of
from ..fields import quantity_box, quantity_text, text_label
from ..file_field import FileField, folder_of
from ..panel import Panel
from ..progress import show_progress

_LAST_SUFFIX = "ExportOutlines/suffix"
_LARGEST_TOLERANCE = 100
_MOST_REMARKS = 5
_PREVIEW_DEFLECTION = 1e-4  # of the drawing's size


class ExportOutlinesPanel(Panel):
    """Draws what will be written: closed outlines in orange, and open ones in blue."""

    def __init__(self, links: Links, title: str) -> None:
        self._plan: ExportPlan | None = None
        self._fault: ContourError | None = None
        with show_progress(title):
            first_plan = plan_export(as_links(links), preferences.tolerance())
        super().__init__(document_of(links), title, ExportOutlines.NAME)
        self._links = links
        self._overlay = Layers(view_of(self.document), picking=True)
        self.cleanup.callback(self._overlay.remove)

        self.file = FileField("DXF, SVG (*.dxf *.svg)", self._path_changed, saves=True)
        self.format = QtGui.QComboBox()
        self.format.setObjectName("format")
        self.format.addItems([suffix[1:].upper() for suffix in FORMATS])
        self.format.currentIndexChanged.connect(self._format_chosen)
        bounds = LEAST_TOLERANCE, _LARGEST_TOLERANCE
        self.tolerance = quantity_box(
            "mm", preferences.tolerance(), lambda _: self.preview_soon(), bounds
        )
        self.tolerance.setObjectName("tolerance")
        self.size = text_label()
        self.count = text_label()
        self.deviation = text_label()
        self.rows.addRow(translate("Contour", "File"), self.file)
        self.rows.addRow(translate("Contour", "Format"), self.format)
        self.rows.addRow(translate("Contour", "Tolerance"), self.tolerance)
        self.rows.addRow(translate("Contour", "Size"), self.size)
        self.rows.addRow(translate("Contour", "Outlines"), self.count)
        self.rows.addRow(translate("Contour", "Deviation"), self.deviation)
        name = re.sub(
            r"[^\w .-]", "_", links[0][0].Label if len(links) == 1 else self.document.Label
        )
        suffix = preferences.remembered(_LAST_SUFFIX, ".dxf")
        self.file.line.setText(str(folder_of(self.document) / (name + suffix)))
        self._show_plan(first_plan)

    def compute_preview(self) -> None:
        try:
            with show_progress(self.form.windowTitle()):
                self._show_plan(plan_export(as_links(self._links), self.tolerance.value()))
        except ContourError as error:
            self._fault = error
            self._show_remarks()

    def accept(self) -> bool:
        call = Call(
            "export_outlines", self._links, self.file.path, tolerance=self.tolerance.value()
        )
        try:
            call.record("deviation")
        except ContourError as error:
            self.say(error)
            return self.refuse()
        preferences.remember(_LAST_SUFFIX, self._suffix())
        FreeCAD.Console.PrintMessage(f"{self.form.windowTitle()}: {self.file.path}\n")
        return super().accept()

    def slotDeletedObject(self, obj: DocumentObject) -> None:
        if any(obj is source for source, _ in self._links):
            self.close()

    def _suffix(self) -> str:
        """The format's suffix that the path ends in, or nothing."""
        return next((one for one in FORMATS if self.file.path.lower().endswith(one)), "")

    def _path_changed(self) -> None:
        if self._suffix():
            self.format.setCurrentIndex(list(FORMATS).index(self._suffix()))
        self._show_remarks()

    def _format_chosen(self, index: int) -> None:
        wanted = list(FORMATS)[index]
        if wanted != self._suffix():
            stem = self.file.path[: len(self.file.path) - len(self._suffix())]
            self.file.line.setText(stem + wanted)

    def _show_plan(self, plan: ExportPlan) -> None:
        self._plan = plan
        self._fault = None
        outlines = [outline for layer in plan.layers for outline in layer.outlines]
        left, bottom, right, top = bounds_of(plan.layers)
        extents = right - left, top - bottom
        self.size.setText(" × ".join(quantity_text(length, "mm") for length in extents))
        text = translate("Contour", "{}, of {} lines and arcs")
        self.count.setText(text.format(len(outlines), sum(map(len, outlines))))
        self.deviation.setText(quantity_text(plan.deviation, "mm"))
        deflection = _PREVIEW_DEFLECTION * max(extents)
        nodes = []
        for closed, colour in ((True, ORANGE), (False, BLUE)):
            lines = [one.polyline(deflection).vertices for one in outlines if one.closed == closed]
            nodes.append(polylines([in_space(line) for line in lines], colour, 3))
        self._overlay.show(plan.plane.placement, *nodes)
        self._show_remarks()

    def _show_remarks(self) -> None:
        remarks = [str(one) for one in self._plan.remarks[:_MOST_REMARKS]] if self._plan else []
        if os.path.isfile(self.file.path):  # noqa: PTH113  a Path may raise on a half-typed name
            remarks.append(translate("Contour", "The file exists, and will be replaced."))
        self.say(self._fault, remarks)


class ExportOutlines(Command):
    NAME = "Contour_ExportOutlines"
    TOOLBAR, ORDER = DRAWINGS, 6
    TITLE = QT_TRANSLATE_NOOP("Contour_ExportOutlines", "Export Outlines")
    TOOLTIP = QT_TRANSLATE_NOOP(
        "Contour_ExportOutlines",
        "Writes outlines as DXF or SVG with true arcs, for a laser or waterjet shop.\n"
        "Select flat sketches, wires, texts or faces that lie in one plane.",
    )

    def run(self, selection: Links) -> None:
        panel = ExportOutlinesPanel(self.drawings(selection), self.title)
        FreeCADGui.Selection.clearSelection()
        panel.start()
