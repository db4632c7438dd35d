"""Combine: the union, difference or intersection of flat regions, in exact lines and arcs."""

from collections.abc import Sequence

import numpy as np

from .._translation import QT_TRANSLATE_NOOP
from ..geometry.core.arrays import Floats
from ..geometry.core.errors import ContourError, Remark, format_number
from ..geometry.drawings.report import one_of
from ..geometry.outlines.outline import Outline
from ..geometry.outlines.regions.combining import OPERATIONS, combined
from ..shapes.planes import Plane
from ..shapes.read.fit_sources import fitted_outlines
from .base.argument_types import DocumentObject, LengthLike, LinksLike
from .base.context import Context
from .base.curve_feature import OutlineFeature
from .base.properties import LINKS, Property
from .offset import FIT_DEVIATION, fit_tolerance, read_fitted

_SAME_PLANE = 0.005

_NOTHING_LEFT = {
    "union": "the outlines enclose no area; select closed outlines",
    "subtract": "nothing is left, since the second covers all of the first; swap them",
    "intersect": "the regions have no area in common; move them so that they overlap",
}


def make_combined(
    first: LinksLike,
    second: LinksLike | None = None,
    operation: str = "union",
    *,
    tolerance: LengthLike = 0.001,
) -> DocumentObject:
    """The regions of two drawings in one plane, combined by "union", "subtract" or "intersect".

    Within each drawing, an outline that lies in another is a hole. Without `second`, the outlines
    of `first` that overlap are combined, and "subtract" takes the smaller from the larger.
    Splines are fitted with arcs first, within `tolerance`.
    """
    return Combined.create(Base=first, Second=second, Operation=operation, Tolerance=tolerance)


class Combined(OutlineFeature):
    NAME = "Combined"
    COMMAND = "Contour_Combine"
    PROPERTIES = (
        Property(
            "Second",
            LINKS,
            QT_TRANSLATE_NOOP("App::Property", "What is added, subtracted or intersected"),
        ),
        Property(
            "Operation",
            "Enumeration",
            QT_TRANSLATE_NOOP(
                "App::Property", "Keeps what is in either, in the first alone, or in both"
            ),
            choices=tuple(OPERATIONS),
        ),
        fit_tolerance(0.001),
        FIT_DEVIATION,
    )

    def arguments(self, obj: DocumentObject) -> dict[str, object]:
        return super().arguments(obj) | {"first": obj.Base}

    def build_outlines(self, obj: DocumentObject, context: Context) -> Sequence[Outline]:
        first = _loops(read_fitted(obj, context), context)
        second = _loops(_read_second(obj, context), context) if obj.Second else []
        results = combined(first, second, obj.Operation)
        if not results:
            raise ContourError(_NOTHING_LEFT[obj.Operation])
        if obj.Operation == "subtract" and _same_area(results, combined(first, [], "union")):
            context.warn([Remark("nothing was subtracted, since the regions do not overlap")])
        return results


def _read_second(obj: DocumentObject, context: Context) -> list[Outline]:
    """Its outlines in the plane of the first drawing."""
    plane = context.plane
    assert plane is not None
    drawing = context.planar_drawing("Second")
    fit = fitted_outlines(drawing, obj.Tolerance.Value)
    context.warn([context.in_space(remark) for remark in fit.remarks])
    context.plane = plane
    obj.Deviation = max(obj.Deviation.Value, fit.deviation)
    _require_in(plane, np.vstack([chain.probes.reshape(-1, 3) for chain in drawing.chains]))
    return [plane.taken_from(drawing.plane, outline) for outline in fit.outlines]


def _require_in(plane: Plane, points: Floats) -> None:
    heights = np.abs(plane.heights(points))
    if heights.max() > _SAME_PLANE:
        raise ContourError(
            f"the second drawing lies {format_number(heights.max())} mm off the plane of the "
            "first; move both into one plane",
            points[heights.argmax()],
        )


def _loops(outlines: Sequence[Outline], context: Context) -> list[Outline]:
    """The closed outlines. An open one that may be the border around them is refused."""
    loops = [outline for outline in outlines if outline.closed]
    boxes = np.array([loop.bounds for loop in loops]).reshape(-1, 4)
    paths = [outline for outline in outlines if not outline.closed]
    for path in paths:
        box = np.array(path.bounds)
        around = ((boxes[:, :2] > box[:2]) & (boxes[:, 2:] < box[2:])).all(axis=1)
        is_bent = abs(path.area) > 0
        if not loops or (is_bent and around.any()):
            message = "this outline is open, so it borders no region; close it, or use Clean Up"
            raise ContourError(message, complex(path.vertices[0]))
    if paths:
        message = f"this outline is open, so it was left out{one_of(len(paths))}"
        context.warn([Remark(message, complex(paths[0].vertices[0]))])
    return loops


def _same_area(one: Sequence[Outline], other: Sequence[Outline]) -> bool:
    areas = [sum(loop.area for loop in loops) for loops in (one, other)]
    return bool(np.isclose(areas[0], areas[1], rtol=1e-12, atol=0))
