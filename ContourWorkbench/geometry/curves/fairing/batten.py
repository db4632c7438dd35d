"""What the fairing methods work on: the knots of a spline, and its jumps there."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.sparse import csr_matrix, diags, vstack

from ...core.arrays import Booleans, Floats, Integers
from ..basis import Basis

SAMPLES_PER_SPAN = 6


@dataclass(frozen=True, eq=False)
class Batten:
    """The `basis` of a curve, or of all the rows of a surface's net. `held` poles do not move."""

    basis: Basis
    held: Booleans

    @cached_property
    def samples(self) -> Floats:
        return self.basis.samples(SAMPLES_PER_SPAN)

    @cached_property
    def knots(self) -> Floats:
        """The distinct knots that can be faired: all but the ends and the corners."""
        breaks = self.basis.breaks[(not self.basis.periodic) : -1]
        return breaks[self.basis.multiplicities(breaks) < self.basis.degree]

    @cached_property
    def spacings(self) -> Floats:
        """For each of the `knots`, the mean length of the two spans at it."""
        breaks = self.basis.breaks
        widths, index = np.diff(breaks), np.searchsorted(breaks, self.knots)
        return (widths[index - 1] + widths[index]) / 2

    @cached_property
    def jumps(self) -> tuple[csr_matrix, Integers]:
        """The matrix of the jumps (8.13) of all derivatives that jump, and the knot of each row.

        For a cubic with simple knots that is the third derivative. Others are scaled to match it.
        """
        basis, repeats = self.basis, self.basis.multiplicities(self.knots)
        rows = [csr_matrix((0, basis.size))]
        owners: list[Integers] = [np.zeros(0, dtype=int)]
        for lower in range(repeats.max(initial=0)):
            order, index = basis.degree - lower, np.flatnonzero(repeats > lower)
            knots = self.knots[index]
            before = np.nextafter(
                np.where(knots == basis.breaks[0], basis.breaks[-1], knots), -np.inf
            )
            jumps = basis.matrix(knots, order) - basis.matrix(before, order)
            rows.append(diags(self.spacings[index] ** (order - 3.0)) @ jumps)
            owners.append(index)
        return vstack(rows, format="csr"), np.concatenate(owners)


def worst_by_span(errors: Floats, axis: int = 0) -> Floats:
    """The largest of the errors at each span's samples."""
    return np.maximum.reduceat(errors, np.arange(0, errors.shape[axis] - 1, SAMPLES_PER_SPAN), axis)


def held_poles(basis: Basis, at_ends: int, beside_corners: int = 0) -> Booleans:
    """So many poles at each end; and the pole of each corner, with so many on either side."""
    held = np.zeros(basis.size, dtype=bool)
    if at_ends and not basis.periodic:
        held[:at_ends] = held[-at_ends:] = True
    breaks = basis.breaks[(not basis.periodic) : -1]
    corners = breaks[basis.multiplicities(breaks) >= basis.degree]
    poles = np.searchsorted(basis.knots, corners) - 1
    held[(poles[:, None] + np.arange(-beside_corners, beside_corners + 1)) % basis.size] = True
    return held
