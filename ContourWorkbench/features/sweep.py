"""Sweep: Szilvási-Nagy and Vendel 4 and 5, and Patrikalakis 8.3 to 8.6."""

import math
from collections.abc import Iterable
from typing import Any

import numpy as np
import Part
from FreeCAD import Vector

from .._translation import QT_TRANSLATE_NOOP
from ..geometry.core.errors import ContourError, require_at_most
from ..geometry.surfaces.sweeps.one_rail import FRAMES, MOST_TWISTS, SweepOptions, one_rail_sweep
from ..geometry.surfaces.sweeps.placing import ALIGNMENTS
from ..geometry.surfaces.sweeps.sections import MOST_SECTIONS, Profile, Tip
from ..geometry.surfaces.sweeps.skins import skin_of
from ..geometry.surfaces.sweeps.sweep import DEFAULT_TOLERANCE
from ..geometry.surfaces.sweeps.transitions import TRANSITIONS
from ..geometry.surfaces.sweeps.two_rails import PAIRINGS, STRETCHES, two_rail_sweep
from ..shapes.read.drawing import Drawing
from ..shapes.read.sources import SourceShape
from ..shapes.read.space_curves import read_chain, read_rail
from ..shapes.write.sweeps import sweep_to_shape
from .base.argument_types import (
    AngleLike,
    DocumentObject,
    FactorsLike,
    LengthLike,
    LinksLike,
    PointLike,
)
from .base.context import Context
from .base.feature import Feature
from .base.properties import LINKS, Property, as_angle, as_direction, as_number

RAIL_PROPERTIES = (
    Property("Base", LINKS, QT_TRANSLATE_NOOP("App::Property", "The rail: one curve")),
    Property(
        "Tolerance",
        "Length",
        QT_TRANSLATE_NOOP("App::Property", "How far the faces may be from the exact surface"),
        DEFAULT_TOLERANCE,
    ),
    Property(
        "Deviation",
        "Length",
        QT_TRANSLATE_NOOP("App::Property", "How far the faces are from the exact surface"),
        result=True,
    ),
)


def make_sweep(
    rail: LinksLike,
    profiles: LinksLike,
    *,
    second_rail: LinksLike | None = None,
    solid: bool = False,
    frame: str = "rotation_minimising",
    up: PointLike = (0, 0, 1),
    scale: FactorsLike = 1,
    twist: AngleLike = 0,
    alignment: str = "auto",
    stretch: str = "auto",
    pairing: str = "auto",
    tolerance: LengthLike = DEFAULT_TOLERANCE,
    between: str = "smooth",
) -> DocumentObject:
    """Sweep a profile, or a list of sections, along `rail`, or between it and a `second_rail`.

    `frame` is "rotation_minimising", "frenet", "fixed_up" (towards `up`) or "blended", the paper's
    control polygon. `scale` is the factor at the far end, or a list of factors from start to end,
    and `twist` the angle by which the profile turns. `alignment` is "auto", "as_drawn" or
    "centred". With two rails, `stretch` is "auto", "uniform", "width" or "legs", and `pairing` is
    "auto" or "length". `between` sections the faces are "smooth" or "straight", and the first or
    last section may be a point. Corners are mitred. A sweep that would cut through itself is
    refused.
    """
    factors = []
    if isinstance(scale, Iterable) and not isinstance(scale, str):
        factors, scale = [as_number(factor, "scale") for factor in scale], 1
        if len(factors) < 2:
            raise ContourError("scale must be a number, or a list of two or more")
    angle = as_angle(twist, "twist")
    turns = int(angle / 360) if abs(angle) > 360 else 0  # an angle property holds one turn at most
    return Sweep.create(
        Base=rail,
        Profiles=profiles,
        SecondRail=second_rail,
        Solid=solid,
        Frame=frame,
        Up=as_direction(up, "up"),
        Scale=scale,
        Scales=factors,
        Twist=angle - 360 * turns,
        Turns=turns,
        Alignment=alignment,
        Stretch=stretch,
        Pairing=pairing,
        Tolerance=tolerance,
        Between=between,
    )


