"""Smooth Corners: Szilvási-Nagy and Vendel, section 3, with Kramer's radii."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import Part

from .._translation import QT_TRANSLATE_NOOP
from ..geometry.core.errors import ContourError
from ..geometry.core.progress import tracked
from ..geometry.curves.blended import DEFAULT_TOLERANCE
from ..geometry.curves.smooth_corners import SpatialFrame
from ..geometry.curves.space_curve import SpaceCurve
from ..shapes.read import drawing
from ..shapes.read.edges import EdgeKind
from ..shapes.write.space_curves import wire_of
from .base.argument_types import DocumentObject, LengthLike, LinksLike, RadiusLike
from .base.context import Context
from .base.corner_feature import CornerFeature
from .base.corner_names import NamedFrame
from .base.curve_feature import CurveFeature
from .base.properties import Property, as_length
from .blended_curve import BLEND_PROPERTIES, show_curvature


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
) -> DocumentObject:
    """Round the corners of every polyline in `base`, flat or not, with continuous curvature.

    The radii are given as for `make_rounded`. Each line and arc blends into the next over the
    length `transition` on either side of their joint; None picks one for each joint. The blends
    are B-splines within `tolerance` of the formula.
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
    )


class SmoothCorners(CornerFeature, CurveFeature):
    NAME = "SmoothCorners"
    COMMAND = "Contour_SmoothCorners"
    PROPERTIES = (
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

    def spatial_frames(
        self, obj: DocumentObject, context: Context
    ) -> list[tuple[NamedFrame, SpatialFrame]]:
        """Each of `frames`, with the geometry that rounds it."""
        source = context.drawing()
        return [_frame(source, chain) for chain in source.chains]

    def frames(self, obj: DocumentObject, context: Context) -> list[NamedFrame]:
        return [named for named, _ in self.spatial_frames(obj, context)]

    def build_curves(self, obj: DocumentObject, context: Context) -> Part.Shape:
        pairs, options = self.spatial_frames(obj, context), self.rounding_options(obj)
        asked = self.asked_radii(obj, context, [named for named, _ in pairs])
        chains, radii, errors, deviations = [], [], [], []
        for (named, frame), own in zip(tracked(pairs), asked, strict=True):
            smoothing = frame.smoothed(own, options, obj.Transition.Value or None)
            context.warn(smoothing.remarks)
            radii += smoothing.radii[list(named.corners)].tolist()
            deviations.append(smoothing.deviation)
            parts = [curve.pieces(obj.Tolerance.Value) for curve in smoothing.curves]
            errors += [error for _, error in parts]
            chains.append(
                SpaceCurve([piece for pieces, _ in parts for piece in pieces], closed=False)
            )
        obj.Radii, obj.Deviation, obj.RoundingDeviation = radii, max(errors), max(deviations)
        show_curvature(obj, chains)
        wires = [wire_of(chain.pieces) for chain in chains]
        return wires[0] if len(wires) == 1 else Part.Compound(wires)

    def arguments(self, obj: DocumentObject) -> dict[str, Any]:
        return super().arguments(obj) | {"transition": obj.Transition.Value or None}


def _frame(source: drawing.Drawing, chain: drawing.Chain) -> tuple[NamedFrame, SpatialFrame]:
    curved = np.flatnonzero(chain.kinds != EdgeKind.LINE)
    if len(curved):
        raise ContourError(
            "this edge is not a line; Smooth Corners takes polylines, so use Round Corners instead",
            chain.probes[curved[0], 2],
            source.edge_name(chain, int(curved[0])),
        )
    points = chain.joints[: len(chain.origins)]
    frame = SpatialFrame(points, chain.closed, lambda vertex: named.name(vertex))
    named = NamedFrame(source, chain, points, chain.origins, frame.corners)
    return named, frame
