"""The points where each path may be entered.

A closed path starts at a joint where it runs on smoothly, which spares a move. At a kink the plunge
would mark two walls, and a lead has no room, so failing joints it starts in the middle of a span.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..core.arrays import Booleans, Complexes, Floats, Integers
from ..core.grouping import ranks
from ..outlines.outline import Outline
from ..outlines.stations import started_at_station
from .cutting import Cutting
from .leads import LeadRoom
from .tabs.zones import TabZones
from .tracks import TrackPoints, Tracks

_MOST_ENTRIES = 32
_LONG_SPAN = 0.3  # of the longest in its path
_SMOOTH_JOINT = np.radians(1)
_SPARE_ENTRIES = 24
"""So many more are spread round each path, in case tabs or leads rule out all the others."""

# The kinds of entry, from the best on.
_JOINT, _MIDDLE, _SPARE = range(3)


class Entries(NamedTuple):
    """Where one path may start. Each of the `vertices` is an index, or -1 within a span."""

    stations: Floats
    points: Complexes
    vertices: Integers


class _Options(NamedTuple):
    """Entries of all paths, each with its kind."""

    owners: Integers
    stations: Floats
    vertices: Integers
    kinds: Integers

    @property
    def at(self) -> TrackPoints:
        return TrackPoints(self.owners, self.stations)

    def preferring(self, wanted: Booleans) -> "_Options":
        """Only the wanted ones, on each path that has any."""
        has_wanted = np.bincount(self.owners, wanted) > 0
        return self.take(wanted | ~has_wanted[self.owners])

    def take(self, chosen: Booleans | Integers) -> "_Options":
        return _Options._make(column[chosen] for column in self)


def entry_choices(
    paths: Sequence[Outline],
    cutting: Cutting,
    tabs: TabZones | None = None,
    room: LeadRoom | None = None,
) -> list[Entries]:
    """For each path, entries that are equally good: off the tabs, and with the largest leads.

    The path that is nearest to a start point is entered there, or as near as a lead has room.
    """
    tracks = Tracks(paths)
    options = _options(tracks, cutting, spares=bool(tabs) or room is not None)
    if tabs:
        options = options.preferring(~tabs.contain(tracks.points_at(options.at), cutting.radius))
    asked = _asked_entry(tracks, options, cutting.start_point, room)
    if room is not None:
        options = options.preferring(room.roomiest(tracks, options.at))
    for kind in (_JOINT, _MIDDLE):
        options = options.preferring(options.kinds == kind)

    bounds = np.searchsorted(options.owners, np.arange(len(paths) + 1)).tolist()
    points = tracks.points_at(options.at)
    choices = [
        Entries(options.stations[own], points[own], options.vertices[own])
        for own in map(slice, bounds[:-1], bounds[1:])
    ]
    if asked is not None:
        choices[asked.owners[0]] = Entries(asked.stations, tracks.points_at(asked), np.array([-1]))
    return choices


def entered_at(path: Outline, entries: Entries, chosen: int) -> Outline:
    if entries.stations[chosen] == 0:
        return path
    if entries.vertices[chosen] >= 0:
        return path.started_at(int(entries.vertices[chosen]))
    return started_at_station(path, float(entries.stations[chosen]))


def _options(tracks: Tracks, cutting: Cutting, *, spares: bool) -> _Options:
    """All entries, in the order of their paths."""
    # The depth changes to an end depth from the start of the path, so that must not move.
    is_free = tracks.closed & (cutting.end_depth is None)
    lengths = tracks.spans.lengths
    is_long = lengths > _LONG_SPAN * np.maximum.reduceat(lengths, tracks.firsts)[tracks.owners]
    if cutting.side == "on":
        is_joint = np.ones(len(lengths), dtype=bool)
    else:
        is_smooth = np.abs(tracks.turns) < _SMOOTH_JOINT
        is_joint = is_smooth & (is_long | is_long[tracks.previous]) & cutting.starts_at_joints
    joints = _thinned(tracks, is_joint & is_free[tracks.owners])
    joints = np.append(joints, tracks.firsts[~is_free])
    middles = _thinned(tracks, is_long & is_free[tracks.owners])
    owners, rank = ranks(is_free * spares * _SPARE_ENTRIES)
    spare = TrackPoints(owners, (rank + 0.5) / _SPARE_ENTRIES * tracks.lengths[owners])

    kinds = [tracks.at_marks(joints, 0), tracks.at_marks(middles, 0.5), spare]
    vertices = joints - tracks.firsts[tracks.owners[joints]]
    options = _Options(
        owners=np.concatenate([kind.owners for kind in kinds]),
        stations=np.concatenate([kind.stations for kind in kinds]),
        vertices=np.append(vertices, np.full(len(middles) + len(owners), -1)),
        kinds=np.repeat([_JOINT, _MIDDLE, _SPARE], [len(kind.owners) for kind in kinds]),
    )
    return options.take(np.argsort(options.owners, kind="stable"))


def _thinned(tracks: Tracks, wanted: Booleans) -> Integers:
    """The indices of the wanted spans, but of a path with very many only every few."""
    index = np.flatnonzero(wanted)
    counts = np.bincount(tracks.owners[index], minlength=len(tracks))
    owners, rank = ranks(counts)
    return index[rank % (1 + counts[owners] // _MOST_ENTRIES) == 0]


def _asked_entry(
    tracks: Tracks, options: _Options, start_point: complex | None, room: LeadRoom | None
) -> TrackPoints | None:
    """The one entry that a start point asks for, if that is nearest to a closed path."""
    if start_point is None:
        return None
    asked = tracks.nearest(np.array([start_point]))
    if not tracks.closed[asked.owners[0]]:
        return None
    if room is None or room.roomiest(tracks, asked)[0]:
        return asked
    others = options.at.take(options.owners == asked.owners[0])
    others = others.take(room.roomiest(tracks, others))
    if len(others.owners) == 0:
        return asked
    return others.take(np.abs(tracks.points_at(others) - start_point).argsort()[:1])
