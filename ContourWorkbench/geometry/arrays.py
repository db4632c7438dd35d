"""Array types, and plane vectors held as complex numbers.

With a vector written x + iy, Sabin's quarter turn R(U) is `1j * u` and a rotation is a product.
"""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .errors import ContourError

# The element types are for the reader: numpy's own annotations lose them in most arithmetic.
Floats = NDArray[Any]
Complexes = NDArray[Any]
Integers = NDArray[Any]
Booleans = NDArray[Any]

RESOLUTION = 1e-7
"""Points closer than this are the same point, as in OpenCASCADE."""

LARGEST_COORDINATE = 1e7
"""Beyond 10 km, doubles are too coarse to hold `RESOLUTION` through a computation."""


def dot(u: Complexes, v: Complexes) -> Floats:
    return u.real * v.real + u.imag * v.imag


def cross(u: Complexes, v: Complexes) -> Floats:
    """Positive when the turn from `u` to `v` is counter-clockwise."""
    return u.real * v.imag - u.imag * v.real


def turn(u: Complexes, v: Complexes) -> Floats:
    """The counter-clockwise angle from `u` to `v`, from -π to π."""
    return np.arctan2(cross(u, v), dot(u, v))


def quotient(numerator: ArrayLike, denominator: ArrayLike, otherwise: ArrayLike) -> NDArray[Any]:
    """`numerator / denominator`, and `otherwise` where the denominator is zero."""
    zero = np.asarray(denominator) == 0
    with np.errstate(over="ignore"):
        return np.where(zero, otherwise, np.divide(numerator, np.where(zero, 1, denominator)))


def unit(vectors: Complexes) -> Complexes:
    """Plane vectors scaled to length one; zero stays zero."""
    return quotient(vectors, np.abs(vectors), 0)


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


def require_coordinates(values: NDArray[Any]) -> None:
    """Refuse points, one to a row, that are not finite or lie beyond `LARGEST_COORDINATE`."""
    bad = np.argwhere(~(np.abs(values) <= LARGEST_COORDINATE))
    if len(bad):
        raise ContourError(
            f"point {bad[0][0]} is not a finite position within 10 km of the origin; "
            "correct it, or check the units"
        )


def ranks(counts: Integers) -> tuple[Integers, Integers]:
    """For groups of these sizes laid end to end: each item's group, and its rank within it."""
    group = np.repeat(np.arange(len(counts)), counts)
    return group, np.arange(len(group)) - (np.cumsum(counts) - counts)[group]
