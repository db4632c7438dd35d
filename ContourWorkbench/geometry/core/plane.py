"""Plane vectors, held as complex numbers.

With a vector written x + iy, Sabin's quarter turn R(U) is `1j * u` and a rotation is a product.
"""

import numpy as np
from numpy.typing import ArrayLike

from .arrays import Complexes, Floats, quotient
from .errors import ContourError


def dot(u: Complexes, v: Complexes) -> Floats:
    return u.real * v.real + u.imag * v.imag


def cross(u: Complexes, v: Complexes) -> Floats:
    """Positive when the turn from `u` to `v` is counter-clockwise."""
    return u.real * v.imag - u.imag * v.real


def turn(u: Complexes, v: Complexes) -> Floats:
    """The counter-clockwise angle from `u` to `v`, from -π to π."""
    return np.arctan2(cross(u, v), dot(u, v))


def unit(vectors: Complexes) -> Complexes:
    """Plane vectors scaled to length one; zero stays zero."""
    return quotient(vectors, np.abs(vectors), 0)


def polyline_stations(points: Complexes) -> Floats:
    """The length from the first point to each, along the lines between them."""
    return np.append(0, np.cumsum(np.abs(np.diff(points))))


def as_complex(points: ArrayLike) -> Complexes:
    """Plane points as x + iy, from complex numbers or from rows of (x, y)."""
    try:
        array = np.asarray(points)
        if np.iscomplexobj(array):
            return array.astype(complex)
        array = array.astype(float)
    except (TypeError, ValueError) as error:
        raise ContourError("points must be pairs of numbers (x, y)") from error
    if array.shape[-1:] != (2,):
        raise ContourError("points must be pairs of numbers (x, y)")
    return np.array(array, order="C").view(complex)[..., 0]


def as_rows(points: Complexes) -> Floats:
    """Plane points as rows of (x, y)."""
    return np.stack([points.real, points.imag], axis=-1)


def in_space(points: Complexes) -> Floats:
    """Plane points as rows of (x, y, 0)."""
    return np.insert(as_rows(points), 2, 0, axis=-1)
