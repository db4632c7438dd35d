"""Chains edges in space: drops the useless ones, closes small gaps, and follows the chains.

It keeps every edge whole. A flat drawing gets the fuller `repair` instead.
"""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterator
from dataclasses import dataclass

import numpy as np
from scipy.spatial import cKDTree

from ..core.arrays import Booleans, Floats, Integers
from ..core.errors import Remark, require_at_most
from ..core.grouping import components
from ..core.tolerances import SAME_POINT
from .partners import FREE, walks_of
from .report import at_branches, gaps_closed, gaps_open, left_out

_NEAR_MISS = 20  # in gaps
_MOST_NEAR_PAIRS = 5_000_000


@dataclass(frozen=True)
class LooseEdges:
    """Edges in the drawing's order, each in the direction in which it was drawn.

    `probes` has five points along each edge, from end to end. `signatures` are the same, except
    that a closed edge may have any five that do not depend on where it starts. `vertex_at` gives
    equal values for two ends that the drawing itself has joined. The `lengths` of splines may be
    underestimates.
    """

    probes: Floats
    signatures: Floats
    lengths: Floats
    straight: Booleans
    vertex_at: Callable[[int], Hashable]


@dataclass(frozen=True)
class ChainedEdges:
    """A chain: its edges, whether each runs as drawn, and the n + 1 points at which they meet."""

    edges: Integers
    as_drawn: Booleans
    joints: Floats
    closed: bool


@dataclass(frozen=True)
class Chaining:
    """The chains, what was mended, and the furthest that mending moved the end of an edge."""

    chains: list[ChainedEdges]
    remarks: list[Remark]
    shift: float


def chain_edges(edges: LooseEdges, gap: float) -> Chaining:
    """Chain the edges. Free ends up to `gap` apart are joined.

    A chain runs the way its earliest edge was drawn, and a closed one starts with that edge.
    """
    chainer = _Chainer(edges, gap)
    chainer.drop(edges.lengths < SAME_POINT, "edge of no length", "edges of no length")
    chainer.drop(chainer.doubled(), "doubled edge", "doubled edges")
    chainer.join_coincident_ends()
    chainer.close_gaps()
    return Chaining(list(chainer.chains()), chainer.remarks, chainer.shift)


