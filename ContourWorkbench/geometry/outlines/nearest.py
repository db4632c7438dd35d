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
    # Marks lie along the spans, so that no point of a span is further than `reach` from one.
    spacing = max(float(spans.lengths.mean()) / 2, 1e-300)
    parts = equal_parts(np.maximum(1, np.ceil(spans.lengths / spacing)))
    owners = parts.origins
    tree = point_tree(spans[owners].points_at(parts.fractions_at(0.5)))
    reach = spacing / 2

    indices, distances = np.zeros(len(points), dtype=int), np.zeros(len(points))
    pending, neighbours = np.arange(len(points)), 4
    while len(pending):
        neighbours = min(neighbours, len(owners))
        unsettled = []
        for batch in np.array_split(pending, 1 + len(pending) * neighbours // _PAIRS_AT_ONCE):
            checkpoint()
            gaps, marks = tree.query(as_rows(points[batch]), k=np.arange(1, neighbours + 1))
            candidates = spans[owners[marks]].distances(points[batch, None])
            best = np.arange(len(batch)), candidates.argmin(axis=1)
            indices[batch], distances[batch] = owners[marks[best]], candidates[best]
            unsettled.append(batch[gaps[:, -1] - reach < distances[batch]])
        if neighbours == len(owners):
            break
        pending, neighbours = np.concatenate(unsettled), 4 * neighbours
    return NearestSpans(indices, distances)
