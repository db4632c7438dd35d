"""Spans cut at all their intersections, into pieces that share nothing but their ends.

- A *node* stands for all the ends and intersections that lie within `Margins.node` of each other.
- A *piece* is the part of a span between two successive nodes. It runs from its *tail* to its
  *head*, and its *origin* is the span that it was cut from.
- *Twins* are pieces that coincide, in either direction. They come from spans that overlap.
- A *carrier* is a number that spans share if they are parts of one line or arc.

So a touch becomes a shared node, an overlap becomes twins, and nothing later has to judge whether
two points are the same. A caller cuts its spans with `Pieces.cut`, keeps the pieces that border its
result, links them with `walks`, and makes an `outline` of each walk.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from ...core.arrays import Booleans, Complexes, Integers
from ...core.grouping import successive_marks
from ...core.nearness import clusters
from ...core.tolerances import RESOLUTION
from ..crossings import span_intersections
from ..merging import divided, joined_runs
from ..outline import Outline
from ..spans import Spans
from .margins import Margins

_SHORTEST_SPAN = 4 * RESOLUTION
_NARROWEST_LOOP = 4 * RESOLUTION
_WIDEST_SWEEP = 1.5 * np.pi


class Twins(NamedTuple):
    """For each piece: the first piece that coincides with it, which may be itself.

    `senses` is 1 where the piece runs the same way as that leader, and -1 where it runs against it.
    """

    leaders: Integers
    senses: Integers


@dataclass(frozen=True)
class Pieces:
    """Directed pieces of spans, each from the node `tails` to another node `heads`.

    `spans` lie exactly on the spans that were cut, whose indices are `origins`, and so they end
    only near the points in `nodes`. Indexing selects pieces, and keeps all the nodes.
    """

    spans: Spans
    origins: Integers
    tails: Integers
    heads: Integers
    nodes: Complexes
    margins: Margins

    @staticmethod
    def cut(spans: Spans, margins: Margins) -> Pieces:
        """The pieces of all the spans, in their order and direction."""
        found = span_intersections(spans, tolerance=margins.tolerance)
        # There is a mark at both ends of each span, and on both spans of each intersection.
        count = len(spans)
        marked = np.concatenate([np.arange(count), np.arange(count), found.first, found.second])
        fractions = np.concatenate(
            [np.zeros(count), np.ones(count), found.first_fractions, found.second_fractions]
        )
        points = np.concatenate([spans.starts, spans.ends, found.points, found.points])

        # A node lies at its first mark, which is the end of a span if it has one.
        node_of = clusters(points, margins.node)
        nodes = points[np.unique(node_of, return_index=True)[1]]

        tail_marks, head_marks = successive_marks(marked, fractions)
        has_length = node_of[tail_marks] != node_of[head_marks]
        tail_marks = tail_marks[has_length]
        head_marks = head_marks[has_length]
        origins = marked[tail_marks]
        parts = spans[origins].between(fractions[tail_marks], fractions[head_marks])
        return Pieces(parts, origins, node_of[tail_marks], node_of[head_marks], nodes, margins)

    def __len__(self) -> int:
        return len(self.origins)

    def __getitem__(self, index: Integers | Booleans) -> Pieces:
        return replace(
            self,
            spans=self.spans[index],
            origins=self.origins[index],
            tails=self.tails[index],
            heads=self.heads[index],
        )

    @property
    def snapped(self) -> Spans:
        """The pieces with their ends on the nodes."""
        return Spans(self.nodes[self.tails], self.nodes[self.heads], self.spans.bulges)

    def reversed_where(self, backwards: Booleans) -> Pieces:
        both_ways = Spans.concatenate([self.spans, self.spans.reversed()])
        return replace(
            self,
            spans=both_ways[np.arange(len(self)) + len(self) * backwards],
            tails=np.where(backwards, self.heads, self.tails),
            heads=np.where(backwards, self.tails, self.heads),
        )

    def twins(self) -> Twins:
        """Pieces coincide if they have the same two nodes and the same midpoint."""
        lower_nodes = np.minimum(self.tails, self.heads)
        higher_nodes = np.maximum(self.tails, self.heads)
        # Each pair of labels is packed into one number. Numbering afresh keeps that in range.
        node_pairs = np.unique(lower_nodes * len(self.nodes) + higher_nodes, return_inverse=True)[1]
        middles = clusters(self.snapped.midpoints, self.margins.node)
        keys = node_pairs * len(self) + middles
        _, first_with_key, key_of = np.unique(keys, return_index=True, return_inverse=True)
        leaders = first_with_key[key_of]
        return Twins(leaders, np.where(self.tails == self.tails[leaders], 1, -1))

    def outline(self, walk: Integers, carriers: Integers) -> Outline | None:
        """The outline along these successive pieces, or None if it is a mere speck.

        Successive pieces become one span again if their origins have the same entry in `carriers`.
        """
        closed = bool(self.tails[walk[0]] == self.heads[walk[-1]])
        carrier = carriers[self.origins[walk]]
        starts_span = carrier != np.roll(carrier, 1)
        if closed:
            # Start where the carrier changes, so that the seam splits no span.
            seam = starts_span.argmax()
            walk = np.roll(walk, -seam)
            starts_span = np.roll(starts_span, -seam)
        starts_span[0] = True

        vertices = self.nodes[np.append(self.tails[walk], self.heads[walk[-1]])]
        spans = joined_runs(vertices, self.spans.angles[walk], np.flatnonzero(starts_span))
        fewest_spans = 2 if closed else 1
        if (spans.lengths > _SHORTEST_SPAN).sum() < fewest_spans:
            return None
        return Outline.from_spans(spans, closed=closed, shortest=_SHORTEST_SPAN)


def without_wide_arcs(outline: Outline) -> Outline:
    """With nearly full circles halved, since moving an end of one would move its centre further."""
    counts = 1 + (np.abs(outline.spans.sweeps) > _WIDEST_SWEEP)
    return outline if counts.max() == 1 else divided(outline, counts)


def is_sliver(loop: Outline) -> bool:
    """Whether a closed outline is on average no wider than the resolution allows to tell."""
    # A thin loop runs up one side and down the other, so it reaches half as far as it is long.
    return abs(loop.area) < _NARROWEST_LOOP * loop.length / 2
