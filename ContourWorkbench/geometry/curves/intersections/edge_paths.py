"""Joins loose edges of Bezier pieces into paths, and knows the edge that each piece came from."""

from collections.abc import Callable, Hashable, Sequence
from typing import NamedTuple

import numpy as np

from ...core.arrays import Booleans, Floats, Integers
from ...core.grouping import ranks
from ...core.tolerances import RESOLUTION, SAME_POINT, require_coordinates
from ...core.vectors import norms
from ...drawings.chaining import LooseEdges, chain_edges
from ...drawings.probes import PROBE_FRACTIONS, closable_gap
from .. import bezier
from .paths import BezierPath

_SHORTEST_PIECE = RESOLUTION / 10


class EdgePoint(NamedTuple):
    """A fraction of one of an edge's own pieces, in the edge's own direction."""

    edge: int
    piece: int
    fraction: float


class _Members(NamedTuple):
    """A path's pieces, numbered through all edges, and whether each runs in its own direction."""

    pieces: Integers
    forward: Booleans


class EdgePaths:
    """The `paths` of edges, each given as homogeneous poles (piece, order, 4).

    Ends within `gap` are joined, but not moved. A doubled edge is a path of its own. `vertex_at` is
    as in `LooseEdges`.
    """

    def __init__(
        self, edges: Sequence[Floats], widest_gap: float, vertex_at: Callable[[int], Hashable]
    ) -> None:
        self._poles = _of_one_degree(edges)
        polygons = bezier.projected(self._poles)
        require_coordinates(polygons.reshape(-1, 3))
        self.gap = closable_gap(polygons.reshape(-1, 3), widest_gap)
        self._counts = np.array([len(poles) for poles in edges])
        self._firsts = np.cumsum(self._counts) - self._counts
        self._edge_of = ranks(self._counts)[0]
        self._piece_lengths = norms(np.diff(polygons, axis=1)).sum(axis=1)
        self.paths: list[BezierPath] = []
        self._members: list[_Members] = []

        probes = self._probes()
        lengths = np.add.reduceat(self._piece_lengths, self._firsts)
        loose = LooseEdges(probes, probes, lengths, np.zeros(len(edges), dtype=bool), vertex_at)
        # Chaining leaves out the edges of no length, and the doubled ones.
        doubled = lengths >= SAME_POINT
        for chain in chain_edges(loose, self.gap).chains:
            self._add_path(chain.edges, chain.as_drawn, chain.closed)
            doubled[chain.edges] = False
        closed = norms(probes[:, -1] - probes[:, 0]) <= SAME_POINT
        for edge in np.flatnonzero(doubled).tolist():
            self._add_path(np.array([edge]), np.array([True]), bool(closed[edge]))

    def on_edge(self, path: int, piece: int, fraction: float) -> EdgePoint:
        """A point of a path, as a point of its edge."""
        members = self._members[path]
        number = members.pieces[piece]
        edge = int(self._edge_of[number])
        own_fraction = fraction if members.forward[piece] else 1 - fraction
        return EdgePoint(edge, int(number - self._firsts[edge]), own_fraction)

    def _probes(self) -> Floats:
        counts = self._counts[:, None]
        parameters = counts * PROBE_FRACTIONS
        pieces = np.minimum(parameters.astype(int), counts - 1)
        poles = self._poles[self._firsts[:, None] + pieces]
        return bezier.projected(bezier.evaluate(poles, parameters - pieces))

    def _add_path(self, edges: Integers, edge_forward: Booleans, closed: bool) -> None:
        counts = self._counts[edges]
        owner, rank = ranks(counts)
        forward = edge_forward[owner]
        pieces = self._firsts[edges][owner] + np.where(forward, rank, counts[owner] - 1 - rank)
        has_length = self._piece_lengths[pieces] > _SHORTEST_PIECE
        members = _Members(pieces[has_length], forward[has_length])
        own = self._poles[members.pieces]
        poles = np.where(members.forward[:, None, None], own, own[:, ::-1])
        self.paths.append(BezierPath(poles, closed))
        self._members.append(members)


def _of_one_degree(edges: Sequence[Floats]) -> Floats:
    """All pieces in one array, raised to the highest degree among them."""
    orders = np.repeat([edge.shape[1] for edge in edges], [len(edge) for edge in edges])
    poles = np.empty((len(orders), orders.max(), 4))
    for order in np.unique(orders):
        same = np.concatenate([edge for edge in edges if edge.shape[1] == order])
        poles[orders == order] = bezier.elevate(same, orders.max() - 1)
    return poles
