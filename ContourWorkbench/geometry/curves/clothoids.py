"""Clothoids, whose curvature changes evenly with their length, and the corner made of two.

A *ramp* is one clothoid from the curvature of a line or an arc to that of the next.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.polynomial import legendre
from numpy.typing import ArrayLike
from scipy.interpolate import make_interp_spline
from scipy.optimize import brentq
from scipy.special import fresnel

from ..core.arrays import Complexes, Floats
from ..core.vectors import norms
from ..outlines.rounding.corners import Growth, StraightCorner
from .bspline import SplineCurve
from .pieces import Piece

RAMP_PER_RADIUS = 0.2
"""The length of an automatic ramp: a tenth of the radius on each side of its joint."""

_RAMP_PER_ARC = 0.5
_LONGEST_RAMP_PER_ARC = 0.9
"""At 1, a corner's two ramps would meet and leave nothing of its arc."""

_NODES, _WEIGHTS = legendre.leggauss(16)
"""Exact to rounding for any turn up to a full circle."""
_DEGREE = 5
"""A cubic through the same points overshoots the curvature by 0.4%."""
_SPANS_PER_RADIAN = 12
_MOST_SPANS = 256


def displacements(lengths: ArrayLike, first_bends: ArrayLike, bend_rates: ArrayLike) -> Complexes:
    """The ends of clothoids that leave the origin along x. The arguments broadcast."""
    length, bend, rate = (
        np.asarray(value, dtype=float)[..., None] for value in (lengths, first_bends, bend_rates)
    )
    stations = length * (_NODES + 1) / 2
    headings = stations * (bend + rate * stations / 2)
    return (np.exp(1j * headings) * length / 2) @ _WEIGHTS


@dataclass(frozen=True, eq=False)
class Ramp:
    """A clothoid in space. Its two `bends` are curvatures towards the unit vector `left`."""

    start: Floats
    tangent: Floats
    left: Floats
    length: float
    bends: tuple[float, float]

    def offsets(self, fractions: Floats) -> Floats:
        """From its start to these fractions of its length."""
        first, last = self.bends
        rate = (last - first) / self.length
        return self._in_space(displacements(fractions * self.length, first, rate))

    def piece(self, tolerance: float) -> tuple[Piece, float]:
        """A B-spline with the same curvature at both ends, and its distance from the ramp."""
        headings = 1, np.exp(0.5j * sum(self.bends) * self.length)
        ends = [
            [
                (1, self._in_space(self.length * heading)),
                (2, self._in_space(1j * bend * self.length**2 * heading)),
            ]
            for heading, bend in zip(headings, self.bends, strict=True)
        ]
        count = 1 + math.ceil(_SPANS_PER_RADIAN * self.length * max(map(abs, self.bends)))
        while True:
            fractions = np.linspace(0, 1, 2 * count + 1)
            offsets = self.offsets(fractions)
            spline = make_interp_spline(fractions[::2], offsets[::2], _DEGREE, bc_type=ends)
            deviation = float(norms(spline(fractions) - offsets).max())
            if deviation <= tolerance / 2 or count > _MOST_SPANS:
                return Piece(SplineCurve(spline.t, spline.c + self.start, _DEGREE)), deviation
            count *= 2

    def _in_space(self, vectors: ArrayLike) -> Floats:
        flat = np.asarray(vectors)[..., None]
        return flat.real * self.tangent + flat.imag * self.left


class ClothoidShape(NamedTuple):
    """A corner of ramp, arc and ramp. `inset` is how much further in its arc lies than a fillet."""

    ramp_length: float
    setback: float
    inset: float


class ClothoidCorner:
    """A `Corner` between two lines whose bubble is a ramp, an arc and a ramp.

    A ramp is twice the `transition` long, or automatic, and less where the arc is too short.
    """

    largest_fair_radius = math.inf

    def __init__(self, turn: float, transition: float | None) -> None:
        self._turn = turn
        self._transition = transition
        self._plain = StraightCorner(turn)

    def shape(self, radius: float) -> ClothoidShape:
        if radius == 0:
            return ClothoidShape(0, 0, 0)
        arc = radius * self._turn
        if self._transition is None:
            length = min(RAMP_PER_RADIUS * radius, _RAMP_PER_ARC * arc)
        else:
            length = min(2 * self._transition, _LONGEST_RAMP_PER_ARC * arc)
        scale = math.sqrt(math.pi * radius * length)
        aside, along = (scale * float(value) for value in fresnel(length / scale))
        turned = length / radius / 2
        # The arc's centre lies one radius from the ramp's end, across its tangent.
        inset = aside - 2 * radius * math.sin(turned / 2) ** 2
        lead = along - radius * math.sin(turned)
        return ClothoidShape(length, lead + self._plain.setback(0, radius + inset), inset)

    def reach(self, side: int) -> float:
        return math.inf

    def across(self, side: int, setback: float) -> float:
        return setback

    def setback(self, side: int, radius: float) -> float:
        return self.shape(radius).setback

    def radius(self, side: int, setback: float) -> float:
        if self._transition is None or setback == 0:
            return setback / self.shape(1).setback
        plain = self._plain.radius(side, setback)
        return plain * brentq(
            lambda part: self.shape(part * plain).setback - setback, 0, 1, xtol=1e-15
        )

    def size(self, growth: Growth, side: int, setback: float) -> float:
        """Other than for the setback, that of the fillet with the same radius."""
        if growth is Growth.SETBACK:
            return setback
        return self._plain.size(growth, side, self._plain.setback(side, self.radius(side, setback)))
