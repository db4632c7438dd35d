"""The way from one point of a zone to another that never leaves the zone.

It is the straight line, but where that would leave the zone across a ring, it follows that ring to
the last point at which the line meets it. From there on, the line is on the zone's side of it.
"""

from typing import NamedTuple

import numpy as np

from ...core.arrays import Booleans, Complexes, Floats, Integers
from ...core.plane import cross, unit
from ...core.tolerances import SAME_POINT
from ...outlines.crossings import span_intersections
from ...outlines.spans import Spans
from ...outlines.stations import travel, vertex_stations
from .zones import Zone, smallest_around

_CLEARLY_INWARDS = 1e-3  # the sine of the angle between a ring and a line that enters its zone
_SLACK = 1e-4  # rings are up to this much further apart than their insets say


class Stop(NamedTuple):
    """A point within a zone or on its border."""

    point: complex
    zone: Zone


class _Hits(NamedTuple):
    """Where a line intersects the spans of a zone's border, in order along the line."""

    distances: Floats
    points: Complexes
    spans: Integers
    fractions: Floats
    inwards: Booleans


def straight(start: complex, end: complex) -> Spans:
    return Spans(np.array([start]), np.array([end]), np.zeros(1))


def link(start: Stop, end: Stop) -> list[Spans]:
    """The way between two stops of one tree, in the smallest zone that holds both."""
    length = abs(end.point - start.point)
    if length < SAME_POINT:
        return []
    zone = smallest_around(start.zone, end.zone)
    # Each end has a disc of free room round it, and these two may cover the whole line.
    room = start.zone.inset + end.zone.inset - 2 * zone.inset
    if length <= room + _SLACK:
        return [straight(start.point, end.point)]

    hits = _hits(start.point, end.point, zone)
    rings = zone.ring_of_span[hits.spans]
    way = []
    here = start.point
    reached = 0.0
    pending = np.ones(len(rings), dtype=bool)
    while (leaving := np.flatnonzero(pending & ~hits.inwards)).size:
        first = leaving[0]
        last = np.flatnonzero(rings == rings[first])[-1]
        if hits.distances[last] - hits.distances[first] > SAME_POINT:
            way += [straight(here, hits.points[first]), _along_ring(zone, hits, first, last)]
            here = hits.points[last]
            reached = hits.distances[last]
        pending &= (rings != rings[first]) & (hits.distances > reached - SAME_POINT)
    way.append(straight(here, end.point))
    return [spans for spans in way if spans.lengths.sum() > SAME_POINT]


def _hits(start: complex, end: complex, zone: Zone) -> _Hits:
    line = straight(start, end)
    low, high = zone.span_bounds
    near = np.flatnonzero(
        (low.real <= max(start.real, end.real) + SAME_POINT)
        & (high.real >= min(start.real, end.real) - SAME_POINT)
        & (low.imag <= max(start.imag, end.imag) + SAME_POINT)
        & (high.imag >= min(start.imag, end.imag) - SAME_POINT)
    )
    found = span_intersections(line, zone.border[near], SAME_POINT)
    order = np.argsort(found.first_fractions)
    spans = near[found.second[order]]
    fractions = found.second_fractions[order]
    tangents = zone.border[spans].tangents_at(fractions)
    return _Hits(
        distances=found.first_fractions[order] * abs(end - start),
        points=found.points[order],
        spans=spans,
        fractions=fractions,
        inwards=cross(tangents, unit(line.chords)) > _CLEARLY_INWARDS,
    )


def _along_ring(zone: Zone, hits: _Hits, first: int, last: int) -> Spans:
    """The shorter way along a ring between two hits on it."""
    spans = hits.spans[[first, last]]
    index = zone.ring_of_span[spans[0]]
    ring = zone.rings[index]
    own = spans - np.searchsorted(zone.ring_of_span, index)
    start, end = (
        vertex_stations(ring)[own] + hits.fractions[[first, last]] * ring.spans.lengths[own]
    )
    onwards = (end - start + ring.length / 2) % ring.length - ring.length / 2
    return travel(ring, start, start + onwards)[0]
