"""A program as a machine would run it: its moves as arrays, in millimetres and mm/min."""

from __future__ import annotations

from dataclasses import dataclass, fields
from typing import NamedTuple

import numpy as np

from ..core.arrays import Booleans, Complexes, Floats, Integers
from ..outlines.spans import Spans
from .findings import Finding

MIST = 1
FLOOD = 2


@dataclass(frozen=True, eq=False)
class ProgramMoves:
    """Moves in their order, each with the state of the machine while it runs.

    A coordinate that the program has not given is NaN, and a height at the machine's home is
    infinite. `speeds` are negative in reverse, and 0 at rest. `tools` are 0 before the first
    change, and `fixtures` 0 before the first of G54 to G59.3. `coolants` add `MIST` and `FLOOD`.
    `lines` count from 1. `tasks` index the `Work`'s tasks, once that is known.
    """

    starts: Complexes
    ends: Complexes
    bulges: Floats
    start_heights: Floats
    end_heights: Floats
    rapid: Booleans
    feeds: Floats
    speeds: Floats
    tools: Integers
    coolants: Integers
    fixtures: Floats
    lines: Integers
    tasks: Integers

    @staticmethod
    def concatenate(batches: list[ProgramMoves]) -> ProgramMoves:
        if len(batches) == 1:
            return batches[0]
        names = [column.name for column in fields(ProgramMoves)]
        return ProgramMoves(
            *(np.concatenate([getattr(batch, name) for batch in batches]) for name in names)
        )

    def __len__(self) -> int:
        return len(self.rapid)

    def __getitem__(self, index: Integers | Booleans | slice) -> ProgramMoves:
        return ProgramMoves(*(getattr(self, column.name)[index] for column in fields(self)))

    @property
    def spans(self) -> Spans:
        return Spans(self.starts, self.ends, self.bulges)

    @property
    def lows(self) -> Floats:
        return np.minimum(self.start_heights, self.end_heights)

    def heights_at(self, fractions: Floats) -> Floats:
        return self.start_heights + (self.end_heights - self.start_heights) * fractions

    def place(self, index: int) -> tuple[float, float, float] | None:
        """Where a move ends, if the program says so. A beam's height is taken as 0."""
        end = complex(self.ends[index])
        height = float(self.end_heights[index])
        if not np.isfinite(end):
            return None
        return end.real, end.imag, height if np.isfinite(height) else 0.0


class Program(NamedTuple):
    """What a text or a list of commands tells a machine to do.

    `objections` are what a controller would reject, or the reader cannot follow. `unset` has the
    modes on which a move relied before the program set them: "units", "distance" and "plane".
    `scales` has the millimetres of each unit in which it moved.
    """

    moves: ProgramMoves
    objections: list[Finding]
    unset: set[str]
    scales: set[float]
    has_end: bool
    leaves_spindle_on: bool
    turns_the_work: bool
    dwell_seconds: float
