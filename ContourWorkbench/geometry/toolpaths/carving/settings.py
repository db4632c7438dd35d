"""What is asked of a carving."""

import math
from dataclasses import dataclass

from ...core.errors import ContourError, format_number
from ..cutting import SMALLEST_SIZE

DEFAULT_RIDGE_HEIGHT = 0.1


@dataclass(frozen=True)
class Carving:
    """A V-bit of this `radius`, included `angle` and flat tip. Depths are down from the surface.

    The carving goes no deeper than `flat_depth`, or than the bit's cone. Its floor has ridges up to
    `ridge_height` where the V-bit clears it, and none where an end mill of `clearing_radius` does.
    The carved edge lies within `tolerance` of the outline.
    """

    radius: float
    angle: float = math.pi / 2
    tip_radius: float = 0
    flat_depth: float | None = None
    step_down: float | None = None
    clearing_radius: float | None = None
    ridge_height: float = DEFAULT_RIDGE_HEIGHT
    tolerance: float = 0.01

    def __post_init__(self) -> None:
        if not 0 < self.angle < math.pi:
            raise ContourError("tool_angle must be more than 0° and less than 180°")
        if not 0 <= self.tip_radius < self.radius < math.inf:
            raise ContourError("tip_diameter must be zero or more, and less than tool_diameter")
        sizes = {
            "flat_depth": self.flat_depth,
            "step_down": self.step_down,
            "clearing_diameter": self.clearing_radius,
            "ridge_height": self.ridge_height,
        }
        for name, size in sizes.items():
            if size is not None and not SMALLEST_SIZE <= size < math.inf:
                raise ContourError(
                    f"{name} must be at least {SMALLEST_SIZE} mm, not {format_number(size)} mm"
                )

    @property
    def flare(self) -> float:
        """How much the bit's radius grows for each millimetre of depth."""
        return math.tan(self.angle / 2)

    @property
    def floor_depth(self) -> float:
        return min(self.flat_depth or math.inf, (self.radius - self.tip_radius) / self.flare)

    @property
    def floor_radius(self) -> float:
        """The bit's radius at the surface, while its tip is on the floor."""
        return self.tip_radius + self.floor_depth * self.flare

    @property
    def ridge_radius(self) -> float:
        """Half the distance between two passes over the floor."""
        return self.tip_radius + min(self.ridge_height, self.floor_depth) * self.flare
