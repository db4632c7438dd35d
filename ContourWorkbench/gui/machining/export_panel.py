"""The task panel of Export G-code."""

import os
import re
from pathlib import Path
from typing import Any

import FreeCAD
import FreeCADGui
from PySide import QtCore, QtGui

from ..._translation import translate
from ...cam.entries import bare_operations
from ...cam.export import file_names, leftover_remark, stopping_faults
from ...cam.releases import is_job, job_of, post_processors
from ...cam.review import Review, review
from ...features.base.argument_types import DocumentObject
from ...features.base.sources import Links
from ...geometry.core.errors import ContourError
from ..calls import Call
from ..fields import text_label
from ..file_field import FileField, folder_of
from ..panel import Panel
from ..preferences import post_processor, remember, remembered
from ..progress import show_progress
from ..units import is_imperial
from .finding_list import FindingList
from .program_overview import ProgramOverview

_FILE_KINDS = "G-code (*.nc *.ngc *.gcode *.tap);;* (*)"
_REMARKS_OF_EACH_OPERATION = 3


class ExportPanel(Panel):
    """The preview is the check of the program. OK records the `export_gcode` call."""

    def __init__(self, selection: Links, title: str, icon_name: str) -> None:
        super().__init__(FreeCAD.ActiveDocument, title, icon_name)
        self.jobs = [obj for obj in self.document.Objects if is_job(obj)]
        if not self.jobs:
            raise ContourError(translate("Contour", "there is no Job; use Machine Outline first"))
        self.document.recompute()
        self.reviewed = Review([])
        self._failure: ContourError | None = None
        self._suggested = ""
        self._question: QtGui.QMessageBox | None = None
        self._add_fields()
        self._add_results()
        selected = [job_of(obj) for obj, _ in selection if job_of(obj) in self.jobs]
        self.job.setCurrentIndex(self.jobs.index((selected or self.jobs)[0]))
        self._load_job()
        self._load_post()
        self.job.currentIndexChanged.connect(lambda _: self._load_job())
        self.post.currentIndexChanged.connect(lambda _: self._load_post())
        self.arguments.textChanged.connect(lambda _: self.preview_soon())
        self.inches.toggled.connect(lambda _: self.preview_soon())
        self.split_tools.toggled.connect(lambda _: self.preview_soon())

    def start(self) -> None:
        super().start()
        self.cleanup.callback(self._withdraw_question)
        self.preview()

    def compute_preview(self) -> None:
        self._failure = None
        try:
            with show_progress(self.form.windowTitle()):
                self.reviewed = review(self._chosen(), self.post.currentText(), **self._options())
                self.overview.display(self.reviewed)
        except ContourError as error:
            self._failure = error
            self.reviewed = Review([])
            self.overview.display(self.reviewed)
        self.overview.z_zero.display(self._chosen())
        self.findings.display(self.reviewed, self.in_user_terms)
        self._show_state()

    def accept(self) -> bool:
        if self._failure is not None:  # the check was cancelled
            self.preview()
        self.finish_preview()
        self._show_state()
        if self._obstacle() is not None:
            return self.refuse()
        if not self._files():
            self.say(translate("Contour", "Give the file a name."))
            return self.refuse()
        replaced = [file for file in self._existing() if file != Path(self.file_field.browsed)]
        if replaced:
            self._ask_to_replace(replaced)
            return False
        return self._export()

    def slotRecomputedDocument(self, document: FreeCAD.Document) -> None:
        if document is self.document and not self.previewer.is_running:
            self.preview_soon()

    def slotDeletedObject(self, obj: DocumentObject) -> None:
        if obj in self.jobs:
            self.close()

    def _add_fields(self) -> None:
        self.job = QtGui.QComboBox()
        self.job.addItems([job.Label for job in self.jobs])
        self.post = QtGui.QComboBox()
        self.post.addItems(post_processors())
        self.arguments = QtGui.QLineEdit()
        self.arguments.setToolTip(
            translate("Contour", "For the post, after the Job's own, such as --precision=4")
        )
        self.inches = QtGui.QCheckBox()
        self.split_tools = QtGui.QCheckBox()
        self.split_tools.setToolTip(translate("Contour", "A new file at each change of tool"))
        self.file_field = FileField(_FILE_KINDS, self._show_state, saves=True)
        self.file = self.file_field.line
        self.written = text_label()
        for name, caption in {
            "job": translate("Contour", "Job"),
            "post": translate("Contour", "Post-processor"),
            "arguments": translate("Contour", "Arguments"),
            "inches": translate("Contour", "Inches"),
            "split_tools": translate("Contour", "Split by tool"),
        }.items():
            field = getattr(self, name)
            field.setObjectName(name)
            self.rows.addRow(caption, field)
        for choice in (self.job, self.post):  # a long name must not widen the panel
            choice.setSizeAdjustPolicy(QtGui.QComboBox.AdjustToMinimumContentsLengthWithIcon)
        self.rows.addRow(translate("Contour", "File"), self.file_field)
        self.rows.addRow(self.written)

    def _add_results(self) -> None:
        self.verdict = text_label(translate("Contour", "The check has found nothing wrong."))
        self.findings = FindingList(self.document)
        self.cleanup.callback(self.findings.marks.remove)
        self.overview = ProgramOverview()
        for widget in (self.verdict, self.findings, self.overview):
            self.column.addWidget(widget)
        self.findings.chosen.connect(self.overview.sheet.ring)
        self.findings.acceptance_changed.connect(lambda: self._show_state())

    def _chosen(self) -> DocumentObject:
        return self.jobs[self.job.currentIndex()]

    def _options(self) -> dict[str, Any]:
        return {
            "inches": self.inches.isChecked(),
            "arguments": self.arguments.text().strip(),
            "split_tools": self.split_tools.isChecked(),
        }

    def _post_key(self) -> str:
        """A Job that was set up for another post, and so another machine, has its own memory."""
        return f"Export/post/{self._chosen().PostProcessor}"

    def _load_job(self) -> None:
        job = self._chosen()
        posts = (remembered(self._post_key(), ""), job.PostProcessor, post_processor(), "linuxcnc")
        self.post.setCurrentText(next((one for one in posts if self.post.findText(one) >= 0), ""))
        if self.file.text() == self._suggested:
            label = self.document.Label
            name = re.sub(r"[^\w .-]", "_", f"{label}-{job.Label}" if self.jobs[1:] else label)
            suffix = remembered("Export/suffix", ".nc")
            self._suggested = str(folder_of(self.document) / (name + suffix))
            self.file.setText(self._suggested)
        self.preview_soon()

    def _load_post(self) -> None:
        """One post's arguments mean nothing to another, so each has its own options."""
        options = remembered(f"Export/options/{self.post.currentText()}", {})
        self.inches.setChecked(bool(options.get("inches", is_imperial())))
        self.arguments.setText(str(options.get("arguments", "")))
        self.split_tools.setChecked(bool(options.get("split_tools")))
        self.preview_soon()

    def _path(self) -> Path:
        """A bare name means the document's folder, not wherever FreeCAD was started."""
        return folder_of(self.document) / os.path.expanduser(self.file_field.path)  # noqa: PTH111

    def _files(self) -> list[Path]:
        if not self.file_field.path or not self._path().name:
            return []
        return file_names(self._path(), self.reviewed.sections)

    def _existing(self) -> list[Path]:
        # A Path may raise on a half-typed name.
        return [file for file in self._files() if os.path.isfile(file)]  # noqa: PTH113

    def _obstacle(self) -> object:
        """Why the program may not be written, or None."""
        if self._failure is not None or not stopping_faults(self.reviewed, self.findings.accepted):
            return self._failure
        if self.reviewed.sections:
            return translate("Contour", "Correct the faults below, or accept those that you mean.")
        return translate("Contour", "There is no program until the faults below are corrected.")

    def _show_state(self) -> None:
        files = self._files()
        self.written.setText("\n".join(file.name for file in files))
        self.written.setVisible(len(files) > 1)
        self.verdict.setVisible(bool(self.reviewed.sections) and not self.reviewed.findings)
        operations = bare_operations(self._chosen())
        remarks = [
            f"{operation.Label}: {warning}"
            for operation in operations
            for warning in getattr(operation, "Warnings", [])[:_REMARKS_OF_EACH_OPERATION]
        ]
        leftovers = leftover_remark(self._path(), files) if files else None
        self.say(self._obstacle(), remarks if leftovers is None else [leftovers, *remarks])

    def _ask_to_replace(self, files: list[Path]) -> None:
        box = QtGui.QMessageBox(FreeCADGui.getMainWindow())
        box.setIcon(QtGui.QMessageBox.Question)
        box.setWindowTitle(self.form.windowTitle())
        box.setTextFormat(QtCore.Qt.PlainText)
        question = translate("Contour", "Replace what is there already?")
        box.setText("\n".join([question, *map(str, files)]))
        box.setStandardButtons(QtGui.QMessageBox.Yes | QtGui.QMessageBox.No)
        box.setDefaultButton(QtGui.QMessageBox.No)
        box.finished.connect(lambda _: self._answered())
        self._withdraw_question()
        self._question = box
        box.open()

    def _answered(self) -> None:
        box = self._question
        if box is not None:
            is_yes = box.standardButton(box.clickedButton()) == QtGui.QMessageBox.Yes
            self._withdraw_question()
            if is_yes:
                self._export()

    def _withdraw_question(self) -> None:
        box = self._question
        self._question = None
        if box is not None:
            box.hide()
            box.deleteLater()

    def _export(self) -> bool:
        post = self.post.currentText()
        accepted = tuple(sorted(self.findings.accepted))
        call = Call(
            "export_gcode", self._chosen(), self._path(), post, accept=accepted, **self._options()
        )
        try:
            with show_progress(self.form.windowTitle()):
                call.record("gcode")
        except ContourError as error:
            self.say(error)
            return self.refuse()
        remember(self._post_key(), post)
        remember(f"Export/options/{post}", self._options())
        remember("Export/suffix", self._path().suffix or ".nc")
        for file in self._files():
            FreeCAD.Console.PrintMessage(f"{self.form.windowTitle()}: {file}\n")
        return super().accept()
