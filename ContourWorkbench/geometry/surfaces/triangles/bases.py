"""B-spline basis functions on the regular triangular lattice: Sabin 3.3.

Lattice vertices are integer pairs (x, y) on axes 60° apart. Each function is generated from the
hexagonal pyramid or the triangular plateau by shifting, subtracting and integrating.
"""

from dataclasses import dataclass
from functools import cache
from itertools import permutations, product
from typing import NamedTuple

import numpy as np

from ...core.arrays import Floats, Integers
from ...core.errors import ContourError
from . import patches

DIRECTIONS = ((1, 0), (-1, 1), (0, -1))
"""The three directions of the lattice's edges, 120° apart."""

TRIANGLE_CORNERS = np.array([[(0, 0), (1, 0), (0, 1)], [(1, 1), (0, 1), (1, 0)]])
"""The corners of the upright and of the inverted triangle in the cell at the origin."""


class Triangle(NamedTuple):
    """One of the two triangles in the cell whose lowest vertex is (x, y)."""

    x: int
    y: int
    inverted: int

    @property
    def corners(self) -> Integers:
        return TRIANGLE_CORNERS[self.inverted] + (self.x, self.y)


@dataclass(frozen=True)
class LatticeBasis:
    """A piecewise polynomial: the Bezier coefficients on each triangle where it is not zero.

    The coefficients are kept whole, as Sabin prints them, and are to be divided by `divisor`.
    The translates of an odd function then sum to one; so do those of an even one, which stand on
    the upright triangles only.
    """

    degree: int
    pieces: dict[Triangle, Floats]
    divisor: int = 1

    def shifted(self, x: int, y: int) -> "LatticeBasis":
        pieces = {
            Triangle(old.x + x, old.y + y, old.inverted): net for old, net in self.pieces.items()
        }
        return LatticeBasis(self.degree, pieces, self.divisor)

    def half_turned(self) -> "LatticeBasis":
        """The function turned about the centre of the origin's cell, swapping its triangles."""
        pieces = {
            Triangle(-old.x, -old.y, 1 - old.inverted): net for old, net in self.pieces.items()
        }
        return LatticeBasis(self.degree, pieces, self.divisor)

    def convolved(self, direction: tuple[int, int]) -> "LatticeBasis":
        """The function smeared through one lattice step: one degree higher, and smoother."""
        shifted = self.shifted(*direction).pieces
        degree = self.degree + 1
        zero = np.zeros(patches.point_count(self.degree))
        constant: Floats = np.zeros(degree + 1)
        pieces = {}
        # The integral returns to zero at the end of each strip, ready for the next.
        for triangle in _strip_by_strip([*self.pieces, *shifted], direction):
            integrand = self.pieces.get(triangle, zero) - shifted.get(triangle, zero)
            net, constant = _integrated(integrand, triangle, direction, constant)
            if net.any():
                pieces[triangle] = net
        return LatticeBasis(degree, pieces, self.divisor * degree)


def pyramid() -> LatticeBasis:
    """The linear function that is one at the origin and zero at every other vertex."""
    cells = [Triangle(x, y, inverted) for x in (-1, 0) for y in (-1, 0) for inverted in (0, 1)]
    heights = {triangle: np.where(triangle.corners.any(axis=1), 0.0, 1.0) for triangle in cells}
    return LatticeBasis(1, {triangle: net for triangle, net in heights.items() if net.any()})


def plateau() -> LatticeBasis:
    """The function that is one on the upright triangle at the origin."""
    return LatticeBasis(0, {Triangle(0, 0, 0): np.ones(1)})


@cache
def lattice_basis(first: int, second: int, third: int) -> LatticeBasis:
    """The function with these orders of continuity across the edges in each of `DIRECTIONS`.

    Position continuity is order 0. (2, 2, 2) gives the quartic, centred on the origin, and
    (1, 1, 1) the cubic, centred on the upright triangle there.
    """
    orders = (first, second, third)
    # An edge gains one order from each convolution across it. The plateau starts one order lower.
    from_plateau = sum(orders) % 2
    counts = [(sum(orders) + from_plateau) // 2 - order for order in orders]
    if min(counts) < 0 or min(orders) < 0:
        raise ContourError(
            f"no basis has the orders of continuity {orders}; raise the lower ones until none is "
            "negative, or exceeds the sum of the other two by more than one"
        )
    function = plateau() if from_plateau else pyramid()
    for direction, count in zip(DIRECTIONS, counts, strict=True):
        for _ in range(count):
            function = function.convolved(direction)
    # The plateau covers half of each cell, so its translates average one half.
    divisor = function.divisor // 2 if from_plateau else function.divisor
    return LatticeBasis(function.degree, function.pieces, divisor)


def _strip_by_strip(triangles: list[Triangle], direction: tuple[int, int]) -> list[Triangle]:
    """All triangles in a box round these, in the order in which an integration meets them."""
    xs, ys, _ = zip(*triangles, strict=True)
    box = product(range(min(xs), max(xs) + 1), range(min(ys), max(ys) + 1), (0, 1))
    across = (-direction[1], direction[0])
    return sorted(
        (Triangle(*cell) for cell in box),
        key=lambda triangle: (min(triangle.corners @ across), sum(triangle.corners @ direction)),
    )


def _integrated(
    integrand: Floats, triangle: Triangle, direction: tuple[int, int], constant: Floats
) -> tuple[Floats, Floats]:
    """The integral's net, without its factor 1/degree, and the constant for the next triangle.

    A constant of integration is the row on the upstream side, from the tail of the edge that runs
    along `direction` to the third corner.
    """
    tail, head, third = next(
        patches.CORNERS[list(order)]
        for order in permutations(range(3))
        if tuple(triangle.corners[order[1]] - triangle.corners[order[0]]) == direction
    )
    degree = len(constant) - 1
    steps = np.arange(degree + 1)[:, None]
    net = np.zeros(patches.point_count(degree))
    net[patches.index_of(steps[::-1] * tail + steps * third)] = constant
    powers = patches.exponents(degree - 1)
    for step in range(degree):
        row = powers @ head == step
        upstream = net[patches.index_of(powers[row] + tail)]
        net[patches.index_of(powers[row] + head)] = upstream + integrand[row]
    # This triangle's third corner is the tail of the next.
    return net, net[patches.index_of(steps[::-1] * third + steps * head)]
