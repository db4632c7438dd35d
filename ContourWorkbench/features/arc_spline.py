"""Arc Spline: Kramer III and IV, and Sabin 2.3."""

from collections.abc import Iterable, Sequence

import numpy as np
from FreeCAD import Rotation, Vector

from .._translation import QT_TRANSLATE_NOOP
from ..geometry.core.arrays import Complexes, Floats
from ..geometry.core.errors import ContourError
from ..geometry.core.plane import as_complex, in_space
from ..geometry.outlines.arc_splines import spline
from ..geometry.outlines.merging import divided
from ..geometry.outlines.outline import Outline
from .base.argument_types import DocumentObject, PointLike, PointsLike
from .base.context import Context
from .base.curve_feature import OutlineFeature
from .base.points_feature import PointsFeature
from .base.properties import Property, as_count

_LARGEST_TILT = 1e-6
_PREVIEW_TURN = np.radians(4)
_REACH, _MARGIN = 12, 4  # points to each side of a dragged one that are solved, and left unshown


def make_arc_spline(
    points: PointsLike,
    method: str = "easy",
    *,
    sharp: Iterable[int] = (),
    closed: bool = False,
    start_tangent: PointLike | None = None,
    end_tangent: PointLike | None = None,
    remove_straights: bool = False,
) -> DocumentObject:
    """Lines and arcs through or near flat `points`, tangent except at the indices in `sharp`.

    `method` is "easy" (near the points), "expert" (the ends of each arc and one point between),
    "biarc" (arcs only, each point acting locally) or "through" (through every point, with about
    one arc to each). An open "through" spline takes vectors for its direction of travel at the
    ends. `remove_straights` lets the arcs take up the lines between them.
    """
    if not isinstance(sharp, Iterable):
        raise ContourError(f"sharp must be a list of indices, such as [2, 5], not {sharp!r}")
    return ArcSpline.create_from_points(
        points,
        Method=method,
        Sharp=sorted({as_count(index, "each entry of sharp") for index in sharp}),
        Closed=closed,
        StartTangent=start_tangent,
        EndTangent=end_tangent,
        RemoveStraights=remove_straights,
    )


class ArcSpline(PointsFeature, OutlineFeature):
    NAME = "ArcSpline"
    COMMAND = "Contour_ArcSpline"
    PROPERTIES = (
        Property(
            "Method",
            "Enumeration",
            QT_TRANSLATE_NOOP(
                "App::Property",
                "easy: near the points. expert: the ends of each arc and one point between. "
                "biarc: arcs only, each point acting locally. through: through every point",
            ),
            choices=spline.METHODS,
        ),
        Property(
            "Sharp",
            "IntegerList",
            QT_TRANSLATE_NOOP("App::Property", "The points that are corners, counted from 0"),
        ),
        Property(
            "Closed", "Bool", QT_TRANSLATE_NOOP("App::Property", "Join the last point to the first")
        ),
        Property(
            "RemoveStraights",
            "Bool",
            QT_TRANSLATE_NOOP("App::Property", "Let the arcs take up the lines between them"),
        ),
        Property(
            "StartTangent",
            "Vector",
            QT_TRANSLATE_NOOP(
                "App::Property",
                "For the method through: the direction at the start; zero if free",
            ),
        ),
        Property(
            "EndTangent",
            "Vector",
            QT_TRANSLATE_NOOP(
                "App::Property",
                "For the method through: the direction at the end; zero if free",
            ),
        ),
    )

    def build_outlines(self, obj: DocumentObject, context: Context) -> Sequence[Outline]:
        points, closed = self.planar_points(obj, context)
        plane = context.plane.placement.Rotation if obj.Base and context.plane else Rotation()
        result = _spline(obj, points, closed, plane)
        context.warn(result.remarks())
        return [result.outline]

    def preview(self, obj: DocumentObject, points: Floats) -> list[Floats]:
        """A polyline that shows the spline of other points."""
        flat = points[:, 0] + 1j * points[:, 1]
        if obj.Method == "expert" and not obj.Closed and len(flat) % 2 == 0:
            # While drawing, every second point is halfway through an arc: a line stands for it.
            flat = np.insert(flat, -1, flat[-2:].mean())
        return [in_space(_polyline(_spline(obj, flat, False, Rotation()).outline))]

    def drag_preview(self, obj: DocumentObject, points: Floats, dragged: int) -> list[Floats]:
        """Only the neighbourhood, so that a drag takes no longer on a long spline (Kramer V.7)."""
        count = len(points)
        window = dragged // 2 * 2 + np.arange(-_REACH, _REACH + 1)  # expert arcs start at even ones
        if count <= len(window) or not (obj.Closed or 0 <= window[0] <= count - len(window)):
            return self.preview(obj, points)
        near = as_complex(points[window % count, :2])
        sharp = np.flatnonzero(np.isin(window % count, obj.Sharp)).tolist()
        line = _polyline(
            spline.arc_spline(
                near, obj.Method, sharp=sharp, remove_straights=obj.RemoveStraights, rough=True
            ).outline
        )
        # Towards its free ends, this part differs from the whole.
        first, last = np.abs(line[:, None] - near[[_MARGIN, -1 - _MARGIN]]).argmin(axis=0)
        return [in_space(line[first : last + 1])]


def _polyline(outline: Outline) -> Complexes:
    return divided(outline, 1 + np.abs(outline.spans.sweeps) // _PREVIEW_TURN).vertices


def _spline(
    obj: DocumentObject, points: Complexes, closed: bool, plane: Rotation
) -> spline.ArcSpline:
    """`plane` turns the plane of the points into the coordinates of the tangents."""
    return spline.arc_spline(
        points,
        obj.Method,
        sharp=obj.Sharp,
        closed=closed or obj.Closed,
        start_tangent=_in_plane(obj.StartTangent, plane, "start"),
        end_tangent=_in_plane(obj.EndTangent, plane, "end"),
        remove_straights=obj.RemoveStraights,
    )


def _in_plane(tangent: Vector, plane: Rotation, end: str) -> complex | None:
    x, y, z = plane.inverted().multVec(tangent)
    if not abs(z) <= _LARGEST_TILT * tangent.Length < np.inf:
        raise ContourError(f"the {end} tangent does not lie in the plane of the points; turn it")
    return complex(x, y) or None
