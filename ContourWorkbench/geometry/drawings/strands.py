"""Strands: strokes end to end, which are joined, cut and sorted until they are the chains."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..core.arrays import Booleans, Complexes, Floats, Integers
from ..core.grouping import ranks
from ..core.plane import as_rows, turn
from ..core.tolerances import SAME_POINT
from ..outlines.outline import Outline, all_spans
from ..outlines.spans import Spans
from .partners import FREE, Walks, partner_table, walks_of
from .strokes import Stretches, Strokes


@dataclass(frozen=True, eq=False)
class Strands:
    """Strokes in order of travel. `owners` rises from 0, and gives the strand of each.

    Successive strokes may miss each other by a gap, until the joints are mended.
    """

    strokes: Strokes
    owners: Integers
    closed: Booleans

    @staticmethod
    def apart(strokes: Strokes) -> Strands:
        """Each stroke as an open strand of its own."""
        return Strands(strokes, np.arange(len(strokes)), np.zeros(len(strokes), dtype=bool))

    @staticmethod
    def of(outlines: Sequence[Outline]) -> Strands:
        """A strand for each of one or more outlines. Each span counts as an edge."""
        spans, owners = all_spans(outlines)
        zeros = np.zeros(len(spans))
        closed = np.array([outline.closed for outline in outlines])
        return Strands(Strokes(spans, np.arange(len(spans)), zeros, zeros + 1), owners, closed)

    @staticmethod
    def concatenate(batches: Sequence[Strands]) -> Strands:
        counts = np.concatenate([batch.counts for batch in batches])
        closed = np.concatenate([batch.closed for batch in batches])
        strokes = Strokes.concatenate([batch.strokes for batch in batches])
        return Strands(strokes, ranks(counts)[0], closed)

    def __len__(self) -> int:
        return len(self.closed)

    def __getitem__(self, index: Integers | Booleans) -> Strands:
        chosen = np.arange(len(self))[index]
        owners, rank = ranks(self.counts[chosen])
        return Strands(self.strokes[self.heads[chosen][owners] + rank], owners, self.closed[chosen])

    @property
    def spans(self) -> Spans:
        return self.strokes.spans

    @cached_property
    def counts(self) -> Integers:
        return np.bincount(self.owners, minlength=len(self))

    @cached_property
    def heads(self) -> Integers:
        """The first stroke of each strand."""
        return np.cumsum(self.counts) - self.counts

    @cached_property
    def tails(self) -> Integers:
        """The last stroke of each strand."""
        return np.cumsum(self.counts) - 1

    @cached_property
    def following(self) -> Integers:
        """The stroke after each, or `FREE` at the end of an open strand."""
        following: Integers = np.arange(len(self.owners)) + 1
        following[self.tails] = np.where(self.closed, self.heads, FREE)
        return following

    @cached_property
    def preceding(self) -> Integers:
        preceding: Integers = np.arange(len(self.owners)) - 1
        preceding[self.heads] = np.where(self.closed, self.tails, FREE)
        return preceding

    @cached_property
    def turns(self) -> Floats:
        """The left turn at the end of each stroke."""
        angles = turn(self.spans.end_tangents, self.spans.start_tangents[self.following])
        return np.where(self.following == FREE, 0, angles)

    def total(self, values: Floats | Booleans) -> Floats:
        """The sum over each strand of a value for each stroke."""
        return np.bincount(self.owners, values, len(self)).astype(float)

    @cached_property
    def lengths(self) -> Floats:
        return self.total(self.spans.lengths)

    @cached_property
    def stations(self) -> Floats:
        """The length from the start of its strand to the start of each stroke."""
        reached = np.cumsum(self.spans.lengths) - self.spans.lengths
        return reached - reached[self.heads][self.owners]

    @cached_property
    def areas(self) -> Floats:
        """What each strand encloses together with its chord, positive if counter-clockwise."""
        origins = self.spans.starts[self.heads][self.owners]
        triangles = (np.conj(self.spans.starts - origins) * (self.spans.ends - origins)).imag / 2
        return self.total(triangles + self.spans.segment_areas)

    @cached_property
    def boxes(self) -> Floats:
        """Rows of (least x, least y, greatest x, greatest y)."""
        if not len(self):
            return np.zeros((0, 4))
        starts = as_rows(self.spans.starts)
        ends = as_rows(self.spans.ends)
        lows = np.minimum(starts, ends)
        highs = np.maximum(starts, ends)
        curved = self.spans.bulges != 0
        if curved.any():
            lows[curved], highs[curved] = map(as_rows, self.spans[curved].bounds)
        return np.hstack(
            [np.minimum.reduceat(lows, self.heads), np.maximum.reduceat(highs, self.heads)]
        )

    @property
    def size(self) -> float:
        """The longer side of the box round all strands."""
        return float((self.boxes[:, 2:].max(axis=0) - self.boxes[:, :2].min(axis=0)).max())

    @property
    def sizes(self) -> Floats:
        """The longer side of each box."""
        return (self.boxes[:, 2:] - self.boxes[:, :2]).max(axis=1)

    @cached_property
    def end_strokes(self) -> Strokes:
        """For each end, its stroke, turned to run out of the strand there."""
        index = np.column_stack([self.heads, self.tails]).ravel()
        return self.strokes[index].reversed_where(np.arange(len(index)) % 2 == 0)

    @cached_property
    def end_points(self) -> Complexes:
        return np.column_stack([self.spans.starts[self.heads], self.spans.ends[self.tails]]).ravel()

    @property
    def open_ends(self) -> Integers:
        return np.flatnonzero(np.repeat(~self.closed, 2))

    def along(self, walks: Walks) -> Strands:
        """One strand for each walk through these strands."""
        chosen = walks.entries // 2
        step, rank = ranks(self.counts[chosen])
        backwards = (walks.entries % 2 == 1)[step]
        index = np.where(
            backwards, self.tails[chosen][step] - rank, self.heads[chosen][step] + rank
        )
        strokes = self.strokes[index].reversed_where(backwards)
        return Strands(strokes, walks.owners[step], walks.closed)

    def linked(self, partners: Integers) -> Strands:
        """With the open strands joined to their partners."""
        if (partners == FREE).all():
            return self
        other_end = np.arange(len(partners)) ^ 1
        return self.along(walks_of(np.where(np.repeat(self.closed, 2), other_end, partners)))

    def narrowed(self) -> Strands:
        """With the strokes `narrowed`."""
        strokes, origins = self.strokes.narrowed()
        return Strands(strokes, self.owners[origins], self.closed)

    def with_only(self, kept: Booleans) -> Strands:
        """With just the `kept` strokes, which leaves gaps. A strand that has none left is gone."""
        remaining, owners = np.unique(self.owners[kept], return_inverse=True)
        return Strands(self.strokes[kept], owners, self.closed[remaining])

    def without(self, removed: Stretches) -> Strands:
        """The strands that remain between the stretches. A stretch of no length makes a cut."""
        if not len(removed.strokes):
            return self
        left = removed.complement(len(self.owners))
        long = (left.lasts - left.firsts) * self.spans.lengths[left.strokes] > SAME_POINT
        index = left.strokes[long]
        firsts = left.firsts[long]
        lasts = left.lasts[long]
        pieces = Strands.apart(self.strokes[index].between(firsts, lasts))
        piece_at_start = np.full(len(self.owners) + 1, FREE)  # the last entry answers for `FREE`
        piece_at_start[index[firsts == 0]] = np.flatnonzero(firsts == 0)
        onward = np.where(lasts == 1, piece_at_start[self.following[index]], FREE)
        joined = np.flatnonzero(onward != FREE)
        return pieces.linked(partner_table(len(pieces), 2 * joined + 1, 2 * onward[joined]))
