"""What features and operations share: declared properties, a format, and failing out loud."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import ClassVar

import FreeCAD
import Part

from ... import _hooks
from ..._translation import QT_TRANSLATE_NOOP
from ...geometry.core.errors import ContourError
from .argument_types import DocumentObject
from .context import Context
from .properties import Property

WARNINGS = Property(
    "Warnings",
    "StringList",
    QT_TRANSLATE_NOOP("App::Property", "What was mended, and what deserves a look"),
    result=True,
)
SAVED_FORMAT = Property("FormatVersion", "Integer", "", result=True, hidden=True)


class LifeCycle:
    """The base of every proxy. Its `PROPERTIES` must include `WARNINGS` and `SAVED_FORMAT`.

    All state is in the properties. Those of the base classes are inherited, and a subclass may
    redeclare one. FreeCAD calls none of these methods itself, so they combine with CAM's proxies.
    """

    NAME: ClassVar[str]
    """The name of a new object."""
    FORMAT_VERSION: ClassVar[int] = 2
    """One for all kinds, since what they share, such as the reader, decides their results too."""
    PROPERTIES: ClassVar[tuple[Property, ...]]

    failure: ContourError | None = None
    """The error of the last recompute."""

    def empty(self, obj: DocumentObject) -> None:
        """Remove the result of an object that has failed."""
        raise NotImplementedError

    def migrate(self, obj: DocumentObject, version: int) -> None:
        """Bring an object that was saved with an older format version up to date."""

    @classmethod
    def properties(cls) -> dict[str, Property]:
        own = (vars(base).get("PROPERTIES", ()) for base in reversed(cls.__mro__))
        return {declared.name: declared for group in own for declared in group}

    @classmethod
    def declare(cls, obj: DocumentObject) -> None:
        """Give a new object its properties and the present format version."""
        cls._add_missing_properties(obj)
        obj.FormatVersion = cls.FORMAT_VERSION

    def bring_up_to_date(self, obj: DocumentObject) -> None:
        """Give an opened object the properties that it lacks, and `migrate` an older format."""
        self._add_missing_properties(obj)
        if obj.FormatVersion < self.FORMAT_VERSION:
            self.migrate(obj, obj.FormatVersion)
            obj.FormatVersion = self.FORMAT_VERSION

    def require_known_format(self, obj: DocumentObject) -> None:
        if obj.FormatVersion > self.FORMAT_VERSION:
            raise ContourError("was saved by a newer Contour Workbench; update it", name=obj.Label)

    @contextmanager
    def recomputing(self, obj: DocumentObject) -> Iterator[Context]:
        """Enclose the work of a recompute, which shows progress and can be cancelled.

        If it fails, the object and the toolpaths made from it are emptied, and `failure` says why.
        An object of a newer format is refused before the work starts. It keeps its shape, which
        this release could not build again, but not the toolpaths, which may be out of date.
        """
        context = Context(obj)
        self.failure = None
        try:
            self.require_known_format(obj)
        except ContourError as error:
            self.failure = error
            _empty_toolpaths(obj)
            raise
        try:
            with _hooks.show_progress(obj.Label):
                yield context
        except Exception as error:
            self.empty(obj)
            obj.Warnings = []
            _empty_toolpaths(obj)
            if isinstance(error, Part.OCCError):
                error = ContourError(f"OpenCASCADE could not build the shape: {error}")
            if not isinstance(error, ContourError):
                raise
            remark = context.in_space(error.remark)
            flaws = map(context.in_space, error.flaws)
            self.failure = ContourError(remark.message, remark.place, remark.name, flaws)
            raise self.failure from None
        _show_warnings(obj, context.warnings())

    @classmethod
    def _add_missing_properties(cls, obj: DocumentObject) -> None:
        for name, declared in cls.properties().items():
            if name not in obj.PropertiesList:
                declared.add_to(obj)


def require_known_formats(obj: DocumentObject) -> None:
    """Refuse an object that is of a newer format, or that depends on one.

    Such an object is marked invalid only by a recompute, and opening a document makes none.
    """
    for involved in (*obj.OutListRecursive, obj):
        proxy = getattr(involved, "Proxy", None)
        if isinstance(proxy, LifeCycle):
            proxy.require_known_format(involved)


def _empty_toolpaths(obj: DocumentObject) -> None:
    """Empty the object's toolpath and those made from it, which FreeCAD would still post."""
    for user in (obj, *obj.InListRecursive):
        if user.isDerivedFrom("Path::Feature"):
            user.Path = type(user.Path)()


def _show_warnings(obj: DocumentObject, warnings: list[str]) -> None:
    for warning in warnings:
        if warning not in obj.Warnings:
            FreeCAD.Console.PrintWarning(f"{obj.Label}: {warning}\n")
    obj.Warnings = warnings
