"""The shapes of tools, as solids of revolution that reach upwards without end."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ..core.arrays import Floats


@dataclass(frozen=True)
class Cutter:
    """A tool of `radius`. With nothing else given, it is an end mill.

    A ball end has a `corner_radius` equal to its radius, and a bull nose a smaller one. A V-bit or
    a drill has an included `angle` below π, and may be flat within its `tip_radius`. A beam's
    radius is half its kerf, which may be 0; it has no height, and cuts wherever it is on.
    """

    radius: float
    corner_radius: float = 0
    angle: float = math.pi
    tip_radius: float = 0
    flutes: float = math.inf
    cuts_sideways: bool = True
    is_beam: bool = False

    @property
    def is_cone(self) -> bool:
        return self.angle < math.pi

    @property
    def is_flat(self) -> bool:
        return not self.is_cone and self.corner_radius == 0

    def radii_at(self, heights: ArrayLike) -> Floats:
        """How wide the tool is at these heights above its tip; below it, as at the tip."""
        above = np.maximum(heights, 0.0)
        if self.is_cone:
            return np.minimum(self.radius, self.tip_radius + above * math.tan(self.angle / 2))
        below_equator = np.maximum(self.corner_radius - above, 0)
        return self.radius - self.corner_radius + np.sqrt(self.corner_radius**2 - below_equator**2)

    def lifts_at(self, distances: ArrayLike) -> Floats:
        """How high its underside is above its tip at these distances from the axis, or its rim."""
        within = np.minimum(distances, float(self.radius))
        if self.is_cone:
            return np.maximum(within - self.tip_radius, 0) / math.tan(self.angle / 2)
        in_corner = np.maximum(within - (self.radius - self.corner_radius), 0)
        return self.corner_radius - np.sqrt(np.maximum(self.corner_radius**2 - in_corner**2, 0))
