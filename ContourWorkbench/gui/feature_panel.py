"""The task panel of a feature: a form made from its properties, with a live preview."""

from functools import partial
from typing import Any, ClassVar

import FreeCAD
import FreeCADGui
from PySide import QtGui

from .._translation import translate
from ..features.base.argument_types import DocumentObject
from ..features.base.documents import failure_of
from .edits import Creation, Edit, quiet_console
from .fields import Field, field_for, in_words
from .panel import Panel
from .starting_values import remember_values, starting_values


class FeaturePanel(Panel):
    """Edits `obj`. A subclass adds its own widgets in `build`, and updates them in `refresh`."""

    FIELDS: ClassVar[tuple[str, ...]] = ()
    """The properties to show, in order. By default: all that have a field, results last."""
    GROUPS: ClassVar[dict[str, tuple[str, ...]]] = {}
    """The properties that fold away below the others, by the untranslated titles of the groups."""
    FORGOTTEN: ClassVar[tuple[str, ...]] = ("Closed", "Solid")
    """The properties that suit one selection only. The others start as they were last set."""

    def __init__(self, edit: Edit) -> None:
        super().__init__(edit.document, edit.title, edit.obj.Proxy.COMMAND)
        self.edit, self.obj = edit, edit.obj
        self.fields: dict[str, Field] = {}
        self._showing = False
        self._edited: set[str] = set()
        self._late_changes: dict[str, Any] = {}
        self._rows_of: dict[str, QtGui.QFormLayout] = {}

    def start(self) -> None:
        try:
            if isinstance(self.edit, Creation):
                self._take_starting_values()
            self.build()
            self._show()
        except BaseException:
            self.cleanup.close()
            self.edit.cancel()
            raise
        FreeCADGui.Selection.clearSelection()
        super().start()

    def build(self) -> None:
        grouped = {name for names in self.GROUPS.values() for name in names}
        for name in self._field_names():
            if name not in grouped:
                self.add_field(name)
        for title, names in self.GROUPS.items():
            group = self.add_group(translate("Contour", title), title)
            self._rows_of |= dict.fromkeys(names, group.rows)
            for name in names:
                self.add_field(name)

    def add_field(self, name: str) -> None:
        declared = self.obj.Proxy.properties()[name]
        field = field_for(self.obj, declared, partial(self.change, name))
        if field is not None:
            field.widget.setObjectName(name)
            field.widget.setToolTip(translate("App::Property", declared.tooltip))
            self._rows_of.get(name, self.rows).addRow(in_words(declared.keyword), field.widget)
            self.fields[name] = field

    def show_field(self, name: str, visible: bool) -> None:
        """Hide a field while it has no effect, or show it again."""
        self.show_row(self.fields[name].widget, visible)

    def change(self, name: str, value: Any) -> None:
        """Set a property as the user has asked, and preview it soon. Ignored during `refresh`."""
        if self._showing or Panel.current is not self:
            return
        if self.previewer.is_running:  # the end of the recompute would mark it as computed
            self._late_changes[name] = value
        else:
            self._late_changes.pop(name, None)
            setattr(self.obj, name, value)
        self._edited.add(name)
        self.preview_soon()

    def compute_preview(self) -> None:
        while self._late_changes:
            setattr(self.obj, *self._late_changes.popitem())
        self.document.recompute([self.obj], True)
        if not self._late_changes:
            self._show()

    def refresh(self) -> None:
        """Make the widgets show the object, which may have failed."""
        declared, failure = self.obj.Proxy.properties(), failure_of(self.obj)
        for name, field in self.fields.items():
            if declared[name].result:
                field.widget.setEnabled(failure is None)
            field.show(declared[name].read(self.obj))
        self.say(failure, self.obj.Warnings)

    def accept(self) -> bool:
        self.preview()
        if failure_of(self.obj) is not None:
            return self.refuse()
        remember_values(self.obj, self._edited - {*self.FORGOTTEN})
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
            self.preview_soon()

    def _field_names(self) -> list[str]:
        declared = sorted(self.obj.Proxy.properties().values(), key=lambda one: one.result)
        names = self.FIELDS or [one.name for one in declared if not one.hidden]
        return [*names, *(name for group in self.GROUPS.values() for name in group)]

    def _take_starting_values(self) -> None:
        """They are given up if they do not suit this selection, while the command's own do."""
        declared = self.obj.Proxy.properties()
        values = starting_values(self.obj, self._field_names())
        own = {name: declared[name].read(self.obj) for name in values}
        worked = failure_of(self.obj) is None
        if values and not self._works_with(values) and worked:
            self._works_with(own)

    def _works_with(self, values: dict[str, Any]) -> bool:
        for name, value in values.items():
            setattr(self.obj, name, value)
        with quiet_console():
            self.document.recompute([self.obj], True)
        return failure_of(self.obj) is None

    def _show(self) -> None:
        self._showing = True
        try:
            self.refresh()
        finally:
            self._showing = False

    def _leave_edit_mode(self) -> None:
        FreeCADGui.getDocument(self.document.Name).resetEdit()
