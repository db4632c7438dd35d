"""Lines and arcs in bulk, and their properties: Sabin 2.2, algorithms (x) to (xx)."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from types import EllipsisType
from typing import SupportsIndex

import numpy as np
from numpy.typing import ArrayLike

from ..core.arrays import Booleans, Complexes, Floats, Integers, quotient
from ..core.plane import cross, dot, unit

_Selector = SupportsIndex | slice | Integers | Booleans | list[int] | EllipsisType | None


@dataclass(frozen=True, eq=False)
class Spans:
    """Any number of lines and arcs, as three arrays of one shape. They need not join.

    Points and vectors are complex, x + iy. A bulge factor is tan(sweep / 4): positive is
    counter-clockwise and zero is a line. Indexing works as on the arrays, and the arguments of the
    methods broadcast against them: `spans[:, None].points_at(fractions)` gives a row per span.
    """

    starts: Complexes
    ends: Complexes
    bulges: Floats

    @staticmethod
    def concatenate(batches: Iterable[Spans]) -> Spans:
        columns = zip(*((batch.starts, batch.ends, batch.bulges) for batch in batches), strict=True)
        return Spans(*(np.concatenate(column) for column in columns))

    def __len__(self) -> int:
        return len(self.bulges)

    def __getitem__(self, index: _Selector | tuple[_Selector, ...]) -> Spans:
        return Spans(self.starts[index], self.ends[index], self.bulges[index])

    @cached_property
    def chords(self) -> Complexes:
        return self.ends - self.starts

    @cached_property
    def angles(self) -> Floats:
        """(x) The angle from the start tangent to the chord."""
        return 2 * np.arctan(self.bulges)

    @property
    def sweeps(self) -> Floats:
        """The signed turn of the tangent from start to end."""
        return 2 * self.angles

    @cached_property
    def sines(self) -> Floats:
        """(xi) The sines of `angles`."""
        return 2 * self.bulges / (1 + self.bulges**2)

    @cached_property
    def cosines(self) -> Floats:
        """(xi) The cosines of `angles`."""
        return (1 - self.bulges**2) / (1 + self.bulges**2)

    @cached_property
    def start_tangents(self) -> Complexes:
        """(xii) Unit vectors in the direction of travel."""
        return unit(self.chords) * (self.cosines - 1j * self.sines)

    @cached_property
    def end_tangents(self) -> Complexes:
        """(xii) Unit vectors in the direction of travel."""
        return unit(self.chords) * (self.cosines + 1j * self.sines)

    @property
    def midpoints(self) -> Complexes:
        """(xiii) The point halfway along each span."""
        return self._beside_chord(-self.bulges / 2)

    @property
    def opposite_midpoints(self) -> Complexes:
        """(xiv) The midpoint of the rest of each circle. Lines raise `ZeroDivisionError`."""
        return self._beside_chord(_reciprocal(2 * self.bulges))

    @property
    def centres(self) -> Complexes:
        """(xv) Lines have none and raise `ZeroDivisionError`: select the arcs first."""
        return self._beside_chord((_reciprocal(self.bulges) - self.bulges) / 4)

    @property
    def radii(self) -> Floats:
        """(xvi) Signed like the bulge factors, and infinite for lines."""
        return quotient(1, self.curvatures, np.inf)

    @property
    def poles(self) -> Complexes:
        """(xvii) Where the end tangents meet. Half circles raise `ZeroDivisionError`."""
        return self._beside_chord(-self.bulges * _reciprocal(1 - self.bulges**2))

    def side_of(self, points: Complexes) -> Floats:
        """(xviii) Positive left of the span's full circle or line, and negative right of it."""
        from_start, from_end = points - self.starts, points - self.ends
        return self.cosines * cross(from_start, from_end) - self.sines * dot(from_start, from_end)

    def beyond_ends(self, points: Complexes) -> Floats:
        """(xix) For points near the full circle: negative beside the span, else positive."""
        from_start, from_end = points - self.starts, points - self.ends
        return self.sines * cross(from_start, from_end) + self.cosines * dot(from_start, from_end)

    def rational_points_at(self, parameters: ArrayLike) -> Complexes:
        """(xx) Points for parameters from 0 to 1, unevenly spaced but without trigonometry."""
        t, square = np.asarray(parameters), self.bulges**2
        second = (2j * self.bulges + 2 * square) * self.chords
        first = (1 + square) * self.chords - second
        return self.starts + (second * t + first) * t / (1 + square + 4 * square * t * (t - 1))

    @cached_property
    def curvatures(self) -> Floats:
        """Positive where the span turns left."""
        return quotient(2 * self.sines, np.abs(self.chords), 0)

    @cached_property
    def lengths(self) -> Floats:
        return np.abs(self.chords) * quotient(self.angles, self.sines, 1)

    @property
    def sagittas(self) -> Floats:
        """The distance from each midpoint to its chord."""
        return np.abs(self.bulges * self.chords) / 2

    @property
    def segment_areas(self) -> Floats:
        """The area between each span and its chord, signed like the bulge factor."""
        angles = self.angles
        # The closed form cancels for flat arcs, where its series is exact to rounding.
        series = angles * (2 / 3 + angles**2 * (4 / 45 + angles**2 * 4 / 315))
        closed_form = quotient(angles - self.sines * self.cosines, self.sines**2, 0)
        return np.abs(self.chords) ** 2 / 4 * np.where(np.abs(angles) < 1e-2, series, closed_form)

    @property
    def bounds(self) -> tuple[Complexes, Complexes]:
        """The lower left and upper right corners of each span's tight box."""
        candidates = [self.starts, self.ends]
        for heading in (1, 1j, -1, -1j):
            from_middle = np.angle(heading * np.conj(self.chords))
            fractions = 0.5 + quotient(from_middle, self.sweeps, 0)
            candidates.append(self.points_at(np.clip(fractions, 0, 1)))
        x, y = np.real(candidates), np.imag(candidates)
        return x.min(axis=0) + 1j * y.min(axis=0), x.max(axis=0) + 1j * y.max(axis=0)

    def points_at(self, fractions: ArrayLike) -> Complexes:
        """Points at these fractions of each span's length."""
        t = np.asarray(fractions)
        reach = quotient(np.sin(t * self.angles), self.sines, t)
        return self.starts + self.chords * reach * np.exp(1j * (t - 1) * self.angles)

    def tangents_at(self, fractions: ArrayLike) -> Complexes:
        """Unit tangents at these fractions of each span's length."""
        return self.start_tangents * np.exp(1j * np.asarray(fractions) * self.sweeps)

    def between(self, first: ArrayLike, last: ArrayLike) -> Spans:
        """The part of each span from one fraction of its length to another."""
        extent = np.subtract(last, first)
        return Spans(self.points_at(first), self.points_at(last), np.tan(extent * self.angles / 2))

    def reversed(self) -> Spans:
        """Each span travelled the other way; their order stays."""
        return Spans(self.ends, self.starts, -self.bulges)

    def signed_distances(self, points: Complexes) -> Floats:
        """The exact distance to the span's full circle or line, positive on the left."""
        local = self._from_middle(points)
        potential = 2 * local.imag - self.curvatures * np.abs(local) ** 2
        return potential / (1 + np.abs(1 + 1j * self.curvatures * local))

    def fractions_of(self, points: Complexes) -> Floats:
        """Where points project on the full circle or line: from 0 to 1 within the span."""
        local = self._from_middle(points)
        swept = np.angle(1 + 1j * self.curvatures * local)
        return 0.5 + quotient(quotient(swept, self.curvatures, local.real), self.lengths, 0)

    def distances(self, points: Complexes) -> Floats:
        """The distance to the nearest point of the span itself."""
        return np.abs(points - self.points_at(np.clip(self.fractions_of(points), 0, 1)))

    def _from_middle(self, points: Complexes) -> Complexes:
        """Points in the frame of the span's midpoint, with x along the tangent there."""
        return (points - self.midpoints) * np.conj(unit(self.chords))

    def _beside_chord(self, leftward: Floats) -> Complexes:
        return self.starts + self.chords * (0.5 + 1j * leftward)


def _reciprocal(values: Floats) -> Floats:
    if np.any(values == 0):
        raise ZeroDivisionError("the point lies at infinity for some of these spans")
    return 1 / values


def longest_of_each(spans: Spans, groups: Integers) -> Integers:
    """The index of the longest span in each group, for groups numbered from 0."""
    by_length = np.lexsort((-spans.lengths, groups))
    return by_length[np.unique(groups[by_length], return_index=True)[1]]
