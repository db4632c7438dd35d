"""The base class of every document object that the workbench makes."""

from typing import Any, ClassVar

import FreeCAD
import Part

from ... import _hooks
from ..._translation import QT_TRANSLATE_NOOP
from ...geometry.core.errors import ContourError
from .context import Context
from .documents import one_step, require_recomputed
from .properties import LINKS, Property
from .sources import DocumentObject, Links, as_links, document_of, offset_between


class Feature:
    """The proxy of a parametric object. A subclass declares `PROPERTIES` and implements `build`.

    All state is in the properties. Those of the base classes are inherited, and a subclass may
    redeclare one. A property that a saved object lacks is added with its default on opening.
    """

    NAME: ClassVar[str]
    """The name of a new object."""
    COMMAND: ClassVar[str]
    """The command whose icon and task panel the object has."""
    TYPE: ClassVar[str] = "Part::FeaturePython"
    FORMAT_VERSION: ClassVar[int] = 1
    PROPERTIES: ClassVar[tuple[Property, ...]] = (
        Property(
            "Base", LINKS, QT_TRANSLATE_NOOP("App::Property", "The objects or edges to follow")
        ),
        Property(
            "Warnings",
            "StringList",
            QT_TRANSLATE_NOOP("App::Property", "What was mended, and what deserves a look"),
            result=True,
        ),
        Property("FormatVersion", "Integer", "", result=True, hidden=True),
        Property("SourceOffsets", "PlacementList", "", result=True, hidden=True),
    )

    failure: ContourError | None = None
    """The error of the last recompute."""

    def build(self, obj: DocumentObject, context: Context) -> Part.Shape:
        """The result. Sets the result properties, and raises `ContourError` rather than guess.

        It is in the coordinates of the object's container, or without sources, of its Placement.
        """
        raise NotImplementedError

    def migrate(self, obj: DocumentObject, version: int) -> None:
        """Bring an object that was saved with an older format version up to date."""

    @classmethod
    def create(cls, document: FreeCAD.Document | None = None, **values: Any) -> DocumentObject:
        """A new, recomputed object with these property values; None keeps a default.

        It goes where its first source is. If it fails, the document stays as it was.
        """
        declared = cls.properties()
        given = [name for name in values if name in declared and declared[name].kind == LINKS]
        links = [link for name in given for link in as_links(values[name], declared[name].keyword)]
        with one_step(document_of(links) if given else document, cls.NAME) as home:
            obj = home.addObject(cls.TYPE, cls.NAME)
            cls().adopt(obj)
            for name, value in values.items():
                if name not in declared:
                    setattr(obj, name, value)
                elif value is not None:
                    declared[name].assign(obj, value)
            if links:
                _place_beside(obj, links[0][0])
            require_recomputed(obj)
        return obj

    @classmethod
    def properties(cls) -> dict[str, Property]:
        own = (vars(base).get("PROPERTIES", ()) for base in reversed(cls.__mro__))
        return {declared.name: declared for group in own for declared in group}

    def adopt(self, obj: DocumentObject) -> None:
        self._add_missing_properties(obj)
        obj.FormatVersion = self.FORMAT_VERSION
        obj.Proxy = self
        _hooks.attach_view(obj)

    def links(self, obj: DocumentObject) -> Links:
        names = [name for name, declared in self.properties().items() if declared.kind == LINKS]
        return [link for name in names for link in getattr(obj, name, [])]

    def arguments(self, obj: DocumentObject) -> dict[str, Any]:
        """The object's inputs by the keywords of its `make_*` function, for recording the call."""
        inputs = (declared for declared in self.properties().values() if not declared.result)
        return {declared.keyword: declared.read(obj) for declared in inputs}

    def execute(self, obj: DocumentObject) -> None:
        context, self.failure = Context(obj), None
        obj.SourceOffsets = self._source_offsets(obj)
        try:
            require_known_format(obj, self.FORMAT_VERSION)
            with _hooks.show_progress(obj.Label):
                shape = self.build(obj, context)
        except Exception as error:
            _withdraw(obj)
            if isinstance(error, Part.OCCError):
                error = ContourError(f"OpenCASCADE could not build the shape: {error}")
            if not isinstance(error, ContourError):
                raise
            remark = context.in_space(error.remark)
            self.failure = ContourError(remark.message, remark.place, remark.name)
            raise self.failure from None
        follows = bool(self.links(obj))
        obj.setEditorMode("Placement", int(follows))
        if follows:
            obj.Placement = shape.Placement
        obj.Shape = shape
        show_warnings(obj, context.warnings())

    def mustExecute(self, obj: DocumentObject) -> bool:
        """FreeCAD does not tell an object when a container moves its source."""
        known, offsets = getattr(obj, "SourceOffsets", []), self._source_offsets(obj)
        return len(known) != len(offsets) or not all(map(_same_placement, known, offsets))

    def onDocumentRestored(self, obj: DocumentObject) -> None:
        self._add_missing_properties(obj)
        if obj.FormatVersion < self.FORMAT_VERSION:
            self.migrate(obj, obj.FormatVersion)
            obj.FormatVersion = self.FORMAT_VERSION
        _hooks.attach_view(obj)

    def dumps(self) -> None:
        """Nothing is saved with the proxy."""

    def loads(self, state: None) -> None:
        """Nothing is saved with the proxy."""

    __getstate__, __setstate__ = dumps, loads  # their names in FreeCAD 0.20

    def _add_missing_properties(self, obj: DocumentObject) -> None:
        for name, declared in self.properties().items():
            if name not in obj.PropertiesList:
                declared.add_to(obj)

    def _source_offsets(self, obj: DocumentObject) -> list[FreeCAD.Placement]:
        return [offset_between(source, obj) for source, _ in self.links(obj)]


def _same_placement(one: FreeCAD.Placement, other: FreeCAD.Placement) -> bool:
    pairs = zip(one.toMatrix().A, other.toMatrix().A, strict=True)
    return all(abs(first - second) < 1e-9 for first, second in pairs)


def _place_beside(obj: DocumentObject, source: DocumentObject) -> None:
    container = source.getParentGeoFeatureGroup()
    in_body = container is not None and container.isDerivedFrom("PartDesign::Body")
    # A Body takes only curves, and those only if they do not depend on its own solid.
    if in_body and not all(one.isDerivedFrom("Part::Part2DObject") for one in (obj, source)):
        container = container.getParentGeoFeatureGroup()
    if container is not None:
        container.addObject(obj)


def _withdraw(obj: DocumentObject) -> None:
    """Empty a failed object and the toolpaths made from it, which FreeCAD would still post."""
    obj.Shape, obj.Warnings = Part.Shape(), []
    for user in obj.InListRecursive:
        if user.isDerivedFrom("Path::Feature"):
            user.Path = type(user.Path)()


def require_known_format(obj: DocumentObject, newest: int) -> None:
    if obj.FormatVersion > newest:
        raise ContourError("was saved by a newer Contour Workbench; update it", name=obj.Label)


def show_warnings(obj: DocumentObject, warnings: list[str]) -> None:
    for warning in warnings:
        if warning not in obj.Warnings:
            FreeCAD.Console.PrintWarning(f"{obj.Label}: {warning}\n")
    obj.Warnings = warnings
