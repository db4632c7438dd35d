"""When the cuts that go through a sheet close a ring round a point, so that its piece is loose.

The cuts are taken as short lines, and two are linked where their kerfs overlap. A tree of the
earliest links spans them, and each further link closes a ring with the tree. A point is loose from
the first link whose ring winds round it.
"""

from collections.abc import Iterable

import numpy as np
from scipy.sparse import coo_matrix
from scipy.sparse.csgraph import breadth_first_order, minimum_spanning_tree

from ..core.arrays import Booleans, Complexes, Floats, Integers
from ..core.grouping import components
from ..core.plane import cross
from ..core.progress import checkpoint
from ..outlines.equal_parts import chords_needed, equal_parts
from ..outlines.span_index import near_pairs
from ..outlines.spans import Spans
from .approach import nearest_approach
from .bites import Passage
from .work import Stock

NEVER = np.iinfo(np.int64).max

_LEAST_DEFLECTION = 0.01
_ENTRIES_AT_ONCE = 1_000_000


class Rings:
    """Of kerfs, each given as a radius and the moves that go through."""

    def __init__(self, kerfs: Iterable[tuple[float, Passage]], stock: Stock) -> None:
        self._webs: list[_Web] = []
        pieces = [_chords(radius, passage) for radius, passage in kerfs if passage.count]
        if not pieces:
            return
        chords = Spans.concatenate(spans for spans, _, _ in pieces)
        radii = np.concatenate([one for _, one, _ in pieces])
        times = np.concatenate([one for _, _, one in pieces])
        self._forest = _Forest(chords, radii, times)
        for web in self._forest.webs():
            # Where the kerf takes away all the stock around a piece, the piece is what is clamped.
            margin = radii.max() * (1 + 1j)
            corners = np.array([stock.low, stock.high])
            if stock.endless or not _in_box(corners, web.low - margin, web.high + margin).all():
                self._webs.append(web)

    def may_enclose(self, points: Complexes, before: Integers) -> Booleans:
        """A quick test, true at least for the points that are loose when those moves begin."""
        possible = np.zeros(len(points), dtype=bool)
        for web, index in self._candidates(points):
            possible[index[web.times.min() < before[index]]] = True
        return possible

    def closing_moves(self, points: Complexes) -> Integers:
        """For each point the index of the move that frees it, or `NEVER`."""
        moves = np.full(len(points), NEVER)
        for web, index in self._candidates(points):
            batches = 1 + len(index) * len(web.paths) // _ENTRIES_AT_ONCE
            for batch in np.array_split(index, batches):
                checkpoint()
                moves[batch] = np.minimum(moves[batch], web.closing_moves(points[batch]))
        return moves

    def _candidates(self, points: Complexes) -> Iterable[tuple["_Web", Integers]]:
        order = np.argsort(points.real)
        sorted_x = points.real[order]
        for web in self._webs:
            first, last = np.searchsorted(sorted_x, [web.low.real, web.high.real])
            index = order[first:last]
            index = index[_in_box(points[index], web.low, web.high)]
            if len(index):
                yield web, index


class _Web:
    """Kerfs that hang together. `paths` has four points for each link.

    The first links lead to each chord from its parent. The others close rings, from the chords
    `firsts` to the chords `seconds`, at the moves `times`.
    """

    def __init__(
        self, paths: Complexes, parents: Integers, ends: Integers, times: Integers
    ) -> None:
        self.paths = paths
        self.parents = parents
        self.firsts, self.seconds = ends
        self.times = times
        self.low = complex(paths.real.min(), paths.imag.min())
        self.high = complex(paths.real.max(), paths.imag.max())

    def closing_moves(self, points: Complexes) -> Integers:
        arms = self.paths[:, :, None] - points
        angles = np.angle(arms[:, 1:] * np.conj(arms[:, :-1])).sum(axis=1)
        count = len(self.parents)
        from_root = _sums_from_root(angles[:count], self.parents)
        windings = from_root[self.firsts] + angles[count:] - from_root[self.seconds]
        return np.where(np.abs(windings) > np.pi, self.times[:, None], NEVER).min(axis=0)


