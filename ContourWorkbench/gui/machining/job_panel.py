"""The task panel of Machine Outline: every change previews the whole call anew."""

from functools import partial
from typing import Any

import FreeCAD
import FreeCADGui
from draftutils.todo import ToDo
from PySide import QtGui

from ..._translation import translate
from ...cam.arguments import LARGEST_SIZE
from ...cam.job import POCKET
from ...cam.outline_operation import Settings
from ...cam.releases import is_job, job_of, job_post
from ...features.base.argument_types import DocumentObject
from ...features.base.documents import failure_of, keeping_failures
from ...features.base.sources import Links, document_of
from ...geometry.core.errors import ContourError
from ...geometry.toolpaths.cutting import SIDES
from .. import preferences
from ..calls import Call, record_assignment
from ..edits import withdraw_preview
from ..fields import FeedBox, in_words, number_box, quantity_box
from ..panel import Panel
from ..picks import watching_picks
from ..units import round_length
from .cut_form import CutForm, remarks_of

_FIRST_SETTINGS = Settings()


class JobPanel(Panel):
    """`operation` is the preview, which lives in a transaction that is never committed."""

    def __init__(self, selection: Links, title: str, icon_name: str) -> None:
        super().__init__(document_of(selection), title, icon_name)
        self.title = title
        self.operation: DocumentObject | None = None
        self._base = [link for link in selection if not link[0].isDerivedFrom("Path::Feature")]
        self._keywords: dict[str, Any] = {}
        self._failure: ContourError | None = None
        self._others = {obj.Name for obj in self.document.Objects}
        self._add_jobs([obj for obj, _ in selection])
        first = _FIRST_SETTINGS._replace(depth=round_length(1.0))
        self.cut = CutForm(self.rows, first, (*SIDES, POCKET), self.preview_soon, self._add_tool)

    def start(self) -> None:
        # With undo switched off, a preview could not be taken back.
        self.cleanup.callback(setattr, self.document, "UndoMode", self.document.UndoMode)
        self.document.UndoMode = 1
        self.cleanup.enter_context(
            watching_picks(lambda pick: self.cut.picked(pick, self.operation))
        )
        FreeCADGui.Selection.clearSelection()
        super().start()
        self.preview()

    def compute_preview(self) -> None:
        try:
            self._withdraw()
            FreeCAD.setActiveTransaction(self.title, True)
            with keeping_failures():
                operation = self._call().run().Operations.Group[-1]
            self.operation = operation
            self._failure = failure_of(operation)
        except ContourError as error:
            self._failure = error
        self.say(self._failure, [] if self._failure else remarks_of(operation))

    def accept(self) -> bool:
        if self.previewer.is_pending or self.operation is None:
            self.preview()
        if self._failure is not None:
            return self.refuse()
        self._withdraw()
        self.close()
        FreeCAD.setActiveTransaction(self.title, True)
        try:
            job = self._call().record("job")
            post = job_post(job, preferences.post_processor())
            if self._keywords["job"] is None and post not in (None, job.PostProcessor):
                record_assignment(job, "PostProcessor", post)
            self.document.recompute()
        finally:
            FreeCAD.closeActiveTransaction()
        return True

    def reject(self) -> bool:
        self._withdraw()
        self.document.recompute()
        return super().reject()

    def slotDeletedObject(self, obj: DocumentObject) -> None:
        if obj is self.operation:
            self.operation = None

    def _call(self) -> Call:
        settings = self.cut.settings._asdict() | {"depths": self.cut.settings.depths or None}
        return Call("make_job", self._base, **self._keywords, **settings)

    def _withdraw(self) -> None:
        self.operation = None
        ToDo.doTasks()  # Draft colours the Job's model later, and would find it deleted
        withdraw_preview(self.document, self._others)

    def _add_jobs(self, selected: list[DocumentObject]) -> None:
        """The first choice is a Job that is selected, or one of whose operations or models is."""
        jobs = [None, *(obj for obj in self.document.Objects if is_job(obj))]
        combo = QtGui.QComboBox()
        combo.addItems([translate("Contour", "New Job"), *(job.Label for job in jobs if job)])
        meant = [job_of(obj) for obj in selected if obj.isDerivedFrom("Path::Feature")]
        meant += [job for job in jobs if job and job.Model and {*job.Model.Group} & {*selected}]
        chosen = next((job for job in meant if job in jobs), None)
        combo.setCurrentIndex(jobs.index(chosen))
        combo.currentIndexChanged.connect(lambda index: self._set("job", jobs[index]))
        self._add_row("job", chosen, combo)

    def _add_length(self, keyword: str, value: float) -> None:
        box = quantity_box("mm", value, partial(self._set, keyword), (0, LARGEST_SIZE))
        self._add_row(keyword, value, box)

    def _add_tool(self) -> None:
        self._add_length("step_down", round_length(1.0))
        self._add_length("tool_diameter", preferences.tool_diameter())
        feed = FeedBox(preferences.feed())
        speed = number_box(10_000, bounds=(0, 1_000_000), suffix=" rpm", whole=True)
        feed.valueChanged.connect(lambda _: self._set("feed", feed.feed))
        speed.valueChanged.connect(lambda _: self._set("spindle_speed", speed.value()))
        self._add_row("feed", feed.feed, feed)
        self._add_row("spindle_speed", speed.value(), speed)

    def _add_row(self, keyword: str, value: Any, widget: QtGui.QWidget) -> None:
        self._keywords[keyword] = value
        widget.setObjectName(keyword)
        self.rows.addRow(in_words(keyword), widget)

    def _set(self, keyword: str, value: Any) -> None:
        if value != self._keywords[keyword]:
            self._keywords[keyword] = value
            self.preview_soon()
