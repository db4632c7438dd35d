"""Which bands a moulding has at each depth, on both sides of its rail, and whether it fits."""

from __future__ import annotations

import cmath
import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ....core.arrays import Complexes, Floats
from ....outlines.crossings import intersection_points
from ....outlines.outline import Outline
from ..misfits import CUTS_ITSELF
from .carriers import Carrier, Circular, FreeForm, bearing_at, is_straight, stub
from .joints import BandJoint, Fractions, is_seam, mitre
from .wavefront import Wavefront

LEFT, RIGHT = 1, -1

_SHARPENING = 1.5
"""Arcs go on round to their mitre, unless that makes its spike steeper by more than this factor."""

_POINTS_PER_SPAN = 12

_LEAST_STEP = 1e-4
"""Of the moulding's reach. A shorter edge of the footprint is left out."""

_LEAST_REACH = 1e-3
"""A moulding that must be narrower than this does not fit at all."""

_BRACKET = 1.001
"""The search for the largest size ends when its bounds are within this factor."""


class Overlap(NamedTuple):
    """The largest factor on the section with which it fits, and what happens beyond that."""

    size: float
    place: complex
    cause: str


@dataclass(frozen=True, eq=False)
class Junction:
    """A joint between two depths. One that crosses the rail has a joint for each side.

    Where one ends on the rail, `outside` is the side on which that corner has its stubs.
    """

    joints: tuple[BandJoint, ...]
    low: float
    high: float
    outside: int = 0

    @property
    def back(self) -> Carrier:
        return self.joints[0].back

    @property
    def front(self) -> Carrier:
        return self.joints[0].front

    def at(self, depths: Floats) -> Fractions:
        depths = depths.clip(self.low, self.high)
        fractions = np.empty((2, len(depths)))
        on_left = depths >= 0
        for joint, own in ((self.joints[0], on_left), (self.joints[-1], ~on_left)):
            if own.any():
                fractions[:, own] = joint.at(np.abs(depths[own]))
        return Fractions(*fractions)


