"""Strokes: the lines and arcs that stand for a drawing's edges while it is repaired."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..core.arrays import Booleans, Floats, Integers
from ..core.grouping import ranks
from ..outlines.spans import Spans

_WIDEST_SWEEP = 0.55 * np.pi  # what lies beside a wider arc may project onto it the long way round


@dataclass(frozen=True, eq=False)
class Strokes:
    """Spans, each of which stands for one of the `edges` from one fraction of it to another.

    The fractions count along the edge as it was drawn. If they are equal, the stroke is a *bridge*:
    a line that the repair has put in beside that edge.
    """

    spans: Spans
    edges: Integers
    firsts: Floats
    lasts: Floats

    @staticmethod
    def concatenate(batches: Sequence[Strokes]) -> Strokes:
        columns = zip(*((one.edges, one.firsts, one.lasts) for one in batches), strict=True)
        spans = Spans.concatenate(batch.spans for batch in batches)
        return Strokes(spans, *(np.concatenate(column) for column in columns))

    def __len__(self) -> int:
        return len(self.edges)

    def __getitem__(self, index: Integers | Booleans) -> Strokes:
        return Strokes(self.spans[index], self.edges[index], self.firsts[index], self.lasts[index])

    def edge_fractions(self, fractions: ArrayLike) -> Floats:
        """Fractions of the strokes, as fractions of their edges. Those of the ends are exact."""
        along = np.asarray(fractions)
        return self.firsts * (1 - along) + self.lasts * along

    def between(self, first: ArrayLike, last: ArrayLike) -> Strokes:
        spans = self.spans.between(first, last)
        return Strokes(spans, self.edges, self.edge_fractions(first), self.edge_fractions(last))

    def narrowed(self) -> tuple[Strokes, Integers]:
        """With arcs cut into about quarter circles or less; and the stroke that each part is of."""
        counts = np.ceil(np.abs(self.spans.sweeps) / _WIDEST_SWEEP).clip(min=1).astype(int)
        index, rank = ranks(counts)
        if len(index) == len(self):
            return self, index
        return self[index].between(rank / counts[index], (rank + 1) / counts[index]), index

    def reversed_where(self, backwards: Booleans) -> Strokes:
        spans = self.spans
        turned = Spans(
            np.where(backwards, spans.ends, spans.starts),
            np.where(backwards, spans.starts, spans.ends),
            np.where(backwards, -spans.bulges, spans.bulges),
        )
        firsts = np.where(backwards, self.lasts, self.firsts)
        return Strokes(turned, self.edges, firsts, np.where(backwards, self.firsts, self.lasts))


class Stretches(NamedTuple):
    """Parts of the strokes with these indices, from the fractions `firsts` up to `lasts`."""

    strokes: Integers
    firsts: Floats
    lasts: Floats

    @staticmethod
    def concatenate(batches: Sequence[Stretches]) -> Stretches:
        return Stretches(*map(np.concatenate, zip(*batches, strict=True)))

    def united(self) -> Stretches:
        """The same parts of the strokes, in order, with each part once."""
        count = int(self.strokes.max(initial=0)) + 1
        return self.complement(count).complement(count)

    def complement(self, count: int) -> Stretches:
        """What these leave of `count` strokes, in order."""
        # Stroke i is laid out from 2i to 2i + 1, and the ways between strokes count as taken.
        between = 2.0 * np.arange(count + 1)
        lows = np.append(2 * self.strokes + self.firsts, between - 1)
        highs = np.append(2 * self.strokes + self.lasts, between)
        order = np.argsort(lows, kind="stable")
        firsts = np.maximum.accumulate(highs[order])[:-1]
        lasts = lows[order][1:]
        remains = firsts < lasts
        index = (firsts[remains] // 2).astype(int)
        return Stretches(index, firsts[remains] - 2 * index, lasts[remains] - 2 * index)
