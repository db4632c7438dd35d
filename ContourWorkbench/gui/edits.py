"""The life of a feature in a task panel: previewed in a transaction, then recorded or undone."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import FreeCAD
import FreeCADGui

from ..features.base.argument_types import DocumentObject
from ..features.base.documents import keeping_failures, release_labels, remove_all_but
from .calls import Call, literal, record_assignment


class Edit:
    """Changes to `obj`. `commit` keeps them as one undo step, and `cancel` restores everything."""

    def __init__(self, obj: DocumentObject, title: str) -> None:
        self.begin(title)
        self._watch(obj, title)

    @staticmethod
    def begin(title: str) -> None:
        """Open a transaction that outlasts the command that opens it."""
        FreeCAD.setActiveTransaction(title, True)

    def _watch(self, obj: DocumentObject, title: str) -> None:
        self.obj, self.title, self.document = obj, title, obj.Document
        self._initial = _inputs(obj)
        self._expressions = dict(obj.ExpressionEngine)

    def commit(self) -> None:
        self._record_changes(self._initial, _inputs(self.obj), dict(self.obj.ExpressionEngine))
        self._finish()

    def cancel(self) -> None:
        FreeCAD.closeActiveTransaction(True)
        self.document.recompute()

    def _record_changes(
        self, before: dict[str, Any], after: dict[str, Any], expressions: dict[str, str]
    ) -> None:
        changed = [name for name in after if literal(after[name]) != literal(before[name])]
        for name in changed:
            record_assignment(self.obj, name, after[name])
        # Setting one property may have changed another.
        for name, value in _inputs(self.obj).items():
            if literal(value) != literal(after[name]):
                record_assignment(self.obj, name, after[name])
        for path in sorted(expressions.keys() | self._expressions.keys()):
            if expressions.get(path) != self._expressions.get(path):
                arguments = literal((path, expressions.get(path)))
                FreeCADGui.doCommand(f"{literal(self.obj)}.setExpression{arguments}")

    def _finish(self) -> None:
        FreeCADGui.doCommand(f"App.getDocument({self.document.Name!a}).recompute()")
        FreeCAD.closeActiveTransaction()


class Creation(Edit):
    """The making of a new feature. It may fail at first, so that the panel can correct it.

    The preview is not recorded. `commit` replaces it by one call with the final values.
    """

    def __init__(self, call: Call, title: str) -> None:
        self.begin(title)
        try:
            with keeping_failures(), quiet_console():
                self._watch(call.run(), title)
        except BaseException:
            FreeCAD.closeActiveTransaction(True)
            raise
        self._call, self._arguments = call, self.obj.Proxy.arguments(self.obj)

    def commit(self) -> None:
        wanted, expressions = _inputs(self.obj), dict(self.obj.ExpressionEngine)
        changed = {
            name: value
            for name, value in self.obj.Proxy.arguments(self.obj).items()
            if literal(value) != literal(self._arguments.get(name))
        }
        self._remove_preview()
        self.begin(self.title)
        with keeping_failures():
            self.obj = self._call.updated(changed).record()
        self._record_changes(_inputs(self.obj), wanted, expressions)
        for source, elements in self.obj.Proxy.links(self.obj):
            if "" in elements and self.obj.ViewObject.Proxy.REPLACES_SOURCES:
                source.Visibility = False
        self._finish()

    def cancel(self) -> None:
        self._remove_preview()
        self.document.recompute()

    def _remove_preview(self) -> None:
        withdraw_preview(
            self.document, {one.Name for one in self.document.Objects} - {self.obj.Name}
        )


def withdraw_preview(document: FreeCAD.Document, others: set[str]) -> None:
    """Abort the open transaction, and leave only the objects of these names."""
    release_labels(document, others)
    FreeCAD.closeActiveTransaction(True)
    remove_all_but(document, others)  # undo may be switched off


@contextmanager
def quiet_console() -> Iterator[None]:
    """Keep a preview's errors and warnings, which its panel shows, from opening the report view."""
    console = FreeCAD.Console
    channels = [
        (observer, level)
        for observer in ("ReportOutput", "NotificationAreaObserver")
        for level in ("Err", "Wrn", "Msg")
        if console.GetStatus(observer, level)
    ]
    for channel in channels:
        console.SetStatus(*channel, False)
    try:
        yield
    finally:
        for channel in channels:
            console.SetStatus(*channel, True)


def _inputs(obj: DocumentObject) -> dict[str, Any]:
    declared = [one for one in obj.Proxy.properties().values() if not one.result]
    values = {one.name: one.read(obj) for one in declared}
    return values if obj.Proxy.links(obj) else values | {"Placement": obj.Placement}
