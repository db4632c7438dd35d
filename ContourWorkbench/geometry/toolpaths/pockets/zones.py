"""The areas that the cutter's centre may cover, each within the last."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...core.arrays import Complexes, Integers
from ...outlines.nearest import nearest_spans
from ...outlines.outline import Outline, all_spans
from ...outlines.regions.margins import UnresolvedError
from ...outlines.regions.nesting import regions
from ...outlines.regions.offsets import offset_region
from ...outlines.spans import Spans

# Within a pocket, a distance that is less by these parts of itself serves as well.
_NUDGES = (0, 1.3e-5, 7.1e-5)
_LAST_NUDGE = 2.3e-4


@dataclass(frozen=True, eq=False)
class Zone:
    """A connected area on the left of its `rings`, which lies `inset` within the root zone."""

    rings: list[Outline]
    inset: float
    parent: Zone | None

    @cached_property
    def border(self) -> Spans:
        return all_spans(self.rings)[0]

    @cached_property
    def ring_of_span(self) -> Integers:
        return all_spans(self.rings)[1]

    @cached_property
    def span_bounds(self) -> tuple[Complexes, Complexes]:
        return self.border.bounds

    @property
    def lineage(self) -> list[Zone]:
        """This zone and all around it, with the root last."""
        zones = [self]
        while zones[-1].parent is not None:
            zones.append(zones[-1].parent)
        return zones


def root_zones(loops: Sequence[Outline]) -> list[Zone]:
    return [Zone(rings, 0, None) for rings in _by_area(loops)]


def zones_within(zones: Sequence[Zone], distance: float) -> list[Zone]:
    """What is left of zones of one inset when they shrink by `distance`."""
    areas = _by_area(near_offset(rings_of(zones), -distance))
    if not areas:
        return []
    parents = nearest_zones(zones, np.array([rings[0].vertices[0] for rings in areas]))
    return [
        Zone(rings, parent.inset + distance, parent)
        for rings, parent in zip(areas, parents, strict=True)
    ]


def nearest_zones(zones: Sequence[Zone], points: Complexes) -> list[Zone]:
    """For each point, the zone with the nearest ring: the one that it lies in, if there is one."""
    if len(zones) == 1:
        return [zones[0]] * len(points)
    spans, owners = all_spans(rings_of(zones))
    zone_of_ring = [zone for zone in zones for _ in zone.rings]
    return [zone_of_ring[ring] for ring in owners[nearest_spans(spans, points).indices]]


def smallest_around(first: Zone, second: Zone) -> Zone:
    """The smallest zone that holds two zones of one tree."""
    while first is not second:
        if first.inset < second.inset:
            first, second = second, first
        assert first.parent is not None
        first = first.parent
    return first


def rings_of(zones: Sequence[Zone]) -> list[Outline]:
    return [ring for zone in zones for ring in zone.rings]


def near_offset(loops: Sequence[Outline], distance: float) -> list[Outline]:
    """The offset of a region; where that grazes itself, one at a slightly smaller distance."""
    for nudge in _NUDGES:
        with suppress(UnresolvedError):
            return offset_region(loops, distance * (1 - nudge))
    return offset_region(loops, distance * (1 - _LAST_NUDGE))


def _by_area(loops: Sequence[Outline]) -> list[list[Outline]]:
    """The loops of each connected area, its outer border first."""
    areas = np.array([loop.area for loop in loops])
    if (areas > 0).all():
        return [[loop] for loop in loops]
    if (areas > 0).sum() == 1:
        return [[loops[index] for index in np.argsort(-areas)]]
    return [[region.border, *region.holes] for region in regions(loops)]
