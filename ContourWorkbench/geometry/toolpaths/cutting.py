"""What is asked of a cut."""

import math
from dataclasses import dataclass, field

from ..core.errors import ContourError, format_number, require_one_of
from ..drawings.reaches import DEFAULT_GAP

SIDES = ("on", "left", "right", "inside", "outside")
POCKET = "pocket"
DIRECTIONS = ("auto", "climb", "conventional")
RELIEFS = ("dogbone", "tbone")
TAB_SHAPES = ("rectangular", "ramped")

MOST_TABS = 100
"""On one part."""

SMALLEST_SIZE = 0.001
"""The least cutter radius, depth and step down: G-code prints nothing finer."""


@dataclass(frozen=True)
class Tabbing:
    """`count` tabs on each part, and with `slugs` on the large slugs in its holes too.

    The `width` is that of a tab's narrowest place. A path that is the nearest to any `positions`
    has its tabs there instead.
    """

    count: int
    width: float
    height: float
    shape: str = "rectangular"
    slugs: bool = False
    positions: tuple[complex, ...] = ()

    def __post_init__(self) -> None:
        if not 0 <= self.count <= MOST_TABS:
            raise ContourError(f"tabs must be from 0 to {MOST_TABS}, not {self.count}")
        for name, size in {"tab_width": self.width, "tab_height": self.height}.items():
            if not SMALLEST_SIZE <= size < math.inf:
                raise ContourError(
                    f"{name} is {format_number(size)} mm; make it at least {SMALLEST_SIZE} mm"
                )
        require_one_of(self.shape, TAB_SHAPES, "tab_shape")


@dataclass(frozen=True)
class Cutting:
    """Depths are positive, down from the top of the cut. The spindle is taken to turn clockwise.

    "left" and "right" are as seen along an outline as it was drawn, whichever way it is then cut.
    The `direction` "auto" is as drawn for those and for "on", and otherwise climbs. The cutter
    keeps `allowance` away from the outline. The depth changes to `end_depth` along each outline,
    or evenly between the points in `depths_at`. A `ramp_angle` of zero plunges. Those
    points may lie `fit_deviation` further from an outline that was fitted to them.

    `lead` is the radius of the leads, and `finish` is what roughing leaves for a last pass. The
    sheet's underside lies `thickness` down; without that, it is where the cut is deepest. On the
    line, edges within `gap` of each other are cut once.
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
    tabs: Tabbing | None = None
    relief: str | None = None
    lead: float = 0
    finish: float = 0
    thickness: float | None = None
    starts_at_joints: bool = True
    fit_deviation: float = 0
    gap: float = DEFAULT_GAP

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
        self._require_sound_extras()

    def _require_sound_extras(self) -> None:
        if self.relief is not None:
            require_one_of(self.relief, RELIEFS, "relief")
        for name, size in {"lead": self.lead, "finish": self.finish}.items():
            if not (size == 0 or SMALLEST_SIZE <= size < math.inf):
                raise ContourError(
                    f"{name} is {format_number(size)} mm; make it 0, or at least {SMALLEST_SIZE} mm"
                )
        for name, value in {
            "relief": self.relief,
            "lead": self.lead,
            "finish": self.finish,
        }.items():
            if value and self.side == "on":
                raise ContourError(
                    f"{name} needs a cut to the left, right, inside or outside; "
                    "a cut on the outline has no waste side"
                )
        if self.finish > self.radius:
            raise ContourError(
                f"finish is {format_number(self.finish)} mm, too much for one pass at full depth; "
                f"make it at most the cutter's radius, {format_number(self.radius)} mm"
            )
        if self.tabs is not None and self.tab_depth < SMALLEST_SIZE / 2:
            raise ContourError(
                f"tab_height is {format_number(self.tabs.height)} mm; make it less than the "
                f"{format_number(self.depth_in_sheet)} mm that are cut"
            )

    @property
    def deepest(self) -> float:
        return max([self.depth, *self.other_depths])

    @property
    def depth_in_sheet(self) -> float:
        """The deepest cut, less what it goes below the sheet."""
        return self.deepest if self.thickness is None else min(self.deepest, self.thickness)

    @property
    def tab_depth(self) -> float:
        """How far down the tops of the tabs lie."""
        return self.depth_in_sheet - (0 if self.tabs is None else self.tabs.height)

    @property
    def other_depths(self) -> list[float]:
        return [*self.depths_at.values(), *([] if self.end_depth is None else [self.end_depth])]

    @property
    def climbs(self) -> bool:
        """Whether the wall is on the cutter's right."""
        return self.side != "right" if self.direction == "auto" else self.direction == "climb"

    @property
    def waste_sense(self) -> int:
        """1 if the waste is on the cutter's left, and -1 if on its right."""
        return 1 if self.climbs else -1

    @property
    def right_of_walls(self) -> bool:
        """Whether the cutter is on the right of the walls, as those run."""
        return self.side in ("right", "outside")
