"""Which ends belong together: those that coincide, or share a closed wire or a gap."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.spatial import cKDTree

from ..core.arrays import Booleans, Complexes, Floats, Integers, quotient
from ..core.grouping import ranks
from ..core.nearness import clusters
from ..core.plane import as_rows, cross, dot
from ..core.tolerances import SAME_POINT
from ..outlines.span_index import near_pairs
from ..outlines.spans import Spans
from .partners import partner_table, partners_by_key
from .strands import Strands

SIDE_BY_SIDE = np.cos(np.radians(10))
"""Strokes run side by side if the cosine of the angle between them is larger than this."""

_CANDIDATES = 6  # for each free end
_WAY_ROUND = 4  # in gaps: points of one strand that are nearer along it are mere neighbours


class EndPairs(NamedTuple):
    """Pairs of ends, and the gap that it takes to join each."""

    ones: Integers
    others: Integers
    widths: Floats


class Landings(NamedTuple):
    """Ends that lie near a stroke: its index, and the fraction of it that is nearest."""

    ends: Integers
    strokes: Integers
    fractions: Floats


def end_nodes(strands: Strands) -> Integers:
    """A label for each of the `open_ends`, which those share that coincide."""
    return clusters(strands.end_points[strands.open_ends], SAME_POINT)


def joined_at_nodes(strands: Strands, nodes: Integers) -> Strands:
    """Joined wherever just two of the `open_ends` share a node."""
    return strands.linked(partners_by_key(len(strands), strands.open_ends, nodes))


def lone_ends(strands: Strands) -> Integers:
    """The open ends that coincide with no other."""
    nodes = end_nodes(strands)
    return strands.open_ends[np.bincount(nodes)[nodes] == 1]


def closed_wires(edges: Strands, wires: Sequence[Integers]) -> Strands:
    """The loops of the wires, each of which lists its strands among the `edges`, in its order."""
    members = edges[np.concatenate(wires)]
    ends = members.open_ends
    wire_of = ranks(np.array([len(wire) for wire in wires]))[0][ends // 2]
    nodes = np.unique(wire_of * len(ends) + end_nodes(members), return_inverse=True)[1]

    # Where a wire touches itself, each edge goes on with the next. Its very first end comes last.
    order = np.where(np.diff(wire_of, prepend=-1) != 0, len(ends), np.arange(len(ends)))
    by_node = np.lexsort((order, nodes))
    degrees = np.bincount(nodes)
    rank = ranks(degrees)[1]
    is_odd = (rank == degrees[nodes[by_node]] - 1) & (rank % 2 == 0)
    even = ends[by_node[~is_odd]]
    partners = partner_table(len(members), even[0::2], even[1::2])

    # A vertex with a wide tolerance joins ends that do not coincide.
    odd = by_node[is_odd]
    points = as_rows(members.end_points[ends[odd]])
    extent = 1 + 2 * float(np.ptp(points)) if len(odd) else 0
    first, second, widths = _neighbours(
        np.column_stack([points, 2 * extent * wire_of[odd]]), extent
    )
    pairs = _narrowest_first(ends[odd[first]], ends[odd[second]], widths)
    partners[pairs.ones] = pairs.others
    partners[pairs.others] = pairs.ones
    return members.linked(partners)


def gaps_between(strands: Strands, ends: Integers, gap: float, *, hairpins: bool) -> EndPairs:
    """The `ends` to join, the nearest first. Ends that overshoot may be further apart.

    Without `hairpins`, two that arrive side by side are not joined: they may end a doubled edge.
    """
    first, second, distances = _neighbours(as_rows(strands.end_points[ends]), 2 * gap)
    ones = ends[first]
    others = ends[second]
    one = strands.end_strokes.spans[ones]
    other = strands.end_strokes.spans[others]
    to_crossing = lengths_to_crossing(one, other)
    overshoots = (to_crossing < 0).any(axis=0)
    widths = np.minimum(distances, np.where(overshoots, np.abs(to_crossing).max(axis=0), np.inf))

    is_own = ones // 2 == others // 2
    allowed = (widths <= gap) & ~(is_own & (strands.lengths[ones // 2] < _WAY_ROUND * distances))
    if not hairpins:
        allowed &= dot(one.end_tangents, other.end_tangents) < SIDE_BY_SIDE
    return _narrowest_first(ones[allowed], others[allowed], widths[allowed])


def lengths_to_crossing(one: Spans, other: Spans) -> Floats:
    """Two rows: how far beyond the end of each span the two end tangents cross, or infinity."""
    apart = other.ends - one.ends
    sine = cross(one.end_tangents, other.end_tangents)
    lengths = [cross(apart, other.end_tangents), cross(apart, one.end_tangents)]
    return quotient(lengths, sine, np.inf)


def landings(strands: Strands, ends: Integers, gap: float) -> Landings:
    """The nearest stroke within `gap` of each end, other than those that lead up to it."""
    points = strands.end_points[ends]
    end_stations = np.where(ends % 2, strands.lengths[ends // 2], 0)
    none: Integers = np.zeros(0, dtype=int)
    found = [(none, none, np.zeros(0), np.zeros(0))]
    for near, strokes in near_pairs(as_spans(points), strands.spans, gap):
        spans = strands.spans[strokes]
        fractions = spans.fractions_of(points[near]).clip(0, 1)
        distances = np.abs(spans.points_at(fractions) - points[near])
        way = np.abs(strands.stations[strokes] + fractions * spans.lengths - end_stations[near])
        owners = strands.owners[strokes]
        is_own = (owners == ends[near] // 2) & ((way <= _WAY_ROUND * gap) | strands.closed[owners])
        kept = (distances <= gap) & ~is_own
        found.append((near[kept], strokes[kept], fractions[kept], distances[kept]))
    near, strokes, fractions, distances = map(np.concatenate, zip(*found, strict=True))
    order = np.argsort(distances, kind="stable")
    nearest = order[np.unique(near[order], return_index=True)[1]]
    return Landings(ends[near[nearest]], strokes[nearest], fractions[nearest])


def distances_to_other_ends(strands: Strands, chosen: Integers) -> Floats:
    """From each of the chosen strands' ends to the nearest open end of another: the lesser."""
    ends = strands.open_ends
    tree = cKDTree(as_rows(strands.end_points[ends]), balanced_tree=False)
    own = as_rows(strands.end_points.reshape(-1, 2)[chosen])
    distances, nearest = tree.query(own, 3)
    owners = np.append(ends // 2, -1)[nearest]  # the tree's answer for "none" is one past the last
    return np.where(owners == chosen[:, None, None], np.inf, distances).min(axis=(1, 2))


def as_spans(points: Complexes) -> Spans:
    """Points as spans of no length, for `near_pairs`."""
    return Spans(points, points, np.zeros(len(points)))


def within_reach(points: Complexes, targets: Complexes, reach: float) -> Booleans:
    """Whether any of the `targets` is within reach of each point."""
    if not (len(points) and len(targets)):
        return np.zeros(len(points), dtype=bool)
    tree = cKDTree(as_rows(np.unique(targets)), balanced_tree=False)
    return tree.query(as_rows(points), distance_upper_bound=reach)[0] <= reach


def _neighbours(points: Floats, reach: float) -> EndPairs:
    """Each point with the few nearest others within reach."""
    if len(points) < 2:
        return EndPairs(np.zeros(0, dtype=int), np.zeros(0, dtype=int), np.zeros(0))
    tree = cKDTree(points, balanced_tree=False)
    distances, others = tree.query(points, _CANDIDATES + 1, distance_upper_bound=reach)
    near = np.isfinite(distances) & (others != np.arange(len(points))[:, None])
    return EndPairs(np.nonzero(near)[0], others[near], distances[near])


def _narrowest_first(ones: Integers, others: Integers, widths: Floats) -> EndPairs:
    """Those of the candidates whose ends no narrower one has taken."""
    order = np.argsort(widths, kind="stable")
    taken: set[int] = set()
    chosen = []
    for index, *pair in np.column_stack([order, ones[order], others[order]]).tolist():
        if taken.isdisjoint(pair):
            taken.update(pair)
            chosen.append(index)
    return EndPairs(ones[chosen], others[chosen], widths[chosen])
