"""Triangular Bezier patches of any degree: Sabin 3.2.

A patch is its net of control points, an array of shape (..., count, dimension); leading axes hold
many patches. The points are listed in rows of 1, 2, 3, ... from corner 0, and the last row runs
from corner 1 to corner 2:

        0            corner 0, where u = 1
      1   2
    3   4   5        corner 1, where v = 1, and corner 2, where w = 1

A position on a patch is (u, v, w), summing to one. Side s lies opposite corner s and runs from
corner s + 1 to corner s + 2. The normal faces the viewer who sees the corners counter-clockwise.
"""

from functools import cache
from math import isqrt

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import factorial

from ...core.arrays import Floats, Integers
from ...core.errors import ContourError

CORNERS = np.eye(3, dtype=int)
"""The positions (u, v, w) of the corners."""


def point_count(degree: int) -> int:
    return (degree + 1) * (degree + 2) // 2


def degree_for(count: int) -> int:
    """The degree of a net of `count` points. Refuses a count that is not triangular."""
    degree = (isqrt(8 * count + 1) - 3) // 2
    if count < 1 or point_count(degree) != count:
        degree = max(degree, 1)
        raise ContourError(
            f"{count} points are not a triangular number, so they do not form rows of 1, 2, 3, "
            f"...; give {point_count(degree)} (degree {degree}) or {point_count(degree + 1)} "
            f"(degree {degree + 1})"
        )
    return degree


def degree_of(net: Floats) -> int:
    return degree_for(net.shape[-2])


@cache
def exponents(degree: int) -> Integers:
    """The powers (i, j, k) of u, v and w that belong to each control point, in the net's order."""
    row, k = np.tril_indices(degree + 1)
    powers = np.stack([degree - row, row - k, k], axis=-1)
    powers.flags.writeable = False
    return powers


def index_of(powers: Integers) -> Integers:
    """Where in a net the control points with these powers (i, j, k) are."""
    row = powers[..., 1] + powers[..., 2]
    return row * (row + 1) // 2 + powers[..., 2]


def row_along(degree: int, side: int, depth: int = 0) -> Integers:
    """The indices of the control points on a side, or of the parallel row `depth` further in."""
    along = np.arange(degree - depth + 1)
    powers = np.stack([np.full_like(along, depth), along[::-1], along], axis=-1)
    return index_of(np.roll(powers, side, axis=-1))


def positions_along(side: int, fractions: Floats) -> Floats:
    """The positions (u, v, w) at these fractions of a side."""
    return np.roll(np.stack([0 * fractions, 1 - fractions, fractions], axis=-1), side, axis=-1)


def inward_from(side: int) -> Floats:
    """The direction (a, b, c) from the middle of a side to the opposite corner."""
    return 1.5 * CORNERS[side] - 0.5


def net_lines(degree: int) -> Integers:
    """The pairs of indices that are joined in a drawing of the net."""
    cells = _cells(degree)
    return np.stack([cells, np.roll(cells, 1, axis=-1)], axis=-1).reshape(-1, 2)


def net_triangles(degree: int) -> Integers:
    """The triples of indices that tile the net."""
    inverted = index_of(exponents(degree - 2)[:, None, :] + 1 - CORNERS)
    return np.concatenate([_cells(degree), inverted])


def basis(degree: int, positions: ArrayLike) -> Floats:
    """The basis functions n!/(i! j! k!) u^i v^j w^k at positions (..., 3), as (..., count)."""
    powers = np.asarray(positions, dtype=float)[..., None, :] ** exponents(degree)
    return _multinomials(degree) * powers.prod(axis=-1)


def evaluate(net: Floats, positions: ArrayLike) -> Floats:
    """The points of every patch at one position (3,) or at each of several (m, 3)."""
    return basis(degree_of(net), positions) @ net


def derivative(net: Floats, direction: ArrayLike) -> Floats:
    """The net, one degree lower, of the derivative along (a, b, c), which must sum to zero."""
    degree = degree_of(net)
    if degree == 0:
        return np.zeros_like(net)
    return degree * (np.asarray(direction, dtype=float) @ net[..., _cells(degree), :])


