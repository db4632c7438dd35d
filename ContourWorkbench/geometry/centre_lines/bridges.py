"""Joins the stumps at one junction: straight through where they continue, else in a corner."""

import cmath
import math
from itertools import combinations
from typing import NamedTuple

import numpy as np

from ..core.arrays import Complexes, Floats
from ..core.plane import cross
from ..outlines.fitting.marked import MarkedRow
from .junctions import StrokeJunction
from .limbs import Limb, Stump

_MOST_TURN = math.radians(75)
"""By how much a bridge may turn at its two ends together."""
_LEAST_CORNER = math.radians(20)
_SAMPLES = 17
_CLEARANCE = 0.25
_HUB_CLEARANCE = 0.6
"""In radii of its stroke: how far a bridge, and a corner, must stay within the region."""


class Lead(NamedTuple):
    """The `row` that leads on from a stump, without that: to its `partner` stump, or to an end."""

    row: MarkedRow
    partner: int | None = None


def leads_at(junction: StrokeJunction, stumps: list[Stump]) -> list[Lead]:
    """A lead for each stump."""
    if len(stumps) == 2:
        return _through_corner(junction, stumps)
    leads: dict[int, Lead] = {}
    bridges = []
    pairs = combinations(range(len(stumps)), 2)
    for turn, one, other in sorted((_turn(stumps[i], stumps[j]), i, j) for i, j in pairs):
        if turn > _MOST_TURN or one in leads or other in leads:
            continue
        bridge = _bridge(stumps[one], stumps[other])
        if _is_within(junction, bridge, min(stumps[one].radius, stumps[other].radius)):
            bridges.append(bridge)
            leads[one] = Lead(plain_row(bridge[1:-1]), other)
            leads[other] = Lead(plain_row(bridge[-2:0:-1]), one)

    loose = [index for index in range(len(stumps)) if index not in leads]
    hub = _hub(junction, stumps) if not bridges else junction.centre
    for index in loose:
        stump = stumps[index]
        target = _landing(stump, bridges) if bridges else hub
        way = np.array([target])
        if not _is_within(junction, np.linspace(stump.point, target, _SAMPLES), stump.radius):
            way = np.append(junction.ways[index][1:], target)
        leads[index] = Lead(plain_row(way))
    return [leads[index] for index in range(len(stumps))]


def bypassed_links(junction: StrokeJunction, stumps: list[Stump], leads: list[Lead]) -> list[Limb]:
    """The links that no lead passes, such as the bar of a narrow H. They are strokes themselves."""
    if not junction.links:
        return []
    firsts = [lead.row.points[0] for lead in leads]
    approaches = np.linspace([stump.point for stump in stumps], firsts, _SAMPLES).ravel()
    passed = np.concatenate([approaches, *(lead.row.points for lead in leads)])
    return [
        link
        for link in junction.links
        if (np.abs(link.points[:, None] - passed).min(axis=1) > link.radii).any()
    ]


def plain_row(points: Complexes) -> MarkedRow:
    """A row without corners."""
    return MarkedRow(points, np.zeros(len(points), dtype=bool))


def _through_corner(junction: StrokeJunction, stumps: list[Stump]) -> list[Lead]:
    one, other = stumps
    radius = min(one.radius, other.radius)
    point = _hub(junction, stumps)
    is_corner = abs(cmath.phase(-other.direction / one.direction)) > _LEAST_CORNER
    row = MarkedRow(np.array([point]), np.array([True]))
    tried: Complexes = np.linspace([one.point, other.point], point, _SAMPLES).ravel()
    if not is_corner:
        tried = _bridge(one, other)
        row = plain_row(tried[1:-1])
    if not _is_within(junction, tried, radius):
        row = plain_row(np.append(junction.ways[0][1:], junction.ways[1][:0:-1]))
    return [Lead(row, 1), Lead(MarkedRow(row.points[::-1], row.corners[::-1]), 0)]


def _turn(one: Stump, other: Stump) -> float:
    """By how much a bridge turns. One between a thick and a thin stroke counts as turning more."""
    chord = other.point - one.point
    if chord == 0:
        return math.inf
    turn = abs(cmath.phase(chord / one.direction)) + abs(cmath.phase(-other.direction / chord))
    return turn + abs(one.radius - other.radius) / (one.radius + other.radius or 1)


def _bridge(one: Stump, other: Stump) -> Complexes:
    """Points of the cubic that leaves and arrives along the stumps."""
    arm = abs(other.point - one.point) / 3
    t = np.linspace(0, 1, _SAMPLES)
    near = (1 - t) ** 2 * ((1 + 2 * t) * one.point + 3 * t * arm * one.direction)
    return near + t**2 * ((3 - 2 * t) * other.point + 3 * (1 - t) * arm * other.direction)


def _is_within(junction: StrokeJunction, points: Complexes, radius: float) -> bool:
    return bool(_depths(junction, points).min() >= _CLEARANCE * radius)


def _depths(junction: StrokeJunction, points: Complexes) -> Floats:
    return (junction.radii - np.abs(points[:, None] - junction.centres)).max(axis=1)


def _hub(junction: StrokeJunction, stumps: list[Stump]) -> complex:
    """The point nearest to the lines of all stumps, drawn back into the region if need be."""
    points = np.array([stump.point for stump in stumps]) - junction.centre
    directions = np.array([stump.direction for stump in stumps])
    normals = np.column_stack([-directions.imag, directions.real])
    hub = complex(*np.linalg.lstsq(normals, cross(directions, points), rcond=1e-3)[0])
    if (((hub - points) / directions).real <= 0).any():
        return junction.centre
    radius = min(stump.radius for stump in stumps)
    way = np.linspace(junction.centre + hub, junction.centres.mean(), _SAMPLES)
    is_deep = _depths(junction, way) >= _HUB_CLEARANCE * radius
    return complex(way[is_deep.argmax()]) if is_deep.any() else junction.centre


def _landing(stump: Stump, bridges: list[Complexes]) -> complex:
    """Where the stump's line first meets a bridge, or else the point of one that it passes best."""
    local = (np.array(bridges) - stump.point) / stump.direction
    starts, ends = local[:, :-1], local[:, 1:]
    crosses = (starts.imag * ends.imag <= 0) & (starts.imag != ends.imag)
    starts, ends = starts[crosses], ends[crosses]
    distances = cross(starts, ends) / (ends - starts).imag
    if (distances > 0).any():
        return complex(stump.point + distances[distances > 0].min() * stump.direction)
    return complex(stump.point + local.flat[np.abs(np.angle(local)).argmin()] * stump.direction)
