"""Changes to a document that undo in one step, and leave no trace when they fail."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

import FreeCAD

from ...geometry.core.errors import ContourError
from .argument_types import DocumentObject

_keeps_failures: ContextVar[bool] = ContextVar("keeps_failures", default=False)


@contextmanager
def one_step(document: FreeCAD.Document | None, title: str) -> Iterator[FreeCAD.Document]:
    """Enclose work that adds objects to `document`: by default the active one, made if need be.

    It joins a transaction that is already open. If the work fails, its objects are removed.
    """
    made = document is None and FreeCAD.ActiveDocument is None
    document = document or FreeCAD.ActiveDocument or FreeCAD.newDocument()
    before = {obj.Name for obj in document.Objects}
    joins = document.HasPendingTransaction or FreeCAD.getActiveTransaction() is not None
    if not joins:
        document.openTransaction(title)
    try:
        yield document
    except BaseException:
        release_labels(document, before)
        remove_all_but(document, before)
        if not joins:
            document.abortTransaction()
            FreeCAD.closeActiveTransaction(True)
        if made:
            FreeCAD.closeDocument(document.Name)
        raise
    if not joins:
        document.commitTransaction()
        FreeCAD.closeActiveTransaction()


def release_labels(document: FreeCAD.Document, kept_names: set[str]) -> None:
    """Free the labels of the other objects, which are about to go.

    FreeCAD 1.1 books a label twice when a view provider is attached, and would keep it taken.
    """
    for obj in (one for one in document.Objects if one.Name not in kept_names):
        obj.Label = f"{obj.Name} (removed)"
        obj.touch("Label")


def remove_all_but(document: FreeCAD.Document, names: set[str]) -> None:
    for name in [obj.Name for obj in reversed(document.Objects) if obj.Name not in names]:
        if document.getObject(name) is not None:  # it may have gone with its parent
            document.removeObject(name)


@contextmanager
def keeping_failures() -> Iterator[None]:
    """Let `require_recomputed` pass, so that a task panel can open on an object that fails."""
    token = _keeps_failures.set(True)
    try:
        yield
    finally:
        _keeps_failures.reset(token)


def failure_of(obj: DocumentObject) -> ContourError | None:
    """Why the object, or something that it depends on, failed at its last recompute."""
    for source in obj.OutListRecursive:
        if "Invalid" in source.State:
            message = f"has an error of its own: {source.getStatusString()}"
            return ContourError(message, name=source.Label)
    if "Invalid" not in obj.State:
        return None
    own = getattr(getattr(obj, "Proxy", None), "failure", None)
    return own or ContourError(obj.getStatusString())


def require_recomputed(obj: DocumentObject) -> None:
    """Recompute the object and what it depends on, and raise the reason if that fails."""
    obj.Document.recompute([obj], True)
    failure = failure_of(obj)
    if failure is not None and not _keeps_failures.get():
        raise failure
