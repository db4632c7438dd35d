"""Groups the forks into junctions, and cuts the limbs back from them."""

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from ..core.arrays import Complexes, Floats
from .limbs import STEEP, Limb, PrunedAxis, limbs_at_nodes

LimbEnd = tuple[int, int]
"""The index of a limb, and 0 for its start or 1 for its end."""

_OVERLAP = 1.1
"""Strokes that cross steeply make two forks, less than their two radii apart."""
_STRAIGHT = 0.97
_WAIST = 0.75
_LONGEST_WAIST = 8
"""In the radii of its two forks together, which allows for a crossing at 7°."""
_CORNER_OVERLAP = (0.8, 0.5)
"""The same for a corner and another, as at the blunt top of an A, and for a corner and a fork."""
_WIDEST_JUNCTION = 4
"""In radii of its largest disc, so that a lattice does not become one junction."""
_SETBACK = 1.05
"""In radii of a fork. The axis is drawn aside only within the fork's disc."""
_FREE_SETBACK = 0.5
_MOST_CUT = 0.9
_MOST_CUT_SHORT = 0.7
"""The part of a limb that may be cut off, and the part if it has a free end."""


class StrokeJunction(NamedTuple):
    """The `ends` that come together, the `centre` of its largest fork, and discs that cover it.

    For each end, `ways` has the points that were cut off, from its stump to its fork. The `links`
    are the limbs between its forks.
    """

    ends: list[LimbEnd]
    ways: list[Complexes]
    links: list[Limb]
    centre: complex
    centres: Complexes
    radii: Floats


class CutAxis(NamedTuple):
    """The `limbs` as cut back, the `junctions` between them, and their `free` ends."""

    limbs: list[Limb]
    junctions: list[StrokeJunction]
    free: list[LimbEnd]


def cut_axis(axis: PrunedAxis) -> CutAxis:
    """A ring without a corner has neither junctions nor free ends, and stays whole."""
    at_node = limbs_at_nodes(axis.limbs)
    homes, links = _clusters(axis.limbs, at_node)
    limbs: list[Limb] = []
    free: list[LimbEnd] = []
    offcuts: dict[int, dict[LimbEnd, Limb]] = defaultdict(dict)
    for limb in (limb for limb in axis.limbs if limb not in links):
        if (
            limb.start == limb.end
            and len(at_node[limb.start]) == 2
            and limb.start not in axis.corners
        ):
            limbs.append(limb)
            continue
        views = limb, limb.reversed()
        is_free = [len(at_node[view.start]) == 1 for view in views]
        cuts = np.array([_setback(view, loose) for view, loose in zip(views, is_free, strict=True)])
        most = (_MOST_CUT_SHORT if any(is_free) else _MOST_CUT) * limb.length
        cuts *= min(1, most / (cuts.sum() or 1))
        for side, view in enumerate(views):
            if is_free[side]:
                free.append((len(limbs), side))
            else:
                offcuts[homes[view.start]][len(limbs), side] = view.between(0, cuts[side])
        limbs.append(limb.between(cuts[0], limb.length - cuts[1]))

    links_at = defaultdict(list)
    for link in links:
        links_at[homes[link.start]].append(link)
    return CutAxis(limbs, [_junction(own, links_at[home]) for home, own in offcuts.items()], free)


def _clusters(
    limbs: list[Limb], at_node: dict[int, list[Limb]]
) -> tuple[dict[int, int], set[Limb]]:
    """The junction of each node, named by one of its nodes, and the limbs within junctions."""
    homes = {node: node for node in at_node}
    members = {node: [node] for node in at_node}
    extents = dict.fromkeys(at_node, 0.0)
    links = set()
    for limb in sorted(limbs, key=lambda limb: limb.length):
        degrees = sorted([len(at_node[limb.start]), len(at_node[limb.end])])
        first, second = homes[limb.start], homes[limb.end]
        span = limb.radii[0] + limb.radii[-1]
        longest = span * (_OVERLAP if degrees[0] > 2 else _CORNER_OVERLAP[degrees[1] > 2])
        extent = extents[first] + extents[second] + limb.length
        if degrees[0] == 1 or first == second:
            continue
        is_close = limb.length <= longest and extent <= _WIDEST_JUNCTION * limb.radii.max()
        if is_close or (degrees[0] > 2 and extent <= _LONGEST_WAIST * span and _is_waist(limb)):
            links.add(limb)
            extents[first] = extent
            members[first] += members[second]
            homes |= dict.fromkeys(members[second], first)
    return homes, links


def _is_waist(limb: Limb) -> bool:
    """Whether the limb narrows steadily from both ends, as where strokes cross at a flat angle."""
    radii = np.interp(np.linspace(0, limb.length, 5), limb.stations, limb.radii)
    rises = radii - limb.radii.min()
    is_narrow = limb.radii.min() < _WAIST * min(radii[0], radii[-1])
    is_straight = abs(limb.points[-1] - limb.points[0]) > _STRAIGHT * limb.length
    return bool(is_narrow and is_straight and rises[1] + rises[3] > (rises[0] + rises[4]) / 4)


def _setback(limb: Limb, is_free: bool) -> float:
    """How much to cut from the start: at a free end, what leads into a corner or a cap."""
    if not is_free:
        return _SETBACK * float(limb.radii[0])
    lead = limb.radii - STEEP * limb.stations
    # The stroke begins at the disc that has grown most, beyond what a stroke's may grow.
    near = limb.stations <= 4 * limb.radii
    first = int(np.where(near, lead, -np.inf).argmax())
    return float(limb.stations[first] + _FREE_SETBACK * limb.radii[first])


def _junction(offcuts: dict[LimbEnd, Limb], links: list[Limb]) -> StrokeJunction:
    parts = [*offcuts.values(), *links]
    largest = max(offcuts.values(), key=lambda offcut: offcut.radii[0])
    return StrokeJunction(
        list(offcuts),
        [offcut.points[::-1] for offcut in offcuts.values()],
        links,
        complex(largest.points[0]),
        np.concatenate([part.points for part in parts]),
        np.concatenate([part.radii for part in parts]),
    )
