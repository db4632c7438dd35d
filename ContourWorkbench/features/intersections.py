"""Intersections: Lasser's curve-curve and self-intersection algorithms."""

from collections import Counter
from typing import Any

import Part

from .._translation import QT_TRANSLATE_NOOP
from ..geometry.core.errors import ContourError, Remark, format_number
from ..geometry.core.tolerances import RESOLUTION
from ..shapes.intersections import EdgeIntersections, Intersection
from .base.argument_types import DocumentObject, LengthLike, LinksLike, ShapesLike
from .base.context import Context
from .base.curve_feature import CurveFeature
from .base.properties import LINKS, Property, as_length
from .base.sources import as_sources

MARKS, SPLIT, REMOVE_LOOPS = "marks", "split", "remove_loops"

_TOLERANCES = 1e-9, 100.0
_MOST_LISTED = 1_000


def intersections(
    first: ShapesLike, second: ShapesLike | None = None, *, tolerance: LengthLike = RESOLUTION
) -> list[Intersection]:
    """Where the edges of objects or shapes meet the `second`'s or, without those, one another.

    Each result has a `point` in document coordinates, a `kind`, and the two `edges` with their
    `names` and `parameters`. Curves meet where they come within `tolerance`. Within `first`, shared
    end points are no intersections.
    """
    reach, (least, most) = as_length(tolerance, "tolerance"), _TOLERANCES
    if not least <= reach <= most:
        raise ContourError(
            f"tolerance must be {least:g} to {format_number(most)}, not {tolerance!r}"
        )
    others = None if second is None else as_sources(second, "second")
    return EdgeIntersections(as_sources(first, "first"), others, reach).intersections()


def make_intersections(
    first: LinksLike,
    second: LinksLike | None = None,
    *,
    result: str = MARKS,
    tolerance: LengthLike = RESOLUTION,
) -> DocumentObject:
    """An object that lists the `intersections` and follows its sources.

    Its shape is the `result`: "marks" at the intersections, `first` "split" into a wire from each
    crossing to the next, or with "remove_loops" each wire of `first` without its loops.
    """
    return Intersections.create(Base=first, Second=second, Result=result, Tolerance=tolerance)


class Intersections(CurveFeature):
    NAME = "Intersections"
    COMMAND = "Contour_Intersections"
    PROPERTIES = (
        Property(
            "Second",
            LINKS,
            QT_TRANSLATE_NOOP(
                "App::Property", "The edges to meet; if empty, Base is searched against itself"
            ),
        ),
        Property(
            "Result",
            "Enumeration",
            QT_TRANSLATE_NOOP(
                "App::Property", "Mark the intersections, split Base there, or remove its loops"
            ),
            choices=(MARKS, SPLIT, REMOVE_LOOPS),
        ),
        Property(
            "Tolerance",
            "Length",
            QT_TRANSLATE_NOOP("App::Property", "Curves that come this close meet"),
            RESOLUTION,
            limits=_TOLERANCES,
        ),
        Property(
            "Crossings",
            "Integer",
            QT_TRANSLATE_NOOP("App::Property", "How often one curve passes through another"),
            result=True,
        ),
        Property(
            "Touches",
            "Integer",
            QT_TRANSLATE_NOOP("App::Property", "How often curves meet without crossing"),
            result=True,
        ),
        Property(
            "Cusps",
            "Integer",
            QT_TRANSLATE_NOOP("App::Property", "How often a curve turns right round in a point"),
            result=True,
        ),
        Property(
            "Overlaps",
            "Integer",
            QT_TRANSLATE_NOOP("App::Property", "How many stretches curves have in common"),
            result=True,
        ),
        Property(
            "Found",
            "StringList",
            QT_TRANSLATE_NOOP("App::Property", "The kind, place and edges of each intersection"),
            result=True,
        ),
        Property("Marks", "VectorList", "", result=True, hidden=True),
        Property("MarkKinds", "StringList", "", result=True, hidden=True),
    )

    def build_curves(self, obj: DocumentObject, context: Context) -> Part.Shape:
        _show(obj, [])
        if obj.Second and obj.Result == REMOVE_LOOPS:
            raise ContourError("loops are removed from one drawing; leave the second one out")
        second = context.sources("Second") if obj.Second else None
        search = EdgeIntersections(context.sources(), second, obj.Tolerance.Value)
        found = search.intersections()
        _show(obj, found)
        if obj.Result == MARKS:
            return search.marks()
        wires = search.split() if obj.Result == SPLIT else search.without_loops()
        if not wires:
            raise ContourError("the edges have no length; select a drawing")
        context.warn(
            Remark("edges overlap here, and are left so", one.point)
            for one in found
            if one.kind == "overlap"
        )
        return wires[0] if len(wires) == 1 else Part.Compound(wires)

    def arguments(self, obj: DocumentObject) -> dict[str, Any]:
        return super().arguments(obj) | {"first": obj.Base, "second": obj.Second or None}


def _show(obj: DocumentObject, found: list[Intersection]) -> None:
    counts = Counter(one.kind for one in found)
    obj.Crossings, obj.Touches = counts["crossing"], counts["touch"]
    obj.Cusps, obj.Overlaps = counts["cusp"], counts["overlap"]
    rest = [f"and {len(found) - _MOST_LISTED} more"] if len(found) > _MOST_LISTED else []
    obj.Marks = [one.point for one in found[:_MOST_LISTED]]
    obj.MarkKinds = [one.kind for one in found[:_MOST_LISTED]]
    obj.Found = [*map(str, found[:_MOST_LISTED]), *rest]
