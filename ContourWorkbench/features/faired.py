"""Fair: Patrikalakis 8.2."""

import math

import Part

from .._translation import QT_TRANSLATE_NOOP
from ..geometry.core.errors import ContourError, Remark
from ..geometry.core.progress import tracked
from ..geometry.core.tolerances import RESOLUTION
from ..geometry.curves.fairing.fairness import METHODS, Fairness
from ..shapes import fairing
from .base.argument_types import DocumentObject, LengthLike, LinksLike
from .base.context import Context
from .base.curve_feature import CurveFeature
from .base.properties import Property


def make_faired(
    base: LinksLike,
    tolerance: LengthLike = 0.01,
    *,
    method: str = "global",
    keep_tangents: bool = False,
    keep_boundary: bool = False,
) -> DocumentObject:
    """The splines or B-spline faces of `base`, made as fair as `tolerance` allows.

    `method` is "global", "kjellander" or "farin". Ends and corners stay put, and with
    `keep_tangents` so do the tangents at the ends. A face's edges are faired with it, unless
    `keep_boundary` or `keep_tangents` holds them. Lines and conics are left as they are.
    """
    return Faired.create(
        Base=base,
        Tolerance=tolerance,
        Method=method,
        KeepTangents=keep_tangents,
        KeepBoundary=keep_boundary,
    )


class Faired(CurveFeature):
    NAME = "Faired"
    COMMAND = "Contour_Fair"
    PROPERTIES = (
        Property(
            "Tolerance",
            "Length",
            QT_TRANSLATE_NOOP("App::Property", "How far the result may move from its source"),
            0.01,
            limits=(10 * RESOLUTION, math.inf),
        ),
        Property(
            "Method",
            "Enumeration",
            QT_TRANSLATE_NOOP("App::Property", "Move all poles at once, or repair knot by knot"),
            choices=METHODS,
        ),
        Property(
            "KeepTangents",
            "Bool",
            QT_TRANSLATE_NOOP(
                "App::Property", "Keep the tangents at a curve's ends or along a face's boundary"
            ),
        ),
        Property(
            "KeepBoundary",
            "Bool",
            QT_TRANSLATE_NOOP("App::Property", "Keep a face's edges, and not only its corners"),
        ),
        Property(
            "Deviation",
            "Length",
            QT_TRANSLATE_NOOP("App::Property", "The measured distance between source and result"),
            result=True,
        ),
        Property(
            "InflectionsBefore",
            "Integer",
            QT_TRANSLATE_NOOP("App::Property", "How often the source's curvature changes its sign"),
            result=True,
        ),
        Property(
            "InflectionsAfter",
            "Integer",
            QT_TRANSLATE_NOOP("App::Property", "How often the result's curvature changes its sign"),
            result=True,
        ),
        Property(
            "LargestJumpBefore",
            "Float",
            QT_TRANSLATE_NOOP(
                "App::Property", "The source's largest jump in the slope of curvature, in 1/mm²"
            ),
            result=True,
        ),
        Property(
            "LargestJumpAfter",
            "Float",
            QT_TRANSLATE_NOOP(
                "App::Property", "The result's largest jump in the slope of curvature, in 1/mm²"
            ),
            result=True,
        ),
    )

    def build_curves(self, obj: DocumentObject, context: Context) -> Part.Shape:
        _show(obj, [])
        options = fairing.FairingOptions(
            obj.Tolerance.Value, obj.Method, obj.KeepTangents, obj.KeepBoundary
        )
        parts = [part for one in context.sources() for part in one.parts() if not part.isNull()]
        faces = [face for part in parts for face in part.Faces]
        if any(map(fairing.is_spline_face, faces)):
            results = [fairing.fair_faces(faces, options, any(part.Solids for part in parts))]
        else:
            chains = context.drawing().chains
            results = [fairing.fair_chain(chain, options) for chain in tracked(chains)]
        context.warn(remark for result in results for remark in result.remarks)
        if not any(result.outcomes for result in results):
            raise ContourError(
                "there is no spline here that can be faired; select one, or use Fit Spline first"
            )
        _show(obj, results)
        if obj.Deviation.Value == 0:
            context.warn([Remark("nothing fairer was found within the tolerance")])
        return results[0].shape if len(results) == 1 else Part.Compound([r.shape for r in results])


def _show(obj: DocumentObject, results: list[fairing.Faired]) -> None:
    outcomes = [outcome for result in results for outcome in result.outcomes]
    before = Fairness.together(outcome.before for outcome in outcomes)
    after = Fairness.together(outcome.after for outcome in outcomes)
    obj.Deviation = max((outcome.deviation for outcome in outcomes), default=0)
    obj.InflectionsBefore, obj.LargestJumpBefore = before.inflections, before.largest_jump
    obj.InflectionsAfter, obj.LargestJumpAfter = after.inflections, after.largest_jump
