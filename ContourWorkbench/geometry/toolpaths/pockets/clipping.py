"""The parts of paths that lie outside a region."""

from collections.abc import Sequence

import numpy as np

from ...core.arrays import Booleans, Complexes
from ...core.grouping import successive_marks
from ...core.tolerances import RESOLUTION, SAME_POINT
from ...outlines.crossings import span_intersections
from ...outlines.outline import Outline, all_spans
from ...outlines.regions.nesting import winding_numbers
from ...outlines.spans import Spans

_PROBE = 0.4597  # off the middle, where symmetric drawings have their tangencies


def parts_outside(paths: Sequence[Outline], region: Sequence[Outline]) -> list[list[Outline]]:
    """For each path, its parts outside the loops of a region. One wholly outside stays as it is."""
    if not (paths and region):
        return [[path] for path in paths]
    spans, owners = all_spans(paths)
    border = all_spans(region)[0]
    found = span_intersections(spans, border)
    every = np.arange(len(spans))
    marked = np.concatenate([every, every, found.first])
    fractions = np.concatenate([np.zeros(len(spans)), np.ones(len(spans)), found.first_fractions])
    first, last = successive_marks(marked, fractions)
    pieces = spans[marked[first]].between(fractions[first], fractions[last])
    has_length = pieces.lengths > RESOLUTION
    pieces = pieces[has_length]
    outside = ~lie_within(pieces.points_at(_PROBE), border)
    bounds = np.searchsorted(owners[marked[first][has_length]], np.arange(len(paths) + 1))
    return [
        _runs(path, pieces[low:high], outside[low:high])
        for path, low, high in zip(paths, bounds, bounds[1:], strict=False)
    ]


def lie_within(points: Complexes, border: Spans) -> Booleans:
    """Which points lie in the region that is on the left of these spans."""
    windings = winding_numbers(points, border, np.zeros(len(border), dtype=int))
    within: Booleans = windings.toarray()[:, 0] != 0
    return within


def _runs(path: Outline, pieces: Spans, kept: Booleans) -> list[Outline]:
    """The unbroken runs of the `kept` pieces of a path."""
    if kept.all():
        return [path]
    if path.closed:  # start in a gap, so that the seam breaks no run
        order = np.roll(np.arange(len(pieces)), -kept.argmin())
        pieces = pieces[order]
        kept = kept[order]
    changes = np.flatnonzero(np.diff(kept, prepend=False, append=False))
    runs = (pieces[first:last] for first, last in changes.reshape(-1, 2))
    return [Outline.from_spans(run, closed=False) for run in runs if run.lengths.max() > SAME_POINT]
