"""Fit Spline: Patrikalakis 8.1."""

import math
from collections.abc import Iterable

import numpy as np
import Part

from .._translation import QT_TRANSLATE_NOOP
from ..geometry.core.arrays import Floats
from ..geometry.core.errors import ContourError, Remark, format_number, require_at_most
from ..geometry.core.progress import tracked
from ..geometry.core.tolerances import RESOLUTION
from ..geometry.curves.bspline import SplineCurve
from ..geometry.curves.fitting.knots import MOST_POLES
from ..geometry.curves.fitting.refit import refit
from ..geometry.curves.fitting.spline import DEGREES, MOST_POINTS, Effort, SplineFit, fit_spline
from ..shapes.read.drawing import Chain
from ..shapes.read.edges import EdgeKind
from ..shapes.write.splines import curve_to_part
from .base.argument_types import AngleLike, DocumentObject, LengthLike, PointsLike
from .base.context import Context
from .base.curve_feature import CurveFeature
from .base.points_feature import PointsFeature, as_points
from .base.properties import Property, as_count
from .base.sources import names_objects

AUTO, VERTICES, EDGES = "auto", "vertices", "edges"


def make_spline_fit(
    points: PointsLike,
    tolerance: LengthLike = 0.01,
    *,
    closed: bool = False,
    poles: int = 0,
    degree: int = 3,
    corner_angle: AngleLike = 30,
    sharp: Iterable[int] = (),
    follow: str = AUTO,
) -> DocumentObject:
    """The least-squares B-spline with few poles that passes within `tolerance` of the points.

    Its ends and corners are exact. Corners are the `sharp` points, and those that turn abruptly by
    `corner_angle` or more. A number of `poles` replaces the tolerance: 4 give one cubic Bezier
    curve. Of an object it can `follow` the "vertices" or the "edges"; "auto" takes the edges of a
    wire that has curved ones.
    """
    if not isinstance(sharp, Iterable):
        raise ContourError(f"sharp must be a list of point numbers, not {sharp!r}")
    if not names_objects(points):
        points = as_points(points)
        require_at_most(len(points), MOST_POINTS, "points")  # before they fill the document
    return FittedSpline.create_from_points(
        points,
        Tolerance=tolerance,
        Closed=closed,
        Poles=poles,
        Degree=degree,
        CornerAngle=corner_angle,
        Sharp=[as_count(index, "sharp") for index in sharp],
        Follow=follow,
    )


class FittedSpline(PointsFeature, CurveFeature):
    NAME = "SplineFit"
    COMMAND = "Contour_FitSpline"
    PROPERTIES = (
        Property(
            "Tolerance",
            "Length",
            QT_TRANSLATE_NOOP("App::Property", "The greatest distance between source and spline"),
            0.01,
            limits=(RESOLUTION, math.inf),
        ),
        Property(
            "Closed",
            "Bool",
            QT_TRANSLATE_NOOP("App::Property", "Join the last point to the first"),
        ),
        Property(
            "Poles",
            "Integer",
            QT_TRANSLATE_NOOP(
                "App::Property", "0 for the fewest that meet the tolerance; 4 for one cubic Bezier"
            ),
            limits=(0, MOST_POLES),
        ),
        Property(
            "Degree",
            "Integer",
            QT_TRANSLATE_NOOP("App::Property", "The degree of the spline; 3 is cubic"),
            3,
            limits=(DEGREES[0], DEGREES[-1]),
        ),
        Property(
            "CornerAngle",
            "Angle",
            QT_TRANSLATE_NOOP("App::Property", "An abrupt turn of this much stays sharp"),
            30,
            limits=(1, 180),
        ),
        Property(
            "Sharp",
            "IntegerList",
            QT_TRANSLATE_NOOP("App::Property", "Further points that are corners, counted from 0"),
        ),
        Property(
            "Follow",
            "Enumeration",
            QT_TRANSLATE_NOOP(
                "App::Property", "Fit to the vertices of Base or to its edges; auto: curved edges"
            ),
            choices=(AUTO, VERTICES, EDGES),
        ),
        Property(
            "PoleCount",
            "Integer",
            QT_TRANSLATE_NOOP("App::Property", "The number of poles"),
            result=True,
        ),
        Property(
            "Corners",
            "Integer",
            QT_TRANSLATE_NOOP("App::Property", "The number of corners"),
            result=True,
        ),
        Property(
            "Deviation",
            "Length",
            QT_TRANSLATE_NOOP("App::Property", "The measured distance between source and spline"),
            result=True,
        ),
    )

    def build_curves(self, obj: DocumentObject, context: Context) -> Part.Shape:
        obj.PoleCount, obj.Corners, obj.Deviation = 0, 0, 0
        sources = context.sources() if obj.Base else []
        if sources and all(source.edge_count() for source in sources):
            drawing = context.read(sources)
            fits = [_fit_chain(obj, chain, drawing.shift) for chain in tracked(drawing.chains)]
        else:
            fits = [_fit_points(obj, *self.points(obj, context))]
        obj.PoleCount = sum(len(fit.curve.distinct_poles) for fit in fits)
        obj.Corners = sum(fit.corners for fit in fits)
        obj.Deviation = deviation = max(fit.deviation for fit in fits)
        if deviation > obj.Tolerance.Value:
            message = (
                f"with {obj.Poles} poles the spline is {format_number(deviation)} mm off; "
                "set Poles to 0 to meet the tolerance"
            )
            context.warn([Remark(message)])
        wires = [Part.Wire(curve_to_part(fit.curve).toShape()) for fit in fits]
        return wires[0] if len(wires) == 1 else Part.Compound(wires)

    def preview(self, obj: DocumentObject, points: Floats) -> list[Floats]:
        """A polyline that shows the fit to other points."""
        curve = _fit_points(obj, points, False, effort="preview").curve
        return [curve.points_at(curve.basis.samples(max(4, 400 // len(curve.breaks))))]


def _fit_points(
    obj: DocumentObject, points: Floats, closed: bool, effort: Effort = "fewest"
) -> SplineFit:
    return fit_spline(
        points,
        obj.Tolerance.Value,
        closed=closed or obj.Closed,
        poles=obj.Poles or None,
        degree=obj.Degree,
        corner_angle=math.radians(obj.CornerAngle.Value),
        sharp=obj.Sharp,
        effort=effort,
    )


def _fit_chain(obj: DocumentObject, chain: Chain, shift: float) -> SplineFit:
    if obj.Follow == VERTICES or (obj.Follow == AUTO and np.all(chain.kinds == EdgeKind.LINE)):
        return _fit_points(obj, chain.joints[: len(chain) + (not chain.closed)], chain.closed)
    if obj.Sharp:
        raise ContourError('sharp points need follow="vertices"; edges keep their own corners')
    # Joining the edges moves one end across the whole of each gap.
    gap, tolerance = 2 * shift, obj.Tolerance.Value
    if gap > tolerance / 2:
        raise ContourError(
            f"the drawing has a gap of {format_number(gap)} mm; close it, or raise the tolerance"
        )
    fit = refit(
        SplineCurve.joined(chain.curves()),
        tolerance - gap,
        closed=chain.closed or obj.Closed,
        poles=obj.Poles or None,
        degree=obj.Degree,
        corner_angle=math.radians(obj.CornerAngle.Value),
    )
    return fit._replace(deviation=fit.deviation + gap)
