"""Takes the steps back and the tiny loops out of strands. That leaves gaps to be mended."""

from typing import NamedTuple

import numpy as np

from ..core.arrays import Complexes, Floats, Integers
from ..core.tolerances import SAME_POINT
from ..outlines.crossings import pairwise_intersections
from .partners import FREE
from .reaches import Reaches
from .strands import Strands

REVERSAL = np.radians(179.5)
"""After a sharper turn, a stroke starts back along the one before it."""

_BACKWARDS = -0.5  # the sum of the cosines between a step back and its two neighbours is less
_SQUARE = np.radians(89)
_SHARPEST_TOOTH = np.radians(165)
_SMALLEST_TOOTH = 0.1
"""In blemishes. A longer stroke that leads on from a neighbour, to a blunt tip, is real."""
_MOST_STROKES_IN_LOOP = 24
_LEAST_TURN_IN_LOOP = 0.99 * np.pi


class Cleared(NamedTuple):
    """What remains of the strands, and the place and length of each blemish."""

    strands: Strands
    places: Complexes
    lengths: Floats


def without_steps_back(strands: Strands, reaches: Reaches) -> Cleared:
    """A step back is shorter than both its neighbours, and is tiny or lies along both."""
    spans = strands.spans
    before = strands.preceding
    after = strands.following
    is_shortest = spans.lengths < np.minimum(spans.lengths[before], spans.lengths[after])
    inner = (before != FREE) & (after != FREE) & (before != after)
    turns = np.abs([strands.turns[before], strands.turns])
    goes_back = (np.cos(turns).sum(axis=0) < _BACKWARDS) | (turns > REVERSAL).any(axis=0)
    is_tooth = (turns.min(axis=0) < _SQUARE) & (turns.max(axis=0) < _SHARPEST_TOOTH)
    goes_back &= ~is_tooth | (spans.lengths <= _SMALLEST_TOOTH * reaches.blemish)
    is_tiny = spans.lengths <= reaches.blemish
    is_fold = (turns > REVERSAL).all(axis=0) & (spans.bulges == 0)
    is_fold &= spans.lengths * np.sin(turns).sum(axis=0) <= reaches.blemish
    steps = inner & is_shortest & ((is_tiny & goes_back) | is_fold)
    remaining = strands.with_only(~steps) if steps.any() else strands
    return Cleared(remaining, spans.starts[steps], spans.lengths[steps])


def without_tiny_loops(strands: Strands, reaches: Reaches) -> Cleared:
    """Where a strand comes back to itself after a short way, that way is cut out."""
    spans = strands.spans
    entering, leaving = _near_neighbours(strands, reaches.tiny_loop)
    if not len(entering):
        return Cleared(strands, np.zeros(0, dtype=complex), np.zeros(0))
    found = pairwise_intersections(spans[entering], spans[leaving], SAME_POINT)
    entering = entering[found.first]
    leaving = leaving[found.first]
    whole = strands.lengths[strands.owners[entering]]
    entries = strands.stations[entering] + found.first_fractions * spans.lengths[entering]
    exits = strands.stations[leaving] + found.second_fractions * spans.lengths[leaving]
    ways = (exits - entries) % whole
    is_loop = (ways > 4 * SAME_POINT) & (ways <= np.minimum(reaches.tiny_loop, whole / 4))

    firsts = np.zeros(len(spans))
    lasts = np.ones(len(spans))
    kept = np.ones(len(spans), dtype=bool)
    chosen = []
    for index in np.flatnonzero(is_loop)[np.argsort(-ways[is_loop], kind="stable")].tolist():
        strokes = [entering[index]]
        while strokes[-1] != leaving[index]:
            strokes.append(strands.following[strokes[-1]])
        # Of loops that share strokes, the largest goes.
        if (
            kept[strokes].all()
            and (lasts[strokes[:-1]] == 1).all()
            and not firsts[strokes[1:]].any()
        ):
            kept[strokes[1:-1]] = False
            lasts[strokes[0]] = found.first_fractions[index]
            firsts[strokes[-1]] = found.second_fractions[index]
            chosen.append(index)
    kept &= (lasts - firsts) * spans.lengths > SAME_POINT
    shortened = Strands(strands.strokes.between(firsts, lasts), strands.owners, strands.closed)
    return Cleared(shortened.with_only(kept), found.points[chosen], ways[chosen])


def _near_neighbours(strands: Strands, longest_way: float) -> tuple[Integers, Integers]:
    """Pairs of strokes with a short way between them, which turns far enough to make a loop."""
    spans = strands.spans
    bends = np.abs(spans.sweeps)
    corners = np.abs(strands.turns)
    has_next = strands.following != FREE
    entering = np.flatnonzero(has_next & (spans.lengths[strands.following] <= longest_way))
    latest = strands.following[entering]
    ways: Floats = np.zeros(len(entering))
    turned = bends[entering] + corners[entering] + bends[latest]
    pairs: list[Integers] = [np.zeros((2, 0), dtype=int)]
    for _ in range(_MOST_STROKES_IN_LOOP):
        ways = ways + spans.lengths[latest]
        turned = turned + corners[latest]
        latest = strands.following[latest]
        goes_on = (latest != FREE) & (latest != entering) & (ways <= longest_way)
        entering = entering[goes_on]
        latest = latest[goes_on]
        ways = ways[goes_on]
        turned = turned[goes_on] + bends[latest]
        if not len(entering):
            break
        pairs.append(np.array([entering, latest])[:, turned >= _LEAST_TURN_IN_LOOP])
    entering, leaving = np.hstack(pairs)
    return entering, leaving
