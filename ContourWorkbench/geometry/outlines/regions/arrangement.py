"""Spans cut at all their contacts into a plane network, and the loops that run through it.

Offsets and unions both cut candidate spans, keep the pieces that border the result, and link those
up. Points closer than the tolerance become one node, so that tangencies and overlaps turn into
shared nodes and twin pieces, and linking needs no further geometric decision.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeVar

import numpy as np

from ...core.arrays import Booleans, Complexes, Integers
from ...core.errors import ContourError
from ...core.grouping import successive_marks
from ...core.nearness import clusters
from ...core.progress import checkpoint
from ...core.tolerances import RESOLUTION
from ..crossings import contacts
from ..merging import divided
from ..nearest import nearest_spans
from ..outline import Outline
from ..spans import Spans

Result = TypeVar("Result")

_TOLERANCES = (RESOLUTION, 0.23 * RESOLUTION, 2.9 * RESOLUTION, 0.04 * RESOLUTION)
_SHORTEST_SPAN = 4 * RESOLUTION
_WIDEST_SWEEP = 1.5 * np.pi


class UnresolvedError(ContourError):
    """Pieces that belong to the result did not link up at the tolerance that was tried."""


def at_some_tolerance(work: Callable[[float], Result]) -> Result:
    """The result of the work at the first tolerance that resolves it.

    A gap of almost exactly the tolerance may be closed in one place and left open in the next.
    At another tolerance the same gap is clearly the one or the other.
    """
    for tolerance in _TOLERANCES[:-1]:
        try:
            return work(tolerance)
        except UnresolvedError:
            continue
    return work(_TOLERANCES[-1])


def without_wide_arcs(outline: Outline) -> Outline:
    """With nearly full circles halved, since moving an end of one would move its centre further."""
    counts = 1 + (np.abs(outline.spans.sweeps) > _WIDEST_SWEEP)
    return outline if counts.max() == 1 else divided(outline, counts)


@dataclass(frozen=True)
class Pieces:
    """Directed pieces of spans, each from the node `tails` to another node `heads`.

    `spans` lie exactly on the spans that were cut, whose indices are `origins`.
    """

    spans: Spans
    origins: Integers
    tails: Integers
    heads: Integers
    nodes: Complexes
    tolerance: float

    @staticmethod
    def cut(spans: Spans, tolerance: float) -> Pieces:
        found, every = contacts(spans, tolerance=tolerance), np.arange(len(spans))
        index = np.concatenate([every, every, found.first, found.second])
        fractions = np.concatenate(
            [0 * every, 0 * every + 1, found.first_fractions, found.second_fractions]
        )
        points = np.concatenate([spans.starts, spans.ends, found.points, found.points])
        node_of = clusters(points, 2 * tolerance)
        nodes = points[np.unique(node_of, return_index=True)[1]]
        first, last = successive_marks(index, fractions)
        apart = node_of[first] != node_of[last]
        first, last = first[apart], last[apart]
        parts = spans[index[first]].between(fractions[first], fractions[last])
        return Pieces(parts, index[first], node_of[first], node_of[last], nodes, tolerance)

    def __len__(self) -> int:
        return len(self.origins)

    def __getitem__(self, index: Integers | Booleans) -> Pieces:
        columns = self.origins[index], self.tails[index], self.heads[index]
        return Pieces(self.spans[index], *columns, self.nodes, self.tolerance)

    @property
    def snapped(self) -> Spans:
        """The pieces with their ends on the nodes."""
        return Spans(self.nodes[self.tails], self.nodes[self.heads], self.spans.bulges)

    def reversed_where(self, backwards: Booleans) -> Pieces:
        spans = Spans.concatenate([self.spans, self.spans.reversed()])
        tails, heads = np.where(backwards, [self.heads, self.tails], [self.tails, self.heads])
        chosen = spans[np.arange(len(self)) + len(self) * backwards]
        return Pieces(chosen, self.origins, tails, heads, self.nodes, self.tolerance)

    def twins(self) -> tuple[Integers, Integers]:
        """For each piece: the first that coincides with it, and 1 or -1 as that runs with it."""
        ends = np.minimum(self.tails, self.heads) * len(self.nodes) + np.maximum(
            self.tails, self.heads
        )
        middles = clusters(self.snapped.midpoints, 2 * self.tolerance)
        keys = np.unique(ends, return_inverse=True)[1] * len(self) + middles
        _, firsts, group = np.unique(keys, return_index=True, return_inverse=True)
        return firsts[group], np.where(self.tails == self.tails[firsts[group]], 1, -1)

    def loops(self) -> list[Integers]:
        """The pieces of each simple loop, in order; areas on the left that only touch stay apart.

        Pieces that lead nowhere are left out. Those are stubs beyond a grazing crossing and second
        ways between two nodes, all very near a loop. Anything else raises `UnresolvedError`.
        """
        loops = [np.array(loop) for loop in self._walk()]
        used = np.zeros(len(self), dtype=bool)
        for loop in loops:
            used[loop] = True
        strays = self.spans[~used & (self.spans.lengths > 100 * self.tolerance)].midpoints
        if len(strays) and used.any():
            strays = strays[nearest_spans(self.spans[used], strays)[1] > 100 * self.tolerance]
        if len(strays):
            raise UnresolvedError(
                "outlines graze each other too closely here to tell whether they meet; "
                "change the distance or the drawing by 0.001 mm",
                complex(strays[0]),
            )
        return loops

    def paths(self) -> list[Integers]:
        """All the pieces, linked into open paths as long as possible and then closed ones."""
        leaving, heads = self._leaving(), self.heads.tolist()
        count = len(self.nodes)
        surplus = np.bincount(self.tails, minlength=count) - np.bincount(heads, minlength=count)
        paths = []
        for node in [*np.repeat(np.arange(count), surplus.clip(min=0)), *self.tails.tolist()]:
            path = []
            while leaving[node]:
                path.append(leaving[node].pop(0))
                node = heads[path[-1]]
            if path:
                paths.append(np.array(path))
        return paths

    def outline(self, path: Integers, carriers: Integers) -> Outline | None:
        """The outline along a path, or None if it is a mere speck.

        Successive pieces become one span again if their origins have the same entry in `carriers`.
        """
        closed = self.tails[path[0]] == self.heads[path[-1]]
        carrier = carriers[self.origins[path]]
        fresh = carrier != np.roll(carrier, 1)
        if closed:
            shift = fresh.argmax()
            path, fresh = np.roll(path, -shift), np.roll(fresh, -shift)
        fresh[0] = True
        firsts = np.flatnonzero(fresh)
        vertices = self.nodes[np.append(self.tails[path[firsts]], self.heads[path[-1]])]
        bulges = np.tan(np.add.reduceat(self.spans.angles[path], firsts) / 2)
        spans = Spans(vertices[:-1], vertices[1:], bulges)
        if (spans.lengths > _SHORTEST_SPAN).sum() <= closed:
            return None
        return Outline.from_spans(spans, closed=closed, shortest=_SHORTEST_SPAN)

    def _leaving(self) -> dict[int, list[int]]:
        leaving = defaultdict(list)
        for piece, tail in enumerate(self.tails.tolist()):
            leaving[tail].append(piece)
        return leaving

    def _walk(self) -> list[list[int]]:
        """Follow pieces, keeping left; cut off each loop as it closes; back out of dead ends."""
        leaving, tails, heads = self._leaving(), self.tails.tolist(), self.heads.tolist()
        departures, returns = self._headings()
        loops = []
        for node in tails:
            trail: list[int] = []
            position, back = {node: 0}, 0.0
            while leaving[node] or trail:
                choices = leaving[node]
                if not choices:
                    del position[node]
                    node = tails[trail.pop()]
                    back = returns[trail[-1]] if trail else 0.0
                    continue
                clockwise = [(back - departures[choice]) % (2 * np.pi) for choice in choices]
                trail.append(choices.pop(clockwise.index(min(clockwise))))
                node, back = heads[trail[-1]], returns[trail[-1]]
                if node not in position:
                    position[node] = len(trail)
                    continue
                checkpoint()
                loops.append(trail[position[node] :])
                del trail[position[node] :]
                for piece in loops[-1][1:]:
                    del position[tails[piece]]
        return loops

    def _headings(self) -> tuple[list[float], list[float]]:
        """The direction in which each piece is seen from its tail, and from its head.

        All pieces at a node are sighted equally far along, which tells tangent ones apart.
        """
        spans, reach = self.spans, np.full(len(self.nodes), np.inf)
        for ends in (self.tails, self.heads):
            np.minimum.at(reach, ends, spans.lengths / 100)
        departures = np.angle(spans.start_tangents) + spans.curvatures * reach[self.tails]
        returns = np.angle(-spans.end_tangents) - spans.curvatures * reach[self.heads]
        return departures.tolist(), returns.tolist()


def is_sliver(loop: Outline) -> bool:
    """Whether a closed outline is on average no wider than the resolution allows to tell."""
    return abs(loop.area) < 2 * RESOLUTION * loop.length
