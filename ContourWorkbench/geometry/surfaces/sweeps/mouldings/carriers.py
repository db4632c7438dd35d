"""The stretches of a flat rail, as complex numbers in its plane, by fractions from 0 to 1."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ....core.arrays import Complexes, Floats
from ....core.plane import cross
from ....curves.bspline import SplineCurve


class Bearing(NamedTuple):
    """Points with unit tangents, lengths per fraction, and curvatures, positive leftwards."""

    points: Complexes
    tangents: Complexes
    speeds: Floats
    curvatures: Floats

    def offset(self, depths: Floats | float) -> Complexes:
        return self.points + 1j * self.tangents * depths


@dataclass(frozen=True, eq=False)
class Circular:
    """An arc, or without curvature a line. Beyond its ends it goes on as it is.

    A *stub* is a line whose `last` fraction is 0: it exists only on the outside of a corner, where
    it takes a curve straight on to the mitre.
    """

    start: complex
    tangent: complex
    curvature: float
    length: float
    last: float = 1.0

    def at(self, fractions: Floats) -> Bearing:
        lengths = fractions * self.length
        ones = np.ones_like(lengths)
        if not self.curvature:
            points = self.start + self.tangent * lengths
            return Bearing(points, self.tangent * ones, self.length * ones, 0 * ones)
        halves = lengths * self.curvature / 2
        half_turned = np.exp(1j * halves)
        points = self.start + self.tangent * half_turned * half_turned.imag * 2 / self.curvature
        tangents = self.tangent * half_turned**2
        return Bearing(points, tangents, self.length * ones, self.curvature * ones)


@dataclass(frozen=True, eq=False)
class FreeForm:
    """A plane spline from the first of its `breaks` to the last. Beyond those it goes straight."""

    spline: SplineCurve
    breaks: Floats
    last: float = 1.0

    @cached_property
    def length(self) -> float:
        """Roughly."""
        return float(self.at(np.linspace(0, 1, 9)).speeds.mean())

    @property
    def break_fractions(self) -> Floats:
        return (self.breaks - self.breaks[0]) / (self.breaks[-1] - self.breaks[0])

    def at(self, fractions: Floats) -> Bearing:
        width = self.breaks[-1] - self.breaks[0]
        within = fractions.clip(0, 1)
        values = self.spline.derivatives(self.breaks[0] + width * within, 2)
        points, first, second = values[..., 0] + 1j * values[..., 1]
        speeds = np.abs(first)
        return Bearing(
            points + (fractions - within) * width * first,
            first / speeds,
            speeds * width,
            cross(first, second) / speeds**3 * (fractions == within),
        )


Carrier = Circular | FreeForm


def is_straight(carrier: Carrier) -> bool:
    return isinstance(carrier, Circular) and not carrier.curvature


def bearing_at(carrier: Carrier, fraction: float) -> Bearing:
    """With one entry in each array."""
    return carrier.at(np.array([fraction]))


def stub(carrier: Carrier, fraction: float) -> Circular:
    bearing = bearing_at(carrier, fraction)
    return Circular(complex(bearing.points[0]), complex(bearing.tangents[0]), 0.0, 1.0, last=0.0)
