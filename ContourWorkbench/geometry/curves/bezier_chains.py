"""Bezier pieces of one degree, end to end: what rails, curvature and intersections stand on."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from ..core.arrays import Booleans, Floats, Integers
from . import bezier

_HOMOGENEOUS = 4
"""The number of coordinates in a pole that carries a weight."""


@dataclass(frozen=True, eq=False)
class BezierChains:
    """The poles of `pieces` in space, chain after chain: plain, or homogeneous if rational.

    Each piece is measured from its row of `origins`, since far from the origin its derivatives
    would be differences of large numbers. `owners` numbers the chain of each piece, and `closed`
    has an entry for each chain. No gap between pieces is closed.
    """

    pieces: Floats
    origins: Floats
    owners: Integers
    closed: Booleans

    @staticmethod
    def single(poles: Floats, closed: bool) -> BezierChains:
        """One chain of pieces with these poles, each measured from its own start."""
        rational = poles.shape[-1] == _HOMOGENEOUS
        polygons = bezier.projected(poles) if rational else poles
        origins = polygons[:, 0]
        offsets = polygons - origins[:, None]
        pieces = bezier.homogeneous(offsets, poles[..., -1]) if rational else offsets
        return BezierChains(pieces, origins, np.zeros(len(poles), dtype=int), np.array([closed]))

    @cached_property
    def counts(self) -> Integers:
        """The number of pieces in each chain."""
        return np.bincount(self.owners)

    @cached_property
    def firsts(self) -> Integers:
        """The first piece of each chain."""
        return np.cumsum(self.counts) - self.counts

    @cached_property
    def successors(self) -> Integers:
        """The piece that follows each piece, or -1 at an open end."""
        following = np.arange(1, len(self.owners) + 1)
        following[self.firsts + self.counts - 1] = np.where(self.closed, self.firsts, -1)
        return following

    def local_derivatives(self, piece: Integers, fractions: ArrayLike, order: int) -> Floats:
        """The points, from their `origins`, and `order` derivatives, along a new first axis."""
        values = bezier.derivatives(self.pieces[piece], fractions, order)
        return bezier.projected_derivatives(values) if values.shape[-1] == _HOMOGENEOUS else values

    def derivatives_on(self, piece: Integers, fractions: ArrayLike, order: int) -> Floats:
        """As `local_derivatives`, with the points where they lie in space."""
        values = self.local_derivatives(piece, fractions, order)
        values[0] += self.origins[piece]
        return values
