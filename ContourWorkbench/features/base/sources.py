"""The objects that a feature reads: how they are named in calls, and where their shapes lie."""

from collections.abc import Sequence
from typing import Any

import FreeCAD
import Part

from ...geometry.core.errors import ContourError
from ...shapes.read.sources import SourceShape
from .argument_types import DocumentObject

Links = list[tuple[DocumentObject, tuple[str, ...]]]
"""Objects, each with the names of its chosen elements; an empty name stands for the whole."""


def names_objects(value: Any) -> bool:
    """Whether an argument is meant as document objects, rather than as points or a path."""
    while isinstance(value, list | tuple) and value:
        value = value[0]
    return isinstance(value, FreeCAD.DocumentObject) or hasattr(value, "SubElementNames")


def as_links(value: Any, what: str = "base") -> Links:
    """The `as_chosen` links, with each group replaced by the members that it shows now.

    A link to the group itself would lose the edges of any member that is hidden later.
    """
    links: Links = []
    for obj, elements in as_chosen(value, what):
        members = _shown_members(obj) if "" in elements else []
        links += [(member, ("",)) for member in members] if members else [(obj, elements)]
    return links


def as_chosen(value: Any, what: str = "base") -> Links:
    """Links from an object, a selection, a pair such as (sketch, "Edge3"), or a list of those."""
    if value is None:
        return []
    if isinstance(value, FreeCAD.DocumentObject):
        return [(_alive(value, what), ("",))]
    if hasattr(value, "SubElementNames"):
        return [(_alive(value.Object, what), tuple(value.SubElementNames) or ("",))]
    if not isinstance(value, list | tuple):
        remedy = "; add it to a document with Part.show" if isinstance(value, Part.Shape) else ""
        raise ContourError(
            f"{what} must be a document object or a list of them, "
            f"not a {type(value).__name__}{remedy}"
        )
    if len(value) == 2 and isinstance(value[0], FreeCAD.DocumentObject):
        elements = [value[1]] if isinstance(value[1], str) else value[1]
        if isinstance(elements, list | tuple) and all(isinstance(name, str) for name in elements):
            return [(_alive(value[0], what), tuple(elements) or ("",))]
    return [link for item in value for link in as_chosen(item, what)]


def document_of(links: Links) -> FreeCAD.Document:
    """The one document that holds all the linked objects."""
    documents = {obj.Document.Name for obj, _ in links}
    if len(documents) != 1:
        raise ContourError(
            "the sources are in different documents; copy or link them into one"
            if documents
            else "there is no source; give a sketch, a wire or another object with edges"
        )
    return links[0][0].Document


def container_placement(obj: DocumentObject) -> FreeCAD.Placement:
    """Where the Part container or Body that holds the object lies in the document."""
    container = obj.getParentGeoFeatureGroup()
    return FreeCAD.Placement() if container is None else global_placement(container)


def global_placement(obj: DocumentObject) -> FreeCAD.Placement:
    """FreeCAD is giving up its own `getGlobalPlacement`."""
    return container_placement(obj) * obj.Placement


def offset_between(source: DocumentObject, reader: DocumentObject | None) -> FreeCAD.Placement:
    """From the coordinates of the source's container to the reader's, or else the document's."""
    if reader is None:
        return container_placement(source)
    if source.getParentGeoFeatureGroup() is reader.getParentGeoFeatureGroup():
        return FreeCAD.Placement()
    return container_placement(reader).inverse().multiply(container_placement(source))


def read_sources(links: Links, reader: DocumentObject | None = None) -> list[SourceShape]:
    """The linked shapes, in the coordinates of the reader's container, or else the document's."""
    return [_source(obj, elements, reader) for obj, elements in links]


def as_sources(value: Any, what: str = "base") -> list[SourceShape]:
    """Bare shapes, or what `as_links` takes, in the document's coordinates."""
    shapes = value if isinstance(value, list | tuple) else [value]
    if shapes and all(isinstance(shape, Part.Shape) for shape in shapes):
        return [SourceShape(shape) for shape in shapes]
    links = as_links(value, what)
    document_of(links)
    return read_sources(links)


def _source(
    obj: DocumentObject, elements: Sequence[str], reader: DocumentObject | None
) -> SourceShape:
    if "Invalid" in obj.State:
        raise ContourError(f"has an error of its own: {obj.getStatusString()}", name=obj.Label)
    members = _shown_members(obj) if "" in elements else []
    if members:
        return SourceShape(
            Part.Compound([_source(one, [""], reader).shape for one in members]), obj.Name
        )
    shape = Part.getShape(obj)
    if not shape.isNull():
        shape.Placement = offset_between(obj, reader).multiply(shape.Placement)
    return SourceShape(shape, obj.Name, [] if "" in elements else list(elements))


def _shown_members(obj: DocumentObject) -> list[DocumentObject]:
    """The shapes in a group, a Part container or a Draft layer; all of them if it shows none."""
    is_layer = getattr(getattr(obj, "Proxy", None), "Type", None) == "Layer"
    if not (is_layer or any(map(obj.isDerivedFrom, ("App::DocumentObjectGroup", "App::Part")))):
        return []
    shown = [member for member in obj.Group if member.Visibility] or obj.Group
    members = dict.fromkeys(one for member in shown for one in _shown_members(member) or [member])
    return [one for one in members if "Invalid" in one.State or not Part.getShape(one).isNull()]


def _alive(obj: DocumentObject, what: str) -> DocumentObject:
    try:
        if obj.Name is not None and obj.Document.getObject(obj.Name) is obj:
            return obj
    except (ReferenceError, RuntimeError, AttributeError):
        pass
    raise ContourError(f"{what} names an object that has been deleted")
