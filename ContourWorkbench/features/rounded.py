"""Round Corners: Kramer I and II."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
import Part

from .._translation import QT_TRANSLATE_NOOP
from ..geometry.core.errors import ContourError
from ..geometry.core.progress import tracked
from ..geometry.core.tolerances import SAME_POINT
from ..geometry.curves.plain_runs import part_pieces
from ..geometry.outlines.outline import Outline
from ..geometry.outlines.rounding.corner_sides import ALL, CORNER_SIDES, OUTSIDE, outside_senses
from ..geometry.outlines.rounding.radii import Radius
from ..geometry.outlines.straights import without_straights
from ..shapes.read.drawing import Drawing
from ..shapes.read.fit_sources import fitted_outlines
from ..shapes.write.space_curves import wire_of
from ..shapes.write.wires import outlines_to_shape
from .base.argument_types import DocumentObject, LengthLike, LinksLike, RadiusLike
from .base.context import Context
from .base.corner_feature import CornerFeature
from .base.corner_names import NamedFrame
from .base.curve_feature import CurveFeature, warn_of_new_crossings
from .base.frames import FlatFrame, flat_frame, frame_in_space, is_flat
from .base.properties import Property
from .offset import FIT_DEVIATION, fit_tolerance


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
    only: str = ALL,
    past_joints: bool = True,
    tolerance: LengthLike = 0.001,
) -> DocumentObject:
    """Round the corners of every wire in `base`: a flat drawing, or lines and arcs in space.

    `radius` is a length, "auto" for the fair share, or "join_back" or "join_ahead" for the arc
    that meets the previous or the next corner's. `corners` overrides it by vertex name, as in
    `{"Vertex3": 5}`. `rounding` scales the automatic radii, in percent, and `growth` is what they
    keep equal: "setback", "radius", "area" or "centre_distance". With `shrink_to_fit`, a length
    that does not fit gives way to the fair share. `reframe` first turns existing arcs back into
    corners. `remove_straights` lets the arcs take up the lines between them.

    `only` is "inside" or "outside" to leave the other corners of a part sharp. With `past_joints`,
    a fillet may reach beyond a tangent joint. Splines are fitted with arcs within `tolerance`.
    """
    return Rounded.create(
        Base=base,
        **Rounded.radius_values(radius, corners),
        Rounding=rounding,
        Growth=growth,
        ShrinkToFit=shrink_to_fit,
        Reframe=reframe,
        RemoveStraights=remove_straights,
        Only=only,
        PastJoints=past_joints,
        Tolerance=tolerance,
    )


class FlatFrames(NamedTuple):
    """The frames of a flat drawing, its outlines, and their distance from its splines."""

    frames: list[FlatFrame]
    outlines: list[Outline]
    deviation: float


class Rounded(CornerFeature, CurveFeature):
    NAME = "Rounded"
    COMMAND = "Contour_RoundCorners"
    PROPERTIES = (
        Property(
            "Only",
            "Enumeration",
            QT_TRANSLATE_NOOP(
                "App::Property", "Which corners get the general radius; a hole has inside corners"
            ),
            choices=CORNER_SIDES,
        ),
        Property(
            "PastJoints",
            "Bool",
            QT_TRANSLATE_NOOP("App::Property", "Let a fillet reach beyond a tangent joint"),
            True,
        ),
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
        fit_tolerance(0.001),
        FIT_DEVIATION,
    )

    def migrate(self, obj: DocumentObject, version: int) -> None:
        """In format 1, a fillet ended at the first joint. Its radii stay as they were."""
        obj.PastJoints = False

    def frames(self, obj: DocumentObject, context: Context) -> list[NamedFrame]:
        drawing = context.drawing()
        if is_flat(drawing):
            return [named for named, _ in self.flat_frames(obj, context, drawing).frames]
        return [frame_in_space(drawing, chain).named for chain in drawing.chains]

    def flat_frames(self, obj: DocumentObject, context: Context, drawing: Drawing) -> FlatFrames:
        context.plane = drawing.plane
        fit = fitted_outlines(drawing, obj.Tolerance.Value)
        context.warn(fit.remarks)
        frames = [
            flat_frame(drawing, chain, outline, reframe=obj.Reframe, past_joints=obj.PastJoints)
            for chain, outline in zip(drawing.chains, fit.outlines, strict=True)
        ]
        return FlatFrames(frames, list(fit.outlines), fit.deviation)

    def flat_radii(
        self, obj: DocumentObject, context: Context, flat: FlatFrames
    ) -> list[list[Radius]]:
        """`asked_radii`, with the corners that `Only` leaves out staying sharp."""
        sharp = []
        if obj.Only != ALL:
            wanted = outside_senses(flat.outlines) * (1 if obj.Only == OUTSIDE else -1)
            sharp = [
                (index, vertex)
                for index, (_, frame) in enumerate(flat.frames)
                for vertex in np.flatnonzero(frame.turns * wanted[index] < 0).tolist()
            ]
        return self.asked_radii(obj, context, [named for named, _ in flat.frames], sharp)

    def build(self, obj: DocumentObject, context: Context) -> Part.Shape:
        drawing = context.drawing()
        if is_flat(drawing):
            return self._flat_shape(obj, context, drawing)
        return self._shape_in_space(obj, context, drawing)

    def _flat_shape(self, obj: DocumentObject, context: Context, drawing: Drawing) -> Part.Shape:
        flat = self.flat_frames(obj, context, drawing)
        asked = self.flat_radii(obj, context, flat)
        outlines, radii = [], []
        for (named, frame), own in zip(tracked(flat.frames), asked, strict=True):
            rounding = frame.rounded(own, self.rounding_options(obj))
            context.warn(rounding.remarks)
            radii += rounding.radii[list(named.corners)].tolist()
            outlines.append(rounding.outline)
        if obj.RemoveStraights:
            outlines = [without_straights(outline) for outline in outlines]
        obj.Radii = radii
        obj.Deviation = flat.deviation
        warn_of_new_crossings(context, outlines, lambda: flat.outlines)
        return outlines_to_shape(outlines, context.plane)

    def _shape_in_space(
        self, obj: DocumentObject, context: Context, drawing: Drawing
    ) -> Part.Shape:
        flat_only = {
            "only": obj.Only != ALL,
            "reframe": obj.Reframe,
            "remove_straights": obj.RemoveStraights,
        }
        for keyword, is_set in flat_only.items():
            if is_set:
                raise ContourError(f"{keyword} needs a flat drawing; reset it, or flatten this one")
        frames = [frame_in_space(drawing, chain) for chain in drawing.chains]
        asked = self.asked_radii(obj, context, [named for named, _ in frames])
        wires, radii = [], []
        for (named, frame), own in zip(tracked(frames), asked, strict=True):
            rounding = frame.rounded(own, self.rounding_options(obj))
            context.warn(rounding.remarks)
            radii += rounding.radii[list(named.corners)].tolist()
            parts = [part for run in rounding.runs for part in run.parts]
            wires.append(
                wire_of(part_pieces([one for one in parts if one.length > SAME_POINT / 2]))
            )
        obj.Radii = radii
        obj.Deviation = 0
        return wires[0] if len(wires) == 1 else Part.Compound(wires)
