"""Which of many boxes in space overlap, for boxes that come in the order of a curve or a grid."""

from collections.abc import Callable, Iterator

import numpy as np

from .arrays import Booleans, Floats, Integers
from .progress import checkpoint

Pairs = tuple[Integers, Integers]
Filter = Callable[[int, Integers, Integers], Booleans]
"""From a level and pairs of its nodes, to which of those pairs are worth descending into."""

_PAIRS_AT_ONCE = 8192


class BoxTree:
    """Node n of level k holds the boxes from n·2^k up to (n + 1)·2^k."""

    def __init__(self, lows: Floats, highs: Floats) -> None:
        level = np.hstack([lows, -highs])
        self._levels = [level]
        while len(level) > 1:
            level = np.minimum.reduceat(level, np.arange(0, len(level), 2))
            self._levels.append(level)

    def overlaps(self, margin: float, wanted: Filter) -> Iterator[Pairs]:
        """Batches of the pairs i ≤ j of boxes that are at most `margin` apart along every axis."""
        root: Integers = np.zeros(1, dtype=int)
        pending = [(len(self._levels) - 1, root, root)]
        while pending:
            checkpoint()
            level, i, j = pending.pop()
            boxes = self._levels[level]
            valid = (i <= j) & (j < len(boxes))
            i, j = i[valid], j[valid]
            near = (boxes[i] + np.roll(boxes[j], 3, axis=1) <= margin).all(axis=1)
            i, j = i[near], j[near]
            keep = wanted(level, i, j)
            i, j = i[keep], j[keep]
            if level == 0:
                if len(i):
                    yield i, j
                continue
            i, j = (2 * i[:, None] + [0, 0, 1, 1]).ravel(), (2 * j[:, None] + [0, 1, 0, 1]).ravel()
            for start in range(0, len(i), _PAIRS_AT_ONCE):
                batch = slice(start, start + _PAIRS_AT_ONCE)
                pending.append((level - 1, i[batch], j[batch]))
