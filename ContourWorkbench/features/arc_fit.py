"""Fit Arcs: Sabin 2.4."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import Part

from .._translation import QT_TRANSLATE_NOOP
from ..geometry.core.errors import ContourError
from ..geometry.core.plane import as_rows
from ..geometry.outlines.fitting.facets import faceting_hint
from ..geometry.outlines.fitting.fit import fit_sources
from ..geometry.outlines.fitting.inputs import source_of_points
from ..geometry.outlines.fitting.sides import SIDES, on_side
from ..geometry.outlines.fitting.source import (
    LEAST_TOLERANCE,
    SAMPLING_SHARE,
    FitOptions,
    FitSource,
)
from ..geometry.outlines.outline import Outline
from ..shapes.planes import to_vectors
from ..shapes.read.drawing import WIDEST_GAP
from ..shapes.read.fit_sources import sample_function, sources_of_drawing
from .base.argument_types import AngleLike, CurveFunction, DocumentObject, LengthLike, PointsLike
from .base.context import Context
from .base.curve_feature import OutlineFeature, warn_of_new_crossings
from .base.points_feature import PointsFeature
from .base.properties import Property, as_length, as_number

_FINE_TOLERANCE = 0.001
"""A function is sampled for at most this tolerance, so that the fit's own can be lowered later."""


def make_arc_fit(
    base: PointsLike | CurveFunction,
    tolerance: LengthLike = 0.01,
    *,
    corner_angle: AngleLike = 10,
    tangent: bool = True,
    side: str = "both",
    largest_radius: LengthLike = 0,
    shortest_piece: LengthLike = 0,
    closed: bool = False,
    interval: tuple[float, float] = (0, 1),
) -> DocumentObject:
    """Fit the fewest lines and arcs to a flat drawing, to points, or to a function.

    `base` is objects or edges, the polyline through a list or file of points, or a function that
    gives a point for each parameter in `interval`. Nowhere are source and result further apart
    than `tolerance`. Joints that turn by more than `corner_angle` stay sharp, and with `tangent`
    all others are smooth. `side` is "both", or "outside" or "inside" of a closed source. Zero for
    `largest_radius` or `shortest_piece` means no limit. `closed` joins the last point to the first.
    """
    values = {
        "Tolerance": tolerance,
        "CornerAngle": corner_angle,
        "Tangent": tangent,
        "Side": side,
        "LargestRadius": largest_radius,
        "ShortestPiece": shortest_piece,
        "Closed": closed,
    }
    if not callable(base):
        return ArcFit.create_from_points(base, **values)
    finest = min(FitOptions(as_length(tolerance, "tolerance")).tolerance, _FINE_TOLERANCE)
    source, plane = sample_function(base, *_as_interval(interval), SAMPLING_SHARE * finest)
    return ArcFit.create(
        Points=to_vectors(as_rows(source.outline.vertices)),
        SampleBulges=source.outline.bulges.tolist(),
        SampleError=source.slack,
        Placement=plane.placement,
        **values,
    )


def _as_interval(interval: Any) -> tuple[float, float]:
    if not isinstance(interval, Sequence | np.ndarray) or len(interval) != 2:
        raise ContourError(f"interval must be a pair of numbers, not {interval!r}")
    first, last = (as_number(end, "interval") for end in interval)
    if not first < last:
        raise ContourError(f"interval must run from a smaller number to a larger, not {interval!r}")
    return first, last


class ArcFit(PointsFeature, OutlineFeature):
    """A function cannot be saved, so its samples are: `Points`, with an arc between each two."""

    NAME = "ArcFit"
    COMMAND = "Contour_FitArcs"
    PROPERTIES = (
        Property(
            "Tolerance",
            "Length",
            QT_TRANSLATE_NOOP("App::Property", "The greatest distance between source and result"),
            0.01,
            limits=(LEAST_TOLERANCE, math.inf),
        ),
        Property(
            "CornerAngle",
            "Angle",
            QT_TRANSLATE_NOOP("App::Property", "Joints that turn by more than this stay sharp"),
            10,
            limits=(0, 180),
        ),
        Property(
            "Tangent",
            "Bool",
            QT_TRANSLATE_NOOP("App::Property", "Make every joint smooth, except at corners"),
            True,
        ),
        Property(
            "Side",
            "Enumeration",
            QT_TRANSLATE_NOOP("App::Property", "Where the result may lie, beside a closed source"),
            choices=SIDES,
        ),
        Property(
            "LargestRadius",
            "Length",
            QT_TRANSLATE_NOOP("App::Property", "No arc is flatter than this; 0 for no limit"),
        ),
        Property(
            "ShortestPiece",
            "Length",
            QT_TRANSLATE_NOOP(
                "App::Property", "No segment is shorter, if the tolerance allows; 0 for no limit"
            ),
        ),
        Property(
            "Closed",
            "Bool",
            QT_TRANSLATE_NOOP("App::Property", "Join the last of a list of points to the first"),
        ),
        Property(
            "Pieces",
            "Integer",
            QT_TRANSLATE_NOOP("App::Property", "The number of lines and arcs"),
            result=True,
        ),
        Property(
            "Deviation",
            "Length",
            QT_TRANSLATE_NOOP("App::Property", "The measured distance between source and result"),
            result=True,
        ),
        Property("SampleBulges", "FloatList", "", result=True, hidden=True),
        Property("SampleError", "Float", "", result=True, hidden=True),
    )

    def build(self, obj: DocumentObject, context: Context) -> Part.Shape:
        obj.Pieces, obj.Deviation = 0, 0
        shape = super().build(obj, context)
        obj.Pieces = shape.countElement("Edge")
        return shape

    def build_outlines(self, obj: DocumentObject, context: Context) -> Sequence[Outline]:
        options = FitOptions(
            obj.Tolerance.Value,
            corner_angle=math.radians(obj.CornerAngle.Value),
            tangent=obj.Tangent,
            largest_radius=obj.LargestRadius.Value,
            shortest_piece=obj.ShortestPiece.Value,
        )
        sources = on_side(self._sources(obj, context, options.tolerance), obj.Side)
        fit = fit_sources(sources, options)
        obj.Deviation = fit.deviation
        context.warn(fit.remarks)
        context.warn(faceting_hint([each.outline for each in sources], options))
        warn_of_new_crossings(context, fit.outlines, lambda: [each.outline for each in sources])
        return fit.outlines

    def arguments(self, obj: DocumentObject) -> dict[str, Any]:
        arguments = super().arguments(obj)
        return arguments | {"base": arguments.pop("points")}

    def _sources(self, obj: DocumentObject, context: Context, tolerance: float) -> list[FitSource]:
        linked = context.sources() if obj.Base else []
        if any(source.edge_count() for source in linked):
            drawing = context.read_planar(linked)
            sources = sources_of_drawing(drawing, tolerance)
            return [replace(source, slack=source.slack + drawing.shift) for source in sources]
        points, _ = self.planar_points(obj, context)
        if obj.Base or not obj.SampleBulges:
            gap = min(WIDEST_GAP, tolerance / 2)
            source, remarks = source_of_points(points, closed=obj.Closed, widest_gap=gap)
            context.warn(remarks)
            return [source]
        if len(points) != len(obj.SampleBulges) + 1:
            raise ContourError("Points are the samples of a function; fit it again to change them")
        closing = [0] if obj.Closed and points[0] != points[-1] else []
        outline = Outline(points, obj.SampleBulges + closing, closed=obj.Closed)
        return [FitSource(outline, np.arange(len(outline)) >= len(points) - 1, obj.SampleError)]
