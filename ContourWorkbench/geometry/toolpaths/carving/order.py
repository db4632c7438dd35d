"""The order of a carving's shapes, and the end at which each is entered."""

from typing import NamedTuple

import numpy as np

from ...core.arrays import Complexes
from ...core.progress import checkpoint
from ...core.tolerances import RESOLUTION

_MOST_ROUNDS = 4


class Visit(NamedTuple):
    """A shape, and which of its two ends it is entered at."""

    shape: int
    end: int


def visits(ends: Complexes, returns: list[bool]) -> list[Visit]:
    """An order with short moves between shapes, given the two `ends` of each in a row.

    A shape is left at its other end, unless its cut `returns`. The way from the origin counts only
    in choosing the direction: starting in the middle of a line of text would mean going back.
    """
    order = np.array(_nearest_first(ends, returns))
    shapes, entered = order.T
    left = np.where(np.array(returns)[shapes], entered, 1 - entered)
    sides = np.c_[entered, left]
    for _ in range(_MOST_ROUNDS):
        is_settled = True
        for first in range(len(shapes)):
            checkpoint()
            last = _best_reversal(ends[shapes[:, None], sides], first)
            if last is not None:
                stretch = slice(first, last + 1)
                shapes[stretch] = shapes[stretch][::-1]
                sides[stretch] = sides[stretch][::-1, ::-1]
                is_settled = False
        if is_settled:
            break
    if abs(ends[shapes[-1], sides[-1, 1]]) < abs(ends[shapes[0], sides[0, 0]]):
        shapes = shapes[::-1]
        sides = sides[::-1, ::-1]
    return [Visit(int(shape), int(end)) for shape, end in zip(shapes, sides[:, 0], strict=True)]


def _nearest_first(ends: Complexes, returns: list[bool]) -> list[Visit]:
    """From the end that lies furthest out, so that nothing is left behind it."""
    waiting = ends.copy()
    here = ends.flat[np.abs(ends - ends.mean()).argmax()]
    order = []
    for count in range(len(ends)):
        checkpoint(count / len(ends))
        shape, end = divmod(int(np.abs(waiting - here).argmin()), 2)
        waiting[shape] = np.inf
        order.append(Visit(shape, end))
        here = ends[shape, end if returns[shape] else 1 - end]
    return order


def _best_reversal(points: Complexes, first: int) -> int | None:
    """The last shape of the stretch from `first` that gains most by being run backwards, if any.

    Each row of `points` is where a shape is entered and where it is left.
    """
    entries, exits = points[first:].T
    gains = np.append(np.abs(entries[1:] - exits[:-1]) - np.abs(entries[1:] - entries[0]), 0)
    if first:
        before = points[first - 1, 1]
        gains += abs(entries[0] - before) - np.abs(exits - before)
    return first + int(gains.argmax()) if gains.max() > RESOLUTION else None
