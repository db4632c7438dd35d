"""Planned cuts as the moves that a controller is given, each with its height and its feed."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..core.arrays import Booleans, Complexes, Floats, Integers, quotient
from ..outlines.spans import Spans
from .passes import Cut
from .safe_arcs import LARGEST_RADIUS, machinable

_SAME_HEIGHT = 1e-9
_LEAST_STEP = 1e-5  # a lesser step in height between two spans is left to the second
_SHORTEST_MOVE = 2e-4  # a shorter one is left out, and the next move covers its way


class Motion(NamedTuple):
    """The heights and feeds of an operation, and which arcs may be written as one move.

    A cut's depths are measured down from `top`. The cutter comes down rapidly to `safe`, and
    travels between cuts at `clearance`. An arc may descend if `helical` is set.
    """

    top: float
    safe: float
    clearance: float
    feed: float
    plunge_feed: float
    helical: bool
    largest_radius: float = LARGEST_RADIUS


class FeedMoves(NamedTuple):
    """Moves to `ends` and `heights`. An arc's `centre_offsets` lead from its start to its centre.

    `firsts` has the index of each cut's first move, which is a plunge from the safe height.
    """

    ends: Complexes
    heights: Floats
    feeds: Floats
    bulges: Floats
    centre_offsets: Complexes
    firsts: Integers


def feed_moves(cuts: Sequence[Cut], motion: Motion) -> FeedMoves:
    """One or more cuts as upright moves, lines, and arcs that every controller accepts."""
    spans = Spans.concatenate(cut.spans for cut in cuts)
    span_heights = motion.top - np.concatenate([cut.depths for cut in cuts], axis=1)
    drops = np.abs(span_heights[1] - span_heights[0])
    as_lines = (drops > _SAME_HEIGHT) & (not motion.helical)
    parts = machinable(spans, as_lines=as_lines, largest_radius=motion.largest_radius)
    # These two are the heights of the whole span that each part comes from.
    start_heights, end_heights = span_heights[:, parts.origins]
    heights = start_heights + (end_heights - start_heights) * parts.fractions
    curved = parts.spans.bulges != 0
    arcs = parts.spans[curved]
    centre_offsets = np.zeros(len(parts.spans), dtype=complex)
    centre_offsets[curved] = arcs.centres - arcs.starts

    first_spans = np.cumsum([0, *(len(cut.spans) for cut in cuts[:-1])])
    begins_cut = np.zeros(len(heights), dtype=bool)
    begins_cut[np.searchsorted(parts.origins, first_spans)] = True
    begins_span = np.diff(parts.origins, prepend=-1) > 0
    steps = np.abs(start_heights - np.roll(heights, 1))
    upright = begins_cut | (begins_span & (steps > _LEAST_STEP))
    rises = np.abs(heights - np.where(begins_span, start_heights, np.roll(heights, 1)))
    long_enough = _long_enough(np.abs(parts.spans.chords) + rises, begins_cut)

    # Each part has two rows: the upright move before it, if there is one, and its own move.
    kept = _in_turn(upright, long_enough)
    ends = _in_turn(parts.spans.starts, parts.spans.ends)[kept]
    in_place = np.flatnonzero(_in_turn(upright & ~begins_cut, False)[kept])
    ends[in_place] = ends[in_place - 1]  # which differs from its own start after a move left out
    feeds = _feeds(spans.lengths, drops, motion)[parts.origins]
    return FeedMoves(
        ends=ends,
        heights=_in_turn(start_heights, heights)[kept],
        feeds=_in_turn(motion.plunge_feed, feeds)[kept],
        bulges=_in_turn(0, parts.spans.bulges)[kept],
        centre_offsets=_in_turn(0, centre_offsets)[kept],
        firsts=np.flatnonzero(_in_turn(begins_cut, False)[kept]),
    )


def _in_turn(first: ArrayLike, second: ArrayLike) -> NDArray[Any]:
    return np.column_stack(np.broadcast_arrays(first, second)).ravel()


def _long_enough(sizes: Floats, begins_cut: Booleans) -> Booleans:
    """Which moves are written. Short ones in a row add up, until one covers the way of them all."""
    written = sizes > _SHORTEST_MOVE
    skipped = 0.0
    for index in np.flatnonzero(~written).tolist():
        if begins_cut[index] or written[index - 1]:
            skipped = 0
        skipped += sizes[index]
        written[index] = skipped > _SHORTEST_MOVE
    return written


def _feeds(lengths: Floats, drops: Floats, motion: Motion) -> Floats:
    """On a slope, the cutter must not sink faster than it may plunge."""
    # It sinks at the feed times the drop over the length in space.
    lengths_in_space = np.hypot(lengths, drops)
    fastest = quotient(motion.plunge_feed * lengths_in_space, drops, np.inf)
    return np.minimum(motion.feed, fastest)
