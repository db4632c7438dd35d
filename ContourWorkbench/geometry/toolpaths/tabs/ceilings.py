"""How deep the cutter may go along one path, which its tabs limit."""

from typing import NamedTuple

import numpy as np

from ...core.arrays import Floats
from ..cutting import Cutting

_LONGEST_FLANK = 0.25  # of the gap between two tabs
_LAPS = np.arange(-1, 4)[:, None, None]
_FALLS = 0, 1, 1, 0
"""How far the ceiling has fallen at the four knots of a gap: tab, floor, floor and tab."""


class Floor(NamedTuple):
    """A stretch between tabs. It begins at a tab's `edge`, and is level from `first` to `last`."""

    edge: float
    first: float
    last: float


class Ceiling:
    """Over the `lifted` stretches of a path, the cutter stays at the depth `top`.

    Beside a rectangular tab it is free at once. A ramped one has flanks that fall at 45°, or more
    steeply where they would leave little floor before the next tab.
    """

    def __init__(self, lifted: Floats, length: float, cutting: Cutting, *, closed: bool) -> None:
        self.top = cutting.tab_depth
        self._height = cutting.deepest - self.top
        self._ramped = cutting.tabs is not None and cutting.tabs.shape == "ramped"
        self._length = length
        if closed:
            # These laps hold a round from any tab to the same tab, and the flanks at its ends.
            stretches: Floats = (lifted + length * _LAPS).reshape(-1, 2)
        else:
            # Tabs far beyond both ends make the first and the last floor like any other.
            far = 2 * length + self._height / _LONGEST_FLANK
            stretches = np.concatenate([[[-far, -far]], lifted, [[far, far]]])
        edges = stretches[:-1, 1]
        next_tabs = np.maximum(stretches[1:, 0], edges)
        flanks = np.minimum(self._height * self._ramped, _LONGEST_FLANK * (next_tabs - edges))
        self._knots = np.column_stack([edges, edges + flanks, next_tabs - flanks, next_tabs])

    @property
    def breaks(self) -> Floats:
        """The stations within the path between which the ceiling is straight."""
        return self._knots[(self._knots > 0) & (self._knots < self._length)]

    def depths(self, stations: Floats) -> Floats:
        """At the ends of pieces that cross no break: a row of starts, and a row of ends."""
        if not self._ramped:
            # The ceiling jumps at the ends of a piece, so it is taken in the middle.
            stations = (stations + stations[::-1]) / 2
        falls = np.tile(_FALLS, len(self._knots))
        return self.top + self._height * np.interp(stations, self._knots.ravel(), falls)

    def floors(self) -> list[Floor]:
        """In order, and round a closed path for several laps."""
        return [Floor(edge, first, last) for edge, first, last, _ in self._knots.tolist()]
