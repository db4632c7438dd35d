"""Offset: the outline at a distance from another (Kramer V.10)."""

import math
from collections.abc import Sequence

from .._translation import QT_TRANSLATE_NOOP
from ..geometry.core.errors import ContourError, Remark, format_number, require_at_most
from ..geometry.outlines.crossings import intersection_points
from ..geometry.outlines.fitting.source import LEAST_TOLERANCE
from ..geometry.outlines.outline import Outline
from ..geometry.outlines.regions.nesting import oriented
from ..geometry.outlines.regions.offsets import (
    LARGEST_DISTANCE,
    LARGEST_MITRE,
    MOST_SPANS,
    offset_around,
    offset_beside,
    offset_region,
)
from ..geometry.outlines.regions.union import united
from ..shapes.read.fit_sources import fitted_outlines
from .base.argument_types import DocumentObject, LengthLike, LinksLike
from .base.context import Context
from .base.curve_feature import OutlineFeature
from .base.properties import Property

FIT_DEVIATION = Property(
    "Deviation",
    "Length",
    QT_TRANSLATE_NOOP("App::Property", "The measured distance from splines to their fitted arcs"),
    result=True,
)


def fit_tolerance(default: float) -> Property:
    return Property(
        "Tolerance",
        "Length",
        QT_TRANSLATE_NOOP("App::Property", "How closely arcs are first fitted to any splines"),
        default,
        limits=(LEAST_TOLERANCE, math.inf),
    )


def read_fitted(obj: DocumentObject, context: Context) -> list[Outline]:
    """The source as outlines in the context's plane, with its splines fitted."""
    obj.Deviation = 0
    sources = context.sources()
    require_at_most(sum(source.edge_count() for source in sources), MOST_SPANS, "edges")
    fit = fitted_outlines(context.read_planar(sources), obj.Tolerance.Value)
    obj.Deviation = fit.deviation
    context.warn(fit.remarks)
    return list(fit.outlines)


def make_offset(
    base: LinksLike,
    distance: LengthLike,
    *,
    join: str = "round",
    mitre_limit: float = 4,
    unite: bool = True,
    both_sides: bool = False,
    tolerance: LengthLike = 0.001,
) -> DocumentObject:
    """The exact offset of a flat drawing.

    A positive `distance` grows the area within closed outlines, so that holes shrink, and lies to
    the right of open ones. `join` is "round", or "sharp" for points that are cut off
    `mitre_limit` distances from their corner. Closed outlines that overlap are united first, or
    without `unite` are refused. `both_sides` gives the border of a band along every outline.
    Splines are fitted with arcs first, within `tolerance`.
    """
    if distance is None:
        raise ContourError('distance must be a length, such as 5 or "0.25 in", not None')
    return Offset.create(
        Base=base,
        Distance=distance,
        Join=join,
        MitreLimit=mitre_limit,
        Unite=unite,
        BothSides=both_sides,
        Tolerance=tolerance,
    )


class Offset(OutlineFeature):
    NAME = "Offset"
    COMMAND = "Contour_Offset"
    PROPERTIES = (
        Property(
            "Distance",
            "Distance",
            QT_TRANSLATE_NOOP(
                "App::Property", "Positive grows a closed outline, and lies right of an open one"
            ),
            1.0,
            limits=(-LARGEST_DISTANCE, LARGEST_DISTANCE),
        ),
        Property(
            "Join",
            "Enumeration",
            QT_TRANSLATE_NOOP("App::Property", "What fills the gap that opens at a corner"),
            choices=("round", "sharp"),
        ),
        Property(
            "MitreLimit",
            "Float",
            QT_TRANSLATE_NOOP(
                "App::Property", "Sharp joins are cut off this many distances from their corner"
            ),
            4.0,
            limits=(1, LARGEST_MITRE),
        ),
        Property(
            "Unite",
            "Bool",
            QT_TRANSLATE_NOOP("App::Property", "Unite closed outlines that overlap"),
            True,
        ),
        Property(
            "BothSides",
            "Bool",
            QT_TRANSLATE_NOOP("App::Property", "Go round each outline, on both of its sides"),
        ),
        fit_tolerance(0.001),
        FIT_DEVIATION,
    )

    def build_outlines(self, obj: DocumentObject, context: Context) -> Sequence[Outline]:
        outlines, distance = read_fitted(obj, context), obj.Distance.Value
        limit = obj.MitreLimit if obj.Join == "sharp" else None
        if obj.BothSides:
            return offset_around(outlines, distance, limit)
        loops = _borders([outline for outline in outlines if outline.closed], obj.Unite, context)
        paths = [outline for outline in outlines if not outline.closed]
        if loops and paths:
            message = "this outline is open, so it is offset apart from the closed ones"
            context.warn(Remark(message, complex(path.vertices[0])) for path in paths)
        results = offset_region(loops, distance, limit) + offset_beside(paths, distance, limit)
        if not results:
            raise ContourError(
                f"nothing is left at a distance of {format_number(distance)} mm, since the "
                "outline is too narrow on that side; use a smaller distance"
            )
        return results


def _borders(loops: list[Outline], unite: bool, context: Context) -> list[Outline]:
    intersections = intersection_points(loops)
    if len(intersections) == 0:
        return oriented(loops)
    if not unite:
        message = "closed outlines cross or touch here; switch Unite on, or mend the drawing"
        raise ContourError(message, complex(intersections[0]))
    context.warn([Remark("closed outlines meet here, and were united", complex(intersections[0]))])
    return united(loops)
