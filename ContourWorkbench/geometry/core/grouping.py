"""Items in groups, held as one array of items and one of group numbers."""

import numpy as np
from scipy.sparse import coo_matrix
from scipy.sparse.csgraph import connected_components

from .arrays import Floats, Integers


def ranks(counts: Integers) -> tuple[Integers, Integers]:
    """For groups of these sizes laid end to end: each item's group, and its rank within it."""
    group = np.repeat(np.arange(len(counts)), counts)
    return group, np.arange(len(group)) - (np.cumsum(counts) - counts)[group]


def components(count: int, first: Integers, second: Integers) -> Integers:
    """A label from 0 for each of `count` items, shared by those that the given pairs link."""
    if len(first) == 0:  # spares small drawings the fixed cost of a sparse matrix
        return np.arange(count)
    links = coo_matrix((np.ones(len(first), dtype=bool), (first, second)), shape=(count, count))
    return connected_components(links, directed=False)[1].astype(int)


def successive_marks(index: Integers, fractions: Floats) -> tuple[Integers, Integers]:
    """For marks at `fractions` of the spans `index`: each mark and the next one on its span."""
    order = np.lexsort((fractions, index))
    same_span = index[order[1:]] == index[order[:-1]]
    return order[:-1][same_span], order[1:][same_span]