class Layout:
    """For a section that lies between the depths `low` and `high`.

    A kink that opens by less than `slack` at those depths is taken for a seam.
    """

    def __init__(
        self, carriers: Sequence[Carrier], closed: bool, low: float, high: float, slack: float
    ) -> None:
        self._closed = closed
        self._depths = (low, high)
        self._reach = max(abs(low), abs(high))
        self._needed = {LEFT: max(high, 0) + slack, RIGHT: max(-low, 0) + slack}
        self.gap = 0.0
        """How far the widest of the kinks that were taken for seams opens."""
        self._outsides: dict[BandJoint, int] = {}
        joints: dict[int, list[BandJoint]] = {LEFT: [], RIGHT: []}
        for back, front in zip(carriers, [*carriers[1:], *carriers[:closed]], strict=False):
            for joint in self._joints_between(back, front, slack):
                joints[joint.side].append(joint)
        self.ends: list[Junction] = []
        if not closed:
            for carrier, fraction in ((carriers[0], 0.0), (carriers[-1], 1.0)):
                pair = [BandJoint(carrier, carrier, side, (fraction, fraction)) for side in joints]
                self.ends.append(Junction(tuple(pair), -math.inf, math.inf))
                for joint in pair:
                    joints[joint.side].insert(len(joints[joint.side]) if fraction else 0, joint)
        self._fronts = {
            side: Wavefront(joints[side], closed, self._needed[side]) for side in joints
        }

    def junctions(self) -> list[Junction]:
        """All but the `ends`."""
        ends = {joint for end in self.ends for joint in end.joints}
        groups: dict[object, list[BandJoint]] = {}
        for front in self._fronts.values():
            for joint in front.joints:
                if joint not in ends and joint.died > joint.born:
                    key = joint if joint.born else (joint.back, joint.front)
                    groups.setdefault(key, []).append(joint)
        junctions = []
        for joints in groups.values():
            limits = [each.side * at for each in joints for at in (each.born, each.died)]
            outside = self._outsides.get(joints[0], 0)
            junctions.append(Junction(tuple(joints), min(limits), max(limits), outside))
        return junctions

    def overlap(self) -> Overlap | None:
        found = None
        for side, front in self._fronts.items():
            if front.obstacle is not None:
                distance, place, cause = front.obstacle
                size = distance / self._needed[side]
                if found is None or size < found.size:
                    found = Overlap(size, place, cause)
        high = found.size / _BRACKET if found else 1.0
        overlap = self._crossing(high) if high * self._reach > _LEAST_REACH else None
        if overlap is None:
            return found
        low = 0.0
        while high * self._reach > _LEAST_REACH and high > _BRACKET * low:
            size = (low + high) / 2
            if (nearer := self._crossing(size)) is None:
                low = size
            else:
                high = size
                overlap = nearer
        return Overlap(low, overlap, CUTS_ITSELF)

    def _joints_between(self, back: Carrier, front: Carrier, slack: float) -> list[BandJoint]:
        turn = cmath.phase(bearing_at(front, 0).tangents[0] / bearing_at(back, 1).tangents[0])
        if abs(turn) * self._reach < slack:
            self.gap = max(self.gap, abs(turn) * self._reach)
            return [BandJoint(back, front, side, (1, 0)) for side in (LEFT, RIGHT)]
        outside = RIGHT if turn > 0 else LEFT
        needed = self._needed[outside]
        inner = mitre(back, front, -outside, (1, 0), 0, self._needed[-outside])
        if isinstance(back, Circular) and isinstance(front, Circular):
            outer = mitre(back, front, outside, (1, 0), 0, needed)
            steepest = _SHARPENING * math.tan(abs(turn) / 2)
            if outer.reach >= needed and math.tan(_turn_at(outer, needed) / 2) < steepest:
                return [inner, outer]
        before = back if is_straight(back) else stub(back, 1)
        after = front if is_straight(front) else stub(front, 0)
        joints = [mitre(before, after, outside, (before.last, 0), 0, needed)]
        if before is not back:
            joints.insert(0, BandJoint(back, before, outside, (1, 0)))
        if after is not front:
            joints.append(BandJoint(after, front, outside, (0, 0)))
        self._outsides |= dict.fromkeys([inner, *joints], outside)
        return [inner, *joints]

    def _crossing(self, size: float) -> complex | None:
        """A place at which the moulding's footprint meets itself, with the section so scaled."""
        least_step = _LEAST_STEP * size * self._reach
        low, high = (size * depth for depth in self._depths)
        borders = [
            self._offset(depth) for depth in ([low, high] if high - low > least_step else [high])
        ]
        if len(borders) == 2 and not self._closed:
            (points, bulges), (others, other_bulges) = borders
            bulges = np.r_[bulges, 0, -other_bulges[::-1], 0]
            borders = [(np.r_[points, others[::-1], points[0]], bulges)]
            closed = True
        else:
            closed = self._closed
        outlines = []
        for points, bulges in borders:
            kept = np.abs(np.diff(points)) > least_step
            corners = points[:-1][kept] if closed else np.append(points[:-1][kept], points[-1])
            if kept.sum() > closed:
                outlines.append(Outline(corners, bulges[kept], closed=closed))
        found = intersection_points(outlines)
        return complex(found[0]) if len(found) else None

    def _offset(self, depth: float) -> tuple[Complexes, Floats]:
        """The points of the trimmed offset from start to end, and the bulges between them."""
        distance = np.array([abs(depth)])
        wavefront = self._fronts[LEFT if depth >= 0 else RIGHT]
        alive = [joint for joint in wavefront.joints if joint.born <= abs(depth) < joint.died]
        ahead = {joint.back: joint for joint in alive[0 if self._closed else 1 :]}
        fractions = {joint: joint.at(distance) for joint in alive}
        points, bulges = [], []
        joint = alive[0]
        for _ in ahead:
            carrier = joint.front
            first = fractions[joint].front[0]
            joint = ahead[carrier]
            last = fractions[joint].back[0]
            if isinstance(carrier, FreeForm):
                count = _POINTS_PER_SPAN * len(carrier.breaks)
                bulges += [0.0] * count
            else:
                count = 2 if carrier.curvature else 1
                sweep = carrier.curvature * carrier.length * (last - first) / count
                bulges += [math.tan(sweep / 4)] * count
            along = carrier.at(first + (last - first) / count * np.arange(count + 1)).offset(depth)
            points.append(along[:-1])
        return np.concatenate([*points, along[-1:]]), np.array(bulges)


def _turn_at(joint: BandJoint, distance: float) -> float:
    back, front = joint.at(np.array([distance]))
    return abs(cmath.phase(joint.front.at(front).tangents[0] / joint.back.at(back).tangents[0]))


def is_mitre(junction: Junction) -> bool:
    return not is_seam(junction.joints[0])
