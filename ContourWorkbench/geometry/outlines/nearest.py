"""The nearest of many spans to each of many points."""

from typing import NamedTuple

import numpy as np

from ..core.arrays import Complexes, Floats, Integers
from ..core.nearness import point_tree
from ..core.plane import as_rows
from ..core.progress import checkpoint
from .equal_parts import equal_parts
from .spans import Spans

_PAIRS_AT_ONCE = 500_000


class NearestSpans(NamedTuple):
    indices: Integers
    distances: Floats


def nearest_spans(spans: Spans, points: Complexes) -> NearestSpans:
    """For each point, the index of the nearest span and the exact distance to it."""
    return SpanSearch(spans).nearest(points)


class SpanSearch:
    """`nearest_spans` for one set of spans that is searched again and again."""

    def __init__(self, spans: Spans) -> None:
        # Marks lie along the spans, so that no point of a span is further than `_reach` from one.
        spacing = max(float(spans.lengths.mean()) / 2, 1e-300)
        parts = equal_parts(np.maximum(1, np.ceil(spans.lengths / spacing)))
        self._spans = spans
        self._owners = parts.origins
        self._tree = point_tree(spans[parts.origins].points_at(parts.fractions_at(0.5)))
        self._reach = spacing / 2

    def nearest(self, points: Complexes) -> NearestSpans:
        indices, distances = np.zeros(len(points), dtype=int), np.zeros(len(points))
        pending, neighbours = np.arange(len(points)), 4
        while len(pending):
            neighbours = min(neighbours, len(self._owners))
            unsettled = []
            for batch in np.array_split(pending, 1 + len(pending) * neighbours // _PAIRS_AT_ONCE):
                checkpoint()
                gaps, marks = self._tree.query(
                    as_rows(points[batch]), k=np.arange(1, neighbours + 1)
                )
                candidates = self._spans[self._owners[marks]].distances(points[batch, None])
                best = np.arange(len(batch)), candidates.argmin(axis=1)
                indices[batch], distances[batch] = self._owners[marks[best]], candidates[best]
                unsettled.append(batch[gaps[:, -1] - self._reach < distances[batch]])
            if neighbours == len(self._owners):
                break
            pending, neighbours = np.concatenate(unsettled), 4 * neighbours
        return NearestSpans(indices, distances)
