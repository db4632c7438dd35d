"""Where tabs could stand, and what each such *site* costs: the less, the better it holds.

A site is *firm* if the waste beyond its kerf is part of the sheet. Where the kerfs of neighbours
overlap, a tab must *bridge* both of them, and then holds only as well as that neighbour is held.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.sparse import coo_matrix
from scipy.sparse.csgraph import dijkstra

from ...core.arrays import Booleans, Complexes, Floats, Integers
from ...core.grouping import ranks
from ...core.plane import cross
from ...outlines.nearest import nearest_spans
from ...outlines.outline import Outline, all_spans
from ...outlines.regions.offsets import offset_around, offset_region
from ...outlines.span_index import near_pairs
from ...outlines.spans import Spans, longest_of_each
from ..cutting import Cutting, Tabbing
from ..paths import wall_distance
from ..tracks import TrackPoints, Tracks
from .zones import footprint, kerf_reach

_LEAST_SITES = 24
_SITES_PER_TAB = 8

_CORNER = np.radians(15)
"""Kinks and the cutter's swings round corners may turn this much in all, beside a clean site."""
_TIGHT_ARC = 1.5  # in radii of the cutter with its allowance
_BESIDE_THE_TAB = 0.1  # in footprints
_FACING = np.sin(np.radians(25))
_THIN = 0.9
_ON_THE_BORDER = 1e-3

# Standing half a spacing from where it should costs a tab 1.
_COST_OFF_THE_MIDDLE = 0.03  # of a span
_COST_OF_A_RADIAN = 0.3
_COST_OF_A_RADIAN_NEARBY = 0.05
_COST_OF_A_CORNER = 2.5
_COST_OF_A_THIN_PART = 1.5
_COST_OF_A_BRIDGE = 2
_COST_OF_NO_HOLD = 20


class Roles(NamedTuple):
    """For each path: the one around it or -1, and whether it rings a slug and not a part.

    The waste lies on its left where `waste_senses` is 1, and on its right where that is -1.
    """

    parents: Integers
    is_slug: Booleans
    waste_senses: Integers


class Sites(NamedTuple):
    """Sites in the order of their paths. A tab that `holds` would hold its part all by itself."""

    owners: Integers
    stations: Floats
    points: Complexes
    costs: Floats
    is_clean: Booleans
    is_firm: Booleans
    holds: Booleans

    def take(self, chosen: Booleans | Integers | slice) -> "Sites":
        return Sites._make(column[chosen] for column in self)


