"""Blended Curve: Szilvási-Nagy and Vendel, section 2."""

import numpy as np
import Part

from .._translation import QT_TRANSLATE_NOOP
from ..geometry.core.arrays import Floats
from ..geometry.core.errors import Remark, require_at_most
from ..geometry.core.repeats import find_repeats
from ..geometry.core.tolerances import SAME_POINT
from ..geometry.core.vectors import norms
from ..geometry.curves import blended
from ..geometry.curves.blended import DEFAULT_TOLERANCE, ENDS, LINEAR, MOST_POINTS, TRIGONOMETRIC
from ..geometry.curves.space_curve import SpaceCurve
from ..shapes.planes import from_vectors
from ..shapes.write.space_curves import wire_of
from .base.argument_types import DocumentObject, LengthLike, PointLike, PointsLike
from .base.context import Context
from .base.curve_feature import CurveFeature
from .base.points_feature import PointsFeature
from .base.properties import Property

BLEND_PROPERTIES = (
    Property(
        "Tolerance",
        "Length",
        QT_TRANSLATE_NOOP("App::Property", "How far the B-splines may be from the exact blend"),
        DEFAULT_TOLERANCE,
    ),
    Property(
        "Deviation",
        "Length",
        QT_TRANSLATE_NOOP("App::Property", "How far the B-splines are from the exact blend"),
        result=True,
    ),
    Property(
        "PeakCurvature",
        "Float",
        QT_TRANSLATE_NOOP("App::Property", "The largest curvature, in 1/mm"),
        result=True,
    ),
    Property(
        "SmallestRadius",
        "Length",
        QT_TRANSLATE_NOOP("App::Property", "The radius of the tightest bend; 0 if there is none"),
        result=True,
    ),
)


def make_blended_curve(
    points: PointsLike,
    *,
    closed: bool = False,
    ends: str = "natural",
    start_tangent: PointLike | None = None,
    end_tangent: PointLike | None = None,
    blend: str = TRIGONOMETRIC,
    tolerance: LengthLike = DEFAULT_TOLERANCE,
) -> DocumentObject:
    """The curve of continuous curvature through `points` in space, blended from circles.

    Between four points on a line or a circle it is exactly that. An end follows its tangent if
    one is given, and is otherwise "natural", without curvature, or "circular". The "linear"
    `blend` is Wenz's, whose curvature jumps. The edges are within `tolerance` of the formula.
    """
    return BlendedCurve.create_from_points(
        points,
        Closed=closed,
        Ends=ends,
        StartTangent=start_tangent,
        EndTangent=end_tangent,
        Blend=blend,
        Tolerance=tolerance,
    )


class BlendedCurve(PointsFeature, CurveFeature):
    NAME = "BlendedCurve"
    COMMAND = "Contour_BlendedCurve"
    PROPERTIES = (
        Property(
            "Closed",
            "Bool",
            QT_TRANSLATE_NOOP("App::Property", "Join the last point to the first"),
        ),
        Property(
            "Ends",
            "Enumeration",
            QT_TRANSLATE_NOOP(
                "App::Property",
                "An end with no tangent has no curvature, or follows the circle through 3 points",
            ),
            choices=ENDS,
        ),
        Property(
            "StartTangent",
            "Vector",
            QT_TRANSLATE_NOOP("App::Property", "The direction at the first point; zero if free"),
        ),
        Property(
            "EndTangent",
            "Vector",
            QT_TRANSLATE_NOOP("App::Property", "The direction at the last point; zero if free"),
        ),
        Property(
            "Blend",
            "Enumeration",
            QT_TRANSLATE_NOOP("App::Property", "The linear blend lets the curvature jump"),
            choices=(TRIGONOMETRIC, LINEAR),
        ),
        *BLEND_PROPERTIES,
    )

    def build_curves(self, obj: DocumentObject, context: Context) -> Part.Shape:
        points, closed = self.points(obj, context)
        curve, remarks = _curve(obj, points, closed)
        context.warn(remarks + curve.loops())
        pieces, obj.Deviation = curve.pieces(obj.Tolerance.Value)
        show_curvature(obj, [SpaceCurve(pieces, closed=False)])
        return wire_of(pieces)

    def preview(self, obj: DocumentObject, points: Floats) -> list[Floats]:
        """A polyline that shows the curve through other points."""
        curve = _curve(obj, points, False)[0]
        fractions = np.arange(24) / 24
        segments = np.arange(len(curve.left)).repeat(len(fractions))
        inner = curve.points[segments] + curve.offsets(
            segments, np.resize(fractions, len(segments))
        )
        return [np.vstack([inner, curve.points[-1]])]


def show_curvature(obj: DocumentObject, chains: list[SpaceCurve]) -> None:
    peak = max(chain.peak_curvature()[0] for chain in chains)
    peak *= peak * max(chain.length for chain in chains) > 1e-9
    obj.PeakCurvature, obj.SmallestRadius = peak, 1 / peak if peak else 0


def _curve(
    obj: DocumentObject, points: Floats, closed: bool
) -> tuple[blended.BlendedCurve, list[Remark]]:
    """A point that repeats the one before is dropped; a last that repeats the first closes."""
    require_at_most(len(points), MOST_POINTS, "points")
    # Points that are exactly SAME_POINT apart are still two.
    repeated = find_repeats(points, np.nextafter(SAME_POINT, 0)).dropped
    remarks = [Remark("a repeated point was dropped", point) for point in points[repeated]]
    points = points[~repeated]
    if len(points) > 3 and norms(points[-1] - points[0]) < SAME_POINT:
        points, closed = points[:-1], True
    start, end = from_vectors([obj.StartTangent, obj.EndTangent])
    curve = blended.blended_curve(
        points,
        closed=closed or obj.Closed,
        ends=obj.Ends,
        start_tangent=start if start.any() else None,
        end_tangent=end if end.any() else None,
        linear=obj.Blend == LINEAR,
    )
    return curve, remarks
