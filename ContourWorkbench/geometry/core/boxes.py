"""Which of many rectangles in the plane overlap.

They are sorted into a binary tree of boxes. Each box is turned to lie along its contents, so that
long slanting ones, such as the teeth of a comb, cost no more than level ones.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from scipy.spatial import cKDTree

from .arrays import Booleans, Complexes, Integers, quotient
from .plane import as_rows
from .progress import checkpoint

_PAIRS_AT_ONCE = 50_000
_FEW_PAIRS = 6_000
"""Up to here, trying every pair is faster than building a tree."""


def overlapping_boxes(first: Boxes, second: Boxes | None) -> Iterator[tuple[Integers, Integers]]:
    """Batches of the index pairs of boxes that meet; without `second`, of two of `first`."""
    if len(first.centres) == 0 or (second is not None and len(second.centres) == 0):
        return
    if len(first.centres) * len((second or first).centres) <= _FEW_PAIRS:
        yield _all_overlapping(first, second)
        return
    tree = _Tree(first)
    other = tree if second is None else _Tree(second)
    root: Integers = np.zeros(1, dtype=int)
    pending = [(len(tree.levels) - 1, len(other.levels) - 1, root, root)]
    while pending:
        checkpoint()
        level, other_level, i, j = pending.pop()
        meet = tree.levels[level].take(i).meet(other.levels[other_level].take(j))
        i, j = i[meet], j[meet]
        if level == other_level == 0:
            if second is None:
                i, j = i[i != j], j[i != j]
            yield tree.order[i], other.order[j]
            continue
        deepest = max(level, other_level)
        if level == deepest:
            level, (i, j) = level - 1, tree.children(level, i, j)
        if other_level == deepest:
            other_level, (j, i) = other_level - 1, other.children(other_level, j, i)
        if second is None:
            i, j = i[i <= j], j[i <= j]
        for start in range(0, len(i), _PAIRS_AT_ONCE):
            batch = slice(start, start + _PAIRS_AT_ONCE)
            pending.append((level, other_level, i[batch], j[batch]))


def _all_overlapping(first: Boxes, second: Boxes | None) -> tuple[Integers, Integers]:
    meet = Boxes(*(column[:, None] for column in first)).meet(second or first)
    i, j = np.nonzero(np.triu(meet, 1) if second is None else meet)
    return i, j


class Boxes(NamedTuple):
    """Rectangles; a half size is half the length along the unit axis, plus i half the width."""

    centres: Complexes
    axes: Complexes
    half_sizes: Complexes

    def take(self, indices: Integers) -> Boxes:
        return Boxes(*(column[indices] for column in self))

    def meet(self, other: Boxes) -> Booleans:
        """Two rectangles meet unless a side of one of them separates them."""
        return self._reach(other) & other._reach(self)

    def paired(self) -> Boxes:
        """A box around each two successive boxes, and around an odd last one."""
        count = len(self.centres)
        evens = np.arange(0, count, 2)
        one, two = self.take(evens), self.take(np.minimum(evens + 1, count - 1))
        guides = np.array(
            [two.centres - one.centres, *(box.axes * box.half_sizes.real for box in (one, two))]
        )
        longest = guides[np.abs(guides).argmax(axis=0), np.arange(len(evens))]
        axes = quotient(longest, np.abs(longest), 1)
        middles = np.array([0 * axes, guides[0] * np.conj(axes)])
        shadows = np.array([one._shadows(axes), two._shadows(axes)])
        low, high = as_rows(middles - shadows).min(axis=0), as_rows(middles + shadows).max(axis=0)
        middle, half_size = (rows[:, 0] + 1j * rows[:, 1] for rows in (high + low, high - low))
        return Boxes(one.centres + middle / 2 * axes, axes, half_size / 2)

    def _shadows(self, axes: Complexes) -> Complexes:
        """The half sizes of the boxes along other axes that hold these boxes."""
        turned = self.axes * np.conj(axes)
        return self.half_sizes * np.abs(turned.real) + (
            1j * np.conj(self.half_sizes) * np.abs(turned.imag)
        )

    def _reach(self, other: Boxes) -> Booleans:
        apart = (other.centres - self.centres) * np.conj(self.axes)
        reach = self.half_sizes + other._shadows(self.axes)
        return (np.abs(apart.real) <= reach.real) & (np.abs(apart.imag) <= reach.imag)


class _Tree:
    """Level 0 has the given boxes, in `order`; box n of a level holds 2n and 2n + 1 below."""

    def __init__(self, boxes: Boxes) -> None:
        self.order = cKDTree(as_rows(boxes.centres), leafsize=2).indices
        self.levels = [boxes.take(self.order)]
        while len(self.levels[-1].centres) > 1:
            self.levels.append(self.levels[-1].paired())

    def children(
        self, level: int, nodes: Integers, partners: Integers
    ) -> tuple[Integers, Integers]:
        """The nodes one level down, each with the partner of its parent."""
        below = (2 * nodes[:, None] + np.arange(2)).ravel()
        exists = below < len(self.levels[level - 1].centres)
        return below[exists], partners.repeat(2)[exists]
