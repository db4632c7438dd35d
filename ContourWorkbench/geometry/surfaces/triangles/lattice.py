"""The layout of control points on a regular triangular lattice.

Control points come in rows. A row that is one longer than the last overhangs it at both ends, a
row that is one shorter is inset at both ends, and one of equal length is shifted half a step along.
So rows make a triangle, a parallelogram, a trapezoid, a pentagon or a hexagon.
"""

from collections.abc import Sequence

import numpy as np

from ...core.arrays import Floats, Integers
from ...core.errors import ContourError, require_at_most
from ...core.grouping import ranks
from .bases import TRIANGLE_CORNERS
from .mesh import edges_of

MOST_POINTS = 10_000

STEPS = np.array([(1, 0), (0, 1), (-1, 1), (-1, 0), (0, -1), (1, -1)])
"""From a vertex to its six neighbours, counter-clockwise."""

_CLEARLY_SHORTER = 0.95
"""A factor on the squared lines of a net, so that a near tie keeps the usual lean."""


class Lattice:
    """Points in rows of the given lengths. Equal rows shift towards their ends, unless `lean_back`.

    `coordinates` are the points' on the lattice, and `neighbours` the point numbers at their six
    `STEPS`, or -1. `triangles` are the point numbers at the corners of each triangle between them,
    which is the upright or `inverted` one in its cell in `cells`.
    """

    def __init__(self, row_lengths: Sequence[int], *, lean_back: bool = False) -> None:
        lengths = np.asarray(row_lengths, dtype=int)
        _require_convex(lengths)
        row, column = ranks(lengths)
        insets = np.cumsum(np.diff(lengths, prepend=0) < (0 if lean_back else 1))
        coordinates = np.stack([column + insets[row], -row], axis=-1)
        if lengths[0] > lengths[-1]:
            coordinates = -coordinates  # A half turn stands a hanging triangle upright.
        # A margin of two holds the ghost points and their neighbours.
        self.coordinates = coordinates - coordinates.min(axis=0) + 2
        self._numbers = np.full(self.coordinates.max(axis=0) + 3, -1)
        self._numbers[tuple(self.coordinates.T)] = np.arange(len(coordinates))
        cells = np.argwhere(np.ones(np.subtract(self._numbers.shape, 1)))
        corners = self._number_at(cells[:, None, None] + TRIANGLE_CORNERS)
        cell, self.inverted = np.nonzero((corners >= 0).all(axis=-1))
        self.cells, self.triangles = cells[cell], corners[cell, self.inverted]
        self.neighbours = self._number_at(self.coordinates[:, None] + STEPS)
        self.valences = (self.neighbours >= 0).sum(axis=-1)

    @property
    def lines(self) -> Integers:
        """The pairs of points that are joined in a drawing of the net."""
        return edges_of(self.triangles)[0]

    @property
    def slot_count(self) -> int:
        return self._numbers.size

    def slot_at(self, coordinates: Integers) -> Integers:
        """One number for each vertex of the lattice and of its margin."""
        return coordinates[..., 0] * self._numbers.shape[1] + coordinates[..., 1]

    def _number_at(self, coordinates: Integers) -> Integers:
        return self._numbers[coordinates[..., 0], coordinates[..., 1]]


def leans_back(row_lengths: Sequence[int], points: Floats) -> bool:
    """Whether the net of these points has clearly shorter lines with `lean_back` than without."""
    ahead, back = (
        np.sum(np.diff(points[Lattice(row_lengths, lean_back=lean).lines], axis=1) ** 2)
        for lean in (False, True)
    )
    return bool(back < _CLEARLY_SHORTER * ahead)


def _require_convex(lengths: Integers) -> None:
    require_at_most(lengths.sum(), MOST_POINTS, "lattice points")
    if len(lengths) < 2 or lengths.max() < 2 or lengths.min() < 1:
        raise ContourError("a lattice needs at least two rows, none empty, such as 1 and 2 points")
    growth = np.diff(lengths)
    wrong = (np.abs(growth) > 1) | (np.diff(growth, prepend=1) > 0)
    if wrong.any():
        row = wrong.argmax() + 1
        raise ContourError(
            f"row {row} has {lengths[row]} points after a row of {lengths[row - 1]}; rows may grow "
            "by one point each, then stay equal, then shrink by one point each"
        )
