"""The task panel of Export G-code."""

import os
import re
from pathlib import Path

import FreeCAD
import FreeCADGui
from PySide import QtGui

from ..._translation import translate
from ...cam.entries import active_operations, layers
from ...cam.readiness import readiness_faults
from ...cam.releases import is_job, job_of, post_processors
from ...features.base.argument_types import DocumentObject
from ...features.base.sources import Links
from ...geometry.core.errors import ContourError
from .. import preferences
from ..calls import Call
from ..panel import Panel


class ExportPanel(Panel):
    def __init__(self, selection: Links, title: str, icon_name: str) -> None:
        super().__init__(FreeCAD.ActiveDocument, title, icon_name)
        self.jobs = [obj for obj in self.document.Objects if is_job(obj)]
        if not self.jobs:
            raise ContourError(translate("Contour", "there is no Job; use Machine Outline first"))
        self.document.recompute()
        self.job, self.post = QtGui.QComboBox(), QtGui.QComboBox()
        self.inches, self.file = QtGui.QCheckBox(), QtGui.QLineEdit()
        self.job.addItems([job.Label for job in self.jobs])
        self.post.addItems(post_processors())
        selected = [job_of(obj) for obj, _ in selection if job_of(obj) in self.jobs]
        self.job.setCurrentIndex(self.jobs.index((selected or self.jobs)[0]))
        browse = QtGui.QPushButton(translate("Contour", "Choose a file…"))
        self.rows.addRow(translate("Contour", "Job"), self.job)
        self.rows.addRow(translate("Contour", "Post-processor"), self.post)
        self.rows.addRow(translate("Contour", "Inches"), self.inches)
        self.rows.addRow(translate("Contour", "File"), self.file)
        self.rows.addRow("", browse)
        self.job.currentIndexChanged.connect(lambda _: self._load())
        self.file.textChanged.connect(lambda _: self._show_remarks())
        browse.clicked.connect(lambda: self._browse())
        self._load()

    def accept(self) -> bool:
        arguments = self._chosen(), self.file.text(), self.post.currentText()
        try:
            Call("export_gcode", *arguments, inches=self.inches.isChecked()).record("gcode")
        except ContourError as error:
            self.say(error)
            return self.refuse()
        FreeCAD.Console.PrintMessage(f"{self.form.windowTitle()}: {self.file.text()}\n")
        return super().accept()

    def _chosen(self) -> DocumentObject:
        return self.jobs[self.job.currentIndex()]

    def _load(self) -> None:
        job = self._chosen()
        faults = readiness_faults(job)
        self._fault = ContourError(faults[0].message) if faults else None
        self.post.setCurrentText(job.PostProcessor or preferences.post_processor())
        folder = Path(self.document.FileName).parent if self.document.FileName else Path.home()
        name = f"{self.document.Label}-{job.Label}" if len(self.jobs) > 1 else self.document.Label
        self.file.setText(str(folder / (re.sub(r"[^\w .-]", "_", name) + ".nc")))
        self._show_remarks()

    def _show_remarks(self) -> None:
        operations = [layers(entry)[-1] for entry in active_operations(self._chosen())]
        remarks = [
            f"{operation.Label}: {warning}"
            for operation in operations
            for warning in getattr(operation, "Warnings", [])[:3]
        ]
        if os.path.isfile(self.file.text()):  # noqa: PTH113  a Path may raise on a half-typed name
            remarks.append(translate("Contour", "The file exists, and will be replaced."))
        self.say(self._fault, remarks)

    def _browse(self) -> None:
        window, kinds = FreeCADGui.getMainWindow(), "G-code (*.nc *.ngc *.gcode);;* (*)"
        name, _ = QtGui.QFileDialog.getSaveFileName(
            window, self.form.windowTitle(), self.file.text(), kinds
        )
        if name:
            self.file.setText(name)
