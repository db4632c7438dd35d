"""Pipe: Patrikalakis 8.3.2 and 8.4."""

import math
from typing import Any

import Part
from FreeCAD import Vector

from .._translation import QT_TRANSLATE_NOOP
from ..geometry.surfaces.sweeps.pipes import pipe_rail, pipe_skin, radius_limit
from ..geometry.surfaces.sweeps.sweep import DEFAULT_TOLERANCE
from ..shapes.read.drawing import Drawing
from ..shapes.read.space_curves import read_rail
from ..shapes.write.sweeps import sweep_to_shape
from .base.argument_types import DocumentObject, LengthLike, LinksLike
from .base.context import Context
from .base.feature import Feature
from .base.properties import Property, as_length
from .base.sources import as_links, document_of, read_sources
from .sweep import RAIL_PROPERTIES


def make_pipe(
    rail: LinksLike,
    radius: LengthLike,
    *,
    wall: LengthLike = 0,
    tolerance: LengthLike = DEFAULT_TOLERANCE,
    bend_radius: LengthLike = 0,
) -> DocumentObject:
    """A round solid of this outer `radius` along `rail`, or with a `wall` thickness, a tube.

    The radius must be below `max_pipe_radius`. The faces are within `tolerance` of the true pipe.
    Corners of the rail are mitred, or bent with `bend_radius`, which is measured on the rail.
    """
    return Pipe.create(
        Base=rail,
        Radius=as_length(radius, "radius"),
        Wall=wall,
        Tolerance=tolerance,
        BendRadius=bend_radius,
    )


def max_pipe_radius(rail: LinksLike, *, bend_radius: LengthLike = 0) -> float:
    """The radius, in millimetres, at which a pipe along `rail` would fold or touch itself.

    It is infinite for a straight rail, and zero for one that doubles back or crosses itself.
    """
    links = as_links(rail, "rail")
    document_of(links)
    drawn = read_rail(Drawing(read_sources(links)))
    return radius_limit(pipe_rail(drawn, as_length(bend_radius, "bend_radius")).curve).radius


class Pipe(Feature):
    NAME = "Pipe"
    COMMAND = "Contour_Pipe"
    PROPERTIES = (
        Property("Radius", "Length", QT_TRANSLATE_NOOP("App::Property", "The outer radius"), 1.0),
        Property(
            "Wall",
            "Length",
            QT_TRANSLATE_NOOP("App::Property", "The thickness of a tube's wall; 0 for a solid"),
        ),
        Property(
            "BendRadius",
            "Length",
            QT_TRANSLATE_NOOP(
                "App::Property", "The radius of the centre line at corners; 0 mitres them"
            ),
        ),
        *RAIL_PROPERTIES,
        Property(
            "MaxRadius",
            "Length",
            QT_TRANSLATE_NOOP(
                "App::Property",
                "The radius at which the pipe would touch itself; 0 if it never would",
            ),
            result=True,
        ),
        Property(
            "Limit",
            "String",
            QT_TRANSLATE_NOOP(
                "App::Property",
                "What bounds the radius: curvature, mitre, body to body, end to body, "
                "end to end or none",
            ),
            result=True,
        ),
        Property(
            "LimitPoint",
            "Position",
            QT_TRANSLATE_NOOP("App::Property", "Where the limit binds"),
            result=True,
        ),
    )

    def build(self, obj: DocumentObject, context: Context) -> Part.Shape:
        rail, unbent = pipe_rail(read_rail(context.drawing()), obj.BendRadius.Value)
        limit = radius_limit(rail)
        obj.MaxRadius = limit.radius if limit.radius < math.inf else 0
        obj.Limit, obj.LimitPoint = limit.kind, Vector(*limit.place)
        faces, remarks = pipe_skin(
            rail, obj.Radius.Value, obj.Wall.Value, limit, obj.Tolerance.Value
        )
        context.warn([*unbent, *remarks])
        obj.Deviation = faces.deviation
        return sweep_to_shape(faces, solid=True)

    def arguments(self, obj: DocumentObject) -> dict[str, Any]:
        return super().arguments(obj) | {"rail": obj.Base}
