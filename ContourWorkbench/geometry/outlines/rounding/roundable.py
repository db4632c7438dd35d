"""What rounding a frame in the plane and in space have in common."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from ...core.arrays import Complexes, Floats
from ...core.errors import ContourError, Place
from .fair_share import Frame
from .radii import Assignment, Radius, RoundingOptions, assign_radii, largest_radius


@dataclass(eq=False)
class RoundableFrame:
    """A frame as the caller counts its vertices, a closed one's first only once.

    Of the caller's `_count` vertices, those in the middle of an arm play no part. The others are
    the *own* vertices, which make up `_frame`: `_sources` has the caller's index of each, and
    `_points` its position. `_doubled_back` lists those whose two arms lie on each other.
    `_name_of` names one of the caller's vertices for messages, and `_noun` the whole.
    """

    _frame: Frame
    _count: int
    _sources: list[int]
    _points: Complexes | Floats
    _doubled_back: list[int]
    _name_of: Callable[[int], str]
    _noun: str

    @property
    def corners(self) -> list[int]:
        """The vertices at which the frame turns."""
        return sorted(
            source
            for vertex, source in enumerate(self._sources)
            if self._frame.corners[vertex] is not None or vertex in self._doubled_back
        )

    def largest_radius(
        self, asked: Sequence[Radius], vertex: int, options: RoundingOptions
    ) -> float:
        """The largest length that this corner can be given while the others stay as `asked`."""
        own = self._sources.index(vertex)
        return largest_radius(self._frame, self._own(asked), own, options, self._locate)

    def _assign(self, asked: Sequence[Radius], options: RoundingOptions) -> Assignment:
        """The bubble at each own vertex, from what is `asked` of each of the caller's."""
        own = self._own(asked)
        for vertex in self._doubled_back:
            if own[vertex] != 0:
                raise ContourError(
                    f"the {self._noun} doubles back on itself here, so no arc fits; "
                    "correct the drawing, or give this corner radius 0",
                    *self._locate(vertex),
                )
        return assign_radii(self._frame, own, options, self._locate)

    def _all_radii(self, assignment: Assignment) -> Floats:
        """The radius at each of the caller's vertices."""
        radii = np.zeros(self._count)
        radii[self._sources] = assignment.radii
        return radii

    def _own(self, asked: Sequence[Radius]) -> list[Radius]:
        if len(asked) != self._count:
            raise ContourError(f"{self._count} vertices need {self._count} radii, not {len(asked)}")
        return [asked[source] for source in self._sources]

    def _locate(self, vertex: int) -> tuple[Place, str]:
        point = self._points[vertex]
        place = complex(point) if np.iscomplexobj(point) else point
        return place, self._name_of(self._sources[vertex])
