"""The lengths up to which a drawing is mended. They shrink in a small one, to spare its detail."""

from __future__ import annotations

from typing import NamedTuple

from ..core.tolerances import SAME_POINT

DEFAULT_GAP = 0.1
"""Free ends this far apart are joined, unless the user sets another distance."""

LARGEST_GAP = 100.0

_LEAST_SIZE = 2.0  # in a smaller drawing, the gap shrinks in proportion
_DOUBLES_IN_DRAWING = 100
_SPECKS_IN_DRAWING = 500
_FINE_DETAIL = 1.5
_LOOP_IN_BLEMISHES = 8


class Reaches(NamedTuple):
    """Free ends within `gap` are joined, and edges within `double` of each other count once.

    What stands alone and is no larger than `speck` is left out. A step back goes if it is no longer
    than `blemish`. A wider gap does not widen those two, or it would take small holes away.
    """

    gap: float
    double: float
    blemish: float
    speck: float

    @staticmethod
    def of(gap: float, size: float) -> Reaches:
        """For the `gap` that was asked for, in a drawing that measures `size` across."""
        gap *= gap_factor(size)
        usual = min(gap, DEFAULT_GAP)
        lengths = (
            gap,
            min(gap, size / _DOUBLES_IN_DRAWING),
            min(usual, size / _DOUBLES_IN_DRAWING),
            min(usual, size / _SPECKS_IN_DRAWING),
        )
        # The margin is for a gap of exactly the distance, which rounding may have widened.
        return Reaches(*(length + SAME_POINT for length in lengths))

    def sparing(self, detail: float) -> Reaches:
        """For a drawing with corners `detail` apart on average, such as a map at a small scale."""
        # Once corners lie little further apart than the gap, nearly anything may be meant.
        most = DEFAULT_GAP * (detail / _FINE_DETAIL) ** 2 + SAME_POINT
        return Reaches(
            self.gap, min(self.double, most), min(self.blemish, most), min(self.speck, most)
        )

    @property
    def tiny_loop(self) -> float:
        """The way round the largest loop at a corner that is taken for a blemish."""
        return _LOOP_IN_BLEMISHES * self.blemish


def gap_factor(size: float) -> float:
    """The part of the `gap` that is closed in a drawing that measures `size` across."""
    return min(1.0, size / _LEAST_SIZE)
