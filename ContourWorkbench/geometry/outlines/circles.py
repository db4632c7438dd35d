"""Where the full circles of two spans intersect. A line counts as a circle of no curvature.

The work is done in the frame of the first span's midpoint, with x along its tangent there. That
needs no centre and no radius, so flat arcs and lines lose no precision. In this frame:

- The first circle, of curvature k, is p(u) = u / (1 - iku/2). Its parameter u is the length along
  it for a line, and otherwise (2/k) tan(k s / 2) at the length s from the midpoint.
- The other circle, of curvature c, is where F(p) = F(0) + 2 g·p - c|p|² is zero. Near that circle,
  F is twice the distance to its left.

Putting p(u) into F gives a u² + 2 b u + F(0) = 0, with a = F(0) k²/4 + k g.y - c and b = g.x.
The discriminant b² - a F(0) is the squared sine of the angle at which the circles cross.
"""

from enum import IntEnum
from typing import NamedTuple

import numpy as np

from ..core.arrays import Booleans, Floats, Integers, quotient
from ..core.plane import unit
from .spans import Spans


class CircleCase(IntEnum):
    """How two circles or lines lie to each other."""

    APART = 0
    """They share no point."""
    TOUCH = 1
    """They are tangent within the tolerance, and share one point."""
    CROSSING = 2
    """They share two points, or one if both are lines."""
    OVERLAP = 3
    """They are the same within the tolerance all along the first span, so no point stands out."""


class CircleIntersections(NamedTuple):
    """For each pair its `CircleCase`, and the shared points as fractions of the first span.

    `fractions` has two rows, since there are at most two points. A point beyond the span's ends has
    a fraction outside 0 to 1. One that does not exist has an infinite fraction, and so has a point
    exactly opposite the span's midpoint.
    """

    cases: Integers
    fractions: Floats


def circle_intersections(spans: Spans, others: Spans, tolerance: float) -> CircleIntersections:
    """Intersect each span's circle with its partner's: most precisely if `spans` are shorter.

    With a tolerance of zero, only an exact tangency is a touch, and nothing is an overlap.
    """
    curvature = spans.curvatures
    other_curvature = others.curvatures
    into_frame = np.conj(unit(spans.chords))
    other_middle = (others.midpoints - spans.midpoints) * into_frame
    other_normal = 1j * unit(others.chords) * into_frame

    # About the other span's midpoint m, with the left normal n, F(p) = 2 n·(p - m) - c|p - m|².
    along_normal = (other_middle * np.conj(other_normal)).real
    constant = -2 * along_normal - other_curvature * np.abs(other_middle) ** 2
    gradient = other_normal + other_curvature * other_middle
    quadratic = constant * curvature**2 / 4 + curvature * gradient.imag - other_curvature
    half_linear = gradient.real
    discriminant = half_linear**2 - quadratic * constant

    # Circles that cut into or miss each other by h have a discriminant of about 2h times their
    # relative bend: the difference of their curvatures, when both are travelled the same way.
    same_way = np.sign(gradient.imag + curvature * constant / 2)
    relative_bend = np.abs(curvature - other_curvature * same_way)
    tangent = np.abs(discriminant) <= 2 * tolerance * relative_bend

    cases = np.where(discriminant > 0, CircleCase.CROSSING.value, CircleCase.APART.value)
    # Parallel lines have no discriminant either, but no bend that could bring them together.
    cases[tangent & (relative_bend > 0)] = CircleCase.TOUCH
    if tolerance > 0:
        cases[_on_circles(spans, others, tolerance)] = CircleCase.OVERLAP

    # This form of the roots adds terms of one sign, so that neither root suffers cancellation.
    crossing_sine = np.sqrt(np.where(tangent, 0, discriminant.clip(min=0)))
    stable_sum = -half_linear - np.copysign(crossing_sine, half_linear)
    far_root = quotient(stable_sum, quadratic, np.inf)
    near_root = np.where(tangent, far_root, quotient(constant, stable_sum, np.inf))
    roots = np.array([near_root, far_root])

    has_points = (cases == CircleCase.CROSSING.value) | (cases == CircleCase.TOUCH.value)
    exists = np.isfinite(roots) & has_points
    fractions = np.where(exists, _fractions_at(spans, np.where(exists, roots, 0)), np.inf)
    fractions[1, fractions[1] == fractions[0]] = np.inf
    return CircleIntersections(cases, fractions)


def _on_circles(spans: Spans, others: Spans, tolerance: float) -> Booleans:
    """Whether each span lies on the other's circle. Three points fix a circle."""
    probes = np.array([spans.starts, spans.midpoints, spans.ends])
    # Half the tolerance at the probes leaves room for the span to stray further between them.
    return np.abs(others.signed_distances(probes)).max(axis=0) < tolerance / 2


def _fractions_at(spans: Spans, parameters: Floats) -> Floats:
    """The fractions at these values of u."""
    sweeps_from_middle = 2 * np.arctan(spans.curvatures * parameters / 2)
    lengths_from_middle = quotient(sweeps_from_middle, spans.curvatures, parameters)
    return 0.5 + quotient(lengths_from_middle, spans.lengths, 0)
