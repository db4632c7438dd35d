"""The value that the point editor changes."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from ...geometry.core.arrays import Booleans, Floats


@dataclass(frozen=True, eq=False)
class PointList:
    """Rows of (x, y, z), with a flag for each that is `sharp`. Every change gives a new list."""

    points: Floats
    sharp: Booleans
    closed: bool

    def __len__(self) -> int:
        return len(self.points)

    @property
    def polygon(self) -> Floats:
        """The polyline through the points; a closed one returns to its start."""
        return np.vstack([self.points, self.points[: self.closed]])

    def inserted(self, index: int, point: Floats, sharp: bool = False) -> PointList:
        points = np.insert(self.points, index, point, axis=0)
        return PointList(points, np.insert(self.sharp, index, sharp), self.closed)

    def without(self, index: int) -> PointList:
        points = np.delete(self.points, index, axis=0)
        return PointList(points, np.delete(self.sharp, index), self.closed and len(points) > 2)

    def moved(self, index: int, point: Floats) -> PointList:
        points = self.points.copy()
        points[index] = point
        return replace(self, points=points)

    def toggled(self, index: int) -> PointList:
        return replace(self, sharp=self.sharp ^ (np.arange(len(self)) == index))
