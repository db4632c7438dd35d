"""Where one span comes nearest to another, exactly."""

from typing import NamedTuple

import numpy as np

from ..core.arrays import Floats, quotient
from ..core.plane import unit
from ..outlines.spans import Spans


class LeastGaps(NamedTuple):
    """The least distances, and the fractions of the first spans at which they are reached."""

    distances: Floats
    fractions: Floats


def nearest_approach(first: Spans, second: Spans) -> LeastGaps:
    """For spans in pairs. A span whose ends coincide stands for a point."""
    fractions = first.fractions_of(second.starts).clip(0, 1)
    distances = second.distances(first.points_at(fractions))
    if not second.chords.any():
        return LeastGaps(distances, fractions)
    moving = first.chords != 0
    ends = np.zeros(len(first)), np.ones(len(first))
    for tried in (*ends, first.fractions_of(second.ends), *_inner_fractions(first, second)):
        index = np.flatnonzero(moving & (tried >= 0) & (tried <= 1))
        gaps = second[index].distances(first[index].points_at(tried[index]))
        nearer = gaps < distances[index]
        distances[index[nearer]] = gaps[nearer]
        fractions[index[nearer]] = tried[index[nearer]]
    return LeastGaps(distances, fractions)


def _inner_fractions(first: Spans, second: Spans) -> list[Floats]:
    """Where the first span crosses the second's full circle or line, or runs parallel to it.

    In the frame of its middle, a span of curvature k is s / (1 - iks / 2). Along it, the second
    span's equation is (a s² + b s + c) / (1 + q s²), whose zeros and extremes solve quadratics.
    """
    curvature = first.curvatures
    into_second = np.conj(unit(second.chords))
    middle = (first.midpoints - second.midpoints) * into_second
    slope = -2 * (1j + second.curvatures * np.conj(middle)) * unit(first.chords) * into_second
    q = curvature**2 / 4
    c = 2 * middle.imag - second.curvatures * np.abs(middle) ** 2
    b = slope.real
    a = c * q - slope.imag * curvature / 2 - second.curvatures
    with np.errstate(all="ignore"):  # a root that does not exist is NaN, and lies on no span
        return [
            0.5 + quotient(2 * np.arctan(curvature * s / 2), curvature, s) / first.lengths
            for s in (*_roots(a, b, c), *_roots(-b * q, 2 * (a - q * c), b))
        ]


def _roots(a: Floats, b: Floats, c: Floats) -> tuple[Floats, Floats]:
    larger = -(b + np.copysign(np.sqrt(b * b - 4 * a * c), b)) / 2
    return larger / a, c / larger
