"""Pipe surfaces, Patrikalakis 8.3.2 b: circles about the rail."""

import math

import numpy as np

from ...core.errors import ContourError, format_limit, format_number
from ...core.tolerances import RESOLUTION, require_tolerance
from ...curves.bends import Bent, bent
from ...curves.moving_frame import MovingFrame
from ...curves.pieces import Arc, arc_pieces
from ...curves.space_curve import SpaceCurve
from .misfits import CUTS_ITSELF, TOO_SHORT, Misfit
from .mouldings.moulding import Moulding
from .one_rail import SweepOptions, carry, eased_rail
from .patches import patches
from .pipe_limits import (
    BODY_TO_BODY,
    CURVATURE,
    END_TO_BODY,
    END_TO_END,
    MITRE,
    PipeLimit,
    pipe_limit,
)
from .rails import has_corners, with_eased_tips, without_idle_vertices
from .sections import Sections
from .skins import Skin, moulding_misfit, skin_of
from .soundness import misfit_of
from .sweep import DEFAULT_TOLERANCE, Sweep

_THINNEST = 1000 * RESOLUTION
"""The least radius or wall: its two sides must stay well clear of `RESOLUTION`."""

_THICKEST = 1e5
"""The search for the limit on a rail with corners starts here at most."""

_CAUSES = {
    CURVATURE: "the rail bends too tightly here",
    MITRE: TOO_SHORT,
    BODY_TO_BODY: "two stretches of the pipe meet here",
    END_TO_BODY: "an end of the pipe meets its side here",
    END_TO_END: "the two ends of the pipe meet here",
}

_USABLE = 1 - 1e-6
"""Of the limit. There the surface is singular, and just below too thin to be told from that."""

_NEARLY = 0.9
"""A pipe that folds beyond this part of the tightest bend's radius does so because of that bend."""


def pipe_rail(rail: SpaceCurve, bend_radius: float) -> Bent:
    """The rail that the pipe follows. With a `bend_radius` of 0, its corners stay."""
    if not 0 <= bend_radius < math.inf:
        raise ContourError("the bend radius must be a length, or 0 for mitres")
    rail = without_idle_vertices(rail, keep_start=False)
    return bent(rail, bend_radius)


def radius_limit(rail: SpaceCurve) -> PipeLimit:
    """As `pipe_limit`, but with the corners mitred, and to about 1% if there are any."""
    rail = with_eased_tips(rail, math.inf).rail
    if not has_corners(rail):
        return pipe_limit(rail)
    try:
        frame = MovingFrame(rail, twistable=rail.free_form)
    except ContourError as error:
        return PipeLimit(0.0, CURVATURE, np.array(error.remark.place))
    curvature, parameter = rail.peak_curvature()
    largest = min(rail.length, _THICKEST, 1 / curvature if curvature else math.inf)
    if (moulding := Moulding.of(_sweep(frame, [1], DEFAULT_TOLERANCE))) is not None:
        misfit = moulding_misfit(moulding, largest * (1 - DEFAULT_TOLERANCE))
    else:
        sweep = _sweep(frame, [1], DEFAULT_TOLERANCE, largest)
        sweep = sweep.with_long_mitres() if sweep.with_long_mitres else sweep
        misfit = misfit_of(sweep, capped=True)
    if misfit is None:
        return PipeLimit(largest, CURVATURE, rail.points_at(parameter))
    return _as_limit(misfit, largest, curvature)


def pipe_skin(
    rail: SpaceCurve, radius: float, wall: float, limit: PipeLimit, tolerance: float
) -> Skin:
    """A pipe of this outer radius on a rail with this `limit`; a `wall` of zero makes it solid."""
    require_tolerance(tolerance)
    if not _THINNEST <= radius < math.inf:
        raise ContourError(f"the radius must be a length of at least {format_number(_THINNEST)} mm")
    if wall != 0 and not _THINNEST <= wall <= radius - _THINNEST:
        raise ContourError(
            f"a wall of {format_number(wall)} mm does not fit into the radius of "
            f"{format_number(radius)} mm; use less, or 0 for a solid"
        )
    rail, remarks = eased_rail(rail, radius, tolerance)
    # A circle does not show where it is twisted, so the lines and arcs of a closed rail are spared.
    frame = MovingFrame(rail, twistable=rail.free_form)
    if radius > limit.radius * _USABLE:
        raise _too_thick(radius, limit)
    sweep = _sweep(frame, [radius, radius - wall] if wall else [radius], tolerance)
    sweep.remarks.extend(remarks)
    is_polyline = all(piece.is_line for piece in rail.pieces)
    if not has_corners(rail) or (is_polyline and Moulding.of(sweep) is None):
        return Skin(patches(sweep, tolerance), sweep.remarks)
    # The mitres of curves depend on the radius, so the limit does not vouch for them.
    return skin_of(
        sweep,
        tolerance,
        capped=True,
        refusal=lambda misfit, _: _too_thick(radius, _as_limit(misfit, radius, 0)),
    )


def _sweep(frame: MovingFrame, radii: list[float], tolerance: float, scale: float = 1) -> Sweep:
    x, _, z = np.eye(3)
    circles = arc_pieces([Arc(each * x, 0 * x, z, math.tau) for each in radii])
    profile = [SpaceCurve([circle], closed=True) for circle in circles]
    sections = Sections([profile], tolerance=tolerance)
    return carry(frame, sections, SweepOptions(scales=(scale, scale), tolerance=tolerance), z, [])


def _as_limit(misfit: Misfit, radius: float, curvature: float) -> PipeLimit:
    largest = misfit.size * radius
    kind = CURVATURE if largest * curvature > _NEARLY else MITRE
    return PipeLimit(largest, BODY_TO_BODY if misfit.cause == CUTS_ITSELF else kind, misfit.place)


def _too_thick(radius: float, limit: PipeLimit) -> ContourError:
    remedy = "Use less, or give the rail more room" if limit.radius else "Change the rail"
    return ContourError(
        f"radius {format_number(radius)} mm does not fit, because {_CAUSES[limit.kind]} "
        f"({limit.kind}); the largest that fits is "
        f"{format_limit(limit.radius * _USABLE)} mm. {remedy}",
        limit.place,
    )
