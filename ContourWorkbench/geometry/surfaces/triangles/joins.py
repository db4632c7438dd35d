"""Slope continuity between a triangle and its neighbour, a triangle or a rectangle: Sabin 3.2.

A triangle takes part with one of its sides. A rectangle, of shape (rows, n + 1, dimension), takes
part with its first row, which runs the same way as the triangle's side. With B the polygon of the
common boundary and A and C the rows beside it, the conditions for two rectangles are

    C[i] - B[i] = a (A[i] - B[i]) + b (i/n) (B[i] - B[i-1]) + c (1 - i/n) (B[i+1] - B[i])

with a < 0, and those for two triangles are C[i] - B[i] = a (A[i] - B[i]) + c (B[i+1] - B[i]).
They are sufficient for a common tangent plane, but not necessary.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ...core.arrays import Floats
from ...core.errors import ContourError
from ...core.tolerances import RESOLUTION
from ...curves import bezier
from . import patches


class Join(NamedTuple):
    """The constants that best fit a condition, and the distance by which it is then missed."""

    a: float
    b: float
    c: float
    miss: float

    @property
    def is_smooth(self) -> bool:
        return self.a < 0 and self.miss <= RESOLUTION


def check_triangles(first: ArrayLike, first_side: int, second: ArrayLike, second_side: int) -> Join:
    """Test the condition between two triangles, of any degrees, that have a side in common."""
    first, second = _triangle(first, first_side), _triangle(second, second_side)
    degree = max(patches.degree_of(first), patches.degree_of(second))
    boundary, near = _rows(patches.elevate(first, degree), first_side)
    other, far = _rows(patches.elevate(second, degree), second_side)
    if _distance(boundary[0], other[0]) > _distance(boundary[0], other[-1]):
        other, far = other[::-1], far[::-1]
    terms = [near - boundary[:-1], np.diff(boundary, axis=0)]
    (a, c), miss = _fit(terms, far - boundary[:-1])
    return Join(a, a + c - 1, c, max(miss, _distance(boundary, other)))


def check_triangle_and_rectangle(triangle: ArrayLike, side: int, rectangle: ArrayLike) -> Join:
    """Test the condition between a rectangle's rows B and A and a triangle, of any degrees."""
    triangle, rectangle = _triangle(triangle, side), _rectangle(rectangle)
    degree = max(patches.degree_of(triangle), rectangle.shape[1] - 1)
    boundary, near = bezier.elevate(rectangle[:2], degree)
    # These are the last two rows of the triangle's singular rectangle.
    other, far = (bezier.elevate(row, degree) for row in _rows(triangle, side))
    (a, b, c), miss = _fit(_rectangle_terms(boundary, near), far - boundary)
    return Join(a, b, c, max(miss, _distance(boundary, other)))


def triangle_beside_triangle(net: ArrayLike, side: int, a: float = -1, c: float = 1) -> Floats:
    """A triangle of the same degree that continues `net` smoothly, with its side 0 on `side`.

    The defaults make the regular lattice. Only the two rows nearest side 0 are bound by the
    condition. The others continue the same polynomial, and may be moved.
    """
    _require_outward(a)
    net = _triangle(net, side)
    opposite, start, end = np.roll(patches.CORNERS, -side, axis=0)
    corners = np.array([start + a * (opposite - start) + c * (end - start), end, start])
    return patches.restriction(patches.degree_of(net), corners) @ net


def rectangle_beside_triangle(
    net: ArrayLike, side: int, a: float = -1, b: float = 0, c: float = 0
) -> Floats:
    """The first two rows of a rectangle that continues the triangle smoothly across `side`."""
    _require_outward(a)
    net = _triangle(net, side)
    boundary, near = (bezier.elevate(row, patches.degree_of(net)) for row in _rows(net, side))
    return np.stack([boundary, _next_row(boundary, near, a, b, c)])


def triangle_beside_rectangle(
    rectangle: ArrayLike, apex: ArrayLike, a: float = -1, b: float = 0, c: float = 0
) -> Floats:
    """A triangle that continues the rectangle smoothly from its side 0 to the corner `apex`.

    Its degree is one above the boundary's, as there would otherwise be more equations than
    unknowns. Only the two rows nearest side 0 are bound. The others run straight to the apex.
    """
    _require_outward(a)
    boundary, near = _rectangle(rectangle)[:2]
    degree = len(boundary)
    bound = _next_row(boundary, near, a, b, c)
    rows = []
    for row in range(degree - 1):
        reach = row / (degree - 1)
        sampled = bezier.evaluate(bound, np.linspace(0, 1, row + 1))
        rows.append((1 - reach) * np.asarray(apex) + reach * sampled)
    return np.concatenate([*rows, bound, bezier.elevate(boundary, degree)])


def _triangle(points: ArrayLike, side: int) -> Floats:
    net = np.asarray(points, dtype=float)
    if net.ndim != 2 or patches.degree_of(net) == 0 or side not in range(3):
        raise ContourError("a triangle is 3, 6, 10, ... points, and its sides are 0, 1 and 2")
    return net


def _rectangle(rows: ArrayLike) -> Floats:
    net = np.asarray(rows, dtype=float)
    if net.ndim != 3 or min(net.shape[:2]) < 2:
        raise ContourError("a rectangle is at least two rows of at least two points")
    return net


def _rows(net: Floats, side: int) -> tuple[Floats, Floats]:
    degree = patches.degree_of(net)
    return net[patches.row_along(degree, side)], net[patches.row_along(degree, side, 1)]


def _rectangle_terms(boundary: Floats, near: Floats) -> Floats:
    """What the constants a, b and c multiply in the condition for two rectangles."""
    legs = np.pad(np.diff(boundary, axis=0), [(1, 1), (0, 0)])
    fractions = np.linspace(0, 1, len(boundary))[:, None]
    return np.stack([near - boundary, fractions * legs[:-1], (1 - fractions) * legs[1:]])


def _next_row(boundary: Floats, near: Floats, a: float, b: float, c: float) -> Floats:
    return boundary + np.tensordot([a, b, c], _rectangle_terms(boundary, near), axes=1)


def _fit(terms: Floats | list[Floats], target: Floats) -> tuple[list[float], float]:
    """The combination of the terms that is nearest to the target, and how far off it is."""
    stacked = np.stack(list(terms), axis=-1)
    constants = np.linalg.lstsq(stacked.reshape(target.size, -1), target.ravel(), rcond=None)[0]
    return constants.tolist(), _distance(stacked @ constants, target)


def _distance(first: Floats, second: Floats) -> float:
    return float(np.linalg.norm(first - second, axis=-1).max())


def _require_outward(a: float) -> None:
    if not a < 0:
        raise ContourError("the new patch would fold back over the old one; make `a` negative")
