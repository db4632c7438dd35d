"""The branches of a medial axis as rows of points, without the spurs."""

from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..core.arrays import Complexes, Floats
from ..core.plane import polyline_stations
from ..outlines.equal_parts import chords_needed, equal_parts
from ..outlines.regions.medial_axis.axis import MedialAxis

STEEP = 0.3
"""Where the radius changes faster than this, the sides are a corner's and not a stroke's."""

_SAMPLES_PER_RADIUS = 4
_MOST_SAMPLES = 64
_BUMP = 0.5
_LONGEST_SPUR = 2.5
_SHORTEST_STROKE = 0.15
"""In radii of its fork. A limb that reaches less than a bump beyond the fork's disc is a spur. So
is one of up to the longest reach, unless its sides run side by side for the shortest stroke."""
_CORNER_REACH = 0.06
_CORNER_TIP = 0.5
"""A spur leads into a corner if it has this reach, and ends in a disc smaller than this."""


class Stump(NamedTuple):
    """An end of a limb: its point, the direction out of the limb, and the stroke's radius."""

    point: complex
    direction: complex
    radius: float


@dataclass(frozen=True, eq=False)
class Limb:
    """Points from the node `start` to the node `end`, with the radius at each."""

    start: int
    end: int
    points: Complexes
    radii: Floats

    @cached_property
    def stations(self) -> Floats:
        return polyline_stations(self.points)

    @property
    def length(self) -> float:
        return float(self.stations[-1])

    def reversed(self) -> "Limb":
        return Limb(self.end, self.start, self.points[::-1], self.radii[::-1])

    def leaving(self, node: int) -> "Limb":
        return self if self.start == node else self.reversed()

    def between(self, first: float, last: float) -> "Limb":
        """The part from one station to another."""
        own = self.stations
        stations = np.concatenate([[first], own[(own > first) & (own < last)], [last]])
        points = np.interp(stations, own, self.points)
        return Limb(self.start, self.end, points, np.interp(stations, own, self.radii))

    def stump(self) -> Stump:
        """The start. Its direction is that of a parabola through three radii of the limb."""
        radius = float(self.radii[0])
        reach = min(self.length, 3 * radius) or self.length
        start, middle, end = np.interp([0, reach / 2, reach], self.stations, self.points)
        slope = 3 * start - 4 * middle + end if reach > 2 * radius else start - end
        return Stump(complex(start), complex(slope / abs(slope)) if slope else 1, radius)


class PrunedAxis(NamedTuple):
    """The `limbs` that are left, and the nodes where a spur led into one of the `corners`."""

    limbs: list[Limb]
    corners: set[int]


def pruned_axis(axis: MedialAxis, deflection: float) -> PrunedAxis:
    """The limbs between forks, corners and free ends. A blot has none."""
    limbs = _merged(_sampled(axis, deflection), set())
    corners: set[int] = set()
    while True:
        at_node = limbs_at_nodes(limbs)
        spurs = set()
        for tip in [node for node, own in at_node.items() if len(own) == 1]:
            limb = at_node[tip][0].leaving(tip)
            if len(at_node[limb.end]) > 1 and _is_spur(limb):
                spurs.add(at_node[tip][0])
                if _reach(limb) > _CORNER_REACH and limb.radii[0] < _CORNER_TIP * limb.radii[-1]:
                    corners.add(limb.end)
        if not spurs:
            return PrunedAxis(limbs, corners)
        limbs = _merged([limb for limb in limbs if limb not in spurs], corners)


def limbs_at_nodes(limbs: list[Limb]) -> dict[int, list[Limb]]:
    """A limb that returns to its start is listed twice there."""
    at_node = defaultdict(list)
    for limb in limbs:
        at_node[limb.start].append(limb)
        at_node[limb.end].append(limb)
    return at_node


def _sampled(axis: MedialAxis, deflection: float) -> list[Limb]:
    """A limb for each span."""
    spans = axis.spans
    radii = axis.radii[axis.nodes]
    for_radius = _SAMPLES_PER_RADIUS * spans.lengths / (radii.max(axis=1) + deflection)
    counts = np.maximum(chords_needed(spans, deflection), for_radius.clip(max=_MOST_SAMPLES))
    parts = equal_parts(counts + 1)
    fractions = parts.ranks / (parts.counts - 1)
    points = spans[parts.origins].points_at(fractions)
    sizes = radii[parts.origins, 0] * (1 - fractions) + radii[parts.origins, 1] * fractions
    cuts = np.flatnonzero(parts.ranks == 0)[1:]
    rows = zip(axis.nodes.tolist(), np.split(points, cuts), np.split(sizes, cuts), strict=True)
    return [Limb(start, end, own, own_sizes) for (start, end), own, own_sizes in rows]


def _merged(limbs: list[Limb], corners: set[int]) -> list[Limb]:
    """The limbs joined wherever just two share a node that is no corner."""
    at_node = limbs_at_nodes(limbs)
    passed = {node for node, own in at_node.items() if len(own) == 2 and node not in corners}
    merged = []
    taken: set[Limb] = set()
    # Rings come last, since they have no node of their own to start from.
    for node in sorted(at_node, key=passed.__contains__):
        for first in at_node[node]:
            if first in taken:
                continue
            taken.add(first)
            row = [first.leaving(node)]
            while row[-1].end in passed and row[-1].end != node:
                (following,) = set(at_node[row[-1].end]) - taken
                taken.add(following)
                row.append(following.leaving(row[-1].end))
            points = np.concatenate([row[0].points[:1], *(limb.points[1:] for limb in row)])
            radii = np.concatenate([row[0].radii[:1], *(limb.radii[1:] for limb in row)])
            merged.append(Limb(node, row[-1].end, points, radii))
    return merged


def _reach(limb: Limb) -> float:
    """How far the discs reach beyond the last one, in radii of that."""
    reach = (np.abs(limb.points - limb.points[-1]) + limb.radii).max()
    return float(reach / limb.radii[-1] - 1) if limb.radii[-1] else np.inf


def _is_spur(limb: Limb) -> bool:
    """For a limb that runs from its free end."""
    steps = np.diff(limb.stations)
    even_length = steps[np.abs(np.diff(limb.radii)) < STEEP * steps].sum()
    is_wedge = even_length < _SHORTEST_STROKE * limb.radii[-1]
    return _reach(limb) < (_LONGEST_SPUR if is_wedge else _BUMP)
