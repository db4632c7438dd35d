"""Points that repeat the one before them in a row, as a double click or a scanner leaves them."""

from typing import NamedTuple

import numpy as np

from .arrays import Booleans, Complexes, Floats, Integers
from .vectors import norms


class Repeats(NamedTuple):
    """Whether each point of a row is `dropped` as a repeat. The first point never is."""

    dropped: Booleans

    @property
    def kept(self) -> Integers:
        """The indices of the points that stay."""
        return np.flatnonzero(~self.dropped)

    @property
    def new_indices(self) -> Integers:
        """For each point, its index among those that stay, or that of the point it repeats."""
        return np.cumsum(~self.dropped) - 1


def find_repeats(points: Complexes | Floats, reach: float) -> Repeats:
    """The points, complex or one to a row, that are no further than `reach` from the one before.

    The last point is not compared with the first: whether a row closes is for the caller to say.
    """
    steps = np.diff(points, axis=0)
    lengths = np.abs(steps) if steps.ndim == 1 else norms(steps.real)
    dropped = np.zeros(len(points), dtype=bool)
    dropped[1:] = lengths <= reach
    return Repeats(dropped)
