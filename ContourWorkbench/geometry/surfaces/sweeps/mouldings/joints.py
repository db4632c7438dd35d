"""Where the offset of one carrier hands over to that of the next, on one side of the rail.

`side` is 1 for the left and -1 for the right, and a *distance* is a depth times its side.
"""

from __future__ import annotations

import cmath
import math
from typing import NamedTuple

import numpy as np

from ....core.arrays import Floats, quotient
from ....core.plane import cross
from ....core.tolerances import RESOLUTION
from ....curves.moving_frame import SHARPEST_MITRE
from .carriers import Carrier, bearing_at, is_straight

_TABLE_ROWS = 48
_HALVINGS = 22
_REFINEMENTS = 4
_NEWTON_STEPS = 8

_FIRST_GAP = 1e-3
"""Of a mitre's natural size: the first row of its table."""

_LONGEST_MITRE = 2 * math.tan(SHARPEST_MITRE / 2)
"""The rail that a mitre may take up, for each unit of distance."""

_LOPSIDED = 1e-3
"""Offsets that miss each other by this part of their chord do not meet."""

_CONVERGED = RESOLUTION / 100
"""A step along the carriers that ends Newton's method."""

_CUSP = 1e-4
"""Of a fold's radius. So near its start, the offsets cross too flatly to tell where, and any point
that is interpolated serves as well."""


class Fractions(NamedTuple):
    """On the carrier behind a joint, and on the one ahead."""

    back: Floats
    front: Floats


class BandJoint:
    """A seam: both carriers keep their fractions. At an open end, they are the same carrier.

    It begins at the distance `born`, and could last to `reach`. The wavefront sets `died`.
    """

    def __init__(
        self, back: Carrier, front: Carrier, side: int, start: tuple[float, float], born: float = 0
    ) -> None:
        self.back = back
        self.front = front
        self.side = side
        self.start = start
        self.born = born
        self.died = math.inf
        self._behind = bearing_at(back, start[0])
        self._ahead = bearing_at(front, start[1])
        bend = max(side * self._behind.curvatures[0], side * self._ahead.curvatures[0])
        self.reach = float(1 / bend) if bend > 0 else math.inf

    @property
    def turn(self) -> float:
        """The angle between the carriers where it begins; positive on the inside of a corner."""
        return self.side * cmath.phase(self._ahead.tangents[0] / self._behind.tangents[0])

    def at(self, distances: Floats) -> Fractions:
        return Fractions(*(np.full(len(distances), fraction) for fraction in self.start))

    def place(self, distance: float) -> complex:
        bearing = self.back.at(self.at(np.array([distance])).back)
        return complex(bearing.offset(self.side * distance)[0])


class StraightMitre(BandJoint):
    """Between two lines."""

    def __init__(
        self, back: Carrier, front: Carrier, side: int, start: tuple[float, float], born: float = 0
    ) -> None:
        super().__init__(back, front, side, start, born)
        self._slope = math.tan(self.turn / 2)
        if abs(self.turn) > SHARPEST_MITRE:
            self.reach = born

    def at(self, distances: Floats) -> Fractions:
        setbacks = self._slope * (distances - self.born)
        return Fractions(
            self.start[0] - setbacks / self.back.length,
            self.start[1] + setbacks / self.front.length,
        )


