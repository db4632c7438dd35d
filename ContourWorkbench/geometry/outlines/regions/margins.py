"""The small lengths by which one attempt at an offset or a union decides, and trying again."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeVar

from ...core.errors import ContourError
from ...core.tolerances import RESOLUTION

_Resolved = TypeVar("_Resolved")

# The ratios are far from round, so that no gap is borderline at two of these.
_TOLERANCES = (RESOLUTION, 0.23 * RESOLUTION, 2.9 * RESOLUTION, 0.04 * RESOLUTION)


@dataclass(frozen=True)
class Margins:
    """Lengths in proportion to `tolerance`, within which two spans intersect.

    They are listed from the least up, and their order matters: what one stage neglects must be too
    small for the next to notice.
    """

    tolerance: float

    @property
    def speck(self) -> float:
        """A candidate no longer than this is dropped. Its neighbours still intersect."""
        return self.tolerance / 8

    @property
    def side_step(self) -> float:
        """How far beside a piece its side is probed: less than the way to any other piece."""
        return self.tolerance / 8

    @property
    def weld(self) -> float:
        """How far a weld may be from the true offset: too little to fail the `clearance`."""
        return self.tolerance / 4

    @property
    def clearance(self) -> float:
        """How much nearer than the distance a piece of an offset may be to the outlines."""
        return self.tolerance / 2

    @property
    def node(self) -> float:
        """Points this close are one node: each may be a tolerance from the same intersection."""
        return 2 * self.tolerance

    @property
    def cusp(self) -> float:
        """Spans that part by less than this before they cross again leave a cusp, not a corner."""
        return 4 * self.tolerance

    @property
    def stub(self) -> float:
        """What shaving leaves of the forbidden depth, so that it moves no node of the result."""
        return 20 * self.tolerance

    @property
    def stray(self) -> float:
        """A piece that no loop uses is harmless if it is this short, or this near to a loop."""
        return 100 * self.tolerance


class UnresolvedError(ContourError):
    """Pieces that belong to the result did not link up at the tolerance that was tried."""


def at_some_tolerance(attempt: Callable[[Margins], _Resolved]) -> _Resolved:
    """The result of the first attempt that raises no `UnresolvedError`.

    A gap of almost exactly the tolerance may be closed in one place and left open in the next.
    At another tolerance the same gap is clearly the one or the other.
    """
    for tolerance in _TOLERANCES[:-1]:
        try:
            return attempt(Margins(tolerance))
        except UnresolvedError:
            continue
    return attempt(Margins(_TOLERANCES[-1]))
