"""The arcs that fit into one corner: Kramer's bubbles (II.2).

A bubble is tangent to both arms of its corner. Its *setback* on an arm is the length of arm
between the corner and the tangent point. Either setback, or the radius, fixes the bubble.
"""

import cmath
import math
from enum import Enum
from typing import Protocol

BACK, AHEAD = 0, 1
"""The arm that arrives at a corner, and the arm that leaves it."""

Setbacks = tuple[float, float]
"""A length on each of a corner's arms, indexed by `BACK` and `AHEAD`."""

STRAIGHT_TURN = 1e-9
"""Two lines that turn by less make no corner. Within this of a half turn, they double back."""


class Growth(Enum):
    """What grows at the same rate in all corners. Kramer built only the first."""

    SETBACK = "setback"
    RADIUS = "radius"
    AREA = "area"
    CENTRE_DISTANCE = "centre_distance"


class Corner(Protocol):
    @property
    def largest_fair_radius(self) -> float:
        """The radius at which a bubble stops that was asked for none."""

    def reach(self, side: int) -> float:
        """The largest setback of any bubble, if the arms were long enough."""

    def across(self, side: int, setback: float) -> float:
        """The same bubble's setback on the other arm."""

    def radius(self, side: int, setback: float) -> float:
        """The radius of the bubble with this setback."""

    def setback(self, side: int, radius: float) -> float:
        """The setback of the bubble with this radius; infinite if there is none."""

    def size(self, growth: Growth, side: int, setback: float) -> float:
        """The length that `growth` keeps equal among bubbles; for areas, their square root."""


class StraightCorner:
    """A corner between two lines, in the plane or in space, that turns by less than π."""

    largest_fair_radius = math.inf

    def __init__(self, turn: float) -> None:
        self._half_turn = abs(turn) / 2
        self._setback_per_radius = math.tan(self._half_turn)

    def reach(self, side: int) -> float:
        return math.inf

    def across(self, side: int, setback: float) -> float:
        return setback

    def radius(self, side: int, setback: float) -> float:
        return setback / self._setback_per_radius

    def setback(self, side: int, radius: float) -> float:
        return radius * self._setback_per_radius

    def size(self, growth: Growth, side: int, setback: float) -> float:
        if growth is Growth.SETBACK:
            return setback
        radius = self.radius(side, setback)
        if growth is Growth.RADIUS:
            return radius
        if growth is Growth.CENTRE_DISTANCE:
            return math.hypot(radius, setback)
        triangle = setback**2 * math.sin(2 * self._half_turn) / 2
        return math.sqrt(triangle - segment_area(radius, 2 * self._half_turn))


