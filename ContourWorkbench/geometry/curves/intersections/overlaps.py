"""Tells an overlap from a touch, though at both the curves stay together for some length.

Curves that touch part as gradually as they met: half that length further on they are still within
a few tolerances. At both ends of an overlap they part abruptly, or one of them stops.
"""

import numpy as np

from ...core.arrays import Booleans, Floats, Integers
from ...core.progress import tracked
from ...core.vectors import norms
from .groups import POINT_LENGTH, IntersectionGroups, is_trivial
from .search_chains import SearchChains

_ABRUPT = 64
"""In tolerances. Curves that agree in curvature and in its slope are 16 apart at that distance."""

_PROBES = 0.5 / 4.0 ** np.arange(6)
"""How far beyond an end the curves are compared, in lengths of the group."""


_LEAST_OMITTED = 1e-6
"""A group that omits no longer range of parameters runs all round its closed chain."""

_AT_JOINT = 1e-9
"""A parameter this near a whole number is a joint."""

_SNAP_PARTS = 50
"""An end moves to a joint that is within one such part of the overlap's length."""


def find_overlaps(
    groups: IntersectionGroups, chains: SearchChains, tolerance: float
) -> tuple[Integers, Floats]:
    """The groups that are overlaps, and the pairs of parameters (n, 2, 2) at their two ends."""
    marks, firsts = groups.members.marks, groups.firsts
    points = chains.points_at(marks[:, ::2, 0])
    lengths = np.bincount(groups.labels, norms(points[:, 1] - points[:, 0])).astype(float)
    runs = marks[:, 2] - marks[:, 0]
    senses = np.where(np.bincount(groups.labels, runs.prod(axis=1)) < 0, -1.0, 1.0)
    long = np.flatnonzero((lengths > POINT_LENGTH * tolerance) & ~(groups.rooted & (senses > 0)))
    if len(long) == 0:
        return long, np.zeros((0, 2, 2))
    members = np.split(marks[:, ::2], firsts[1:])
    ends = np.array(
        [_ends(members[group], lengths[group], chains) for group in tracked(list(long))]
    )
    at_turn = is_trivial(ends.reshape(-1, 2), chains, 4 * tolerance).reshape(-1, 2)
    abrupt = at_turn | _part_abruptly(ends, senses[long], lengths[long], chains, tolerance)
    found = abrupt.all(axis=1) & (
        lengths[long] > 8 * POINT_LENGTH * tolerance * groups.rooted[long]
    )
    return long[found], ends[found]


def _ends(stretches: Floats, length: float, chains: SearchChains) -> Floats:
    """The first and last pair of parameters of a group, given those of each of its members."""
    backwards = stretches[:, 0, 0] > stretches[:, 1, 0]
    stretches = np.where(backwards[:, None, None], stretches[:, ::-1], stretches)
    stretches = stretches[stretches[:, 0, 0].argsort()]
    first, last = 0, stretches[:, 1, 0].argmax()
    chain = chains.chain_of(stretches[0, 0, 0])
    if chains.closed[chain]:
        # The group may run across the seam. It starts after the longest stretch that it omits.
        reached = np.maximum.accumulate(stretches[:, 1, 0])
        omitted = stretches[:, 0, 0] - np.append(reached[-1] - chains.counts[chain], reached[:-1])
        if omitted.max() > _LEAST_OMITTED:
            first = int(omitted.argmax())
            last = stretches[: first or None, 1, 0].argmax()
    ends = np.array([stretches[first, 0], stretches[last, 1]])
    # Where the curves part tangentially they stay close a little beyond the joint that ends it.
    pairs = stretches.reshape(-1, 2)
    joints = pairs[np.abs(pairs - pairs.round()).min(axis=1) < _AT_JOINT]
    if len(joints):
        reach = norms(chains.points_at(joints[:, 0]) - chains.points_at(ends[:, :1]))
        reach[np.abs(joints[:, 0] - ends[:, :1]) >= 1] = np.inf
        ends = np.where(
            reach.min(axis=1)[:, None] < length / _SNAP_PARTS, joints[reach.argmin(axis=1)], ends
        )
    return ends


def _part_abruptly(
    ends: Floats, senses: Floats, lengths: Floats, chains: SearchChains, tolerance: float
) -> Booleans:
    """For both ends of each group. Nearer probes serve where the curves soon meet again."""
    outwards = np.array([[-1.0], [1.0]]) * np.stack([np.ones_like(senses), senses], axis=1)[:, None]
    parameters = np.repeat(ends[..., None], len(_PROBES), axis=-1)
    centres = chains.points_at(ends[..., :1, None])
    radii = lengths[:, None, None, None] * _PROBES
    points, leave = chains.exits(parameters, outwards[..., None], centres, radii)
    apart = norms(points[:, :, 0] - points[:, :, 1]) > _ABRUPT * tolerance
    return (apart | ~leave.all(axis=2)).sum(axis=-1) > 0
