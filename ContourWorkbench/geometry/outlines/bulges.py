"""The bulge factor of an arc from other data: Sabin 2.2, algorithms (i) to (ix).

The bulge factor is tan(sweep / 4). It is positive for a counter-clockwise arc, which lies to the
right of its chord, and zero for a line. Points and vectors are complex, and arguments broadcast.
The signs of (ii) and the forms of (viii) and (ix) are corrected from the printed ones.
"""

import numpy as np
from numpy.typing import ArrayLike

from ..core.arrays import Complexes, Floats, quotient
from ..core.errors import ContourError
from ..core.plane import cross, dot
from ..core.tolerances import RESOLUTION


def from_angle(angle: ArrayLike) -> Floats:
    """(i) From the angle between the start tangent and the chord, which is half the sweep."""
    return np.tan(np.asarray(angle) / 2)


def from_sine_cosine(sine: Floats, cosine: Floats) -> Floats:
    """(ii) From that angle's sine and cosine, both times any positive factor.

    A half turn has no arc and gives infinity, which `Outline` refuses.
    """
    factor = np.hypot(sine, cosine)
    # The two forms are equal, and each cancels where the other does not.
    return np.where(
        cosine >= 0, quotient(sine, factor + cosine, 0), quotient(factor - cosine, sine, np.inf)
    )


def _from_turn(first: Complexes, second: Complexes) -> Floats:
    return from_sine_cosine(cross(first, second), dot(first, second))


def from_start_tangent(start: Complexes, end: Complexes, tangent: Complexes) -> Floats:
    """(iii) From the direction in which the arc leaves `start`."""
    return _from_turn(tangent, end - start)


def from_end_tangent(start: Complexes, end: Complexes, tangent: Complexes) -> Floats:
    """(iv) From the direction in which the arc arrives at `end`."""
    return _from_turn(end - start, tangent)


def from_pole(start: Complexes, end: Complexes, pole: Complexes) -> Floats:
    """(v) From the point where the end tangents of an arc under a half circle meet."""
    _require_on_bisector(start, end, pole, "pole")
    return from_start_tangent(start, end, pole - start)


def from_point_on_arc(start: Complexes, end: Complexes, point: Complexes) -> Floats:
    """(vi) From any inner point of the arc."""
    return _from_turn(point - start, end - point)


def from_point_opposite(start: Complexes, end: Complexes, point: Complexes) -> Floats:
    """(vii) From any point on the rest of the arc's circle."""
    return _from_turn(start - point, end - point)


def from_centre(
    start: Complexes, end: Complexes, centre: Complexes, counter_clockwise: ArrayLike
) -> Floats:
    """(viii) From the centre and the sense of travel."""
    _require_on_bisector(start, end, centre, "centre")
    return from_start_tangent(start, end, np.where(counter_clockwise, 1j, -1j) * (start - centre))


def from_radius(
    start: Complexes, end: Complexes, radius: ArrayLike, major: ArrayLike = False
) -> Floats:
    """(ix) From the radius, positive if counter-clockwise; `major` picks the longer arc."""
    half_chord = np.abs(end - start) / 2
    if np.any(half_chord > np.abs(radius) + RESOLUTION):
        raise ContourError("the radius is less than half the distance between the arc's ends")
    sine = np.clip(quotient(half_chord, radius, 0), -1, 1)
    return from_sine_cosine(sine, np.where(major, -1, 1) * np.sqrt(1 - sine**2))


def _require_on_bisector(start: Complexes, end: Complexes, point: Complexes, role: str) -> None:
    near, far = np.abs(point - start), np.abs(point - end)
    if np.any(np.abs(near - far) > RESOLUTION + 1e-12 * far):
        raise ContourError(f"the {role} must be equally far from both ends of the arc")