def tab_sites(
    tracks: Tracks,
    wanted: Booleans,
    roles: Roles,
    walls: Sequence[Outline],
    tabs: Tabbing,
    cutting: Cutting,
) -> Sites:
    """Sites along the `wanted` paths. A slug has them only where it is thick enough to hold."""
    length = footprint(tabs, cutting)
    at = _stations(tracks, wanted, tabs.count, length)
    # Each site is probed at both ends of its footprint, and in the middle.
    index, fractions = tracks.marks(at.shifted(np.array([[-0.5], [0], [0.5]]) * length))
    points = tracks.spans[index].points_at(fractions)
    normals = 1j * roles.waste_senses[at.owners] * tracks.spans[index].tangents_at(fractions)

    reach = kerf_reach(tabs, cutting)
    anchors = points + reach * normals
    # A probe beyond the kerf, or within the part, should have no wall nearer than its own.
    half_tab = max(tabs.width / 2, cutting.radius - wall_distance(cutting))
    within = points[1] - (wall_distance(cutting) + half_tab) * normals[1]
    probes = np.vstack([anchors, within])
    gaps = nearest_spans(all_spans(walls)[0], probes.ravel()).distances.reshape(probes.shape)
    crowded = gaps[:-1].min(axis=0) < wall_distance(cutting) + reach - _ON_THE_BORDER
    is_thin = gaps[-1] < _THIN * half_tab

    is_outermost = (roles.parents < 0) & tracks.closed & ~roles.is_slug
    is_firm = ~crowded
    if _kerfs_may_overlap(tracks, is_outermost, reach):
        is_firm &= ~(is_outermost[at.owners] & _is_ringed(anchors[1], walls, reach, cutting))
    neighbours: Integers = np.full(len(at.owners), -1)
    if crowded.any():
        beyond = (points + 2 * reach * normals)[:, crowded]
        neighbours[crowded] = _facing(
            tracks, roles, at.owners[crowded], beyond, normals[1, crowded]
        )
    if cutting.side == "on":
        sharing = _sharing(tracks, roles, at.owners, anchors, reach)
        neighbours = np.where(sharing >= 0, sharing, neighbours)
        is_firm &= sharing < 0

    bends = _bends(tracks, at, length, cutting)
    costs = bends.costs + np.select(
        [is_firm, neighbours >= 0], [0, _COST_OF_A_BRIDGE], _COST_OF_NO_HOLD
    )
    costs += _COST_OFF_THE_MIDDLE * (np.abs(fractions[1] - 0.5) > 1e-6)
    costs += _COST_OF_A_THIN_PART * is_thin
    if cutting.start_point is not None:
        start = tracks.points_at(tracks.nearest(np.array([cutting.start_point])))
        costs += _COST_OF_A_CORNER * (np.abs(points[1] - start) < length + cutting.lead)
    holds = is_firm | _leads_to_sheet(at.owners, is_firm, neighbours, roles)
    sites = Sites(at.owners, at.stations, points[1], costs, bends.is_clean, is_firm, holds)
    return sites.take(is_firm | ~roles.is_slug[at.owners])