class _Forest:
    def __init__(self, chords: Spans, radii: Floats, times: Integers) -> None:
        count = len(chords)
        ends, paths = _links(chords, radii)
        link_times = times[ends].max(axis=0)
        order = np.argsort(link_times, kind="stable")
        ends, paths, link_times = ends[:, order], paths[order], link_times[order]
        ranked = coo_matrix((np.arange(len(order)) + 1, tuple(ends)), shape=(count, count))
        in_tree = minimum_spanning_tree(ranked).data.astype(int) - 1
        self.labels = components(count, *ends)

        # One more node is the parent of every tree, so that a single search orients them all.
        roots = np.unique(self.labels, return_index=True)[1]
        rooted = np.hstack([ends[:, in_tree], [roots, np.full(len(roots), count)]])
        tree = coo_matrix((np.ones(rooted.shape[1]), tuple(rooted)), shape=(count + 1, count + 1))
        self.parents = breadth_first_order(tree.tocsr(), count, directed=False)[1][:count]
        self.parents[roots] = roots
        self.arrivals = chords.midpoints[:, None].repeat(4, axis=1)
        firsts, seconds = ends[:, in_tree]
        downward = self.parents[seconds] == firsts
        self.arrivals[seconds[downward]] = paths[in_tree[downward]]
        self.arrivals[firsts[~downward]] = paths[in_tree[~downward], ::-1]

        # Most rings lie within one kerf, and are too small to hold any material.
        origin = chords.starts[0]
        from_root = _sums_from_root(_swept_areas(self.arrivals - origin), self.parents)
        areas = from_root[ends[0]] + _swept_areas(paths - origin) - from_root[ends[1]]
        wide = np.abs(areas) > 3 * radii[ends].min(axis=0) ** 2
        self.ends = ends[:, wide]
        self.paths = paths[wide]
        self.times = link_times[wide]

    def webs(self) -> Iterable[_Web]:
        chords_of = _members(self.labels)
        own_index = np.zeros(len(self.labels), dtype=int)
        for label, closers in _members(self.labels[self.ends[0]]).items():
            chords = chords_of[label]
            own_index[chords] = np.arange(len(chords))
            yield _Web(
                np.vstack([self.arrivals[chords], self.paths[closers]]),
                own_index[self.parents[chords]],
                own_index[self.ends[:, closers]],
                self.times[closers],
            )


def _chords(radius: float, passage: Passage) -> tuple[Spans, Floats, Integers]:
    """Lines along the moves, each once and few shorter than half the radius; radii; their moves."""
    spans = passage.spans
    parts = equal_parts(chords_needed(spans, max(radius / 20, _LEAST_DEFLECTION)))
    starts = spans[parts.origins].points_at(parts.fractions_at(0))
    whole = parts.ranks + 1 == parts.counts
    ends = np.where(whole, spans.ends[parts.origins], np.roll(starts, -1))
    lengths = np.abs(ends - starts)
    bins = np.floor(np.cumsum(lengths) * 2 / radius)
    short = lengths < radius / 2
    joins = (starts[1:] == ends[:-1]) & short[1:] & short[:-1] & (bins[1:] == bins[:-1])
    first = np.flatnonzero(np.append(True, ~joins))
    last = np.flatnonzero(np.append(~joins, True))
    rows = np.stack([starts[first], ends[last]], axis=1)
    once = np.unique(rows.view(float), axis=0, return_index=True)[1]
    chords = Spans(rows[once, 0], rows[once, 1], np.zeros(len(once)))
    return chords, np.full(len(once), radius), passage.moves[parts.origins[last[once]]]


def _links(chords: Spans, radii: Floats) -> tuple[Integers, Complexes]:
    """The pairs of chords whose kerfs overlap, and a way within those from middle to middle."""
    pairs: list[Integers] = [np.zeros((2, 0), dtype=int)]
    paths: list[Complexes] = [np.zeros((0, 4), dtype=complex)]
    for i, j in near_pairs(chords, None, 2 * radii.max()):
        distances, fractions = nearest_approach(chords[i], chords[j])
        linked = distances < radii[i] + radii[j]
        one = chords[i[linked]]
        other = chords[j[linked]]
        leaves = one.points_at(fractions[linked])
        arrives = other.points_at(other.fractions_of(leaves).clip(0, 1))
        pairs.append(np.stack([i[linked], j[linked]]))
        paths.append(np.stack([one.midpoints, leaves, arrives, other.midpoints], axis=1))
    return np.hstack(pairs), np.vstack(paths)


def _swept_areas(paths: Complexes) -> Floats:
    return cross(paths[:, :-1], paths[:, 1:]).sum(axis=1) / 2


def _sums_from_root(values: Floats, parents: Integers) -> Floats:
    """Each node's value and its ancestors', by doubling. A root is its own parent, and has 0."""
    while (parents[parents] != parents).any():
        values = values + values[parents]
        parents = parents[parents]
    return values


def _members(labels: Integers) -> dict[int, Integers]:
    order = np.argsort(labels, kind="stable")
    distinct, firsts = np.unique(labels[order], return_index=True)
    return dict(zip(distinct.tolist(), np.split(order, firsts[1:]), strict=False))


def _in_box(points: Complexes, low: complex, high: complex) -> Booleans:
    within_x = (low.real <= points.real) & (points.real <= high.real)
    return within_x & (low.imag <= points.imag) & (points.imag <= high.imag)
