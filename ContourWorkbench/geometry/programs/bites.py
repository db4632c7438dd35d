"""How far a moving cutter reaches past lines, arcs or points that stand up to a height.

Every question about material comes down to this one, so none depends on the size of a grid.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..core.arrays import Booleans, Complexes, Floats, Integers, quotient
from ..outlines.span_index import near_pairs
from ..outlines.spans import Spans
from .approach import nearest_approach
from .cutters import Cutter
from .program import ProgramMoves

_PROBES = np.linspace(0, 1, 9)
_REFINEMENTS = 7  # each leaves a quarter of the stretch


class Passage(NamedTuple):
    """Moves of a cutter's tip, or parts of them. `moves` has the index of each in its program."""

    spans: Spans
    start_heights: Floats
    end_heights: Floats
    moves: Integers

    @staticmethod
    def of(moves: ProgramMoves, index: Integers) -> Passage:
        return Passage(
            moves.spans[index], moves.start_heights[index], moves.end_heights[index], index
        )

    @property
    def count(self) -> int:  # type: ignore[override]
        return len(self.moves)

    @property
    def lows(self) -> Floats:
        return np.minimum(self.start_heights, self.end_heights)

    def take(self, index: Integers | Booleans) -> Passage:
        return Passage(
            self.spans[index], self.start_heights[index], self.end_heights[index], self.moves[index]
        )

    def heights_at(self, fractions: Floats) -> Floats:
        return self.start_heights + (self.end_heights - self.start_heights) * fractions

    def below(self, level: float) -> Passage:
        """The parts that run lower than `level`."""
        return self.take(self.lows < level).cut_off_at(level)

    def cut_off_at(self, levels: Floats | float) -> Passage:
        """Each move without its part above a level, which must not be all of it."""
        over_at_start = self.start_heights > levels
        over_at_end = self.end_heights > levels
        if not (over_at_start.any() or over_at_end.any()):
            return self
        crossing = quotient(levels - self.start_heights, self.end_heights - self.start_heights, 0)
        parts = self.spans.between(
            np.where(over_at_start, crossing, 0), np.where(over_at_end, crossing, 1)
        )
        return Passage(
            Spans(parts.starts, np.where(over_at_end, parts.ends, self.spans.ends), parts.bulges),
            np.minimum(self.start_heights, levels),
            np.minimum(self.end_heights, levels),
            self.moves,
        )

    def lowest_passes(self) -> Passage:
        """Without the level moves that another runs under, which removes all that they do."""
        spans = self.spans
        sloping = self.start_heights != self.end_heights
        columns = [spans.bulges, spans.starts, spans.ends, np.cumsum(sloping) * sloping]
        order = np.lexsort([self.lows, *columns])
        differs = np.any([np.diff(column[order]) != 0 for column in columns], axis=0)
        return self.take(np.sort(order[np.append(True, differs)[: len(order)]]))


class Bites(NamedTuple):
    """Pairs of a move and an obstacle, each at the moment when the cutter reaches furthest.

    `depths` are how far its edge is then past the obstacle, and negative if it falls short.
    `points` and `heights` give its tip, and `distances` lead from its axis to the obstacle.
    """

    moves: Integers
    obstacles: Integers
    depths: Floats
    points: Complexes
    heights: Floats
    distances: Floats

    @staticmethod
    def concatenate(batches: list[Bites]) -> Bites:
        none: Integers = np.zeros(0, dtype=int)
        empty = Bites(none, none, np.zeros(0), np.zeros(0, dtype=complex), np.zeros(0), np.zeros(0))
        return Bites._make(map(np.concatenate, zip(empty, *batches, strict=True)))

    def take(self, index: Integers | Booleans) -> Bites:
        return Bites._make(column[index] for column in self)

    def place(self, index: int) -> tuple[float, float, float]:
        point = complex(self.points[index])
        return point.real, point.imag, float(self.heights[index])


def bites(
    passage: Passage,
    cutter: Cutter,
    obstacles: Spans,
    tops: Floats | float,
    *,
    least: float = 0,
    before: Integers | None = None,
) -> Iterator[Bites]:
    """Batches of the bites deeper than `least`, into obstacles that stand up to their `tops`.

    With `before`, an obstacle counts only for the moves whose index is less than its entry.
    """
    levels = np.broadcast_to(np.asarray(tops, dtype=float), len(obstacles))
    lows = passage.lows
    widest = float(cutter.radii_at(levels.max(initial=-np.inf) - lows.min(initial=np.inf)))
    for i, j in near_pairs(passage.spans, obstacles, max(widest - least, 0) + 1e-9):
        counts = lows[i] < levels[j]
        if before is not None:
            counts &= passage.moves[i] < before[j]
        i, j = i[counts], j[counts]
        parts = passage.take(i).cut_off_at(levels[j])
        distances, fractions = nearest_approach(parts.spans, obstacles[j])
        reach = cutter.radii_at(levels[j] - parts.lows)
        near = reach - distances > least
        parts, j = parts.take(near), j[near]
        distances, fractions = distances[near], fractions[near]
        lower_end = (parts.end_heights < parts.start_heights) * 1.0
        fractions = np.where(parts.spans.chords == 0, lower_end, fractions)
        if not cutter.is_flat:
            sloping = (parts.start_heights != parts.end_heights) & (parts.spans.chords != 0)
            some = parts.take(sloping)
            faced = obstacles[j[sloping]]
            fractions[sloping] = _furthest(some, cutter, faced, levels[j[sloping]])
            distances[sloping] = faced.distances(some.spans.points_at(fractions[sloping]))
        heights = parts.heights_at(fractions)
        depths = cutter.radii_at(levels[j] - heights) - distances
        found = Bites(parts.moves, j, depths, parts.spans.points_at(fractions), heights, distances)
        yield found.take(depths > least)


def _furthest(parts: Passage, cutter: Cutter, obstacles: Spans, tops: Floats) -> Floats:
    """The fractions at which a cutter that widens as it sinks reaches furthest.

    For two lines the reach is concave, so narrowing in on the best of some probes finds it.
    """
    low = np.zeros(parts.count)
    high = np.ones(parts.count)
    best = low
    for _ in range(_REFINEMENTS):
        tried = low + (high - low) * _PROBES[:, None]
        widths = cutter.radii_at(tops - parts.heights_at(tried))
        reach = widths - obstacles.distances(parts.spans.points_at(tried))
        best = tried[reach.argmax(axis=0), np.arange(parts.count)]
        spacing = (high - low) * _PROBES[1]
        low = np.maximum(best - spacing, 0)
        high = np.minimum(best + spacing, 1)
    return best


def points_as_spans(points: Complexes) -> Spans:
    return Spans(points, points, np.zeros(len(points)))
