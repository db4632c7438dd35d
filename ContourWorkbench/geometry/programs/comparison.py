"""Whether a program's moves are the ones that its operations meant."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..core.arrays import Booleans, Integers
from ..core.errors import format_number
from ..core.progress import checkpoint
from .program import ProgramMoves

_UNKNOWN = -1e8
_FIRST_STRIDE = 64
_LOOK_AHEAD = 40  # moves, to find the thread again after a difference
_MOST_DIFFERENCES = 50
_CHORD_ERROR = 0.02  # of the lines that some posts write for an arc


class Difference(NamedTuple):
    """How the program departs from a task, at a place."""

    task: int
    text: str
    place: tuple[float, float, float] | None


class Matching(NamedTuple):
    """For each feed move of a program: the meant move that it stands for, or is nearest in turn."""

    partners: Integers
    agree: Booleans
    differences: list[Difference]


def matched(written: ProgramMoves, meant: ProgramMoves, step: float) -> Matching:
    """Pair feed moves in their order, to within the last printed digit, which is worth `step`.

    A post may drop a move that has no length, write an arc as lines, and peck in its own way.
    """
    return _Walk(_comparable(written), _comparable(meant), 1.5 * step + 1e-6).run()


def _comparable(moves: ProgramMoves) -> ProgramMoves:
    """Coordinates that are not known become one value, so that they equal one another."""
    names = ("starts", "ends", "start_heights", "end_heights")
    columns = {name: getattr(moves, name) for name in names}
    known = {name: np.where(np.isfinite(one), one, _UNKNOWN) for name, one in columns.items()}
    return replace(moves, **known)


class _Walk:
    def __init__(self, written: ProgramMoves, meant: ProgramMoves, tolerance: float) -> None:
        self.written = written
        self.meant = meant
        self.tolerance = tolerance
        self.partners = np.zeros(len(written), dtype=int)
        self.agree = np.zeros(len(written), dtype=bool)
        self.differences: list[Difference] = []
        self.here = 0  # in `written`
        self.there = 0  # in `meant`

    def run(self) -> Matching:
        while len(self.differences) < _MOST_DIFFERENCES:
            checkpoint()
            self._follow()
            if self.here == len(self.written) and self.there == len(self.meant):
                break
            if not (self._skip_tiny() or self._skip_pecks() or self._skip_chords()):
                self._note_difference()
        left = len(self.written) - self.here
        self.partners[self.here :] = np.linspace(self.there, len(self.meant) - 1, left)
        return Matching(self.partners.clip(0, len(self.meant) - 1), self.agree, self.differences)

    def _same(self, here: Integers, there: Integers) -> Booleans:
        one = self.written[here]
        other = self.meant[there]
        gaps = np.maximum.reduce(
            [
                np.abs(one.starts - other.starts),
                np.abs(one.ends - other.ends),
                np.abs(one.spans.midpoints - other.spans.midpoints) / 2,
                np.abs(one.end_heights - other.end_heights),
                # Where a plunge begins is a matter for the rapid move before it.
                np.abs(one.start_heights - other.start_heights) * (other.starts != other.ends),
            ]
        )
        return gaps <= self.tolerance

    def _follow(self) -> None:
        """Advance for as long as the moves are the same."""
        stride = _FIRST_STRIDE
        while True:
            ahead = np.arange(min(stride, *self._left()))
            same = self._same(self.here + ahead, self.there + ahead)
            count = len(same) if same.all() else int(same.argmin())
            self._pair(self.there + ahead[:count])
            self.there += count
            if count < stride:
                return
            stride = min(2 * stride, 2**16)

    def _left(self) -> tuple[int, int]:
        return len(self.written) - self.here, len(self.meant) - self.there

    def _pair(self, partners: Integers, *, agree: bool = True) -> None:
        taken = slice(self.here, self.here + len(partners))
        self.partners[taken] = partners
        self.agree[taken] = agree
        self.here += len(partners)

    def _is_tiny(self, moves: ProgramMoves, index: int) -> bool:
        if index == len(moves):
            return False
        drop = moves.start_heights[index] - moves.end_heights[index]
        return bool(abs(moves.ends[index] - moves.starts[index]) + abs(drop) <= self.tolerance)

    def _skip_tiny(self) -> bool:
        if self._is_tiny(self.meant, self.there):
            self.there += 1
        elif self._is_tiny(self.written, self.here):
            self._pair(np.array([self.there]), agree=False)
        else:
            return False
        return True

    def _skip_pecks(self) -> bool:
        """Strokes in one hole agree if they reach the same depth."""
        if 0 in self._left():
            return False
        hole = self.meant.ends[self.there]
        written = self._strokes_in(hole, self.written, self.here)
        meant = self._strokes_in(hole, self.meant, self.there)
        if not (written and meant and max(written, meant) > 1):
            return False
        reached = self.written.end_heights[self.here : self.here + written].min()
        wanted = self.meant.end_heights[self.there : self.there + meant].min()
        if abs(reached - wanted) > self.tolerance:
            return False
        self._pair(np.full(written, self.there))
        self.there += meant
        return True

    def _strokes_in(self, hole: complex, moves: ProgramMoves, first: int) -> int:
        last = first
        while last < len(moves) and (
            max(abs(moves.starts[last] - hole), abs(moves.ends[last] - hole)) <= self.tolerance
        ):
            last += 1
        return last - first

    def _skip_chords(self) -> bool:
        """Several moves agree with one if they run along it to its end."""
        if 0 in self._left():
            return False
        whole = self.meant[self.there : self.there + 1]
        ahead = self.written[self.here : self.here + 4096]
        arrived = np.abs(ahead.ends - whole.ends) <= self.tolerance
        parts = ahead[: int(arrived.argmax()) + 1]
        if len(parts) < 2:
            return False
        points = np.append(parts.starts, parts.spans.midpoints)
        heights = whole.heights_at(whole.spans.fractions_of(parts.ends))
        strays = np.append(whole.spans.distances(points), np.abs(parts.end_heights - heights))
        if strays.max() > _CHORD_ERROR + self.tolerance:
            return False
        self._pair(np.full(len(parts), self.there))
        self.there += 1
        return True

    def _note_difference(self) -> None:
        """Report the move at hand, and skip the fewest on both sides to where they agree again."""
        written_left, meant_left = self._left()
        shape = min(written_left, _LOOK_AHEAD), min(meant_left, _LOOK_AHEAD)
        extra, missing = np.indices(shape).reshape(2, -1)
        same = np.flatnonzero(self._same(self.here + extra, self.there + missing))
        skipped_written, skipped_meant = written_left, meant_left
        if len(same):
            best = same[(extra + missing)[same].argmin()]
            skipped_written, skipped_meant = int(extra[best]), int(missing[best])
        elif written_left and meant_left:
            skipped_written = skipped_meant = min(shape)
        task = int(self.meant.tasks[min(self.there, len(self.meant) - 1)])
        if skipped_written == 0:
            text = "the program leaves out the cut to this place"
            self.differences.append(Difference(task, text, self.meant.place(self.there)))
        else:
            line = self.written.lines[self.here]
            text = f"line {line} cuts to this place, which the operation does not"
            if skipped_meant:
                wanted = ", ".join(map(_coordinate, self.meant.place(self.there) or ()))
                text = f"line {line} is not the operation's cut to ({wanted})"
            self.differences.append(Difference(task, text, self._written_place()))
        within = np.arange(skipped_written).clip(max=max(skipped_meant - 1, 0))
        self._pair(self.there + within, agree=False)
        self.there += skipped_meant

    def _written_place(self) -> tuple[float, float, float] | None:
        place = self.written.place(self.here)
        return place if place and min(place) > _UNKNOWN else None


def _coordinate(value: float) -> str:
    return format_number(round(value, 3)) if value > _UNKNOWN else "?"
