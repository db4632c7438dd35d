"""Many outlines as one table, so that points along all of them are found at once."""

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..core.arrays import Booleans, Complexes, Floats, Integers
from ..core.plane import cross, turn
from ..outlines.equal_parts import SpanMarks
from ..outlines.nearest import nearest_spans
from ..outlines.outline import Outline, all_spans


class TrackPoints(NamedTuple):
    """Points on tracks: the index of each one's outline, and its station there."""

    owners: Integers
    stations: Floats

    def take(self, chosen: Integers | Booleans) -> "TrackPoints":
        return TrackPoints(self.owners[chosen], self.stations[chosen])

    def shifted(self, lengths: Floats | float) -> "TrackPoints":
        return TrackPoints(self.owners, self.stations + lengths)


class Tracks:
    """The `spans` of outlines, with the `owners` that they belong to.

    A station may lie beyond the ends. It then goes on round a closed outline, and stops at the end
    of an open one. Stations broadcast against their owners.
    """

    def __init__(self, outlines: Sequence[Outline]) -> None:
        self.outlines = outlines
        self.spans, self.owners = all_spans(outlines)
        self.closed: Booleans = np.array([outline.closed for outline in outlines])
        bounds = np.searchsorted(self.owners, np.arange(len(outlines) + 1))
        self.firsts: Integers = bounds[:-1]
        """The index of each outline's first span."""
        self.lasts: Integers = bounds[1:] - 1
        self._run_up = np.append(0, np.cumsum(self.spans.lengths))
        self.lengths: Floats = np.diff(self._run_up[bounds])

    def __len__(self) -> int:
        return len(self.outlines)

    @cached_property
    def previous(self) -> Integers:
        """For each span, the one before it. The first of an outline has the last."""
        indices = np.arange(len(self.spans)) - 1
        indices[self.firsts] = self.lasts
        return indices

    @cached_property
    def turns(self) -> Floats:
        """The left turn at the start of each span; zero at an open start."""
        angles = turn(self.spans.end_tangents[self.previous], self.spans.start_tangents)
        angles[self.firsts[~self.closed]] = 0
        return angles

    @cached_property
    def areas(self) -> Floats:
        """As `Outline.area`, for each."""
        origins = self.spans.starts[self.firsts][self.owners]
        fans = cross(self.spans.starts - origins, self.spans.ends - origins) / 2
        return np.bincount(self.owners, fans + self.spans.segment_areas).astype(float)

    @cached_property
    def centres(self) -> Complexes:
        """The mean point of each outline, taking each span for its midpoint."""
        moments = self.spans.midpoints * self.spans.lengths
        return np.asarray(np.add.reduceat(moments, self.firsts) / self.lengths)

    def marks(self, points: TrackPoints) -> SpanMarks:
        """The span that each point lies on, and the fraction of it."""
        owners = points.owners
        along = self._run_up[self.firsts[owners]] + self._within(points)
        index = np.searchsorted(self._run_up, along, side="right") - 1
        index = index.clip(self.firsts[owners], self.lasts[owners])
        return SpanMarks(index, (along - self._run_up[index]) / self.spans.lengths[index])

    def at_marks(self, index: Integers, fractions: Floats | float) -> TrackPoints:
        """The points at fractions of the spans with these indices."""
        owners = self.owners[index]
        before = self._run_up[index] - self._run_up[self.firsts[owners]]
        return TrackPoints(owners, before + fractions * self.spans.lengths[index])

    def points_at(self, points: TrackPoints) -> Complexes:
        index, fractions = self.marks(points)
        return self.spans[index].points_at(fractions)

    def tangents_at(self, points: TrackPoints) -> Complexes:
        index, fractions = self.marks(points)
        return self.spans[index].tangents_at(fractions)

    def nearest(self, points: Complexes) -> TrackPoints:
        index = nearest_spans(self.spans, points).indices
        return self.at_marks(index, self.spans[index].fractions_of(points).clip(0, 1))

    def turning(self, middles: TrackPoints, reach: float, counted: Booleans) -> Floats:
        """How much the outlines turn within `reach` of each point, left and right alike.

        All their kinks count, and of their arcs the `counted` ones.
        """
        sweeps = np.abs(self.spans.sweeps) * counted
        to_ends = np.cumsum(np.abs(self.turns) + sweeps)
        whole_laps = np.diff(to_ends[self.lasts], prepend=0) * self.closed

        def so_far(points: TrackPoints) -> Floats:
            index, fractions = self.marks(points)
            laps = points.stations // self.lengths[points.owners]
            in_this_lap = to_ends[index] - (1 - fractions) * sweeps[index]
            return in_this_lap + laps * whole_laps[points.owners]

        return so_far(middles.shifted(reach)) - so_far(middles.shifted(-reach))

    def _within(self, points: TrackPoints) -> Floats:
        lengths = self.lengths[points.owners]
        wrapped = points.stations % lengths
        return np.where(self.closed[points.owners], wrapped, points.stations.clip(0, lengths))
