"""What a fit is given: the curves, and the user's wishes."""

import math
from dataclasses import dataclass

from ...core.arrays import Booleans
from ...core.errors import ContourError, format_number
from ..outline import Outline

LEAST_TOLERANCE = 1e-6

MOST_PIECES = 100_000

SAMPLING_SHARE = 0.005
"""The share of the tolerance by which a source's outline may differ from its true curve."""


@dataclass(frozen=True, eq=False)
class FitSource:
    """A curve to fit, as an outline of lines and arcs that is within `slack` of the true curve.

    `exact` marks the spans that are lines and arcs of the true curve, not samples of it. `side` is
    1 if the fit must stay to the right of the curve, -1 if to the left, and otherwise 0. In a
    `noisy` source, a turn is a corner only if it still shows at the scale of the tolerance.
    """

    outline: Outline
    exact: Booleans
    slack: float = 0.0
    side: int = 0
    noisy: bool = False


@dataclass(frozen=True)
class FitOptions:
    """Lengths are in millimetres and the angle in radians.

    Joints that turn by more than `corner_angle` stay sharp. Without `tangent` the other joints
    need not be smooth. With `keep_exact` no line or arc of the source is changed. Zero for
    `largest_radius` or `shortest_piece` means no limit.
    """

    tolerance: float = 0.01
    corner_angle: float = math.radians(10)
    tangent: bool = True
    keep_exact: bool = False
    largest_radius: float = 0.0
    shortest_piece: float = 0.0

    def __post_init__(self) -> None:
        if not LEAST_TOLERANCE <= self.tolerance < math.inf:
            raise ContourError(
                f"the tolerance is {format_number(self.tolerance)} mm; "
                f"give a length of at least {LEAST_TOLERANCE:f} mm"
            )
        if not 0 <= self.corner_angle <= math.pi:
            raise ContourError("the corner angle must be from 0° to 180°")
        for name, limit in (
            ("largest radius", self.largest_radius),
            ("shortest piece", self.shortest_piece),
        ):
            if not 0 <= limit < math.inf:
                raise ContourError(f"the {name} must be a positive length, or 0 for no limit")
