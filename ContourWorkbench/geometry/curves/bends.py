"""Rounds the corners of a curve in space with plain arcs, as a tube is bent.

`spatial_frame` rounds lines and arcs by closed forms, with a radius for each corner. This takes any
curve and runs past its tangent joints, so it searches for its arcs, which all have one radius.
"""

import math
from typing import NamedTuple

import numpy as np
from scipy.optimize import least_squares

from ..core.arrays import Floats
from ..core.errors import ContourError, Remark, format_limit, format_number
from ..core.progress import tracked
from ..core.tolerances import RESOLUTION, SAME_POINT, TANGENT_ANGLE
from ..core.vectors import across, angles, norms, units
from ..outlines.rounding.corners import BACK, StraightCorner
from .parts import pieces_between
from .pieces import Arc, arc_pieces
from .space_curve import SpaceCurve

_SKEW = 1e-6
"""In radians. Tangents that are further from lying in one plane have no arc in common."""

_SEARCH_STEPS = 14
_SOLVED = 1e-14


class Bent(NamedTuple):
    curve: SpaceCurve
    remarks: list[Remark]


def bent(curve: SpaceCurve, radius: float) -> Bent:
    """With an arc of this radius in each corner.

    A corner whose curves lie in no common plane stays sharp, with a remark. An arc may run past
    tangent joints, but not into the next corner or its arc.
    """
    if not radius or curve.kinks.max() <= TANGENT_ANGLE:
        return Bent(curve, [])
    corners = _Corners(curve)
    setbacks = corners.setbacks(radius)
    if (worst := corners.crowded(setbacks)) is not None:
        raise corners.too_large(worst, radius)
    stations = corners.stations[:, None] + setbacks * (-1, 1)
    laps = np.floor(stations / curve.length) if curve.closed else 0 * stations
    ends = curve.parameters_at(stations - laps * curve.length) + laps * len(curve)
    arcs, remarks = {}, []
    for corner in range(len(ends)):
        arc = _arc_between(curve, *(ends[corner] - laps[corner] * len(curve)))
        if arc is None:
            ends[corner] = corners.joints[corner]
            message = "this corner stays sharp, because no arc touches both its curves in space"
            remarks.append(Remark(message, curve.points_at(ends[corner, 0])))
        else:
            arcs[corner] = arc
    bends = dict(zip(arcs, arc_pieces(list(arcs.values())), strict=True))
    stops = np.append(ends[1:, 0], ends[0, 0] + len(curve) if curve.closed else len(curve))
    pieces = [] if curve.closed else pieces_between(curve, 0, ends[0, 0])
    for corner, stop in enumerate(stops.tolist()):
        pieces += [bends[corner]] if corner in bends else []
        pieces += pieces_between(curve, ends[corner, 1], stop)
    return Bent(SpaceCurve(pieces, curve.closed), remarks)


class _Corners:
    """A *setback* is the length from a corner, back or ahead, to where its arc touches."""

    def __init__(self, curve: SpaceCurve) -> None:
        self._curve = curve
        self.joints = np.flatnonzero(curve.kinks[:-1] > TANGENT_ANGLE)
        self.stations = curve.lengths_at(self.joints)
        limits = np.array([0, curve.length])
        if curve.closed:
            limits = self.stations[[-1, 0]] + (-curve.length, curve.length)
        self._arms = np.diff(np.r_[limits[0], self.stations, limits[1]])

    def setbacks(self, radius: float) -> Floats:
        """A row for each corner. Infinite where no arc fits."""
        curve = self._curve
        setbacks = np.empty((len(self.joints), 2))
        for corner, joint in enumerate(tracked(self.joints.tolist())):
            straight = StraightCorner(curve.kinks[joint]).setback(BACK, radius)
            beside = curve.pieces[joint - 1], curve.pieces[joint]
            is_on_lines = all(
                piece.is_line and norms(piece.end - piece.start) > min(straight, arm) - SAME_POINT
                for piece, arm in zip(beside, self._arms[corner:], strict=False)
            )
            setbacks[corner] = (
                straight if is_on_lines else self._on_curves(corner, radius, straight)
            )
        return setbacks

    def crowded(self, setbacks: Floats) -> int | None:
        """The corner with the larger arc at the arm that has least room, if one has too little."""
        before, after = np.append(0, setbacks[:, 1]), np.append(setbacks[:, 0], 0)
        if self._curve.closed:
            before[0], after[-1] = before[-1], after[0]
        needed = (before + after - RESOLUTION) / self._arms
        arm = int(needed.argmax())
        return (arm - int(before[arm] > after[arm])) % len(setbacks) if needed[arm] > 1 else None

    def too_large(self, corner: int, radius: float) -> ContourError:
        low, high = 0.0, radius
        while high > RESOLUTION and high - low > high / 2**_SEARCH_STEPS:
            middle = (low + high) / 2
            if (crowded := self.crowded(self.setbacks(middle))) is None:
                low = middle
            else:
                high = middle
                corner = crowded
        # Prefer the round figure that the search has closed in on.
        for tidy in (float(f"{high:.3g}"), float(format_limit(high))):
            if tidy > low and self.crowded(self.setbacks(tidy)) is None:
                low = tidy
        return ContourError(
            f"a bend of radius {format_number(radius)} mm does not fit; the largest that fits is "
            f"{format_limit(low)} mm. Use less",
            self._curve.points_at(self.joints[corner]),
        )

    def _on_curves(self, corner: int, radius: float, guess: float) -> Floats:
        curve, arms = self._curve, self._arms[corner : corner + 2] - RESOLUTION

        def misses(setbacks: Floats) -> Floats:
            stations = (self.stations[corner] + setbacks * (-1, 1)) % curve.length
            parameters = curve.parameters_at(stations)
            start, end = curve.points_at(parameters)
            behind, ahead = curve.tangents_at(parameters)
            # A touching circle makes equal angles with its chord, whose length they then give.
            lopsided = (end - start) @ units(behind - ahead)
            return np.array([lopsided, norms(end - start) - radius * norms(behind - ahead)])

        found = least_squares(
            misses,
            np.clip(guess, 2 * RESOLUTION, arms / 2),
            bounds=(RESOLUTION, arms),
            xtol=_SOLVED,
            gtol=_SOLVED,
        )
        return found.x if np.abs(found.fun).max() < RESOLUTION else np.full(2, math.inf)


def _arc_between(curve: SpaceCurve, first: float, last: float) -> Arc | None:
    """The arc that leaves the curve at one parameter and joins it at another, if there is one."""
    start, end = curve.points_at([first, last])
    # Seen from within the corner, which matters where the arc takes up a whole arm.
    behind, ahead = curve.tangents_at([(first + 1e-12) % len(curve), (last - 1e-12) % len(curve)])
    if angles(end - start, behind + ahead) > _SKEW + SAME_POINT / norms(end - start):
        return None
    inwards = units(across(ahead, behind))
    radius = norms(end - start) / norms(ahead - behind)
    turn = float(angles(behind, ahead))
    return Arc(start, start + radius * inwards, np.cross(behind, inwards), turn)
