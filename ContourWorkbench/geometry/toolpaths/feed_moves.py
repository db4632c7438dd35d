"""A planned cut as the moves that a controller is given, each with its height and its feed."""

from typing import NamedTuple

import numpy as np

from ..core.arrays import Booleans, Complexes, Floats, Integers, quotient
from ..core.progress import checkpoint
from .passes import Cut
from .safe_arcs import machinable

_SAME_HEIGHT = 1e-9
_SHORTEST_MOVE = 2e-4  # a shorter one is left out, and the next move covers its way


class Motion(NamedTuple):
    """The heights and feeds of an operation, and whether an arc may descend as one move.

    A cut's depths are measured down from `top`. The cutter comes down rapidly to `safe`, and
    travels between cuts at `clearance`.
    """

    top: float
    safe: float
    clearance: float
    feed: float
    plunge_feed: float
    helical: bool


class FeedMove(NamedTuple):
    """A move to `end` and `height`. An arc's `centre_offset` leads from its start to its centre."""

    end: complex
    height: float
    feed: float
    bulge: float = 0
    centre_offset: complex = 0j


class FedCut(NamedTuple):
    """The moves of one cut. They begin above `start`, at the safe height, with a plunge."""

    start: complex
    moves: list[FeedMove]


def fed_cut(cut: Cut, motion: Motion) -> FedCut:
    """The cut as plunges, lines, and arcs that every controller accepts."""
    drops = np.abs(cut.depths[1] - cut.depths[0])
    parts = machinable(cut.spans, as_lines=(drops > _SAME_HEIGHT) & (not motion.helical))
    # These two are the heights of the whole span that each part comes from.
    start_heights, end_heights = motion.top - cut.depths[:, parts.origins]
    heights = start_heights + (end_heights - start_heights) * parts.fractions
    plunges = _plunges_before(parts.origins, start_heights, heights)
    curved = parts.spans.bulges != 0
    arcs = parts.spans[curved]
    centre_offsets: Complexes = np.zeros(len(parts.spans), dtype=complex)
    centre_offsets[curved] = arcs.centres - arcs.starts
    along = map(
        FeedMove,
        parts.spans.ends.tolist(),
        heights.tolist(),
        _feeds(cut.spans.lengths, drops, motion)[parts.origins].tolist(),
        parts.spans.bulges.tolist(),
        centre_offsets.tolist(),
    )

    start = complex(parts.spans.starts[0])
    last = FeedMove(start, motion.safe, feed=0)
    moves = []
    for move, plunge, floor in zip(along, plunges.tolist(), start_heights.tolist(), strict=True):
        if plunge:
            checkpoint()
            last = FeedMove(last.end, floor, motion.plunge_feed)
            moves.append(last)
        if abs(move.end - last.end) + abs(move.height - last.height) > _SHORTEST_MOVE:
            last = move
            moves.append(last)
    return FedCut(start, moves)


def _plunges_before(origins: Integers, start_heights: Floats, heights: Floats) -> Booleans:
    """Which parts begin a span that starts lower than the part before has ended."""
    begins_span = np.diff(origins, prepend=-1) > 0
    heights_before = np.append(np.inf, heights[:-1])  # so that the first part always plunges
    return begins_span & (start_heights < heights_before - _SAME_HEIGHT)


def _feeds(lengths: Floats, drops: Floats, motion: Motion) -> Floats:
    """On a slope, the cutter must not sink faster than it may plunge."""
    # It sinks at the feed times the drop over the length in space.
    lengths_in_space = np.hypot(lengths, drops)
    fastest = quotient(motion.plunge_feed * lengths_in_space, drops, np.inf)
    return np.minimum(motion.feed, fastest)
