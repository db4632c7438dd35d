"""Things that are joined end to end, whether they are edges, strokes or strands.

Thing i has the *ends* 2i and 2i + 1, at its start and its end. A table of *partners* gives for each
end the one that it is joined to, or `FREE`.
"""

from typing import NamedTuple

import numpy as np

from ..core.arrays import Booleans, Integers
from ..core.grouping import ranks

FREE = -1


class Walks(NamedTuple):
    """Things end to end: the end by which each is entered, and the walk that it belongs to."""

    entries: Integers
    owners: Integers
    closed: Booleans


def partner_table(count: int, ones: Integers, others: Integers) -> Integers:
    """The partners of the ends of `count` things, of which these pairs are joined."""
    partners = np.full(2 * count, FREE)
    partners[ones] = others
    partners[others] = ones
    return partners


def walks_of(partners: Integers) -> Walks:
    """Each walk runs the way of its earliest thing, and a closed one starts with that."""
    table = partners.tolist()
    done = bytearray(len(table) // 2)

    def entries_after(first: int) -> list[int]:
        found = []
        entry = table[first ^ 1]
        while entry not in (FREE, first):
            found.append(entry)
            done[entry // 2] = True
            entry = table[entry ^ 1]
        return found

    entries: list[int] = []
    counts = []
    closed = []
    for thing in range(len(done)):
        if done[thing]:
            continue
        walk = [2 * thing, *entries_after(2 * thing)]
        closed.append(table[walk[-1] ^ 1] == walk[0])
        if not closed[-1]:
            walk[:0] = [entry ^ 1 for entry in reversed(entries_after(2 * thing + 1))]
        entries += walk
        counts.append(len(walk))
    owners = ranks(np.array(counts, dtype=int))[0]
    return Walks(np.array(entries, dtype=int), owners, np.array(closed, dtype=bool))


def partners_by_key(count: int, ends: Integers, keys: Integers) -> Integers:
    """The partners of `count` things, where two of the `ends` that alone share a key are joined."""
    paired = np.flatnonzero(np.bincount(keys)[keys] == 2)
    in_pairs = ends[paired[np.argsort(keys[paired], kind="stable")]]
    return partner_table(count, in_pairs[0::2], in_pairs[1::2])