def _stations(tracks: Tracks, wanted: Booleans, count: int, length: float) -> TrackPoints:
    """Even steps from the middle of each path's longest span, and the middles of long spans."""
    site_count = count * max(_SITES_PER_TAB, -(-_LEAST_SITES // count))
    owners, rank = ranks(wanted * site_count)
    anchors = tracks.at_marks(longest_of_each(tracks.spans, tracks.owners), 0.5).stations
    # On an open path the steps lie evenly about its middle.
    anchors = np.where(tracks.closed, anchors, tracks.lengths / 2)
    even = (anchors[owners] + rank / site_count * tracks.lengths[owners]) % tracks.lengths[owners]
    is_long = wanted[tracks.owners] & (tracks.spans.lengths >= length / 2)
    middles = tracks.at_marks(np.flatnonzero(is_long), 0.5)
    both = TrackPoints(np.append(middles.owners, owners), np.append(middles.stations, even))
    return both.take(np.argsort(both.owners, kind="stable"))


def _kerfs_may_overlap(tracks: Tracks, wanted: Booleans, reach: float) -> bool:
    """Whether two wanted paths come near each other, or one near a distant part of itself."""
    index = np.flatnonzero(wanted[tracks.owners])
    spans = tracks.spans[index]
    middles = tracks.at_marks(index, 0.5)
    for i, j in near_pairs(spans, None, 2 * reach):
        one_way = np.abs(middles.stations[i] - middles.stations[j])
        way = np.minimum(one_way, tracks.lengths[middles.owners[i]] - one_way)
        # Spans that follow closely on each other ring no waste, unless they curl round it.
        way_between = way - (spans.lengths[i] + spans.lengths[j]) / 2
        is_wide = np.abs(spans.sweeps[i]) + np.abs(spans.sweeps[j]) > np.pi + 1e-6
        if ((middles.owners[i] != middles.owners[j]) | (way_between > 2 * reach) | is_wide).any():
            return True
    return False


def _is_ringed(
    anchors: Complexes, walls: Sequence[Outline], reach: float, cutting: Cutting
) -> Booleans:
    """Whether each anchor lies on a piece of waste that the kerfs cut off from the sheet."""
    distance = wall_distance(cutting) + reach
    if cutting.side == "outside":
        borders = offset_region(walls, distance)
    else:
        borders = offset_around(walls, distance)
    tracks = Tracks(borders)
    return tracks.areas[tracks.nearest(anchors).owners] < 0


def _facing(
    tracks: Tracks, roles: Roles, owners: Integers, beyond: Complexes, normals: Complexes
) -> Integers:
    """The path that runs along each crowded site, across the whole tab, or -1."""
    index = nearest_spans(tracks.spans, beyond.ravel()).indices.reshape(beyond.shape)
    near = tracks.spans[index]
    tangents = near.tangents_at(near.fractions_of(beyond).clip(0, 1))
    others = tracks.owners[index]
    runs_along = (np.abs(cross(1j * normals, tangents)) < _FACING) & (others == others[1])
    other = others[1]
    is_neighbour = (roles.parents[other] == roles.parents[owners]) | (
        other == roles.parents[owners]
    )
    return np.where(runs_along.all(axis=0) & is_neighbour & (other != owners), other, -1)


def _sharing(
    tracks: Tracks, roles: Roles, owners: Integers, anchors: Complexes, reach: float
) -> Integers:
    """The loop that shares its line with each site across the whole tab, or -1.

    Two such lines are equally near to any point. So each is first moved by `reach` into its own
    piece, which takes the neighbour's through the site's `anchors`.
    """
    spans = tracks.spans
    inwards = -1j * reach * roles.waste_senses[tracks.owners]
    moved = Spans(
        spans.starts + inwards * spans.start_tangents,
        spans.ends + inwards * spans.end_tangents,
        spans.bulges,
    )
    found = nearest_spans(moved, anchors.ravel())
    others = tracks.owners[found.indices].reshape(anchors.shape)
    is_near = found.distances.reshape(anchors.shape) < reach / 2
    other = others[1]
    is_shared = (is_near & (others == other)).all(axis=0) & (other != owners)
    are_parts = tracks.closed & ~roles.is_slug
    return np.where(is_shared & are_parts[other] & are_parts[owners], other, -1)


def _leads_to_sheet(
    owners: Integers, is_firm: Booleans, neighbours: Integers, roles: Roles
) -> Booleans:
    """The bridges to a neighbour that is fewer bridges from the sheet. One each holds them all."""
    is_bridge = neighbours >= 0
    # The wall round a slug belongs to a part that has tabs of its own.
    held = np.union1d(owners[is_firm], np.flatnonzero(roles.is_slug))
    if not is_bridge.any() or len(held) == 0:
        return np.zeros(len(owners), dtype=bool)
    count = len(roles.parents)
    pairs = (neighbours[is_bridge], owners[is_bridge])
    links = coo_matrix((np.ones(is_bridge.sum()), pairs), shape=(count, count))
    steps = dijkstra(links, indices=held, unweighted=True, min_only=True)
    return np.asarray(is_bridge & (steps[neighbours] < steps[owners]))


class _Bends(NamedTuple):
    costs: Floats
    is_clean: Booleans


def _bends(tracks: Tracks, at: TrackPoints, length: float, cutting: Cutting) -> _Bends:
    """How the paths bend at the sites; a clean one has no corner under or beside its tab."""
    tightest = _TIGHT_ARC * max(cutting.radius, wall_distance(cutting))
    is_tight = np.abs(tracks.spans.curvatures) * tightest > 1
    every_arc = np.ones(len(is_tight), dtype=bool)
    at_corners = tracks.turning(at, (0.5 + _BESIDE_THE_TAB) * length, is_tight)
    is_clean = at_corners < _CORNER
    costs = (
        _COST_OF_A_RADIAN * tracks.turning(at, length / 2, every_arc)
        + _COST_OF_A_RADIAN_NEARBY * tracks.turning(at, 1.5 * length, every_arc)
        + _COST_OF_A_CORNER * ~is_clean
    )
    return _Bends(costs, is_clean)
