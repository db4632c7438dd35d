"""The bases of the panels that make or edit an operation. Its preview is never committed.

A subclass builds a `Form`, and says which call of the console API its values stand for.
"""

from typing import Any

import FreeCAD
import FreeCADGui
from draftutils.todo import ToDo

from ..._translation import translate
from ...cam.editing import edit_operation
from ...cam.entries import layers
from ...cam.releases import job_of, job_post
from ...cam.solids import whole_of
from ...cam.stock import depth_below_stock
from ...features.base.argument_types import DocumentObject
from ...features.base.documents import failure_of, keeping_failures
from ...features.base.sources import Links, document_of
from ...geometry.core.errors import OPEN_END, ContourError
from ...geometry.programs.measuring import MOST_BELOW_STOCK
from .. import preferences
from ..calls import Call, literal, record_assignment
from ..edits import withdraw_preview
from ..flaw_marks import FlawMarks
from ..number_box import NumberBox
from ..panel import Panel
from ..units import quantity_text
from .helpers import label_helpers

MOST_REMARKS = 4


class OperationPanel(Panel):
    """`operation` is the preview, and `failure` says why it has no toolpath."""

    def __init__(self, document: FreeCAD.Document, title: str, icon_name: str) -> None:
        super().__init__(document, title, icon_name)
        self.title = title
        self.operation: DocumentObject | None = None
        self.failure: ContourError | None = None
        self.marks = FlawMarks(document)
        self.cleanup.callback(self.marks.remove)
        self._others = {obj.Name for obj in document.Objects}

    def apply(self) -> None:
        """Make or change `operation` as the form says, or raise `ContourError`."""
        raise NotImplementedError

    def record(self) -> None:
        """Do the same for good, by a line in the console."""
        raise NotImplementedError

    def show_result(self, operation: DocumentObject | None) -> None:
        """Show what a preview has found, beside its message. `operation` is None if it failed."""

    def remember(self) -> None:
        """Keep the values that were accepted, for the next panel."""

    def start(self) -> None:
        # With undo switched off, a preview could not be taken back.
        self.cleanup.callback(setattr, self.document, "UndoMode", self.document.UndoMode)
        self.document.UndoMode = 1
        FreeCADGui.Selection.clearSelection()
        super().start()
        self.preview()

    def compute_preview(self) -> None:
        try:
            with keeping_failures():
                self.apply()
            self.failure = None if self.operation is None else failure_of(self.operation)
        except ContourError as error:
            self.failure = error
        self.marks.show_refusal(self.failure)
        gap_field = self.form.findChild(NumberBox, "gap")
        if gap_field is not None and any(flaw.kind == OPEN_END for flaw in self.marks.flaws):
            self.unfold(gap_field)
        sound = self.operation if self.failure is None else None
        self.show_result(sound)
        self.say(self.failure, [] if sound is None else remarks_of(sound))

    def begin(self) -> None:
        """Open the transaction of the preview, unless it is open."""
        if (FreeCAD.getActiveTransaction() or [None])[0] != self.title:
            FreeCAD.setActiveTransaction(self.title, True)

    def withdraw(self) -> None:
        """Take the preview back."""
        ToDo.doTasks()  # Draft colours the Job's model later, and would find it deleted
        withdraw_preview(self.document, self._others)

    def accept(self) -> bool:
        self.finish_preview()
        if self.failure is not None:
            return self.refuse()
        self.remember()
        self.withdraw()
        self.close()
        self.begin()
        try:
            self.record()
            self.document.recompute()
        finally:
            FreeCAD.closeActiveTransaction()
        return True

    def reject(self) -> bool:
        self.withdraw()
        self.document.recompute()
        return super().reject()

    def slotDeletedObject(self, obj: DocumentObject) -> None:
        if obj is self.operation:
            self.operation = None

    def slotUndoDocument(self, document: FreeCAD.Document) -> None:
        """The form, and its list of the objects that are no preview, stand for an earlier state."""
        if document is self.document:
            self.close()

    slotRedoDocument = slotUndoDocument


class NewOperationPanel(OperationPanel):
    """Previews a `call` that returns a Job, by making it anew after each change.

    `base` is the selection, less any Job or operation in it.
    """

    def __init__(self, selection: Links, title: str, icon_name: str) -> None:
        super().__init__(document_of(selection), title, icon_name)
        self.base = [link for link in selection if not link[0].isDerivedFrom("Path::Feature")]

    def call(self) -> Call:
        raise NotImplementedError

    def label(self) -> str:
        """What the tree is to call the operation, with {} for its drawing."""
        return translate("Contour", "Cut {}")

    def apply(self) -> None:
        self.withdraw()
        self.begin()
        self.operation = layers(self.call().run().Operations.Group[-1])[-1]

    def withdraw(self) -> None:
        self.operation = None
        super().withdraw()

    def record(self) -> None:
        call = self.call()
        job = call.record("job")
        post = job_post(job, preferences.post_processor())
        if call.arguments.get("job") is None and post not in (None, job.PostProcessor):
            record_assignment(job, "PostProcessor", post)
        first, _ = call.arguments["base"][0]
        drawing = whole_of(first).Label
        label = literal(self.label().format(drawing))
        FreeCADGui.doCommand(f"job.Operations.Group[-1].Label = {label}")
        label_helpers(job.Operations.Group[-1], drawing)


class EditOperationPanel(OperationPanel):
    """Previews the `keywords` that differ from the `initial` ones, each time from the start."""

    def __init__(self, operation: DocumentObject, title: str, icon_name: str) -> None:
        super().__init__(operation.Document, title, icon_name)
        self.operation = self._edited = operation
        self.initial: dict[str, Any] = {}

    def keywords(self) -> dict[str, Any]:
        """For `edit_operation`."""
        raise NotImplementedError

    def apply(self) -> None:
        self.withdraw()
        if self._changes():
            self.begin()
            edit_operation(self._edited, **self._changes())

    def record(self) -> None:
        words = [f"{name}={literal(value)}" for name, value in self._changes().items()]
        if words:
            FreeCADGui.doCommand("import ContourWorkbench as contour")
            arguments = ", ".join([literal(self._edited), *words])
            FreeCADGui.doCommand(f"contour.edit_operation({arguments})")

    def slotDeletedObject(self, obj: DocumentObject) -> None:
        if obj is self._edited:
            self.close()

    def _changes(self) -> dict[str, Any]:
        keywords = self.keywords()
        return {name: value for name, value in keywords.items() if value != self.initial[name]}


def remarks_of(operation: DocumentObject) -> list[str]:
    """The first warnings of an operation and of the outline that it cuts."""
    originals = getattr(operation.Outline, "Objects", [])
    remarks = [text for obj in (*originals, operation) for text in getattr(obj, "Warnings", [])]
    remarks = _bed_remarks(operation) + remarks
    more = [translate("Contour", "More are in the Warnings property.")]
    return remarks[:MOST_REMARKS] + more * (len(remarks) > MOST_REMARKS)


def _bed_remarks(operation: DocumentObject) -> list[str]:
    """What the export would refuse, said while the depth is being typed."""
    job = job_of(operation)
    excess = 0 if job is None else round(depth_below_stock(job, operation), 3)
    text = translate("Contour", "This cuts {} below the stock, into the bed. Reduce the depth.")
    return [text.format(quantity_text(excess))] if excess > MOST_BELOW_STOCK else []
