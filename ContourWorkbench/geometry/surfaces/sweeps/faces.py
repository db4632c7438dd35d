"""The curves and surfaces of a sweep's faces, each of the simplest kind that it exactly is."""

import math
from typing import NamedTuple

import numpy as np

from ...core.arrays import Floats
from ...core.errors import ContourError
from ...core.tolerances import RESOLUTION
from ...curves.curvature import view_normal
from ...curves.pieces import Arc, Piece
from ..simplest import (
    Axes,
    CircleCurve,
    ConeSurface,
    CylinderSurface,
    ExtrudedSurface,
    LineCurve,
    PlaneSurface,
    PoleCurve,
    PoleSurface,
    RevolvedSurface,
    SimplestCurve,
    SimplestSurface,
    TorusSurface,
    parameter_range,
)
from .patches import Band, Net, Seam, Shift, Turn
from .sections import Strip

_TORUS_CLEARANCE = 1.001
"""A torus needs a hole: its major radius must be this many times its minor one."""

_TURN_ROUNDING = 1e-12


class FaceSurface(NamedTuple):
    """A surface, and where the face lies on it, as u + iv. A plane does without.

    The face has the corner `origin`, one side `across` along the profile, and one `along` the rail.
    """

    surface: SimplestSurface
    origin: complex = 0
    across: complex = 0
    along: complex = 0

    @property
    def is_plane(self) -> bool:
        return self.across == 0

    @property
    def is_mirrored(self) -> bool:
        """Whether its normal is against the product of the profile's direction and the rail's."""
        return (self.across.conjugate() * self.along).imag < 0


def section_curve(piece: Piece) -> SimplestCurve:
    if piece.is_line:
        return _line(piece.start, piece.end)
    if piece.arc is None:
        return PoleCurve(piece.spline.poles, piece.spline.degree, piece.spline.knots)
    arc = piece.arc
    return _circle(arc.centre, arc.axis, arc.start - arc.centre, arc.sweep)


def path_curve(band: Band, start: Floats, row: int) -> SimplestCurve:
    """The path along the band of the section's pole `row`, which sets out from `start`."""
    if isinstance(band, Shift):
        return _line(start, start + band.vector)
    if isinstance(band, Turn):
        centre = _foot(band, start)
        return _circle(centre, band.axis, start - centre, band.angle)
    if band.degree == 1:
        return _line(*band.poles[row])
    return PoleCurve(band.poles[row], band.degree, band.knots)


def face_surface(band: Band, strip: Strip, piece: Piece) -> FaceSurface:
    """The surface that a strip sweeps along a band, at whose start its edge is `piece`."""
    if isinstance(band, Shift):
        return _extruded(piece, band.vector)
    if isinstance(band, Turn):
        return _revolved(piece, band)
    return _free_form(band, strip)


def cap_surface(seam: Seam, outward: int, slack: float) -> FaceSurface:
    """The plane of an end section. It faces along the rail if `outward` is 1, and back if -1."""
    return plane_surface(seam.poles[0], outward * _cap_normal(seam, slack))


def _cap_normal(seam: Seam, slack: float) -> Floats:
    normal = view_normal(seam.poles)
    if np.ptp(seam.poles @ normal) > slack:
        raise ContourError(
            "the section at this end is not flat, so it cannot be capped; "
            "draw a flat profile, or do without the solid",
            seam.poles[0],
        )
    return normal if normal @ seam.normal > 0 else -normal


def plane_surface(origin: Floats, normal: Floats) -> FaceSurface:
    x, y, z = normal.tolist()
    spoke = np.array([y, -x, 0] if abs(z) < max(abs(x), abs(y)) else [0, z, -y])
    return FaceSurface(PlaneSurface(_axes(origin, normal / _length(normal), spoke)))


def _free_form(net: Net, strip: Strip) -> FaceSurface:
    poles = net.poles[strip.rows]
    if strip.degree == 1:
        normal = np.cross(poles[1, :-1] - poles[0, 1:], poles[1, 1:] - poles[0, :-1]).sum(axis=0)
        if np.abs((poles - poles[0, 0]) @ normal).max() < RESOLUTION * _length(normal):
            return plane_surface(poles[0, 0], normal)
    surface = PoleSurface(poles, (strip.degree, net.degree), (strip.knots, net.knots))
    first, last = net.knots[[0, -1]].tolist()
    return FaceSurface(surface, 1j * first, 1, 1j * (last - first))


