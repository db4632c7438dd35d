"""What rounding a frame in the plane and in space have in common."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from ...core.arrays import Complexes, Floats
from ...core.errors import ContourError, Place
from .fair_share import Frame
from .radii import Assignment, Radius, RoundingOptions, assign_radii, largest_radius


def doubling_back(noun: str) -> str:
    """The fault of a corner whose two arms lie on each other."""
    return f"the {noun} doubles back on itself here, so no arc fits; correct the drawing"


@dataclass(frozen=True, eq=False)
class RoundableFrame:
    """A frame as the caller counts its vertices, a closed one's first only once.

    Of the caller's `count` vertices, those in the middle of an arm play no part. The others are
    the *own* vertices, which make up `frame`: `sources` has the caller's index of each, and
    `points` its position. `faults` says of some why no arc fits there. `name_of` names one of the
    caller's vertices for messages.
    """

    frame: Frame
    count: int
    sources: list[int]
    points: Complexes | Floats
    faults: dict[int, str]
    name_of: Callable[[int], str]

    def largest_radius(
        self, asked: Sequence[Radius], vertex: int, options: RoundingOptions
    ) -> float:
        """The largest length that this corner can be given while the others stay as `asked`."""
        own = self.sources.index(vertex)
        return largest_radius(self.frame, self._own(asked), own, options, self.locate)

    def assign(self, asked: Sequence[Radius], options: RoundingOptions) -> Assignment:
        """The bubble at each own vertex, from what is `asked` of each of the caller's."""
        own = self._own(asked)
        for vertex, fault in self.faults.items():
            if own[vertex] != 0:
                raise ContourError(f"{fault}, or give this corner radius 0", *self.locate(vertex))
        return assign_radii(self.frame, own, options, self.locate)

    def all_radii(self, assignment: Assignment) -> Floats:
        """The radius at each of the caller's vertices."""
        radii = np.zeros(self.count)
        radii[self.sources] = assignment.radii
        return radii

    def locate(self, vertex: int) -> tuple[Place, str]:
        """The place and the name of an own vertex."""
        point = self.points[vertex]
        place = complex(point) if np.iscomplexobj(point) else point
        return place, self.name_of(self.sources[vertex])

    def _own(self, asked: Sequence[Radius]) -> list[Radius]:
        if len(asked) != self.count:
            raise ContourError(f"{self.count} vertices need {self.count} radii, not {len(asked)}")
        return [asked[source] for source in self.sources]
