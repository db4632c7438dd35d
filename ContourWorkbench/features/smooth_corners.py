"""Smooth Corners: Szilvási-Nagy and Vendel, section 3, with Kramer's radii."""

from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any

import Part

from .._translation import QT_TRANSLATE_NOOP
from ..geometry.core.errors import ContourError
from ..geometry.core.progress import tracked
from ..geometry.curves.blended import DEFAULT_TOLERANCE, TRIGONOMETRIC
from ..geometry.curves.clothoids import ClothoidCorner
from ..geometry.curves.plain_runs import runs_of_outline
from ..geometry.curves.smooth_corners import BLENDS, CLOTHOID, with_blends, with_clothoids
from ..geometry.curves.space_curve import SpaceCurve
from ..geometry.curves.spatial_frame import PlainRounding
from ..geometry.outlines.rounding.radii import Radius, RoundingOptions
from ..shapes.read.drawing import Chain, Drawing
from ..shapes.read.edges import EdgeKind
from ..shapes.read.fit_sources import fitted_outlines
from ..shapes.write.space_curves import wire_of
from .base.argument_types import DocumentObject, LengthLike, LinksLike, RadiusLike
from .base.context import Context
from .base.corner_feature import CornerFeature
from .base.corner_names import NamedFrame
from .base.curve_feature import CurveFeature
from .base.frames import FlatFrame, FrameInSpace, flat_frame, frame_in_space, is_flat
from .base.properties import Property, as_length
from .blended_curve import BLEND_PROPERTIES, show_curvature

_FIT_TOLERANCE = 0.001


def make_smooth_corners(
    base: LinksLike,
    radius: RadiusLike = "auto",
    *,
    transition: LengthLike | None = None,
    corners: Mapping[str, RadiusLike] | None = None,
    rounding: float = 100,
    growth: str = "setback",
    shrink_to_fit: bool = False,
    tolerance: LengthLike = DEFAULT_TOLERANCE,
    blend: str = TRIGONOMETRIC,
) -> DocumentObject:
    """Round the corners of the lines and arcs in `base`, flat or not, with continuous curvature.

    The radii are given as for `make_rounded`. Each line and arc blends into the next over the
    length `transition` on either side of their joint; None picks one for each joint. The blends
    are B-splines within `tolerance` of the formula. The "trigonometric" `blend` bends more tightly
    than the radius for a moment; the "clothoid" never does.
    """
    if transition is not None and as_length(transition, "transition") <= 0:
        raise ContourError(f"transition must be a positive length or None, not {transition!r}")
    return SmoothCorners.create(
        Base=base,
        **SmoothCorners.radius_values(radius, corners),
        Transition=transition,
        Rounding=rounding,
        Growth=growth,
        ShrinkToFit=shrink_to_fit,
        Tolerance=tolerance,
        Blend=blend,
    )


class SmoothCorners(CornerFeature, CurveFeature):
    NAME = "SmoothCorners"
    COMMAND = "Contour_SmoothCorners"
    PROPERTIES = (
        Property(
            "Blend",
            "Enumeration",
            QT_TRANSLATE_NOOP(
                "App::Property", "A clothoid never bends more tightly than the radius"
            ),
            choices=BLENDS,
        ),
        Property(
            "Transition",
            "Length",
            QT_TRANSLATE_NOOP(
                "App::Property",
                "The length of the blend on each side of a joint; 0 picks a tenth of the radius",
            ),
        ),
        *BLEND_PROPERTIES,
        Property(
            "RoundingDeviation",
            "Length",
            QT_TRANSLATE_NOOP("App::Property", "How far the curve is from plain lines and arcs"),
            result=True,
        ),
    )

    def frames(self, obj: DocumentObject, context: Context) -> list[NamedFrame]:
        return [frame.named for frame in _read_frames(obj, context)[0]]

    def build_curves(self, obj: DocumentObject, context: Context) -> Part.Shape:
        frames, fit_deviation = _read_frames(obj, context)
        asked = self.asked_radii(obj, context, [frame.named for frame in frames])
        transition, tolerance = obj.Transition.Value or None, obj.Tolerance.Value
        smoothings, radii = [], []
        for frame, own in zip(tracked(frames), asked, strict=True):
            rounding = _rounded(frame, own, self.rounding_options(obj))
            context.warn(rounding.remarks)
            radii += rounding.radii[list(frame.named.corners)].tolist()
            if obj.Blend == CLOTHOID:
                polyline = _is_polyline(frame.named.chain)
                smoothing = with_clothoids(rounding.runs, transition, tolerance, polyline=polyline)
            else:
                smoothing = with_blends(rounding.runs, transition, tolerance)
            smoothings.append(smoothing)
        obj.Radii = radii
        obj.Deviation = max(one.deviation for one in smoothings)
        obj.RoundingDeviation = fit_deviation + max(one.rounding_deviation for one in smoothings)
        curves = [SpaceCurve(one.pieces, closed=False) for one in smoothings]
        show_curvature(obj, curves)
        wires = [wire_of(curve.pieces) for curve in curves]
        return wires[0] if len(wires) == 1 else Part.Compound(wires)

    def arguments(self, obj: DocumentObject) -> dict[str, Any]:
        return super().arguments(obj) | {"transition": obj.Transition.Value or None}


def _is_polyline(chain: Chain) -> bool:
    return bool((chain.kinds == EdgeKind.LINE).all())


def _read_frames(
    obj: DocumentObject, context: Context
) -> tuple[list[FlatFrame | FrameInSpace], float]:
    """A frame for each chain, and the distance from any splines to their fitted arcs."""
    drawing = context.drawing()
    if all(map(_is_polyline, drawing.chains)) or not is_flat(drawing):
        return [_in_space(obj, drawing, chain) for chain in drawing.chains], 0
    context.plane = drawing.plane
    fit = fitted_outlines(drawing, _FIT_TOLERANCE)
    context.warn(fit.remarks)
    return [
        _in_space(obj, drawing, chain)
        if _is_polyline(chain)
        else flat_frame(drawing, chain, outline, reframe=False, past_joints=True)
        for chain, outline in zip(drawing.chains, fit.outlines, strict=True)
    ], fit.deviation


def _in_space(obj: DocumentObject, drawing: Drawing, chain: Chain) -> FrameInSpace:
    if obj.Blend == CLOTHOID and _is_polyline(chain):
        transition = obj.Transition.Value or None
        return frame_in_space(drawing, chain, partial(ClothoidCorner, transition=transition))
    return frame_in_space(drawing, chain)


def _rounded(
    frame: FlatFrame | FrameInSpace, asked: Sequence[Radius], options: RoundingOptions
) -> PlainRounding:
    if isinstance(frame, FrameInSpace):
        return frame.frame.rounded(asked, options)
    rounding = frame.frame.rounded(asked, options)
    runs = runs_of_outline(rounding.outline, frame.named.drawing.plane.lifted)
    return PlainRounding(runs, rounding.radii, rounding.remarks)
