"""Which paths get tabs, and where."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...core.arrays import Booleans, Complexes, Integers
from ...core.errors import ContourError, Remark
from ...core.progress import tracked
from ...outlines.outline import Outline
from ..cutting import Cutting, Tabbing
from ..tracks import TrackPoints, Tracks
from .sites import Roles, Sites, tab_sites
from .spreading import Room, spread
from .zones import TabZones, footprint, half_lengths, zones_at

_LARGE_SLUG = 4
"""In square footprints within its path. A smaller slug does no harm when it comes loose."""


class PlacedTabs(NamedTuple):
    """The `zones` of all tabs, and the user's positions `snapped` to their paths."""

    zones: TabZones
    snapped: Complexes
    remarks: list[Remark]


def placed_tabs(
    paths: Sequence[Outline], parents: Integers, walls: Sequence[Outline], cutting: Cutting
) -> PlacedTabs:
    """The tabs that `cutting.tabs` asks for. `parents` says which path is `enclosing` each."""
    tabs = cutting.tabs
    if tabs is None:
        return PlacedTabs(TabZones.none(), np.zeros(0, dtype=complex), [])
    tracks = Tracks(paths)
    roles = path_roles(tracks, parents, cutting)
    own = _snapped(tracks, tabs, cutting)
    wanted = _wanted(tracks, roles, tabs, cutting)
    wanted[own.owners] = False

    middles = own
    is_firm: Booleans = np.zeros(len(own.owners), dtype=bool)
    remarks: list[Remark] = []
    if wanted.any():
        sites = tab_sites(tracks, wanted, roles, walls, tabs, cutting)
        sites = _with_room(sites, tracks, footprint(tabs, cutting))
        chosen, remarks = _chosen(sites, tracks, wanted, roles, tabs, cutting)
        middles = TrackPoints(
            np.append(own.owners, sites.owners[chosen]),
            np.append(own.stations, sites.stations[chosen]),
        )
        is_firm = np.append(is_firm, sites.is_firm[chosen])
    if len(middles.owners) == 0:
        remark = Remark("nothing here is large enough for a tab", complex(tracks.spans.starts[0]))
        return PlacedTabs(TabZones.none(), np.zeros(0, dtype=complex), remarks or [remark])
    zones = zones_at(tracks, middles, roles.waste_senses, is_firm, tabs, cutting)
    return PlacedTabs(zones, zones.middles[: len(own.owners)], remarks)


def path_roles(tracks: Tracks, parents: Integers, cutting: Cutting) -> Roles:
    """On the outline there is no waste side, so the outermost loops count as parts."""
    anticlockwise = tracks.areas > 0
    if cutting.side != "on":
        is_slug = tracks.closed & (anticlockwise == cutting.climbs)
        return Roles(parents, is_slug, np.full(len(tracks), cutting.waste_sense))
    is_slug = np.zeros(len(tracks), dtype=bool)
    ancestors = parents
    while (ancestors >= 0).any():
        is_slug ^= ancestors >= 0
        ancestors = np.where(ancestors >= 0, parents[ancestors], -1)
    return Roles(parents, is_slug & tracks.closed, np.where(anticlockwise == is_slug, 1, -1))


def _wanted(tracks: Tracks, roles: Roles, tabs: Tabbing, cutting: Cutting) -> Booleans:
    """Parts and whatever is outermost; and of the slugs, those that a part's tabs hold on to."""
    is_part = tracks.closed & ~roles.is_slug
    wanted = is_part | (roles.parents < 0)
    wanted[roles.parents[is_part & (roles.parents >= 0)]] = True
    if tabs.slugs:
        is_large = np.abs(tracks.areas) >= _LARGE_SLUG * footprint(tabs, cutting) ** 2
        wanted |= roles.is_slug & is_large
    return wanted & (tabs.count > 0)


def _snapped(tracks: Tracks, tabs: Tabbing, cutting: Cutting) -> TrackPoints:
    """The points of the paths that are nearest to the user's positions, and off any open end."""
    length = footprint(tabs, cutting)
    at = tracks.nearest(np.array(tabs.positions, dtype=complex))
    off_ends = at.stations.clip(0.6 * length, tracks.lengths[at.owners] - 0.6 * length)
    at = TrackPoints(at.owners, np.where(tracks.closed[at.owners], at.stations, off_ends))
    no_room = np.isnan(half_lengths(tracks, at, length))
    if no_room.any():
        message = "there is no room for a tab here; move it, or make tab_width smaller"
        raise ContourError(message, tabs.positions[no_room.argmax()])
    return at


def _with_room(sites: Sites, tracks: Tracks, length: float) -> Sites:
    """Only the sites that have room for a tab whose footprint is of this `length`."""
    at = TrackPoints(sites.owners, sites.stations)
    lengths = tracks.lengths[at.owners]
    to_nearer_end = np.minimum(at.stations, lengths - at.stations)
    # This spares most sites the exact search, and keeps tabs off the sharpest bends.
    half = np.minimum(0.6 * length, np.where(tracks.closed[at.owners], lengths / 6, to_nearer_end))
    chords = np.abs(tracks.points_at(at.shifted(half)) - tracks.points_at(at.shifted(-half)))
    return sites.take(chords > length * (1 + 1e-6))


class _Chosen(NamedTuple):
    sites: Integers
    remarks: list[Remark]


def _chosen(
    sites: Sites, tracks: Tracks, wanted: Booleans, roles: Roles, tabs: Tabbing, cutting: Cutting
) -> _Chosen:
    bounds = np.searchsorted(sites.owners, np.arange(len(tracks) + 1))
    length = footprint(tabs, cutting)
    chosen = []
    remarks = []
    for path in tracked(np.flatnonzero(wanted).tolist()):
        own = sites.take(slice(bounds[path], bounds[path + 1]))
        closed = tracks.closed[path]
        indices = spread(own, tabs.count, Room(tracks.lengths[path], closed, length))
        chosen.append(bounds[path] + indices)
        if roles.is_slug[path]:
            continue
        place = complex(tracks.spans.starts[tracks.firsts[path]])
        if len(indices) < tabs.count:
            remarks.append(Remark(_shortage(len(indices), tabs.count, closed=closed), place))
        if closed and len(indices) and not own.holds[indices].any():
            message = "the tabs of this part find no firm waste to hold on to; leave more room"
            remarks.append(Remark(message, place))
    return _Chosen(np.concatenate(chosen), remarks)


def _shortage(placed: int, asked: int, *, closed: bool) -> str:
    subject = "this part is too small" if closed else "this cut is too short"
    if placed == 0:
        return (
            f"{subject} for any tab{', so it comes loose' * bool(closed)}; make tab_width smaller"
        )
    return f"{subject} for {asked} tabs, and gets {placed}"
