"""Round Corners: Kramer I and II."""

from collections.abc import Mapping, Sequence

import numpy as np

from .._translation import QT_TRANSLATE_NOOP
from ..geometry.core.progress import tracked
from ..geometry.outlines.merging import without_idle_vertices
from ..geometry.outlines.outline import Outline
from ..geometry.outlines.rounding.frames import traced_frame
from ..geometry.outlines.rounding.planar import PlanarFrame
from ..geometry.outlines.straights import without_straights
from ..shapes.read.drawing import Chain, Drawing
from .base.argument_types import DocumentObject, LinksLike, RadiusLike
from .base.context import Context
from .base.corner_feature import CornerFeature
from .base.corner_names import NamedFrame
from .base.curve_feature import OutlineFeature, warn_of_new_crossings
from .base.properties import Property


def make_rounded(
    base: LinksLike,
    radius: RadiusLike = "auto",
    *,
    corners: Mapping[str, RadiusLike] | None = None,
    rounding: float = 100,
    growth: str = "setback",
    shrink_to_fit: bool = False,
    reframe: bool = False,
    remove_straights: bool = False,
) -> DocumentObject:
    """Round the corners of every wire in `base`, a flat drawing of lines and arcs.

    `radius` is a length, "auto" for the fair share, or "join_back" or "join_ahead" for the arc
    that meets the previous or the next corner's. `corners` overrides it by vertex name, as in
    `{"Vertex3": 5}`. `rounding` scales the automatic radii, in percent, and `growth` is what they
    keep equal: "setback", "radius", "area" or "centre_distance". With `shrink_to_fit`, a length
    that does not fit gives way to the fair share. `reframe` first turns existing arcs back into
    corners. `remove_straights` lets the arcs take up the lines between them.
    """
    return Rounded.create(
        Base=base,
        **Rounded.radius_values(radius, corners),
        Rounding=rounding,
        Growth=growth,
        ShrinkToFit=shrink_to_fit,
        Reframe=reframe,
        RemoveStraights=remove_straights,
    )


class Rounded(CornerFeature, OutlineFeature):
    NAME = "Rounded"
    COMMAND = "Contour_RoundCorners"
    PROPERTIES = (
        Property(
            "Reframe",
            "Bool",
            QT_TRANSLATE_NOOP("App::Property", "Turn the source's arcs back into corners first"),
        ),
        Property(
            "RemoveStraights",
            "Bool",
            QT_TRANSLATE_NOOP("App::Property", "Let the arcs take up the lines between them"),
        ),
    )

    def planar_frames(
        self, obj: DocumentObject, context: Context
    ) -> list[tuple[NamedFrame, PlanarFrame]]:
        """Each of `frames`, with the geometry that rounds it."""
        drawing = context.planar_drawing()
        pairs = zip(drawing.chains, drawing.outlines(), strict=True)
        return [_frame(drawing, chain, outline, obj.Reframe) for chain, outline in pairs]

    def frames(self, obj: DocumentObject, context: Context) -> list[NamedFrame]:
        return [named for named, _ in self.planar_frames(obj, context)]

    def build_outlines(self, obj: DocumentObject, context: Context) -> Sequence[Outline]:
        pairs, options = self.planar_frames(obj, context), self.rounding_options(obj)
        asked = self.asked_radii(obj, context, [named for named, _ in pairs])
        outlines, radii = [], []
        for (named, frame), own in zip(tracked(pairs), asked, strict=True):
            rounding = frame.rounded(own, options)
            context.warn(rounding.remarks)
            radii += rounding.radii[list(named.corners)].tolist()
            outlines.append(rounding.outline)
        if obj.RemoveStraights:
            outlines = [without_straights(outline) for outline in outlines]
        obj.Radii = radii
        warn_of_new_crossings(context, outlines, pairs[0][0].drawing.outlines)
        return outlines


def _frame(
    drawing: Drawing, chain: Chain, outline: Outline, reframe: bool
) -> tuple[NamedFrame, PlanarFrame]:
    origins = chain.origins
    if reframe:
        plain, kept = without_idle_vertices(outline)
        origins = origins[kept if outline.closed else np.append(kept, -1)]
        outline, _, traced = traced_frame(plain)
        at_start = origins[np.maximum(traced, ~traced)]
        origins = np.where(traced < 0, np.minimum(at_start, ~at_start), at_start)
    frame = PlanarFrame(outline, lambda vertex: named.name(vertex))
    points = drawing.plane.lifted(outline.vertices[: len(origins)])
    named = NamedFrame(drawing, chain, points, origins, frame.corners)
    return named, frame
