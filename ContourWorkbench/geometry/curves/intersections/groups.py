"""Merges what was found of one intersection into a group: the control unit of Lasser II.

A crossing on a subdivision boundary is found up to four times, and an overlap once for each
subcurve. Two belong together if their cells adjoin in the plane of the two parameters and the
curves stay within the tolerance from one to the other.
"""

from typing import NamedTuple

import numpy as np

from ...core.arrays import Booleans, Floats, Integers
from ...core.boxes import Boxes, overlapping_boxes
from ...core.grouping import components
from ...core.plane import as_complex
from ...core.vectors import norms
from .search_chains import SearchChains
from .settling import SubcurveIntersections

POINT_LENGTH = 10
"""A piece of curve no longer than so many tolerances counts as a point."""

_BETWEEN = np.array([0.25, 0.5, 0.75])

_LINKED = 1.2
"""In tolerances: the widest gap within a group. It covers all that `settle` takes as together."""

_RELATIVE_ROUNDING = 1e-15
"""The error of a parameter, in proportion to the largest. Cells that close adjoin."""

_LEAST_MARGIN = 1e-13
"""The same error where all parameters are small."""


class IntersectionGroups(NamedTuple):
    """The `members` in the order of their `labels`, which number the groups from 0.

    A group is `rooted` if it is a chain lying against itself from a sharp turn onwards.
    """

    members: SubcurveIntersections
    labels: Integers
    rooted: Booleans

    @property
    def firsts(self) -> Integers:
        """The first member of each group."""
        return np.searchsorted(self.labels, np.arange(len(self.rooted)))

    def least(self, values: Floats) -> Integers:
        """The member of each group whose value is the least."""
        return np.lexsort([values, self.labels])[self.firsts]


def grouped(
    found: SubcurveIntersections, chains: SearchChains, tolerance: float
) -> IntersectionGroups:
    """One group for each intersection of the chains."""
    # Within one chain the two subcurves come in either order. With both orders present every group
    # is complete in one of them, and its mirror image can be dropped.
    count = len(found.gaps)
    both = SubcurveIntersections.concatenate([found, found.swapped()])
    trivial = np.tile(is_trivial(found.marks[:, 1], chains, tolerance), 2)
    i, j = _links(both, chains, tolerance)
    real = ~trivial[i] & ~trivial[j]
    labels = components(2 * count, i[real], j[real])
    kept = np.flatnonzero(~trivial & (labels <= np.roll(labels, count)))
    kept = kept[labels[kept].argsort(kind="stable")]
    names, numbers = np.unique(labels[kept], return_inverse=True)
    return IntersectionGroups(
        both.take(kept), numbers, np.isin(names, labels[np.append(i[~real], j[~real])])
    )


def is_trivial(pairs: Floats, chains: SearchChains, tolerance: float) -> Booleans:
    """Which pairs of parameters are one point of one chain, with no loop between them."""
    s, t = pairs[:, :1], pairs[:, 1:]
    way = chains.moved(s, chains.steps(s, t) * np.array([0, 0.2, 0.5, 0.7, 0.9]))
    points = chains.points_at(way)
    near = norms(points - points[:, :1]).max(axis=1) <= POINT_LENGTH * tolerance
    return near & (chains.chain_of(s) == chains.chain_of(t))[:, 0]


def _links(
    found: SubcurveIntersections, chains: SearchChains, tolerance: float
) -> tuple[Integers, Integers]:
    cells, owners = _with_seams(found.cells, chains)
    low, high = as_complex(cells[..., 0]), as_complex(cells[..., 1])
    margin = _RELATIVE_ROUNDING * chains.starts[-1] + _LEAST_MARGIN
    boxes = Boxes((low + high) / 2, np.ones_like(low), (high - low) / 2 + margin * (1 + 1j))
    links: list[Integers] = [np.zeros((2, 0), dtype=int)]
    for pair in overlapping_boxes(boxes, None):
        i, j = owners[np.array(pair)]
        joined = _stay_together(found.marks[i], found.marks[j], chains, tolerance)
        links.append(np.array([i[joined], j[joined]]))
    i, j = np.concatenate(links, axis=1)
    return i, j


def _with_seams(cells: Floats, chains: SearchChains) -> tuple[Floats, Integers]:
    """The cells, and again at the start of a closed chain those at its end; and whose each is."""
    owners: Integers = np.arange(len(cells))
    for side in range(2):
        ends = cells[:, side, 1]
        wrapped = chains.moved(ends, 0)
        seam = wrapped < ends - 1
        copies = cells[seam]
        copies[:, side] = wrapped[seam, None]
        cells, owners = np.concatenate([cells, copies]), np.append(owners, owners[seam])
    return cells, owners


def _stay_together(
    first: Floats, second: Floats, chains: SearchChains, tolerance: float
) -> Booleans:
    """Whether the curves keep within the tolerance between the nearest marks of two members."""
    steps = chains.steps(first[:, :, None], second[:, None]).reshape(-1, 9, 2)
    rows, nearest = np.arange(len(steps)), np.abs(steps).sum(axis=2).argmin(axis=1)
    way = chains.moved(first[rows, nearest // 3, :, None], steps[rows, nearest, :, None] * _BETWEEN)
    gaps = chains.distances(chains.points_at(way[:, 0]), way[:, 1])
    return gaps.max(axis=1) <= _LINKED * tolerance
