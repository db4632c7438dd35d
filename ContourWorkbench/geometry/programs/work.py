"""What a program is measured against: the stock, the solids, and what each operation is for.

None of it comes from a toolpath, so the check does not trust a planner. Heights are values of z.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Literal, NamedTuple

import numpy as np

from ..core.arrays import Floats
from ..outlines.outline import Outline
from .cutters import Cutter

ORDINARY_SLACK = 0.025
"""How far a cutter may stray unreported. FreeCAD's dress-ups are up to 0.02 mm off."""


class Tab(NamedTuple):
    """A bridge across the kerf, with its `middle` on the cutter's path, standing up to `top`.

    For a beam it is a gap in the cut, and `top` is the top of the sheet. A tab that is
    `switched_off` need not stand, but its part must still be held by others.
    """

    middle: complex
    top: float
    switched_off: bool = False


@dataclass(frozen=True)
class Intent:
    """What one operation is to cut, and so what it is to leave.

    | `side`    | The cutter must                                  | So that there stays |
    | "outside" | keep out of the regions within `outlines`        | parts, for every operation |
    | "inside"  | keep within those regions, as it is wide at `top` | what is around them |
    | "beside"  | keep its radius from `outlines`, open or closed  | a wall |
    | "on"      | keep its axis on `outlines`                      | |
    | "free"    | only keep out of other operations' parts and of the solids | |

    Closed `outlines` do not cross, and may run either way. They lie at `top`, and the tip goes no
    lower than `floor`. A beam cuts from `top` to `floor` wherever it is on.

    `allowance` is left on the walls; a negative one is cut from them. An operation that `clears`
    makes chips of a whole area, like a pocket or a carving, and need not touch a wall. One that
    `relieves` may enter the walls at an inside corner, until it touches that corner. One that
    `marks` is meant to cut into a solid, as an engraving is. With `spindle_by_hand`, the program
    need not start the spindle.

    One that cuts `singly` goes round each outline with no regard for the others, and perhaps round
    only some. A beam's `dose` is its power times its passes over its feed, in any one unit.
    """

    side: Literal["outside", "inside", "beside", "on", "free"] = "free"
    outlines: Sequence[Outline] = ()
    top: float = math.inf
    floor: float = -math.inf
    allowance: float = 0
    clears: bool = False
    relieves: bool = False
    marks: bool = False
    tabs: Sequence[Tab] = ()
    slack: float = ORDINARY_SLACK
    spindle_by_hand: bool = False
    singly: bool = False
    dose: float = 0

    def moved(self, turn: complex, shift: complex, rise: float) -> Intent:
        """The intent of a copy, whose points p lie at `turn * p + shift`, and higher by `rise`."""
        return replace(
            self,
            outlines=[Outline(turn * one.vertices + shift, one.bulges) for one in self.outlines],
            top=self.top + rise,
            floor=self.floor + rise,
            tabs=[
                tab._replace(middle=turn * tab.middle + shift, top=tab.top + rise)
                for tab in self.tabs
            ],
        )


class Task(NamedTuple):
    """An operation, or one copy of it, as the check knows it."""

    name: str
    cutter: Cutter
    intent: Intent

    @property
    def burns_through(self) -> bool:
        """Whether it is a beam that is meant to cut, and not only to score."""
        return self.cutter.is_beam and self.intent.floor < self.intent.top


class Terrace(NamedTuple):
    """Material under the regions within closed `loops`, up to `top`."""

    loops: Sequence[Outline]
    top: float


@dataclass(frozen=True)
class Solid:
    """A solid as a cutter meets it from above: its level faces, and triangles for the sloping ones.

    `slopes` has the shape (triangles, 3 corners, 3 coordinates).
    """

    name: str
    terraces: Sequence[Terrace]
    slopes: Floats = field(default_factory=lambda: np.zeros((0, 3, 3)))


@dataclass(frozen=True)
class Stock:
    """The material before the first cut, between the corners `low` and `high` in plan.

    Where nobody gave the thickness, `bottom` is a guess. A sheet whose size nobody gave is
    `endless`. A stock that is no box has a `shape`. Its lowest `margin_below` is only what CAM
    adds beneath the solids, and the real one may lack that.
    """

    low: complex
    high: complex
    top: float
    bottom: float
    thickness_is_known: bool = True
    endless: bool = False
    shape: Solid | None = None
    margin_below: float = 0


class Work(NamedTuple):
    """The stock, the solids that are to stay, and the tasks in their order."""

    stock: Stock
    solids: Sequence[Solid]
    tasks: Sequence[Task]