def _extruded(piece: Piece, vector: Floats) -> FaceSurface:
    if piece.is_line:
        return plane_surface(piece.start, _cross(piece.end - piece.start, vector))
    arc = piece.arc
    length = _length(vector)
    if arc is not None and _length(_cross(arc.axis, vector)) < RESOLUTION:
        cylinder = CylinderSurface(_axes(arc.centre, arc.axis, arc.start - arc.centre), arc.radius)
        return FaceSurface(cylinder, 0, arc.sweep, 1j * float(arc.axis @ vector))
    curve = section_curve(piece)
    first, last = parameter_range(curve)
    return FaceSurface(ExtrudedSurface(curve, vector / length), first, last - first, 1j * length)


def _revolved(piece: Piece, turn: Turn) -> FaceSurface:
    special = None
    if piece.is_line:
        special = _revolved_line(piece.start, piece.end - piece.start, turn)
    elif piece.arc is not None:
        special = _torus(piece.arc, turn)
    if special is not None:
        return special
    curve = section_curve(piece)
    first, last = parameter_range(curve)
    surface = RevolvedSurface(curve, turn.centre, turn.axis)
    return FaceSurface(surface, 1j * first, 1j * (last - first), turn.angle)


def _revolved_line(start: Floats, step: Floats, turn: Turn) -> FaceSurface | None:
    """A plane, a cylinder or a cone; None for a line that is skew to the axis."""
    centre = _foot(turn, start)
    radius = _length(start - centre)
    outward = (start - centre) / radius
    forward = _cross(turn.axis, outward)
    rise = float(step @ turn.axis)
    spread = float(step @ outward)
    if abs(rise) < RESOLUTION:
        return plane_surface(centre, turn.axis * spread)
    if abs(step @ forward) > RESOLUTION:
        return None
    axes = _axes(centre, turn.axis, outward)
    surface: SimplestSurface = CylinderSurface(axes, radius)
    if abs(spread) >= RESOLUTION:
        surface = ConeSurface(axes, radius, math.atan(spread / rise))
    return FaceSurface(surface, 0, 1j * math.copysign(_length(step), rise), turn.angle)


def _torus(arc: Arc, turn: Turn) -> FaceSurface | None:
    """None unless the arc lies in a plane through the axis, and its circle keeps clear of that."""
    centre = _foot(turn, arc.centre)
    minor = arc.radius
    major = _length(arc.centre - centre)
    if major < _TORUS_CLEARANCE * minor:
        return None
    outward = (arc.centre - centre) / major
    backward = _cross(outward, turn.axis)
    if minor * _length(_cross(arc.axis, backward)) > RESOLUTION:
        return None
    spoke = arc.start - arc.centre
    sweep = math.copysign(arc.sweep, arc.axis @ backward)
    start = math.atan2(spoke @ turn.axis, spoke @ outward)
    # The face's lower angle about the tube must lie within the first turn.
    start -= math.tau * math.floor(min(start, start + sweep) / math.tau + _TURN_ROUNDING)
    surface = TorusSurface(_axes(centre, turn.axis, outward), major, minor)
    return FaceSurface(surface, 1j * start, 1j * sweep, turn.angle)


def _line(start: Floats, end: Floats) -> SimplestCurve:
    length = _length(end - start)
    return LineCurve(start, (end - start) / length, length)


def _circle(centre: Floats, axis: Floats, spoke: Floats, sweep: float) -> SimplestCurve:
    return CircleCurve(_axes(centre, axis, spoke), _length(spoke), float(sweep))


def _axes(origin: Floats, axis: Floats, spoke: Floats) -> Axes:
    x = spoke / _length(spoke)
    return Axes(origin, axis, x, _cross(axis, x))


def _foot(turn: Turn, point: Floats) -> Floats:
    return turn.centre + turn.axis * ((point - turn.centre) @ turn.axis)


def _length(vector: Floats) -> float:
    return math.hypot(*vector.tolist())


def _cross(first: Floats, second: Floats) -> Floats:
    """As `np.cross`, which on single vectors would take most of the time spent here."""
    a, b, c = first.tolist()
    x, y, z = second.tolist()
    return np.array([b * z - c * y, c * x - a * z, a * y - b * x])
