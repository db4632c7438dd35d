"""Finds the outlines among strands that branch, once their doubled parts are gone.

The border of each cluster is a loop. A side that was drawn more often than the border lies between
two loops. Any other strand across the inside stays open, as a fold or a score line is.
"""

from collections.abc import Callable, Hashable
from typing import NamedTuple

import numpy as np

from ..core.arrays import Booleans, Complexes, Integers
from ..core.grouping import components, ranks
from ..core.nearness import clusters
from ..core.plane import dot
from ..core.tolerances import SAME_POINT
from ..outlines.span_index import near_pairs
from ..outlines.spans import Spans
from .faces import Network
from .joining import (
    SIDE_BY_SIDE,
    as_spans,
    end_nodes,
    gaps_between,
    joined_at_nodes,
    landings,
    lone_ends,
    within_reach,
)
from .partners import FREE, Walks, partner_table, partners_by_key, walks_of
from .reaches import Reaches
from .strands import Strands
from .strokes import Stretches, Strokes

VertexAt = Callable[[int], Hashable]
"""Equal values for two ends of edges that the drawing itself has joined."""

_LONGEST_TAIL = 0.1  # of a strand: a longer piece beyond a branch is no overshoot
_OFF_MIDDLE = 0.4597  # doubles are often split in the middle
_STRAIGHT_ON = np.cos(np.radians(1))


class Untangled(NamedTuple):
    """The loops and the open strands, and the points at which open ones end in a branch."""

    strands: Strands
    branches: Complexes


class _Noded(NamedTuple):
    """Open strands, and the node at each of their ends."""

    strands: Strands
    nodes: Integers


def untangled(strokes: Strokes, doubles: Spans, reaches: Reaches, vertex_at: VertexAt) -> Untangled:
    """`doubles` are the parts that were taken out from among the `strokes`."""
    apart = Strands.apart(strokes)
    joined = joined_at_nodes(apart, end_nodes(apart))
    rings = joined[joined.closed]
    if joined.closed.all():
        return Untangled(rings, np.zeros(0, dtype=complex))
    strands, nodes = _across_gaps(joined[~joined.closed], doubles, reaches.gap)
    network = Network.of(strands, nodes, sight=5 * reaches.gap)

    loops = [[2 * strand] for strand in np.flatnonzero(nodes[0::2] == nodes[1::2]).tolist()]
    unused = _unused(loops, len(strands))
    loops += _outer_loops(network, unused, _times_drawn(strands, doubles, reaches.double))
    unused = _unused(loops, len(strands))
    # A hole may be tied to the border by lines, but the middle cell of a grid is no hole.
    inner = _outer_loops(network, unused, np.ones(len(strands), dtype=int))
    loops += [loop for loop in inner if not _is_cell(network, loop)]
    unused = _unused(loops, len(strands))

    entries = np.array([entry for loop in loops for entry in loop], dtype=int)
    owners = ranks(np.array([len(loop) for loop in loops], dtype=int))[0]
    closed = strands.along(Walks(entries, owners, np.ones(len(loops), dtype=bool)))
    rest = strands[unused]
    rest_nodes = network.part(unused).nodes
    partners = _partners_at_branches(rest, rest_nodes, reaches.gap, vertex_at)
    ends_in_branch = (partners == FREE) & (np.bincount(nodes)[rest_nodes] > 2)
    firsts = np.unique(rest_nodes[ends_in_branch], return_index=True)[1]
    return Untangled(
        Strands.concatenate([rings, closed, rest.linked(partners)]),
        rest.end_points[ends_in_branch][firsts],
    )


