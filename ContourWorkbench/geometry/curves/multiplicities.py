"""A B-spline's knots as distinct values with multiplicities, which is how OpenCASCADE holds them.

In that form a periodic spline lists each pole once, starting with the first that acts on the
domain. Ours repeats `degree` poles, and at a repeated seam knot it starts earlier.
"""

from typing import NamedTuple

import numpy as np

from ..core.arrays import Floats, Integers
from .bspline import periodic_knots


class DistinctKnots(NamedTuple):
    """Knot `values` with their `multiplicities`, and which of our poles go with them, in order."""

    values: list[float]
    multiplicities: list[int]
    pole_order: Integers


class RepeatedKnots(NamedTuple):
    """Our `knots`, and which poles of the other form go with them, in order."""

    knots: Floats
    pole_order: Integers


def distinct_knots(knots: Floats, degree: int, periodic: bool) -> DistinctKnots:
    pole_count = len(knots) - degree - 1
    if not periodic:
        values, multiplicities = np.unique(knots, return_counts=True)
        return DistinctKnots(values.tolist(), multiplicities.tolist(), np.arange(pole_count))
    values, multiplicities = np.unique(knots[degree : pole_count + 1], return_counts=True)
    multiplicities[-1] = multiplicities[0]
    pole_order = np.roll(np.arange(pole_count - degree), 1 - multiplicities[0])
    return DistinctKnots(values.tolist(), multiplicities.tolist(), pole_order)


def repeated_knots(
    values: list[float], multiplicities: list[int], degree: int, periodic: bool
) -> RepeatedKnots:
    """The inverse of `distinct_knots`."""
    if not periodic:
        pole_count = sum(multiplicities) - degree - 1
        return RepeatedKnots(np.repeat(values, multiplicities), np.arange(pole_count))
    pole_count = sum(multiplicities[:-1])
    pole_order = (np.arange(pole_count + degree) + 1 - multiplicities[0]) % pole_count
    one_period = np.repeat(values, [*multiplicities[:-1], 1])
    return RepeatedKnots(periodic_knots(one_period, degree), pole_order)
