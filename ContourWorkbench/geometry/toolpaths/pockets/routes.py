"""The order of the tracks, inner ones first and then the nearest, and the links between them."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...core.arrays import Booleans
from ...core.progress import checkpoint
from ...outlines.outline import Outline, all_spans
from ...outlines.spans import Spans
from ...outlines.stations import travel, vertex_stations
from .links import Stop, link
from .tracks import Track
from .zones import Zone


class Route(NamedTuple):
    """Tracks and links end to end. `first_loop` is the first track, if that is closed."""

    spans: Spans
    start: Stop
    end: Stop
    first_loop: Spans | None


class TrackStart(NamedTuple):
    """Where a track is entered: its index, the point, and that point's station on its ring."""

    track: int
    point: complex
    station: float


class TrackFinder:
    """Finds the track that is nearest to enter."""

    def __init__(self, tracks: Sequence[Track]) -> None:
        self._rings = [track.ring for track in tracks]
        spans, owners = all_spans(self._rings)
        firsts = np.searchsorted(owners, np.arange(len(tracks)))
        low, high = spans.bounds
        self._left = np.minimum.reduceat(low.real, firsts)
        self._right = np.maximum.reduceat(high.real, firsts)
        self._bottom = np.minimum.reduceat(low.imag, firsts)
        self._top = np.maximum.reduceat(high.imag, firsts)

    def nearest(self, point: complex, wanted: Booleans) -> TrackStart:
        """Of the `wanted` tracks, of which there must be one."""
        in_boxes = np.clip(point.real, self._left, self._right) + 1j * np.clip(
            point.imag, self._bottom, self._top
        )
        at_least = np.where(wanted, np.abs(in_boxes - point), np.inf)
        found: list[TrackStart] = []
        least = np.inf
        while at_least[index := int(at_least.argmin())] < least:
            at_least[index] = np.inf
            found.append(_approach(index, self._rings[index], point))
            least = min(least, abs(found[-1].point - point))
        return min(found, key=lambda one: abs(one.point - point))


def route_through(tracks: Sequence[Track], start: Stop) -> Route:
    """From `start` along all tracks. Each waits for those in the zones within its own."""
    batches: list[Spans] = []
    first_loop = None
    here = start
    finder = TrackFinder(tracks)
    queue = _Queue(tracks)
    for _ in tracks:
        checkpoint()
        approach = finder.nearest(here.point, queue.ready)
        queue.strike(approach.track)
        track = tracks[approach.track]
        batches += link(here, Stop(approach.point, track.zone))
        spans = _entered(track, approach)
        if not batches and track.path.closed:
            first_loop = spans
        batches.append(spans)
        here = Stop(complex(spans.ends[-1]), track.zone)
    return Route(Spans.concatenate(batches), start, here, first_loop)


class _Queue:
    """Which tracks are ready: those not cut yet, with none left in the zones within their own."""

    def __init__(self, tracks: Sequence[Track]) -> None:
        numbers: dict[Zone, int] = {}
        self._lineages = [
            [numbers.setdefault(zone, len(numbers)) for zone in track.zone.lineage]
            for track in tracks
        ]
        self._zones = np.array([lineage[0] for lineage in self._lineages])
        self._uncut = np.ones(len(tracks), dtype=bool)
        self._uncut_within = np.zeros(len(numbers), dtype=int)
        for lineage in self._lineages:
            self._uncut_within[lineage[1:]] += 1

    @property
    def ready(self) -> Booleans:
        ready: Booleans = self._uncut & (self._uncut_within[self._zones] == 0)
        return ready

    def strike(self, track: int) -> None:
        self._uncut[track] = False
        self._uncut_within[self._lineages[track][1:]] -= 1


def _approach(index: int, ring: Outline, point: complex) -> TrackStart:
    """A loop is entered at its nearest point, and any other track at its start."""
    if not ring.closed:
        return TrackStart(index, complex(ring.vertices[0]), 0)
    spans = ring.spans
    fractions = spans.fractions_of(np.array(point)).clip(0, 1)
    feet = spans.points_at(fractions)
    span = np.abs(feet - point).argmin()
    station = vertex_stations(ring)[span] + fractions[span] * spans.lengths[span]
    return TrackStart(index, complex(feet[span]), float(station))


def _entered(track: Track, approach: TrackStart) -> Spans:
    """The track's whole path, from where it is approached."""
    path = track.path
    if not path.closed:
        return path.spans
    if path is not track.ring:
        approach = _approach(approach.track, path, approach.point)
    return travel(path, approach.station, approach.station + path.length)[0]