class Sweep(Feature):
    NAME = "Sweep"
    COMMAND = "Contour_Sweep"
    PROPERTIES = (
        Property(
            "Profiles",
            LINKS,
            QT_TRANSLATE_NOOP("App::Property", "The profile, or several sections along the rail"),
        ),
        Property(
            "SecondRail",
            LINKS,
            QT_TRANSLATE_NOOP("App::Property", "A curve that the profile's other side follows"),
        ),
        Property(
            "Solid",
            "Bool",
            QT_TRANSLATE_NOOP("App::Property", "Fill a closed profile and cap the ends"),
        ),
        Property(
            "Between",
            "Enumeration",
            QT_TRANSLATE_NOOP(
                "App::Property", "From one section to the next: one smooth shape, or ruled faces"
            ),
            choices=TRANSITIONS,
        ),
        Property(
            "Frame",
            "Enumeration",
            QT_TRANSLATE_NOOP(
                "App::Property",
                "How the profile turns about the rail: as little as it can, with the bends, "
                "staying upright, or by blending Frenet frames, which shrinks it",
            ),
            choices=FRAMES,
        ),
        Property(
            "Up",
            "Vector",
            QT_TRANSLATE_NOOP("App::Property", "The direction that the fixed up frame keeps"),
            Vector(0, 0, 1),
        ),
        Property(
            "Scale",
            "Float",
            QT_TRANSLATE_NOOP("App::Property", "The factor on the profile's size at the far end"),
            1.0,
            limits=(0, 1000),
        ),
        Property(
            "Scales",
            "FloatList",
            QT_TRANSLATE_NOOP("App::Property", "Further factors, at even steps from start to end"),
        ),
        Property(
            "Twist",
            "Angle",
            QT_TRANSLATE_NOOP("App::Property", "How far the profile turns over the whole rail"),
        ),
        Property(
            "Turns",
            "Integer",
            QT_TRANSLATE_NOOP("App::Property", "Whole turns of twist, in addition to the angle"),
            limits=(-MOST_TWISTS, MOST_TWISTS),
        ),
        Property(
            "Alignment",
            "Enumeration",
            QT_TRANSLATE_NOOP(
                "App::Property",
                "Stand the profile square to the rail, leave it as drawn, or also centre it",
            ),
            choices=ALIGNMENTS,
        ),
        Property(
            "Stretch",
            "Enumeration",
            QT_TRANSLATE_NOOP(
                "App::Property",
                "Between two rails: scale the whole profile, only its width, "
                "or keep the end legs of a Bezier curve",
            ),
            choices=STRETCHES,
        ),
        Property(
            "Pairing",
            "Enumeration",
            QT_TRANSLATE_NOOP(
                "App::Property",
                "Two rails go vertex to vertex if they have equally many, or always by length",
            ),
            choices=PAIRINGS,
        ),
        *RAIL_PROPERTIES,
    )

    def build(self, obj: DocumentObject, context: Context) -> Part.Shape:
        rail, profiles, options = read_rail(context.drawing()), _profiles(context), _options(obj)
        curves = [profile for profile in profiles if not isinstance(profile, Tip)]
        ends = [c.pieces[0].start for profile in curves for c in profile if not c.closed]
        if obj.Solid and ends:
            message = "the profile is open here, so it makes no solid; close it, or sweep a surface"
            raise ContourError(message, ends[0])
        if obj.SecondRail:
            if len(curves) < len(profiles):
                raise ContourError("between two rails no section is a point; let the rails meet")
            second = read_rail(context.drawing("SecondRail"))
            sweep = two_rail_sweep(rail, second, curves, options, obj.Stretch, obj.Pairing)
        else:
            sweep = one_rail_sweep(rail, profiles, options)
        faces, remarks = skin_of(sweep, options.tolerance, capped=obj.Solid)
        context.warn(remarks)
        obj.Deviation = faces.deviation
        return sweep_to_shape(faces, solid=obj.Solid)

    def arguments(self, obj: DocumentObject) -> dict[str, Any]:
        return super().arguments(obj) | {
            "rail": obj.Base,
            "second_rail": obj.SecondRail or None,
            "twist": obj.Twist.Value + 360 * obj.Turns,
            "up": tuple(obj.Up),
            "scale": list(_scales(obj)) if obj.Scales else obj.Scale,
        }


def _scales(obj: DocumentObject) -> tuple[float, ...]:
    factors = np.array(obj.Scales or [1, 1])
    return tuple((factors * np.linspace(1, obj.Scale, len(factors))).tolist())


def _options(obj: DocumentObject) -> SweepOptions:
    twist = math.radians(obj.Twist.Value + 360 * obj.Turns)
    return SweepOptions(
        obj.Frame,
        tuple(obj.Up),
        _scales(obj),
        twist,
        obj.Alignment,
        obj.Tolerance.Value,
        obj.Between,
    )


def _profiles(context: Context) -> list[Profile | Tip]:
    """Each object is a section, unless they are open curves that join up into one."""
    sources = context.sources("Profiles")
    tips = [tip_of(source) for source in sources]
    curves = [source for source, tip in zip(sources, tips, strict=True) if tip is None]
    loose = len(curves) > 1 and not Drawing(curves[:1]).chains[0].closed
    is_one = loose and len(Drawing(curves).chains) == 1
    sections: list[Profile | Tip] = []
    for source, tip in zip(sources, tips, strict=True):
        if tip is not None:
            sections.append(tip)
        elif not is_one or source is curves[0]:
            chains = context.read(curves if is_one else [source]).chains
            sections.append([read_chain(chain) for chain in chains])
        require_at_most(len(sections), MOST_SECTIONS, "sections")
    return sections


def tip_of(source: SourceShape) -> Tip | None:
    """The section, if the source is a single point."""
    if source.edge_count():
        return None
    vertices = [vertex for part in source.parts() if not part.isNull() for vertex in part.Vertexes]
    return Tip(np.array(vertices[0].Point)) if len(vertices) == 1 else None