class _Chainer:
    def __init__(self, edges: LooseEdges, gap: float) -> None:
        self.edges, self.gap = edges, max(gap, SAME_POINT)
        self.points = edges.probes[:, [0, -1]].reshape(-1, 3)
        self.kept = np.ones(len(edges.lengths), dtype=bool)
        self.partners = np.full(len(self.points), FREE)
        self.lone_ends: Integers = np.zeros(0, dtype=int)
        self.remarks: list[Remark] = []
        self.shift = 0.0

    def drop(self, unwanted: Booleans, one: str, many: str) -> None:
        self.kept &= ~unwanted
        if count := int(unwanted.sum()):
            self.remarks.append(
                Remark(left_out(count, one, many), self.points[2 * unwanted.argmax()])
            )

    def doubled(self) -> Booleans:
        kept, doubled = np.flatnonzero(self.kept), np.zeros_like(self.kept)
        signatures = self.edges.signatures[kept]
        first, second = _near_pairs(signatures.mean(axis=1), self.gap)
        apart = np.minimum(
            *(
                np.linalg.norm(signatures[first] - signatures[second, ::step], axis=2).max(axis=1)
                for step in (1, -1)
            )
        )
        # The short edges of a dense curve are all within a gap of their neighbours.
        allowed = np.minimum(self.gap, self.edges.lengths[kept[first]] / 10)
        doubled[kept[second[apart <= allowed]]] = True
        return doubled

    def join_coincident_ends(self) -> None:
        ends = np.flatnonzero(np.repeat(self.kept, 2))
        first, second = _near_pairs(self.points[ends], SAME_POINT)
        nodes = components(len(ends), first, second)
        degrees = np.bincount(nodes)[nodes]
        self.lone_ends = ends[degrees == 1]
        plain = np.flatnonzero(degrees == 2)
        one, other = ends[plain[np.argsort(nodes[plain], kind="stable")]].reshape(-1, 2).T
        self.partners[one], self.partners[other] = other, one
        if (degrees > 2).any():
            self.join_branches(dict(zip(ends.tolist(), nodes.tolist(), strict=True)))

    def join_branches(self, node_of: dict[int, int]) -> None:
        """Where more than two ends meet, keep loops whole, and then what the drawing has joined."""
        ends_at = defaultdict(list)
        for end, node in node_of.items():
            ends_at[node].append(end)
        spurs, unclear = _spurs(node_of, ends_at), []
        for ends in (ends for ends in ends_at.values() if len(ends) > 2):
            looped = [end for end in ends if end // 2 not in spurs]
            groups: dict[Hashable, list[int]] = defaultdict(list)
            for end in ends:
                in_loop = len(looped) == 2 and end in looped
                groups[None if in_loop else self.edges.vertex_at(end)].append(end)
            for pair in (group for group in groups.values() if len(group) == 2):
                self.partners[pair] = pair[::-1]
            if (self.partners[ends] == FREE).any():
                unclear.append(ends[0])
        if unclear:
            self.remarks.append(Remark(at_branches(len(unclear)), self.points[unclear[0]]))

    def close_gaps(self) -> None:
        ends = self.lone_ends
        if len(ends) < 2:
            return
        nearest = np.arange(2, min(len(ends), 5) + 1)
        widths, others = cKDTree(self.points[ends]).query(self.points[ends], nearest)
        mended, missed = [], []
        for flat in np.argsort(widths, axis=None)[: (widths <= _NEAR_MISS * self.gap).sum()]:
            one, other = int(ends[flat // len(nearest)]), int(ends[others.flat[flat]])
            width = float(widths.flat[flat])
            too_short = one // 2 == other // 2 and self.edges.lengths[one // 2] < 4 * width
            if too_short or (self.partners[[one, other]] != FREE).any():
                continue
            if width <= self.gap:
                self.mend(one, other)
                mended.append((width, one))
            elif one < other:
                missed.append((width, one))
        if mended:
            width, end = max(mended)
            self.remarks.append(Remark(gaps_closed(width, len(mended)), self.points[end]))
        if missed:
            width, end = missed[0]
            self.remarks.append(Remark(gaps_open(width, len(missed)), self.points[end]))

    def mend(self, one: int, other: int) -> None:
        """Lines give way to curves, and two lines keep their directions if they can."""
        pair = np.array([one, other])
        points, straight = self.points[pair], self.edges.straight[pair // 2]
        joint = points[~straight if straight.sum() == 1 else slice(None)].mean(axis=0)
        if straight.all():
            arms = points - self.points[pair ^ 1]
            system = np.transpose([arms[0], -arms[1]])
            along = np.linalg.lstsq(system, points[1] - points[0], rcond=None)[0]
            crossing = (points + along[:, None] * arms).mean(axis=0)
            if np.linalg.norm(crossing - joint) <= 2 * np.linalg.norm(points[1] - points[0]):
                joint = crossing
        self.shift = max(self.shift, float(np.linalg.norm(points - joint, axis=1).max()))
        self.points[pair], self.partners[pair] = joint, pair[::-1]

    def chains(self) -> Iterator[ChainedEdges]:
        walks = walks_of(self.partners)
        starts = np.flatnonzero(np.diff(walks.owners)) + 1
        for entries, closed in zip(
            np.split(walks.entries, starts), walks.closed.tolist(), strict=True
        ):
            if self.kept[entries[0] // 2]:
                joints = self.points[np.append(entries, entries[0] if closed else entries[-1] ^ 1)]
                yield ChainedEdges(entries // 2, entries % 2 == 0, joints, closed)


def _near_pairs(points: Floats, reach: float) -> tuple[Integers, Integers]:
    """The indices of every two points within reach of each other, the lower one first."""
    tree = cKDTree(points, balanced_tree=False)
    require_at_most(tree.count_neighbors(tree, reach), _MOST_NEAR_PAIRS, "overlaps between edges")
    pairs = tree.query_pairs(reach, output_type="ndarray")
    return pairs[:, 0], pairs[:, 1]


def _spurs(node_of: dict[int, int], ends_at: dict[int, list[int]]) -> set[int]:
    """The edges that lead only to free ends."""
    remaining = {node: set(ends) for node, ends in ends_at.items()}
    tips, spurs = [node for node, ends in ends_at.items() if len(ends) == 1], set()
    while tips:
        ends = remaining[tips.pop()]
        if len(ends) == 1:
            far_end = ends.pop() ^ 1
            spurs.add(far_end // 2)
            remaining[node_of[far_end]].remove(far_end)
            tips.append(node_of[far_end])
    return spurs
