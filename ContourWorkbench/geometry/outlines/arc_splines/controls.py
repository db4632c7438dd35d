"""The control points of an arc spline, and the tangents that circles through them suggest."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from ...core.arrays import Booleans, Complexes, Floats, Integers
from ...core.errors import ContourError, Remark, require_at_most
from ...core.plane import as_complex, cross, turn
from ...core.repeats import find_repeats
from ...core.tolerances import RESOLUTION, require_coordinates

MOST_POINTS = 20_000

JOINT_MARGIN = 0.1
"""How near a biarc's joint may come to its ends, as a fraction of the way between them.

Beside three collinear points the papers' joint runs into an end and leaves a corner. The margin
takes effect only where one arc would be some eighty times tighter than the other."""

LARGEST_TURN = np.radians(179.9)
"""A sharper turn doubles back, which no arc can round."""


@dataclass(frozen=True, eq=False)
class Controls:
    """Distinct points in order. Chord i runs from point i to the next, the last back to the first.

    The ends of an open spline are `sharp`. `numbers` are the indices that the user knows.
    """

    points: Complexes
    sharp: Booleans
    closed: bool
    numbers: Integers

    @staticmethod
    def checked(points: ArrayLike, sharp: Iterable[int], closed: bool) -> Controls:
        """Controls from a user's points, in which a point that repeats the last counts once."""
        given = as_complex(points).ravel()
        require_at_most(len(given), MOST_POINTS, "points")
        require_coordinates(given)
        repeats = find_repeats(given, RESOLUTION)
        owners = repeats.new_indices
        numbers = repeats.kept
        distinct = given[numbers]
        if len(distinct) > 1 and abs(distinct[-1] - distinct[0]) <= RESOLUTION:
            distinct[-1] = distinct[0]
            if closed:
                distinct, numbers = distinct[:-1], numbers[:-1]
        if len(distinct) < 2 + closed:
            needed = "a closed spline needs three" if closed else "a spline needs two"
            raise ContourError(f"{needed} different points or more, not {len(distinct)}; add some")

        flags = np.zeros(len(distinct), dtype=bool)
        for index in sharp:
            if not 0 <= index < len(given):
                raise ContourError(
                    f"there is no point {index} to be sharp; count from 0 to {len(given) - 1}"
                )
            flags[owners[index] % len(distinct)] = True
        flags[[0, -1]] |= not closed
        controls = Controls(distinct, flags, closed, numbers)
        for index in np.flatnonzero(np.abs(controls.turns) > LARGEST_TURN):
            raise controls.error(index, "the points double back here; move it, or make it sharp")
        return controls

    def nearest(self, point: complex) -> int:
        return int(np.abs(self.points - point).argmin())

    def remark(self, index: int, message: str) -> Remark:
        return Remark(message, complex(self.points[index]), f"point {self.numbers[index]}")

    def error(self, index: int, message: str) -> ContourError:
        return ContourError(message, complex(self.points[index]), self.remark(index, "").name)

    @cached_property
    def heads(self) -> Integers:
        """The index of the point at which each chord ends."""
        return np.arange(1, len(self.points) + self.closed) % len(self.points)

    @property
    def starts(self) -> Complexes:
        return self.points[: len(self.heads)]

    @property
    def ends(self) -> Complexes:
        return self.points[self.heads]

    @property
    def chords(self) -> Complexes:
        return self.ends - self.starts

    @property
    def sharp_starts(self) -> Booleans:
        return self.sharp[: len(self.heads)]

    @property
    def sharp_ends(self) -> Booleans:
        return self.sharp[self.heads]

    @cached_property
    def turns(self) -> Floats:
        """The left turn at the start of each chord: zero if that is sharp, or in line."""
        leaving, arriving = self.chords, np.roll(self.chords, 1)
        angles = turn(arriving, leaving)
        in_line = np.abs(cross(arriving, leaving)) <= RESOLUTION / 10 * np.abs(arriving + leaving)
        return np.where(self.sharp_starts | (in_line & (np.abs(angles) < 1)), 0, angles)

    @cached_property
    def circle_angles(self) -> tuple[Floats, Floats]:
        """The angles from each chord to the tangents at its ends, by Kramer III.3 and Shippey.

        A smooth point takes the tangent of the circle through it and its neighbours. A sharp one
        takes that of the circle through the next two points, or else the chord.
        """
        lengths = np.abs(self.chords)
        # A tangent and a chord enclose the angle that the chord subtends at the third point.
        leaving = -np.angle(np.roll(lengths, 1) + lengths * np.exp(1j * self.turns))
        arriving = np.roll(self.turns + leaving, -1)
        return (
            np.where(self.sharp_starts, -arriving, leaving),
            np.where(self.sharp_ends, -leaving, arriving),
        )
