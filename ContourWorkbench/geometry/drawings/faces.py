"""The faces into which strands divide the plane, when they meet only at their ends.

A strand has two *sides*, which are numbered like its ends: the side that lies on the left of a walk
that enters by that end. A *face* is here one round of sides, so an area with a hole has two.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..core.arrays import Booleans, Floats, Integers
from ..core.grouping import components, ranks
from ..core.plane import cross
from .strands import Strands


@dataclass(frozen=True, eq=False)
class Network:
    """Strands between numbered nodes. For each end: its node, and the bearing at which it leaves.

    `swept` is the area that each strand sweeps, as seen from one point for all.
    """

    nodes: Integers
    bearings: Floats
    swept: Floats

    @staticmethod
    def of(strands: Strands, nodes: Integers, sight: float) -> "Network":
        """Strands are sighted at the length `sight` from their node, which parts tangent ones."""
        outward = strands.end_strokes.spans
        bends = np.clip(outward.curvatures * sight / 2, -0.1, 0.1)
        bearings = (np.angle(-outward.end_tangents) - bends) % (2 * np.pi)
        # All ends at a node count as one point, so that gaps add no area.
        points = np.zeros(nodes.max() + 1, dtype=complex)
        points[nodes] = strands.end_points - strands.end_points[0]
        chords = cross(points[nodes[0::2]], points[nodes[1::2]]) / 2
        return Network(nodes, bearings, strands.areas + chords)

    def part(self, strands: Integers) -> "Network":
        ends = (2 * strands[:, None] + [0, 1]).ravel()
        return Network(self.nodes[ends], self.bearings[ends], self.swept[strands])

    def ends_at(self, nodes: Integers) -> Integers:
        """All the ends at these nodes."""
        order, sorted_nodes = self._by_node
        firsts = np.searchsorted(sorted_nodes, nodes)
        node, rank = ranks(np.searchsorted(sorted_nodes, nodes, side="right") - firsts)
        return order[firsts[node] + rank]

    @cached_property
    def _by_node(self) -> tuple[Integers, Integers]:
        """The ends by their nodes and then counter-clockwise, and their nodes in that order."""
        order = np.lexsort((self.bearings, self.nodes))
        return order, self.nodes[order]

    @cached_property
    def onward(self) -> Integers:
        """For each side, the next one round its face: the sharpest left turn at the far node."""
        order, sorted_nodes = self._by_node
        is_first = np.diff(sorted_nodes, prepend=-1) != 0
        clockwise = np.empty(len(order), dtype=int)
        clockwise[order] = np.roll(order, 1)
        clockwise[order[is_first]] = order[np.roll(is_first, -1)]
        return clockwise[np.arange(len(order)) ^ 1]

    @cached_property
    def faces(self) -> Integers:
        """The face of each side."""
        return components(len(self.nodes), np.arange(len(self.nodes)), self.onward)

    @cached_property
    def areas(self) -> Floats:
        """The area of each face. It is negative for the one round the outside of a cluster."""
        by_side = np.column_stack([self.swept, -self.swept]).ravel()
        return np.bincount(self.faces, by_side).astype(float)

    @cached_property
    def clusters(self) -> Integers:
        """A label from 0 for each side, shared by all that hang together."""
        labels = components(self.nodes.max() + 1, self.nodes[0::2], self.nodes[1::2])
        return np.unique(labels[self.nodes], return_inverse=True)[1]

    @cached_property
    def outside(self) -> Booleans:
        """Whether each side faces the outside of its cluster."""
        by_area = np.argsort(self.areas[self.faces], kind="stable")
        least = by_area[np.unique(self.clusters[by_area], return_index=True)[1]]
        return self.faces == self.faces[least][self.clusters]

    @property
    def divides(self) -> Booleans:
        """Whether each strand has different faces on its two sides, as a spur has not."""
        return self.faces[0::2] != self.faces[1::2]

    def loops(self, wanted: Booleans) -> list[list[int]]:
        """The rounds of the faces of the `wanted` sides, cut into loops where they touch."""
        onward = self.onward.tolist()
        nodes = self.nodes.tolist()
        sides = np.flatnonzero(wanted)
        loops = []
        for first in sides[np.unique(self.faces[sides], return_index=True)[1]].tolist():
            trail: list[int] = []
            steps_to: dict[int, int] = {}
            side = first
            while side != first or not steps_to:
                steps_to[nodes[side]] = len(trail)
                trail.append(side)
                side = onward[side]
                if nodes[side] in steps_to:
                    loop = trail[steps_to[nodes[side]] :]
                    del trail[-len(loop) :]
                    for passed in loop[1:]:
                        del steps_to[nodes[passed]]
                    loops.append(loop)
        return loops
