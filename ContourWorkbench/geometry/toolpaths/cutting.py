"""What is asked of a cut."""

import math
from dataclasses import dataclass, field

from ..core.errors import ContourError, format_number

SIDES = ("on", "left", "right", "inside", "outside")
DIRECTIONS = ("auto", "climb", "conventional")

SMALLEST_SIZE = 0.001
"""The least cutter radius, depth and step down: G-code prints nothing finer."""


@dataclass(frozen=True)
class Cutting:
    """Depths are positive, down from the top of the cut. The spindle is taken to turn clockwise.

    "left" and "right" are as seen along an outline as it was drawn, whichever way it is then cut.
    The `direction` "auto" is as drawn for those and for "on", and otherwise climbs. The cutter
    keeps `allowance` away from the outline. The depth changes to `end_depth` along each outline,
    or evenly between the points in `depths_at`. A `ramp_angle` of zero plunges.
    """

    side: str
    radius: float
    depth: float
    step_down: float
    direction: str = "auto"
    allowance: float = 0
    start_point: complex | None = None
    end_depth: float | None = None
    depths_at: dict[complex, float] = field(default_factory=dict)
    ramp_angle: float = 0

    def __post_init__(self) -> None:
        sizes = {"tool radius": self.radius, "depth": self.depth, "step down": self.step_down}
        for name, size in sizes.items():
            if not SMALLEST_SIZE <= size < math.inf:
                raise ContourError(
                    f"the {name} is {format_number(size)} mm; make it at least {SMALLEST_SIZE} mm"
                )
        if not all(0 <= depth < math.inf for depth in self.other_depths):
            raise ContourError("a depth along the outline lies above the top of the cut; lower it")
        if self.side == "on" and self.allowance:
            raise ContourError("a cut on the outline has no side to leave an allowance on")
        if not self.radius + self.allowance >= SMALLEST_SIZE:
            raise ContourError("a negative allowance must be smaller than the tool radius")
        if not 0 <= self.ramp_angle < math.pi / 2:
            raise ContourError("the ramp angle must be from 0, to plunge, to less than 90°")

    @property
    def other_depths(self) -> list[float]:
        return [*self.depths_at.values(), *([] if self.end_depth is None else [self.end_depth])]

    @property
    def climbs(self) -> bool:
        """Whether the wall is on the cutter's right."""
        return self.side != "right" if self.direction == "auto" else self.direction == "climb"