def _across_gaps(strands: Strands, doubles: Spans, gap: float) -> _Noded:
    """The strands from branch to branch, once free ends are joined to what lies within the gap."""
    pairs = gaps_between(strands, lone_ends(strands), gap, hairpins=True)
    paired_ones = strands.end_points[pairs.ones]
    paired_others = strands.end_points[pairs.others]
    # These are joined first, or the end of a short piece would land on the one that leads up to it.
    strands = strands.linked(partner_table(len(strands), pairs.ones, pairs.others))
    free = lone_ends(strands)
    # The tip of a stub is within the gap of its own root.
    is_stub = (strands.lengths[free // 2] <= 2 * gap) & ~np.isin(free ^ 1, free)
    landed = landings(strands, free[~is_stub], gap)
    spans = strands.spans[landed.strokes]
    to_vertex = np.minimum(landed.fractions, 1 - landed.fractions) * spans.lengths
    fractions = np.where(to_vertex <= gap, landed.fractions.round(), landed.fractions)

    # An end on the middle of a stroke, like the bar of an A, seldom means to enclose anything. It
    # does if a doubled side went on from there, or if the stroke overshoots a corner.
    points = strands.end_points[landed.ends]
    at_double = within_reach(points, np.append(doubles.starts, doubles.ends), 2 * gap)
    hosts = strands.owners[landed.strokes]
    along = (strands.stations[landed.strokes] + fractions * spans.lengths) / strands.lengths[hosts]
    near_free_end = np.isin(2 * hosts + along.round().astype(int), free)
    overshot = near_free_end & (np.minimum(along, 1 - along) < _LONGEST_TAIL)
    meant = (to_vertex <= gap) | at_double | overshot

    cuts = Stretches(landed.strokes[meant], fractions[meant], fractions[meant])
    pieces = Strands.apart(Strands.apart(strands.strokes).without(cuts).strokes)
    ones = np.append(paired_ones, points[meant])
    others = np.append(paired_others, spans.points_at(fractions)[meant])
    labels = clusters(np.concatenate([pieces.end_points, ones, others]), 2 * SAME_POINT)
    own = labels[: 2 * len(pieces)]
    nodes = components(labels.max() + 1, *labels[len(own) :].reshape(2, -1))[own]

    walks = walks_of(partners_by_key(len(pieces), np.arange(len(nodes)), nodes))
    lasts = np.cumsum(np.bincount(walks.owners)) - 1
    firsts = np.append(0, lasts[:-1] + 1)
    outer_ends = np.column_stack([walks.entries[firsts], walks.entries[lasts] ^ 1]).ravel()
    as_open = walks._replace(closed=np.zeros_like(walks.closed))
    return _Noded(pieces.along(as_open), nodes[outer_ends])


def _times_drawn(strands: Strands, doubles: Spans, reach: float) -> Integers:
    """How many strokes the drawing had along each strand, judged near its middle."""
    passed = strands.stations <= _OFF_MIDDLE * strands.lengths[strands.owners]
    probed = strands.spans[strands.heads + strands.total(passed).astype(int) - 1]
    points = probed.points_at(_OFF_MIDDLE)
    times = np.ones(len(strands), dtype=int)
    for near, index in near_pairs(as_spans(points), doubles, reach):
        fractions = doubles[index].fractions_of(points[near])
        beside = np.abs(doubles[index].points_at(fractions) - points[near]) <= reach
        cosines = dot(doubles[index].tangents_at(fractions), probed[near].tangents_at(_OFF_MIDDLE))
        along = beside & (fractions >= 0) & (fractions < 1) & (np.abs(cosines) > SIDE_BY_SIDE)
        np.add.at(times, near[along], 1)
    return times


def _outer_loops(network: Network, among: Integers, times: Integers) -> list[list[int]]:
    """The loops that these strands make, as the ends by which they enter their strands."""
    if len(among):
        among = among[network.part(among).divides]
    if not len(among):
        return []
    part = network.part(among)
    cluster = part.clusters[0::2]
    on_border = part.outside[0::2] | part.outside[1::2]
    border_times = np.full(cluster.max() + 1, times.max())
    np.minimum.at(border_times, cluster[on_border], times[among[on_border]])
    shared = ~on_border & (times[among] > border_times[cluster])
    # If every node has an even number of strokes, all are parts of closed outlines.
    odd_ends = np.bincount(part.nodes, np.repeat(1 + shared, 2))[part.nodes] % 2
    all_closed = np.bincount(part.clusters, odd_ends)[cluster] == 0

    bounding = among[on_border | shared]
    among = among[on_border | shared | all_closed]
    among = among[network.part(among).divides]
    if not len(among):
        return []
    part = network.part(among)
    wanted = ~part.outside & np.repeat(np.isin(among, bounding), 2)
    ends: list[int] = np.column_stack([2 * among, 2 * among + 1]).ravel().tolist()
    return [[ends[side] for side in loop] for loop in part.loops(wanted)]


def _unused(loops: list[list[int]], count: int) -> Integers:
    unused: Booleans = np.ones(count, dtype=bool)
    unused[[entry // 2 for loop in loops for entry in loop]] = False
    return np.flatnonzero(unused)


def _is_cell(network: Network, loop: list[int]) -> bool:
    """Whether one of the loop's sides goes straight on beyond it, as the lines of a grid do."""
    own = np.append(loop, np.array(loop) ^ 1)
    foreign = network.ends_at(network.nodes[own])
    foreign = foreign[~np.isin(foreign, own)]
    for end in foreign.tolist():
        here = own[network.nodes[own] == network.nodes[end]]
        if (np.cos(network.bearings[here] - network.bearings[end]) < -_STRAIGHT_ON).any():
            return True
    return False


def _partners_at_branches(
    strands: Strands, nodes: Integers, gap: float, vertex_at: VertexAt
) -> Integers:
    """Two ends that are alone at a node are joined.

    Of more, those are that the drawing has joined, and then the nearest, unless three coincide.
    """
    keys = nodes.copy()
    strokes = strands.end_strokes
    numbers: dict[Hashable, int] = {}
    first_number = nodes.max(initial=0) + 1
    for end in np.flatnonzero(np.bincount(nodes)[nodes] > 2).tolist():
        edge = int(strokes.edges[end])
        fraction = float(strokes.lasts[end])
        joint = vertex_at(2 * edge + int(fraction)) if fraction in (0, 1) else (edge, fraction)
        keys[end] = numbers.setdefault((nodes[end], joint), first_number + len(numbers))
    partners = partners_by_key(len(strands), np.arange(len(nodes)), keys)
    ends = np.flatnonzero(partners == FREE)
    labels = clusters(strands.end_points[ends], SAME_POINT)
    pairs = gaps_between(strands, ends[np.bincount(labels)[labels] <= 2], gap, hairpins=False)
    return np.maximum(partners, partner_table(len(strands), pairs.ones, pairs.others))
