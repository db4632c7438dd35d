"""How deep the cutter may go along one path, which its tabs limit."""

from typing import NamedTuple

import numpy as np

from ...core.arrays import Floats
from ..cutting import Cutting


class Floor(NamedTuple):
    """A stretch between tabs. It begins at a tab's `edge`, and is level from `first` to `last`."""

    edge: float
    first: float
    last: float


class Ceiling:
    """Over the `lifted` stretches of a path, the cutter stays at the depth `top`.

    Beside a rectangular tab it is free at once. A ramped one has flanks that fall at 45°.
    """

    def __init__(self, lifted: Floats, length: float, cutting: Cutting, *, closed: bool) -> None:
        self.top = cutting.tab_depth
        self._free = cutting.deepest + 1
        self._ramped = cutting.tabs is not None and cutting.tabs.shape == "ramped"
        self._flank = (cutting.deepest - self.top) * self._ramped
        self._length = length
        if closed:
            # These laps hold a round from any tab to the same tab, and the flanks at its ends.
            self._stretches = np.concatenate([lifted + lap * length for lap in range(-1, 4)])
        else:
            # Tabs far beyond both ends make the first and the last floor like any other.
            far = 2 * (length + self._flank)
            self._stretches = np.concatenate([[[-far, -far]], lifted, [[2 * far, 2 * far]]])
        gaps = self._stretches[1:, 0] - self._stretches[:-1, 1]
        valleys = self._stretches[:-1, 1] + gaps / 2
        self._knots = np.column_stack([self._stretches[:-1], valleys]).ravel()
        self._from_tabs = np.column_stack([0 * gaps, 0 * gaps, gaps / 2]).ravel()

    @property
    def breaks(self) -> Floats:
        """The stations within the path between which the ceiling is straight."""
        return self._knots[(self._knots > 0) & (self._knots < self._length)]

    def depths(self, stations: Floats) -> Floats:
        """At the ends of pieces that cross no break: a row of starts, and a row of ends."""
        if self._ramped:
            return self.top + np.interp(stations, self._knots, self._from_tabs)
        over_tab = np.interp(stations.mean(axis=0), self._knots, self._from_tabs) == 0
        return np.tile(np.where(over_tab, self.top, self._free), (2, 1))

    def floors(self) -> list[Floor]:
        """In order, and round a closed path for several laps. Flanks that meet leave no level."""
        edges = self._stretches[:-1, 1].tolist()
        next_tabs = self._stretches[1:, 0].tolist()
        return [
            Floor(edge, edge + self._flank, next_tab - self._flank)
            for edge, next_tab in zip(edges, next_tabs, strict=True)
        ]
