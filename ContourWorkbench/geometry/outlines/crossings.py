"""Where lines and arcs intersect: where they cross, touch or overlap.

`span_intersections` finds every shared point of loose spans. The other functions are about whole
outlines, and pass over the joints that successive spans share in any case.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from ..core.arrays import Booleans, Complexes, Floats, Integers
from ..core.errors import require_at_most
from ..core.nearness import clusters
from ..core.tolerances import RESOLUTION
from .circles import circle_intersections
from .outline import Outline, all_spans
from .span_index import near_pairs
from .spans import Spans

MOST_INTERSECTIONS = 1_000_000

_SAME_INTERSECTION = 4 * RESOLUTION
"""How far apart one intersection may be found by the several pairs of spans that share it."""
_CUSP_REACH = 4
"""The sides of a cusp of size s part by the resolution after about √(resolution · s). Up to this
multiple of that, a shared point is still the cusp itself."""
_MOST_COMPARED = 1000


class SpanIntersections(NamedTuple):
    """Points that two spans share: each span's index, and the fraction of its length there."""

    first: Integers
    second: Integers
    first_fractions: Floats
    second_fractions: Floats
    points: Complexes

    @staticmethod
    def concatenate(batches: Sequence[SpanIntersections]) -> SpanIntersections:
        if not batches:
            indices = np.zeros(0, dtype=int)
            fractions = np.zeros(0)
            return SpanIntersections(indices, indices, fractions, fractions, np.zeros(0, complex))
        return SpanIntersections(*(np.concatenate(column) for column in zip(*batches, strict=True)))


class OutlineIntersections(NamedTuple):
    """Points that two outlines share, and their indices: twice the same for one with itself."""

    points: Complexes
    first: Integers
    second: Integers


class _Candidates(NamedTuple):
    """Points that may lie on both spans of the pairs with these indices."""

    pairs: Integers
    points: Complexes


def span_intersections(
    spans: Spans, others: Spans | None = None, tolerance: float = RESOLUTION
) -> SpanIntersections:
    """Where `spans` intersect `others`, or without those one another, to within `tolerance`.

    These are the crossings, one point for each touch, and every end of a span that lies on
    another. So an overlap shows as its two ends, and spans that join intersect at their joint.
    A point may be listed more than once.
    """
    partners = spans if others is None else others
    batches = []
    count = 0
    # Each of two spans may be a tolerance away from the point that they share.
    for first, second in near_pairs(spans, others, 2 * tolerance):
        found = pairwise_intersections(spans[first], partners[second], tolerance)
        batches.append(found._replace(first=first[found.first], second=second[found.second]))
        count += len(found.points)
        require_at_most(count, MOST_INTERSECTIONS, "crossings and joints")
    return SpanIntersections.concatenate(batches)


def self_intersections(outline: Outline) -> Complexes:
    """The points where an outline crosses, touches or retraces itself, in order along it."""
    return intersection_points([outline])


def intersection_points(outlines: Sequence[Outline]) -> Complexes:
    """The points where outlines cross, touch or retrace themselves or one another, each once."""
    if not outlines:
        return np.zeros(0, dtype=complex)
    points = outline_intersections(outlines).points
    first_of_each = np.unique(clusters(points, _SAME_INTERSECTION), return_index=True)[1]
    return points[np.sort(first_of_each)]


def new_crossing(
    results: Sequence[Outline], sources: Callable[[], Sequence[Outline]]
) -> complex | None:
    """If the results cross in more places than their sources, the place least like any of theirs.

    The sources are made on demand.
    """
    found = intersection_points(results)
    if len(found) == 0 or len(found) <= len(known := intersection_points(sources())):
        return None
    gaps = [min(abs(known - point), default=0) for point in found[:_MOST_COMPARED]]
    return complex(found[gaps.index(max(gaps))])


def outline_intersections(outlines: Sequence[Outline]) -> OutlineIntersections:
    """The `intersection_points` in order, some more than once, with the two outlines at each."""
    spans, owners = all_spans(outlines)
    found = span_intersections(spans)
    first_owners = owners[found.first]
    second_owners = owners[found.second]

    # Stations run on from each outline to the next.
    lengths = spans.lengths
    start_stations = np.cumsum(lengths) - lengths
    first_stations = start_stations[found.first] + found.first_fractions * lengths[found.first]
    second_stations = start_stations[found.second] + found.second_fractions * lengths[found.second]

    # A point is a mere joint if there is next to no outline between its two visits, either way.
    laps = np.where([outline.closed for outline in outlines], np.bincount(owners, lengths), np.inf)
    one_way = np.abs(first_stations - second_stations)
    between_visits = np.minimum(one_way, laps[first_owners] - one_way)
    shorter = np.minimum(lengths[found.first], lengths[found.second])
    joint_length = _CUSP_REACH * np.sqrt(RESOLUTION * shorter) + _SAME_INTERSECTION
    genuine = np.flatnonzero((first_owners != second_owners) | (between_visits > joint_length))

    in_order = genuine[np.argsort(np.minimum(first_stations, second_stations)[genuine])]
    return OutlineIntersections(
        found.points[in_order], first_owners[in_order], second_owners[in_order]
    )


def pairwise_intersections(first: Spans, second: Spans, tolerance: float) -> SpanIntersections:
    """The intersections of each span of `first` with the span of `second` at the same index."""
    count = len(first)
    both = Spans.concatenate([first, second])
    to_shorter = count * (first.lengths > second.lengths)
    shorter = both[np.arange(count) + to_shorter]
    longer = both[np.arange(count) + count - to_shorter]

    def is_unshared(ends: Complexes) -> Booleans:
        return (ends != first.starts) & (ends != first.ends)

    candidates = [
        _inner_candidates(shorter, longer, tolerance),
        _end_candidates(first.starts, second, tolerance),
        _end_candidates(first.ends, second, tolerance),
        _end_candidates(second.starts, first, tolerance, is_unshared(second.starts)),
        _end_candidates(second.ends, first, tolerance, is_unshared(second.ends)),
    ]
    pairs = np.concatenate([batch.pairs for batch in candidates])
    points = np.concatenate([batch.points for batch in candidates])

    # The candidates lie on both full circles. Those count that lie on both spans, a row for each.
    spans = both[np.array([pairs, pairs + count])]
    fractions = spans.fractions_of(points).clip(0, 1)
    on_both = (np.abs(spans.points_at(fractions) - points) <= tolerance).all(axis=0)
    pairs = pairs[on_both]
    return SpanIntersections(
        pairs, pairs, fractions[0, on_both], fractions[1, on_both], points[on_both]
    )


def _inner_candidates(spans: Spans, others: Spans, tolerance: float) -> _Candidates:
    """Where the circles of the `others` cross or touch the spans between their ends."""
    fractions = circle_intersections(spans, others, tolerance).fractions
    inner = (fractions > 0) & (fractions < 1)
    pairs = np.nonzero(inner)[1]
    return _Candidates(pairs, spans[pairs].points_at(fractions[inner]))


def _end_candidates(
    ends: Complexes, others: Spans, tolerance: float, wanted: Booleans | bool = True
) -> _Candidates:
    """The `wanted` ends that lie on the circles of the `others`."""
    pairs = np.flatnonzero(wanted & (np.abs(others.signed_distances(ends)) <= tolerance))
    return _Candidates(pairs, ends[pairs])
