"""The base class of every document object of ours that has a shape."""

from typing import Any, ClassVar

import FreeCAD
import Part

from ... import _hooks
from ..._translation import QT_TRANSLATE_NOOP
from .argument_types import DocumentObject
from .context import Context
from .documents import one_step, require_recomputed
from .life_cycle import SAVED_FORMAT, WARNINGS, LifeCycle
from .properties import LINKS, Property
from .sources import Links, as_links, document_of, offset_between


class Feature(LifeCycle):
    """The proxy of a parametric shape. A subclass declares `PROPERTIES` and implements `build`."""

    COMMAND: ClassVar[str]
    """The command whose icon and task panel the object has."""
    TYPE: ClassVar[str] = "Part::FeaturePython"
    PROPERTIES: ClassVar[tuple[Property, ...]] = (
        Property(
            "Base", LINKS, QT_TRANSLATE_NOOP("App::Property", "The objects or edges to follow")
        ),
        WARNINGS,
        SAVED_FORMAT,
        Property("SourceOffsets", "PlacementList", "", result=True, hidden=True),
        # An object that was saved without this keeps reading its source as it did then.
        Property("Repairs", "Bool", "", result=True, hidden=True),
    )

    def build(self, obj: DocumentObject, context: Context) -> Part.Shape:
        """The result. Sets the result properties, and raises `ContourError` rather than guess.

        It is in the coordinates of the object's container, or without sources, of its Placement.
        """
        raise NotImplementedError

    def empty(self, obj: DocumentObject) -> None:
        obj.Shape = Part.Shape()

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

    def adopt(self, obj: DocumentObject) -> None:
        self.declare(obj)
        obj.Repairs = True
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
        with self.recomputing(obj) as context:
            obj.SourceOffsets = self._source_offsets(obj)
            shape = self.build(obj, context)
        follows = bool(self.links(obj))
        obj.setEditorMode("Placement", int(follows))
        if follows:
            obj.Placement = shape.Placement
        obj.Shape = shape

    def mustExecute(self, obj: DocumentObject) -> bool:
        """FreeCAD does not tell an object when a container moves its source."""
        known, offsets = getattr(obj, "SourceOffsets", []), self._source_offsets(obj)
        return len(known) != len(offsets) or not all(map(_same_placement, known, offsets))

    def onDocumentRestored(self, obj: DocumentObject) -> None:
        self.bring_up_to_date(obj)
        _hooks.attach_view(obj)

    def dumps(self) -> None:
        """Nothing is saved with the proxy."""

    def loads(self, state: None) -> None:
        """Nothing is saved with the proxy."""

    __getstate__, __setstate__ = dumps, loads  # their names in FreeCAD 0.20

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