class CurvedCorner:
    """A corner at which one arm or both are arcs.

    `turn` is the size of the turn, up to π. Each of `bends` is an arm's curvature, positive where
    it curves towards the inside of the corner.

    Inversion about the corner maps both arms to lines, and the bubble to a circle between them.
    The point at setback s on an arm of bend k lands at the *position* w = (k/2)·cot(ks/2) along its
    line. Tangents from where the lines cross are equally long, so a bubble's two positions differ
    by a constant. With T the tangent of half the inner angle θ and k' the other arm's bend, the
    image has the radius ρ = wT - (k·cos θ + k')(1 + T²)/4, and inverting back gives the bubble the
    curvature k + (w² + k²/4)/ρ.
    """

    largest_fair_radius = math.inf

    def __init__(self, turn: float, bends: tuple[float, float]) -> None:
        self._inner_angle = math.pi - abs(turn)
        self._bends = bends
        self._slope = math.tan(self._inner_angle / 2)
        cosine, factor = math.cos(self._inner_angle), (1 + self._slope**2) / 4
        self._intercepts = [
            (bends[side] * cosine + bends[1 - side]) * factor for side in (BACK, AHEAD)
        ]
        # The largest bubble spans the widest gap between the arms, or is their common tangent.
        bend, intercept = bends[BACK], self._intercepts[BACK]
        root = math.hypot(2 * intercept, bend * self._slope)
        if intercept < 0:
            excess = bend**2 / (root - 2 * intercept)
        else:
            excess = (root + 2 * intercept) / self._slope**2
        self._least_curvature = max(0.0, bend + excess)

    def reach(self, side: int) -> float:
        return self._setback_for_curvature(side, self._least_curvature)

    def across(self, side: int, setback: float) -> float:
        if setback == 0:
            return 0.0
        shift = (self._bends[side] - self._bends[1 - side]) * self._slope / 2
        return self._setback_at(1 - side, self._position(side, setback) + shift)

    def radius(self, side: int, setback: float) -> float:
        if setback == 0:
            return 0.0
        bend, position = self._bends[side], self._position(side, setback)
        image_radius = position * self._slope - self._intercepts[side]
        scaled_curvature = bend * image_radius + position**2 + bend**2 / 4
        return image_radius / scaled_curvature if scaled_curvature > 0 else math.inf

    def setback(self, side: int, radius: float) -> float:
        if radius == 0:
            return 0.0
        if 1 / radius < self._least_curvature * (1 - 1e-12):
            return math.inf
        return self._setback_for_curvature(side, 1 / radius)

    def size(self, growth: Growth, side: int, setback: float) -> float:
        other = self.across(side, setback)
        if growth is Growth.SETBACK:
            return (setback + other) / 2
        radius = self.radius(side, setback)
        if growth is Growth.RADIUS or (growth is Growth.CENTRE_DISTANCE and radius == math.inf):
            return radius
        # This arm leaves the origin along x, with the inside of the corner on its left.
        bend, other_bend = self._bends[side], self._bends[1 - side]
        near = point_along(bend, setback)
        if growth is Growth.CENTRE_DISTANCE:
            return abs(near + 1j * radius * cmath.exp(1j * bend * setback))
        far = point_along(-other_bend, other) * cmath.exp(1j * self._inner_angle)
        sweep = math.pi - self._inner_angle + bend * setback + other_bend * other
        area = (near.conjugate() * far).imag / 2
        for arm_bend, length in ((bend, setback), (other_bend, other)):
            area += segment_area(1 / arm_bend, arm_bend * length) if arm_bend else 0
        area -= segment_area(radius, sweep) if radius < math.inf else 0
        return math.sqrt(max(area, 0))

    def _position(self, side: int, setback: float) -> float:
        half_bend = self._bends[side] / 2
        return half_bend / math.tan(half_bend * setback) if half_bend else 1 / setback

    def _setback_at(self, side: int, position: float) -> float:
        half_bend = abs(self._bends[side]) / 2
        if half_bend:
            return math.atan2(half_bend, position) / half_bend
        return 1 / position if position > 0 else math.inf

    def _setback_for_curvature(self, side: int, curvature: float) -> float:
        """Solve the curvature formula for w; the larger root is the bubble nearer the corner."""
        bend = self._bends[side]
        excess = curvature - bend
        discriminant = (excess * self._slope) ** 2 - 4 * excess * self._intercepts[side] - bend**2
        return self._setback_at(side, (excess * self._slope + math.sqrt(max(discriminant, 0))) / 2)


def ordered(side: int, setback: float, other: float) -> Setbacks:
    """The setback on one side and the other one, as a pair from back to ahead."""
    return (setback, other) if side == BACK else (other, setback)


def point_along(curvature: float, length: float) -> complex:
    """The end of an arc that leaves the origin along x."""
    half_sweep = curvature * length / 2
    chord = 2 * math.sin(half_sweep) / curvature if curvature else length
    return chord * cmath.exp(1j * half_sweep)


def segment_area(radius: float, sweep: float) -> float:
    """The area between an arc and its chord, signed like the sweep."""
    excess = sweep**3 / 6 * (1 - sweep**2 / 20) if abs(sweep) < 1e-2 else sweep - math.sin(sweep)
    return radius**2 * excess / 2