class CurvedMitre(BandJoint):
    """Where two offsets cross. A table of crossings up to the distance `needed` seeds the search.

    The table goes by the *gap*, the length of rail that the mitre cuts out or adds. By the distance
    it could not start at a fold, where the two offsets part from a cusp.
    """

    def __init__(
        self,
        back: Carrier,
        front: Carrier,
        side: int,
        start: tuple[float, float],
        born: float,
        needed: float,
        *,
        is_fold: bool = False,
    ) -> None:
        super().__init__(back, front, side, start, born)
        self.is_fold = is_fold
        self._inwards = 1 if is_fold or self.turn > 0 else -1
        size = min(back.length, front.length, needed * (1 if is_fold else abs(self.turn)))
        widest = back.length + front.length + _LONGEST_MITRE * needed
        gaps = np.geomspace(_FIRST_GAP * max(size, RESOLUTION), widest, _TABLE_ROWS)
        table = np.array([[born], [start[0]], [start[1]]])
        last_gap = 0.0
        for _ in range(_REFINEMENTS):
            rows, count = self._sound_rows(gaps, table[0, -1])
            table = np.hstack([table, rows])
            if table[0, -1] >= needed or count == len(gaps):
                break
            last_gap = gaps[count - 1] if count else last_gap
            gaps = np.linspace(last_gap, gaps[count], _TABLE_ROWS)[1:]
        self._table = table
        self.reach = float(table[0, -1])
        if is_fold and table.shape[1] > 1:  # so that interpolation meets Newton without a step
            table[1:, 1] = np.ravel(self.at(np.nextafter(table[0, 1:2], math.inf)))

    def at(self, distances: Floats) -> Fractions:
        known, backs, fronts = self._table
        distances = distances.clip(self.born, self.reach)
        # From a fold, the fractions grow as the root of the distance.
        power = 0.5 if self.is_fold else 1
        wanted, steps = (distances - self.born) ** power, (known - self.born) ** power
        back = np.interp(wanted, steps, backs)
        front = np.interp(wanted, steps, fronts)
        rows = np.searchsorted(known, distances)
        around = np.clip([rows - 2, rows + 1], 0, len(known) - 1)
        depths = self.side * distances
        solvable = rows > (1 if self.is_fold else 0)
        for _ in range(_NEWTON_STEPS):
            behind, ahead = self.back.at(back), self.front.at(front)
            misses = ahead.offset(depths) - behind.offset(depths)
            one, other = (
                each.tangents * each.speeds * (1 - each.curvatures * depths)
                for each in (behind, ahead)
            )
            determinants = cross(one, other) * solvable
            back_steps = quotient(cross(misses, other), determinants, 0)
            front_steps = quotient(cross(misses, one), determinants, 0)
            back = (back + back_steps).clip(*np.sort(backs[around], axis=0))
            front = (front + front_steps).clip(*np.sort(fronts[around], axis=0))
            moves = np.abs(back_steps) * self.back.length + np.abs(front_steps) * self.front.length
            if moves.max() < _CONVERGED:
                break
        return Fractions(back, front)

    def _sound_rows(self, gaps: Floats, beyond: float) -> tuple[Floats, int]:
        """Rows of distance and both fractions that go on from `beyond`; how many gaps gave one."""
        parts = np.full(len(gaps), 0.5)
        for halving in range(_HALVINGS):
            back = self.start[0] - self._inwards * parts * gaps / self.back.length
            front = self.start[1] + self._inwards * (1 - parts) * gaps / self.front.length
            behind, ahead = self.back.at(back), self.front.at(front)
            chords = ahead.points - behind.points
            bends = behind.tangents - ahead.tangents
            # Offsets cross where both tangents make the same angle with the chord.
            lopsided = (chords * bends.conj()).real
            parts = parts - self._inwards * np.sign(lopsided) / 2 ** (halving + 2)
        distances = self.side * quotient(cross(bends, chords), np.abs(bends) ** 2, 0)
        turns = self._inwards * self.side * np.angle(ahead.tangents / behind.tangents)
        sound = np.abs(lopsided) <= _LOPSIDED * np.abs(chords * bends)
        sound &= (turns > 0) & (turns <= SHARPEST_MITRE)
        for bearing in (behind, ahead):
            sound &= self.side * bearing.curvatures * distances < 1 + RESOLUTION
        # The first rows may be lost in rounding.
        beyond = max(beyond + _CONVERGED, self.born * (1 + _CUSP * self.is_fold))
        begun = np.maximum.accumulate(sound & (distances > beyond))
        sound &= np.diff(distances * begun, prepend=0) > 0
        failed = np.flatnonzero(begun & ~sound)
        count = int(failed[0]) if len(failed) else len(gaps)
        return np.array([distances, back, front])[:, :count][:, begun[:count]], count


def mitre(
    back: Carrier, front: Carrier, side: int, start: tuple[float, float], born: float, needed: float
) -> BandJoint:
    if is_straight(back) and is_straight(front):
        return StraightMitre(back, front, side, start, born)
    return CurvedMitre(back, front, side, start, born, needed)


def is_seam(joint: BandJoint) -> bool:
    return type(joint) is BandJoint
