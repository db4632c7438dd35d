"""The B-spline basis as a sparse matrix, for least squares."""

from typing import NamedTuple

import numpy as np
from scipy.interpolate import BSpline
from scipy.sparse import csr_matrix

from ..core.arrays import Floats, Integers


class Basis(NamedTuple):
    """The basis functions of a spline, laid out as in `bspline`, one for each distinct pole."""

    knots: Floats
    degree: int
    periodic: bool

    @property
    def size(self) -> int:
        return len(self.knots) - self.degree - 1 - self.degree * self.periodic

    @property
    def breaks(self) -> Floats:
        """The distinct knots within the domain, its ends included."""
        return np.unique(self.knots[self.degree : -self.degree])

    @property
    def greville(self) -> Floats:
        """The parameter at which each pole pulls most: the mean of its inner knots."""
        windows = np.lib.stride_tricks.sliding_window_view(self.knots[1:-1], self.degree)
        return windows[: self.size].mean(axis=1)

    def multiplicities(self, parameters: Floats) -> Integers:
        """How often each parameter is a knot."""
        after = np.searchsorted(self.knots, parameters, "right")
        return after - np.searchsorted(self.knots, parameters)

    def samples(self, per_span: int) -> Floats:
        """Rising parameters that cut each span into equal parts, from the first to the last."""
        breaks = self.breaks
        cuts = np.arange((len(breaks) - 1) * per_span + 1) / per_span
        return np.interp(cuts, np.arange(len(breaks)), breaks)

    def matrix(self, parameters: Floats, order: int = 0) -> csr_matrix:
        """Its product with the poles is the derivative of that `order` at the parameters."""
        return sparse_rows(*self.rows(parameters, order), self.size)

    def rows(self, parameters: Floats, order: int = 0) -> tuple[Floats, Integers]:
        """The degree + 1 entries of each row of the `matrix`, and their columns."""
        knots, width = np.ascontiguousarray(self.knots, dtype=float), self.degree + 1
        count, first, last = len(knots) - width, knots[self.degree], knots[-width]
        if self.periodic:
            outside = (parameters < first) | (parameters >= last)
            parameters = np.where(
                outside, first + (parameters - first) % (last - first), parameters
            )
        parameters = parameters.clip(first, np.nextafter(last, first))
        columns = np.searchsorted(knots, parameters, "right")[:, None] + np.arange(-width, 0)
        # Functions `width` apart never overlap, so one spline of `width` coordinates holds all.
        interleaved = np.eye(width)[np.arange(count) % width]
        values = BSpline.construct_fast(knots, interleaved, self.degree)(parameters, order)
        return np.take_along_axis(values, columns % width, axis=1), columns % self.size


def sparse_rows(entries: Floats, columns: Integers, size: int) -> csr_matrix:
    """The matrix of `size` columns that has equally many entries in each row."""
    starts = np.arange(len(entries) + 1) * entries.shape[1]
    return csr_matrix((entries.ravel(), columns.ravel(), starts), shape=(len(entries), size))
