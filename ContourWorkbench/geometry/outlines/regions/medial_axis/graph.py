"""From linked discs to the branches of the medial axis."""

from collections import deque
from itertools import pairwise

import numpy as np
from scipy.sparse import coo_matrix
from scipy.sparse.csgraph import minimum_spanning_tree

from ....core.arrays import Integers
from ....core.grouping import components
from .sampling import AxisSamples, overhangs

Neighbours = list[list[int]]


def branches_of(samples: AxisSamples, tolerance: float) -> list[list[int]]:
    """The discs along each branch. A region that is one disc has a branch of that disc alone.

    `tolerance` is that of the samples. Twigs that add less to the discs' union are left out.
    """
    neighbours: Neighbours = [[] for _ in samples.radii]
    for first, second in _without_false_loops(samples, tolerance).tolist():
        neighbours[first].append(second)
        neighbours[second].append(first)
    lone = _prune(samples, neighbours, tolerance)
    return [[disc] for disc in lone] + _walks(neighbours)


def _without_false_loops(samples: AxisSamples, tolerance: float) -> Integers:
    """The gaps round a fork make a tiny loop, so of negligible links only a tree is kept."""
    count, links = len(samples.radii), samples.links
    negligible = overhangs(samples.centres, samples.radii, *links.T) <= tolerance
    first, second = links[negligible].T
    # A weight of zero would mean no link.
    lengths = np.abs(samples.centres[first] - samples.centres[second]) + tolerance
    tree = minimum_spanning_tree(coo_matrix((lengths, (first, second)), shape=(count, count)))
    others = links[~negligible]
    groups = np.sort(components(count, first, second)[others])
    distinct = np.unique(groups, axis=0, return_index=True)[1]
    distinct = distinct[groups[distinct, 0] != groups[distinct, 1]]
    return np.vstack([np.column_stack(tree.nonzero()), others[distinct]])


def _prune(samples: AxisSamples, neighbours: Neighbours, tolerance: float) -> list[int]:
    """Peel leaves while the disc behind covers all that was peeled. Returns the discs left alone.

    Where that only shortens a branch, as in a corner, its tip is put back.
    """
    centres, radii = samples.centres.tolist(), samples.radii.tolist()
    uncovered = [0.0] * len(radii)
    tips: dict[int, int] = {}
    is_peeled = [False] * len(radii)
    leaves = deque(disc for disc, own in enumerate(neighbours) if len(own) == 1)
    while leaves:
        leaf = leaves.popleft()
        if len(neighbours[leaf]) != 1:
            continue
        (inner,) = neighbours[leaf]
        reach = uncovered[leaf] + abs(centres[leaf] - centres[inner]) + radii[leaf] - radii[inner]
        if reach > tolerance:
            continue
        neighbours[leaf].clear()
        neighbours[inner].remove(leaf)
        is_peeled[leaf] = True
        if reach >= uncovered[inner]:
            uncovered[inner], tips[inner] = reach, leaf
        if len(neighbours[inner]) == 1:
            leaves.append(inner)
    for disc in [disc for disc in tips if len(neighbours[disc]) == 1]:
        twig = [disc]
        while twig[-1] in tips:
            twig.append(tips[twig[-1]])
        if radii[twig[-1]] == 0:
            for inner, outer in pairwise(twig):
                neighbours[inner].append(outer)
                neighbours[outer].append(inner)
    return [disc for disc, own in enumerate(neighbours) if not own and not is_peeled[disc]]


def _walks(neighbours: Neighbours) -> list[list[int]]:
    """The ways from each fork or leaf to the next, and then the rings that have neither."""
    is_node = [len(own) != 2 for own in neighbours]
    walks = []
    for start in sorted(range(len(neighbours)), key=lambda disc: not is_node[disc]):
        while neighbours[start]:
            walk = [start]
            while len(walk) == 1 or not (is_node[walk[-1]] or walk[-1] == start):
                following = neighbours[walk[-1]].pop()
                neighbours[following].remove(walk[-1])
                walk.append(following)
            walks.append(walk)
    return walks
