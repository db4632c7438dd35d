"""The curves and surfaces of a sweep's faces, each of the simplest kind that it exactly is."""

import math
from typing import NamedTuple

import numpy as np

from ...geometry.core.arrays import Floats
from ...geometry.core.tolerances import RESOLUTION
from ...geometry.curves.pieces import Arc, Piece
from ...geometry.surfaces.sweeps.patches import Band, Net, Shift, Turn
from ...geometry.surfaces.sweeps.sections import Strip
from .brep import Curve, numbers, spline_curve, spline_surface


class Surface(NamedTuple):
    """The text of a surface, and where the face lies on it, as u + iv. A plane does without.

    The face has the corner `origin`, one side `across` along the profile, and one `along` the rail.
    """

    text: str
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


def section_curve(piece: Piece) -> Curve:
    if piece.is_line:
        return _line(piece.start, piece.end)
    if piece.arc is None:
        return spline_curve(piece.spline.poles, piece.spline.degree, piece.spline.knots)
    arc = piece.arc
    return _circle(arc.centre, arc.axis, arc.start - arc.centre, arc.sweep)


def path_curve(band: Band, start: Floats, row: int) -> Curve:
    """The path along the band of the section's pole `row`, which sets out from `start`."""
    if isinstance(band, Shift):
        return _line(start, start + band.vector)
    if isinstance(band, Turn):
        centre = _foot(band, start)
        return _circle(centre, band.axis, start - centre, band.angle)
    if band.degree == 1:
        return _line(*band.poles[row])
    return spline_curve(band.poles[row], band.degree, band.knots)


def face_surface(band: Band, strip: Strip, piece: Piece) -> Surface:
    """The surface that a strip sweeps along a band, at whose start its edge is `piece`."""
    if isinstance(band, Shift):
        return _extruded(piece, band.vector)
    if isinstance(band, Turn):
        return _revolved(piece, band)
    return _free_form(band, strip)


def plane(origin: Floats, normal: Floats) -> Surface:
    x, y, z = normal.tolist()
    spoke = np.array([y, -x, 0] if abs(z) < max(abs(x), abs(y)) else [0, z, -y])
    return Surface(f"1 {_frame(origin, normal / _length(normal), spoke)}")


def _free_form(net: Net, strip: Strip) -> Surface:
    poles = net.poles[strip.rows]
    if strip.degree == 1:
        normal = np.cross(poles[1, :-1] - poles[0, 1:], poles[1, 1:] - poles[0, :-1]).sum(axis=0)
        if np.abs((poles - poles[0, 0]) @ normal).max() < RESOLUTION * _length(normal):
            return plane(poles[0, 0], normal)
    text = spline_surface(poles, (strip.degree, net.degree), (strip.knots, net.knots))
    first, last = net.knots[[0, -1]].tolist()
    return Surface(text, 1j * first, 1, 1j * (last - first))


def _extruded(piece: Piece, vector: Floats) -> Surface:
    if piece.is_line:
        return plane(piece.start, _cross(piece.end - piece.start, vector))
    arc, length = piece.arc, _length(vector)
    if arc is not None and _length(_cross(arc.axis, vector)) < RESOLUTION:
        frame = _frame(arc.centre, arc.axis, arc.start - arc.centre)
        return Surface(f"2 {frame} {arc.radius}", 0, arc.sweep, 1j * float(arc.axis @ vector))
    text, first, last = section_curve(piece)
    return Surface(f"6 {numbers(vector / length)}\n{text}", first, last - first, 1j * length)


def _revolved(piece: Piece, turn: Turn) -> Surface:
    special = None
    if piece.is_line:
        special = _revolved_line(piece.start, piece.end - piece.start, turn)
    elif piece.arc is not None:
        special = _torus(piece.arc, turn)
    if special is not None:
        return special
    text, first, last = section_curve(piece)
    axis = numbers(turn.centre, turn.axis)
    return Surface(f"7 {axis}\n{text}", 1j * first, 1j * (last - first), turn.angle)


def _revolved_line(start: Floats, step: Floats, turn: Turn) -> Surface | None:
    """A plane, a cylinder or a cone; None for a line that is skew to the axis."""
    centre = _foot(turn, start)
    radius = _length(start - centre)
    outward = (start - centre) / radius
    forward = _cross(turn.axis, outward)
    rise, spread = float(step @ turn.axis), float(step @ outward)
    if abs(rise) < RESOLUTION:
        return plane(centre, turn.axis * spread)
    if abs(step @ forward) > RESOLUTION:
        return None
    frame = f"{_frame(centre, turn.axis, outward)} {radius}"
    text = f"2 {frame}" if abs(spread) < RESOLUTION else f"3 {frame}\n{math.atan(spread / rise)}"
    return Surface(text, 0, 1j * math.copysign(_length(step), rise), turn.angle)


def _torus(arc: Arc, turn: Turn) -> Surface | None:
    """None unless the arc lies in a plane through the axis, and its circle keeps clear of that."""
    centre, minor = _foot(turn, arc.centre), arc.radius
    major = _length(arc.centre - centre)
    if major < 1.001 * minor:
        return None
    outward = (arc.centre - centre) / major
    backward = _cross(outward, turn.axis)
    if minor * _length(_cross(arc.axis, backward)) > RESOLUTION:
        return None
    spoke, sweep = arc.start - arc.centre, math.copysign(arc.sweep, arc.axis @ backward)
    start = math.atan2(spoke @ turn.axis, spoke @ outward)
    start -= math.tau * math.floor(min(start, start + sweep) / math.tau + 1e-12)
    text = f"5 {_frame(centre, turn.axis, outward)} {major} {minor}"
    return Surface(text, 1j * start, 1j * sweep, turn.angle)


def _line(start: Floats, end: Floats) -> Curve:
    length = _length(end - start)
    return Curve(f"1 {numbers(start, (end - start) / length)}", 0.0, length)


def _circle(centre: Floats, axis: Floats, spoke: Floats, sweep: float) -> Curve:
    return Curve(f"2 {_frame(centre, axis, spoke)} {_length(spoke)}", 0.0, float(sweep))


def _frame(origin: Floats, axis: Floats, spoke: Floats) -> str:
    x = spoke / _length(spoke)
    return numbers(origin, axis, x, _cross(axis, x))


def _foot(turn: Turn, point: Floats) -> Floats:
    return turn.centre + turn.axis * ((point - turn.centre) @ turn.axis)


def _length(vector: Floats) -> float:
    return math.hypot(*vector.tolist())


def _cross(first: Floats, second: Floats) -> Floats:
    """As `np.cross`, which on single vectors would take most of the time spent here."""
    (a, b, c), (x, y, z) = first.tolist(), second.tolist()
    return np.array([b * z - c * y, c * x - a * z, a * y - b * x])