def normal_net(net: Floats) -> Floats:
    """The net, of degree 2n - 2, of the cross product of the derivatives along v and along w."""
    lower = degree_of(net) - 1
    # Without their multinomial factors, basis functions multiply by adding their powers.
    first, second = (
        _multinomials(lower)[:, None] * derivative(net, corner - CORNERS[0])
        for corner in CORNERS[1:]
    )
    product = np.zeros((*net.shape[:-2], point_count(2 * lower), 3))
    for index, powers in enumerate(exponents(lower)):
        targets = index_of(exponents(lower) + powers)
        product[..., targets, :] += np.cross(first[..., index, None, :], second)
    return product / _multinomials(2 * lower)[:, None]


def elevate(net: Floats, degree: int) -> Floats:
    """The same patch with a net of this higher degree."""
    for higher in range(degree_of(net) + 1, degree + 1):
        raised = np.zeros((*net.shape[:-2], point_count(higher), net.shape[-1]))
        for corner, targets in enumerate(_cells(higher).T):
            raised[..., targets, :] += exponents(higher)[targets, corner, None] / higher * net
        net = raised
    return net


def restriction(degree: int, corners: Floats) -> Floats:
    """The matrix that turns a net into that of the part of it between three positions (3, 3)."""
    matrix = np.ones((1, 1))
    for higher in range(1, degree + 1):
        # Each new control point is one more de Casteljau step, at one of its own three corners.
        steps = exponents(higher).argmax(axis=-1)
        previous = matrix[index_of(exponents(higher) - CORNERS[steps])]
        matrix = np.zeros((point_count(higher),) * 2)
        for corner, targets in enumerate(_cells(higher).T):
            matrix[:, targets] += corners[steps, corner, None] * previous
    return matrix


def extended_rectangle(net: Floats, reach: float = 1) -> Floats:
    """The rectangular net (..., n + 1, n + 1, dimension) that extends the patch beyond side 0.

    The fourth corner is at v = w = `reach`. At Sabin's reach of 1 the rectangle's parameters are v
    and w; down to 1/2, a smaller one leaves less surface to stray outside the patch.
    """
    beyond = (1 - 2 * reach, reach, reach)
    return _rectangle(net, np.array([[CORNERS[0], CORNERS[2]], [CORNERS[1], beyond]]))


def diagonal_of_extension(fractions: Floats, reach: float) -> Floats:
    """The parameters (s, t) of `extended_rectangle` at these fractions of side 0.

    With k = 1 - reach, v = s - kst and w = t - kst. So s - t = v - w, and v + w = 1 is a
    quadratic equation in s + t.
    """
    k, difference = 1 - reach, 1 - 2 * fractions
    total = (2 - k * difference**2) / (1 + np.sqrt(1 - 2 * k + (k * difference) ** 2))
    return np.stack([total + difference, total - difference], axis=-1) / 2


def singular_rectangle(net: Floats) -> Floats:
    """The rectangular net (..., n + 1, n + 1, dimension) whose first row is all corner 0.

    Its parameters s and t stand for the position (1 - s, s (1 - t), s t).
    """
    return _rectangle(net, CORNERS[[[0, 0], [1, 2]]])


def _rectangle(net: Floats, corners: Floats) -> Floats:
    """The rectangular net of the quadrilateral between four positions (2, 2, 3)."""
    matrix = np.ones((1, 1, 1))
    for degree in range(1, degree_of(net) + 1):
        # Each basis function is the sum of u, v and w, all bilinear here, times lower ones.
        rising = np.arange(1, degree + 1) / degree
        fractions = (rising[::-1], rising)
        lower, matrix = matrix, np.zeros((degree + 1, degree + 1, point_count(degree)))
        for s, t, corner in np.ndindex(2, 2, 3):
            factors = corners[s, t, corner] * np.outer(fractions[s], fractions[t])[..., None]
            matrix[s : s + degree, t : t + degree, _cells(degree)[:, corner]] += factors * lower
    origin = net[..., None, :1, :]
    return origin + matrix @ (net[..., None, :, :] - origin)


def _multinomials(degree: int) -> Floats:
    return factorial(degree) / factorial(exponents(degree)).prod(axis=-1)


def _cells(degree: int) -> Integers:
    """For each point of a net one degree lower, the three points of this net that surround it."""
    return index_of(exponents(degree - 1)[:, None, :] + CORNERS)
