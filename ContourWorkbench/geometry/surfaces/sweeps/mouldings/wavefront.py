"""The offset of a flat rail as it moves out to one side, with the local loops cut off.

Two things happen on the way. A band shrinks to nothing, and its neighbours meet in a new mitre. Or
the offset gets a cusp at a peak of curvature, and the seam there becomes a mitre.
"""

from __future__ import annotations

import heapq
import itertools
import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.optimize import brentq

from ....core.arrays import Floats
from ....core.progress import checkpoint
from ....core.tolerances import RESOLUTION, SAME_POINT
from ..misfits import CUTS_ITSELF, TOO_SHORT, TOO_TIGHT
from .carriers import Carrier, Circular
from .joints import BandJoint, CurvedMitre, is_seam, mitre

_WIDTH_SAMPLES = 17


class Obstacle(NamedTuple):
    """What keeps the offset from going beyond a distance."""

    distance: float
    place: complex
    cause: str


class Wavefront:
    """From the `joints` on the rail, in order, to the distance `needed` or to an `obstacle`.

    An open rail has a joint at each end. Afterwards `joints` holds all that there have been.
    """

    def __init__(self, joints: Sequence[BandJoint], closed: bool, needed: float) -> None:
        self.joints = list(joints)
        self.obstacle: Obstacle | None = None
        self._needed = needed
        self._ends = () if closed else (joints[0], joints[-1])
        self._behind = {joint.front: joint for joint in joints[: None if closed else -1]}
        self._ahead = {joint.back: joint for joint in joints[0 if closed else 1 :]}
        self._events: list[tuple[float, int, float, BandJoint, BandJoint]] = []
        self._order = itertools.count()
        for joint in joints:
            self._expect_end(joint)
        for carrier in self._behind:
            self._expect_vanishing(carrier)
        while self._events and self.obstacle is None:
            checkpoint()
            _, _, distance, first, second = heapq.heappop(self._events)
            if first.died == second.died == math.inf:
                if first is second:
                    self._end(first, distance)
                else:
                    self._vanish(first, second, distance)

    def _expect_end(self, joint: BandJoint) -> None:
        # A band that vanishes at the same distance goes first, and takes the joint with it.
        if joint.reach < self._needed:
            event = joint.reach + SAME_POINT, next(self._order), joint.reach, joint, joint
            heapq.heappush(self._events, event)

    def _expect_vanishing(self, carrier: Carrier) -> None:
        behind, ahead = self._behind[carrier], self._ahead[carrier]
        distance = _vanishing(carrier, behind, ahead, self._needed)
        if distance < self._needed:
            heapq.heappush(self._events, (distance, next(self._order), distance, behind, ahead))

    def _end(self, joint: BandJoint, distance: float) -> None:
        if not is_seam(joint) or joint in self._ends:
            is_u_turn = joint.reach == joint.born and not isinstance(joint, CurvedMitre)
            self._stop(joint, distance, CUTS_ITSELF if is_u_turn else TOO_TIGHT)
            return
        joint.died = distance
        self._add(
            CurvedMitre(
                *(joint.back, joint.front, joint.side, joint.start, distance, self._needed),
                is_fold=True,
            )
        )

    def _vanish(self, behind: BandJoint, ahead: BandJoint, distance: float) -> None:
        if behind in self._ends or ahead in self._ends:
            cause = TOO_TIGHT if is_seam(behind) and is_seam(ahead) else TOO_SHORT
            self._stop(behind, distance, cause)
            return
        if behind.back is ahead.front:
            self._stop(behind, distance, CUTS_ITSELF)
            return
        behind.died = ahead.died = distance
        there = np.array([distance])
        start = float(behind.at(there).back[0]), float(ahead.at(there).front[0])
        joint = mitre(behind.back, ahead.front, behind.side, start, distance, self._needed)
        if joint.turn <= 0:  # more than a half turn: the neighbours have passed each other
            joint.reach = distance
        self._add(joint)

    def _add(self, joint: BandJoint) -> None:
        self.joints.append(joint)
        self._ahead[joint.back] = self._behind[joint.front] = joint
        self._expect_end(joint)
        self._expect_vanishing(joint.back)
        self._expect_vanishing(joint.front)

    def _stop(self, joint: BandJoint, distance: float, cause: str) -> None:
        self.obstacle = Obstacle(distance, joint.place(distance), cause)


def _vanishing(carrier: Carrier, behind: BandJoint, ahead: BandJoint, needed: float) -> float:
    """The distance at which these joints leave nothing of the carrier's offset."""

    def widths(distances: Floats) -> Floats:
        return (ahead.at(distances).back - behind.at(distances).front) * carrier.length

    first = max(behind.born, ahead.born)
    last = max(first, min(behind.reach, ahead.reach, needed))
    if not (is_seam(behind) and is_seam(ahead)):
        distances = np.linspace(first, last, _WIDTH_SAMPLES)
        sampled = widths(distances)
        gone = np.flatnonzero(sampled[1:] < 0)
        if len(gone):
            low, high = distances[gone[0] : gone[0] + 2]
            if sampled[gone[0]] <= 0:
                return float(low)
            return float(brentq(lambda at: widths(np.array([at]))[0], low, high))
        if sampled[-1] < SAME_POINT and carrier.last:
            return last
    if isinstance(carrier, Circular) and behind.side * carrier.curvature > 0:
        radius = 1 / abs(carrier.curvature)
        if radius < last + SAME_POINT + RESOLUTION:
            return max(first, radius)
    return math.inf
