"""Arc Spline: Kramer III and IV, and Sabin 2.3."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from FreeCAD import Vector

from .._translation import QT_TRANSLATE_NOOP
from ..geometry.arrays import Complexes, Floats
from ..geometry.errors import ContourError
from ..geometry.outlines.arc_splines import spline
from ..geometry.outlines.outline import Outline
from .context import Context
from .curve_feature import OutlineFeature
from .documents import one_step, require_recomputed
from .points_feature import PointsFeature, as_points
from .properties import Property, as_count
from .sources import DocumentObject, as_links, document_of, names_objects

_TANGENTS = {"start_tangent": "StartTangent", "end_tangent": "EndTangent"}
_LARGEST_TILT = 1e-6
_PREVIEW_STEPS = np.linspace(0, 1, 12, endpoint=False)


def make_arc_spline(
    points: Any,
    method: str = "easy",
    *,
    sharp: Iterable[int] = (),
    closed: bool = False,
    start_tangent: Any = None,
    end_tangent: Any = None,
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
    document = document_of(as_links(points, "points")) if names_objects(points) else None
    with one_step(document, ArcSpline.NAME):
        obj = ArcSpline.create_from_points(
            points,
            Method=method,
            Sharp=sorted({as_count(index, "each entry of sharp") for index in sharp}),
            Closed=closed,
            RemoveStraights=remove_straights,
        )
        # Tangents are stored in the plane of the points, which is known only now.
        for keyword, tangent in zip(_TANGENTS, (start_tangent, end_tangent), strict=True):
            if tangent is not None:
                local = obj.Placement.Rotation.inverted().multVec(_as_direction(tangent, keyword))
                setattr(obj, _TANGENTS[keyword], local)
                require_recomputed(obj)
    return obj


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
                "For the method through: the direction at the start, relative to Placement. "
                "Zero leaves it free",
            ),
        ),
        Property(
            "EndTangent",
            "Vector",
            QT_TRANSLATE_NOOP(
                "App::Property",
                "For the method through: the direction at the end, relative to Placement. "
                "Zero leaves it free",
            ),
        ),
    )

    def build_outlines(self, obj: DocumentObject, context: Context) -> Sequence[Outline]:
        result = _spline(obj, *self.planar_points(obj, context))
        context.warn(result.remarks())
        return [result.outline]

    def preview(self, obj: DocumentObject, points: Floats) -> list[Floats]:
        flat = points[:, 0] + 1j * points[:, 1]
        if obj.Method == "expert" and not obj.Closed and len(flat) % 2 == 0 and len(flat) > 1:
            # While drawing, every second point is halfway through an arc: a line stands for it.
            flat = np.insert(flat, -1, flat[-2:].mean())
        outline = _spline(obj, flat, closed=False).outline
        samples = np.append(outline.spans[:, None].points_at(_PREVIEW_STEPS), outline.vertices[-1])
        return [np.column_stack([samples.real, samples.imag, np.zeros(len(samples))])]

    def arguments(self, obj: DocumentObject) -> dict[str, Any]:
        directions = {
            keyword: obj.Placement.Rotation.multVec(getattr(obj, name))
            for keyword, name in _TANGENTS.items()
        }
        return super().arguments(obj) | {
            keyword: tuple(vector) if vector.Length else None
            for keyword, vector in directions.items()
        }


def _spline(obj: DocumentObject, points: Complexes, closed: bool) -> spline.ArcSpline:
    return spline.arc_spline(
        points,
        obj.Method,
        sharp=obj.Sharp,
        closed=closed or obj.Closed,
        start_tangent=_in_plane(obj.StartTangent, "start"),
        end_tangent=_in_plane(obj.EndTangent, "end"),
        remove_straights=obj.RemoveStraights,
    )


def _as_direction(value: Any, what: str) -> Vector:
    try:
        direction = Vector(*as_points([value])[0].tolist())
    except ContourError:
        direction = Vector()
    if direction.Length == 0:
        raise ContourError(f"{what} must be a direction, such as (1, 0), not {value!r}")
    return direction


def _in_plane(tangent: Vector, end: str) -> complex | None:
    if not abs(tangent.z) <= _LARGEST_TILT * tangent.Length < np.inf:
        raise ContourError(f"the {end} tangent does not lie in the plane of the points; turn it")
    return complex(tangent.x, tangent.y) or None
