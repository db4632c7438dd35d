"""Pipe surfaces, Patrikalakis 8.3.2 b: circles about the rail."""

import math

import numpy as np

from ...core.errors import ContourError, format_limit, format_number
from ...core.tolerances import RESOLUTION, SWEPT_KINK, require_tolerance
from ...curves.moving_frame import MovingFrame, corner_error
from ...curves.pieces import Arc, arc_pieces
from ...curves.space_curve import SpaceCurve
from .one_rail import SweepOptions, carry
from .pipe_limits import BODY_TO_BODY, CURVATURE, END_TO_BODY, END_TO_END, PipeLimit
from .sections import Sections
from .sweep import Sweep

_THINNEST = 1000 * RESOLUTION
"""The least radius or wall: its two sides must stay well clear of `RESOLUTION`."""

_CAUSES = {
    CURVATURE: "the rail bends too tightly here",
    BODY_TO_BODY: "two stretches of the pipe meet here",
    END_TO_BODY: "an end of the pipe meets its side here",
    END_TO_END: "the two ends of the pipe meet here",
}

_USABLE = 1 - 1e-6
"""Of the limit. There the surface is singular, and just below too thin to be told from that."""


def pipe_sweep(
    rail: SpaceCurve, radius: float, wall: float, limit: PipeLimit, tolerance: float
) -> Sweep:
    """A pipe of this outer radius on a rail with this `limit`; a `wall` of zero makes it solid."""
    require_tolerance(tolerance)
    if not _THINNEST <= radius < math.inf:
        raise ContourError(f"the radius must be a length of at least {format_number(_THINNEST)} mm")
    if wall != 0 and not _THINNEST <= wall <= radius - _THINNEST:
        raise ContourError(
            f"a wall of {format_number(wall)} mm does not fit into the radius of "
            f"{format_number(radius)} mm; use less, or 0 for a solid"
        )
    if rail.kinks.max() > SWEPT_KINK:
        raise corner_error(rail, int(rail.kinks.argmax()))
    if radius > limit.radius * _USABLE:
        remedy = "Use less, or give the rail more room" if limit.radius else "Change the rail"
        raise ContourError(
            f"radius {format_number(radius)} mm does not fit, because {_CAUSES[limit.kind]} "
            f"({limit.kind}); the largest that fits is "
            f"{format_limit(limit.radius * _USABLE)} mm. {remedy}",
            limit.place,
        )
    x, _, z = np.eye(3)
    radii = [radius, radius - wall] if wall else [radius]
    circles = arc_pieces([Arc(each * x, 0 * x, z, math.tau) for each in radii])
    # A circle does not show where it is twisted, so the lines and arcs of a closed rail are spared.
    sections = Sections(
        [[SpaceCurve([circle], closed=True) for circle in circles]], tolerance=tolerance
    )
    return carry(MovingFrame(rail, twistable=rail.free_form), sections, SweepOptions(), z, [])
