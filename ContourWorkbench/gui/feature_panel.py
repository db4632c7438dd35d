"""The task panel of a feature: a form made from its properties, with a live preview."""

from functools import partial
from typing import Any, ClassVar

import FreeCAD
import FreeCADGui
from PySide import QtCore

from .._translation import translate
from ..features.base.argument_types import DocumentObject
from ..features.base.documents import failure_of
from .edits import Edit, quiet_console
from .fields import Field, field_for, in_words
from .panel import Panel

_PREVIEW_DELAY = 60  # milliseconds; typing and dragging make several edits in a row


class FeaturePanel(Panel):
    """Edits `obj`. A subclass adds its own widgets in `build`, and updates them in `refresh`."""

    FIELDS: ClassVar[tuple[str, ...]] = ()
    """The properties to show, in order. By default: all that have a field, results last."""

    def __init__(self, edit: Edit) -> None:
        super().__init__(edit.document, edit.title, edit.obj.Proxy.COMMAND)
        self.edit, self.obj = edit, edit.obj
        self.fields: dict[str, Field] = {}
        self._showing = self._recomputing = False
        self._timer = QtCore.QTimer(self.form)
        self._timer.setSingleShot(True)
        self._timer.timeout.connect(self.preview)
        self.cleanup.callback(self._timer.stop)

    def start(self) -> None:
        try:
            self.build()
            self._show()
        except BaseException:
            self.cleanup.close()
            self.edit.cancel()
            raise
        FreeCADGui.Selection.clearSelection()
        super().start()

    def build(self) -> None:
        declared = sorted(self.obj.Proxy.properties().values(), key=lambda one: one.result)
        for name in self.FIELDS or [one.name for one in declared if not one.hidden]:
            self.add_field(name)

    def add_field(self, name: str) -> None:
        declared = self.obj.Proxy.properties()[name]
        field = field_for(self.obj, declared, partial(self.change, name))
        if field is not None:
            field.widget.setObjectName(name)
            field.widget.setToolTip(translate("App::Property", declared.tooltip))
            self.rows.addRow(in_words(declared.keyword), field.widget)
            self.fields[name] = field

    def show_field(self, name: str, visible: bool) -> None:
        """Hide a field while it has no effect, or show it again."""
        widget = self.fields[name].widget
        widget.setVisible(visible)
        self.rows.labelForField(widget).setVisible(visible)

    def change(self, name: str, value: Any) -> None:
        """Set a property as the user has asked, and preview it soon. Ignored during `refresh`."""
        if not self._showing and Panel.current is self:
            setattr(self.obj, name, value)
            self._timer.start(_PREVIEW_DELAY)

    def preview(self) -> None:
        """Recompute the object now, and show the outcome."""
        self._timer.stop()
        if self._recomputing:  # the progress dialog lets timers fire
            self._timer.start(_PREVIEW_DELAY)
            return
        self._recomputing = True
        try:
            with quiet_console():
                self.document.recompute([self.obj], True)
        finally:
            self._recomputing = False
        self._show()

    def refresh(self) -> None:
        """Make the widgets show the object, which may have failed."""
        declared, failure = self.obj.Proxy.properties(), failure_of(self.obj)
        for name, field in self.fields.items():
            if declared[name].result:
                field.widget.setEnabled(failure is None)
            if declared[name].result or not field.widget.hasFocus():
                field.show(declared[name].read(self.obj))
        self.say(failure, self.obj.Warnings)

    def accept(self) -> bool:
        self.preview()
        if failure_of(self.obj) is not None:
            return self.refuse()
        self.close()
        self.edit.commit()
        self._leave_edit_mode()
        return True

    def reject(self) -> bool:
        self.close()
        self.edit.cancel()
        self._leave_edit_mode()
        return True

    def slotDeletedObject(self, obj: DocumentObject) -> None:
        if obj is self.obj:
            self.close()

    def slotUndoDocument(self, document: FreeCAD.Document) -> None:
        """Undo has ended the panel's transaction, so further changes need a new one."""
        if document is self.document and Panel.current is self:
            self.edit.begin(self.edit.title)
            self._timer.start(0)

    def _show(self) -> None:
        self._showing = True
        try:
            self.refresh()
        finally:
            self._showing = False

    def _leave_edit_mode(self) -> None:
        FreeCADGui.getDocument(self.document.Name).resetEdit()
