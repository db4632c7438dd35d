"""What is asked of a beam."""

import math
from dataclasses import dataclass

from ...core.errors import ContourError, format_number, require_one_of
from ...drawings.reaches import DEFAULT_GAP
from ..cutting import SIDES, SMALLEST_SIZE, Cutting, Tabbing

MOST_PASSES = 1000

_USUAL_TAB_WIDTH = 1


def usual_tab_width(kerf: float) -> float:
    return max(_USUAL_TAB_WIDTH, 2 * kerf)


@dataclass(frozen=True)
class Burning:
    """The sides are those of a mill. Beside a wall, the beam keeps half the `kerf` from it.

    `lead` is how far from its path a cut is pierced. Each part keeps `tabs` bridges that are
    `tab_width` wide, by default 1 mm or two kerfs. A path that is the nearest to any
    `tab_positions` has its tabs there instead. On the line, lines within `gap` are one.
    """

    side: str = "outside"
    kerf: float = 0
    passes: int = 1
    lead: float = 0
    tabs: int = 0
    tab_width: float | None = None
    gap: float = DEFAULT_GAP
    tab_positions: tuple[complex, ...] = ()

    def __post_init__(self) -> None:
        require_one_of(self.side, SIDES, "side")
        sizes = {"kerf": self.kerf, "lead": self.lead, "tab_width": self.tab_width or 0}
        for name, size in sizes.items():
            if not (size == 0 or 4 * SMALLEST_SIZE <= size < math.inf):
                raise ContourError(
                    f"{name} is {format_number(size)} mm; make it at least {4 * SMALLEST_SIZE} mm"
                )
        if not 1 <= self.passes <= MOST_PASSES:
            raise ContourError(f"passes must be from 1 to {MOST_PASSES}, not {self.passes}")
        if self.lead and self.side == "on":
            raise ContourError(
                "lead needs a cut to the left, right, inside or outside; "
                "a cut on the outline has no waste side"
            )
        self.as_milled()  # which refuses a number of tabs that is out of range

    def as_milled(self) -> Cutting:
        """A mill's cut with the same order and tabs. It has the wall on its right.

        That is the square side of a plasma cut, whose gas swirls clockwise.
        """
        radius = max(self.kerf / 2, SMALLEST_SIZE)
        width = self.tab_width or usual_tab_width(self.kerf)
        # A mill has some width even where the beam has none, and the gap is to stay the same.
        tabs = Tabbing(
            self.tabs, width + self.kerf - 2 * radius, height=0.5, positions=self.tab_positions
        )
        return Cutting(
            self.side,
            radius,
            depth=1,
            step_down=1,
            direction="auto" if self.side == "on" else "climb",
            tabs=tabs if self.tabs or self.tab_positions else None,
            starts_at_joints=self.lead == 0,
        )
