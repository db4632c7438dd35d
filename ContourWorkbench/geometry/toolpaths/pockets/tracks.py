"""What is to be cut of each ring, and which tracks the cutter visits without lifting."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ...core.errors import require_at_most
from ...core.grouping import components
from ...core.nearness import clusters
from ...core.progress import checkpoint
from ...outlines.equal_parts import even_marks
from ...outlines.outline import Outline, all_spans
from ...outlines.spans import Spans
from ..cutting import SMALLEST_SIZE
from ..passes import require_few_moves
from .clipping import parts_outside
from .detours import with_spurs
from .pocketing import Pocketing
from .ridges import ridge_passes
from .zones import Zone, near_offset, rings_of, root_zones, zones_within

MOST_RINGS = 2000

_SAME_REST = 2.5  # in radii: tracks this near clear one piece of what a larger cutter left
_NO_RIDGE = 1e-4  # a step that exceeds the radius by less than this leaves none
_LIGHT_CUT = 0.25  # in radii: how far the finishing pass may have to cut into a slot


class Track(NamedTuple):
    """A `path` to cut, whose ends lie in `zone`.

    A closed one may be entered anywhere on its `ring`, which is the path without its detours.
    """

    path: Outline
    ring: Outline
    zone: Zone
    finishing: bool = False

    def reversed(self) -> "Track":
        path = self.path.reversed()
        ring = path if self.ring is self.path else self.ring.reversed()
        return self._replace(path=path, ring=ring)


def all_tracks(loops: Sequence[Outline], pocketing: Pocketing) -> list[Track]:
    """The tracks that clear all that a cutter reaches from within `loops`, run as for climbing."""
    zones = root_zones(loops)
    tracks = []
    if pocketing.finish >= SMALLEST_SIZE:
        tracks += [track._replace(finishing=True) for track in _whole_rings(zones)]
        walls = zones
        zones = zones_within(walls, pocketing.finish)
        tracks += _parts(walls, _too_heavy_to_finish(walls, zones, pocketing))
    tracks += _whole_rings(zones)
    tracks += _inner_tracks(zones, pocketing)
    return tracks


def rest_tracks(
    tracks: Sequence[Track], loops: Sequence[Outline], pocketing: Pocketing
) -> list[Track]:
    """The parts of the tracks on which the cutter meets what the larger one has left."""
    larger_by = _larger_by(pocketing)
    larger_centres = near_offset(loops, -larger_by)
    # Both cutters touch a straight wall alike, so a last digit more counts as cleared.
    idle = near_offset(larger_centres, larger_by + SMALLEST_SIZE)
    parts = parts_outside([track.path for track in tracks], idle)
    return [
        track if part is track.path else _part_of(track, part)
        for track, some in zip(tracks, parts, strict=True)
        for part in some
    ]


def relieved_tracks(tracks: Sequence[Track], spurs: Sequence[Spans]) -> list[Track]:
    """The tracks, of which those along the walls have the spurs that they pass."""
    along_walls = [track for track in tracks if track.zone.parent is None]
    paths = with_spurs([track.path for track in along_walls], spurs)
    relieved = [track._replace(path=path) for track, path in zip(along_walls, paths, strict=True)]
    return relieved + [track for track in tracks if track.zone.parent is not None]


def grouped(tracks: Sequence[Track], pocketing: Pocketing) -> list[list[Track]]:
    """The tracks of each connected area; after a larger cutter, of each corner or neck in it."""
    if not tracks:
        return []
    labels = [0] * len(tracks)
    if pocketing.rest_after is not None:
        reach = _SAME_REST * pocketing.radius
        spans, owners = all_spans([track.path for track in tracks])
        marks = even_marks(np.ceil(spans.lengths / pocketing.radius).astype(int))
        heaps = clusters(spans[marks.origins].points_at(marks.fractions), reach)
        count = len(tracks)
        joined = components(count + heaps.max() + 1, owners[marks.origins], count + heaps)
        labels = joined[:count].tolist()
    groups = defaultdict(list)
    for track, label in zip(tracks, labels, strict=True):
        groups[track.zone.lineage[-1], label].append(track)
    return list(groups.values())


def _too_heavy_to_finish(
    walls: Sequence[Zone], roughed: Sequence[Zone], pocketing: Pocketing
) -> list[list[Outline]]:
    """For each ring at the walls, its parts in slots that the roughing cannot enter.

    These are cut at every level, since the finishing pass would take them at full depth. A mere
    corner, which it takes with less than half the cutter, is left to it.
    """
    finish = pocketing.finish
    radius = pocketing.radius
    parts = parts_outside(rings_of(walls), _grown(roughed, finish + _LIGHT_CUT * radius))
    flat = [part for some in parts for part in some]
    if not flat:
        return parts
    deep = iter(parts_outside(flat, _grown(roughed, finish + radius)))
    return [[part for part in some if next(deep)] for some in parts]


def _inner_tracks(zones: list[Zone], pocketing: Pocketing) -> Iterator[Track]:
    """All the tracks within the rings of these zones."""
    radius = pocketing.radius
    step = pocketing.step
    # After a larger cutter, nothing is left further in than its centre went.
    deepest = np.inf if pocketing.rest_after is None else _larger_by(pocketing)
    _require_few_rings(zones, step, deepest)
    whole_area = _area(zones)
    moves = 0
    while zones and zones[0].inset < deepest:
        checkpoint(1 - _area(zones) / whole_area)
        if step < radius + _NO_RIDGE:
            zones = zones_within(zones, step)
            yield from _whole_rings(zones)
        else:
            middle = zones_within(zones, radius)
            zones = zones_within(middle, step - radius)
            passes = ridge_passes(rings_of(middle), rings_of(zones), pocketing)
            yield from _parts(middle, passes.loose_parts)
            for track, path in zip(_whole_rings(zones), passes.inner_paths, strict=True):
                yield track._replace(path=path)
        moves += sum(map(len, rings_of(zones)))
        require_few_moves(moves)


def _require_few_rings(zones: Sequence[Zone], step: float, deepest: float) -> None:
    """A zone without islands is at least as deep as its area over the length of its border."""
    depths = (_area([zone]) / zone.border.lengths.sum() for zone in zones)
    rings = min(max(depths, default=0), deepest) / step
    require_at_most(rings, MOST_RINGS, "rings, at this step_over,")


def _area(zones: Sequence[Zone]) -> float:
    return sum(ring.area for ring in rings_of(zones))


def _larger_by(pocketing: Pocketing) -> float:
    assert pocketing.rest_after is not None
    return max(pocketing.rest_after / 2 - pocketing.radius, SMALLEST_SIZE)


def _grown(zones: Sequence[Zone], distance: float) -> list[Outline]:
    return near_offset(rings_of(zones), distance)


def _whole_rings(zones: Sequence[Zone]) -> list[Track]:
    return [Track(ring, ring, zone) for zone in zones for ring in zone.rings]


def _parts(zones: Sequence[Zone], parts: Sequence[Sequence[Outline]]) -> list[Track]:
    """Tracks for the given parts of each ring of the zones."""
    return [
        Track(part, part, track.zone)
        for track, some in zip(_whole_rings(zones), parts, strict=True)
        for part in some
    ]


def _part_of(track: Track, part: Outline) -> Track:
    zone = track.zone
    if track.path is not track.ring:  # the part may end on a detour, which is within the outer ring
        zone = zone.lineage[2]
    return Track(part, part, zone, track.finishing)
