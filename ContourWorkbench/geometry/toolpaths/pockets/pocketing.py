"""What is asked of a pocket."""

import math
from dataclasses import dataclass

from ...core.errors import ContourError, format_number
from ..cutting import SMALLEST_SIZE, Cutting

_OVERLAP = 0.005  # two printed digits of a program in inches
_OVERLAP_PER_RADIUS = 0.1


@dataclass(frozen=True)
class Pocketing:
    """Depths are positive, down from the top of the cut. The spindle is taken to turn clockwise.

    `step_over` is in percent of the cutter's diameter. `rest_after` is the diameter of a larger
    cutter that has cleared the same pocket, with the same `allowance`. The roughing leaves `finish`
    on the walls for a last pass at full depth, and the last level is `last_step` deep if that is
    given. A `ramp_angle` of zero plunges.
    """

    radius: float
    depth: float
    step_down: float
    step_over: float = 50
    climb: bool = True
    allowance: float = 0
    ramp_angle: float = 0
    start_point: complex | None = None
    rest_after: float | None = None
    finish: float = 0
    relief: str | None = None
    last_step: float = 0

    def __post_init__(self) -> None:
        self.along_walls()  # which refuses what no cut can have
        if not 0 < self.step_over <= 100:
            raise ContourError(
                "step_over must be more than 0 and at most 100 percent of the cutter's diameter, "
                f"not {format_number(self.step_over)}"
            )
        if self.step < SMALLEST_SIZE:
            raise ContourError(f"step_over comes to less than {SMALLEST_SIZE} mm; raise it")
        if self.rest_after is not None and not 2 * self.radius < self.rest_after < math.inf:
            raise ContourError(
                "rest_after is the diameter of a larger tool that went before, so it must be more "
                f"than {format_number(2 * self.radius)} mm, not {format_number(self.rest_after)}"
            )
        if not 0 <= self.finish <= self.radius:
            raise ContourError(
                f"finish must be from 0 to the cutter's radius, {format_number(self.radius)} mm, "
                f"not {format_number(self.finish)}"
            )

    def along_walls(self) -> Cutting:
        """The cut that leaves the same walls, with the floor on its left."""
        return Cutting(
            "inside",
            self.radius,
            self.depth,
            self.step_down,
            direction="climb",
            allowance=self.allowance,
            ramp_angle=self.ramp_angle,
            relief=self.relief,
        )

    @property
    def overlap(self) -> float:
        """How far two passes overlap at least, so that rounding leaves no fin between them."""
        return min(_OVERLAP, _OVERLAP_PER_RADIUS * self.radius)

    @property
    def step(self) -> float:
        """The distance between two rings."""
        diameter = 2 * self.radius
        return min(diameter * self.step_over / 100, diameter - self.overlap)
