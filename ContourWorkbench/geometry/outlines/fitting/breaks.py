"""The fractions of a curve at which sampling starts, so that it overlooks no wiggle."""

import numpy as np

from ...core.arrays import Floats

_CONIC_INTERVALS = 8
_AT_END = 1e-12


def knot_fractions(knots: Floats, periodic: bool, first: float, last: float) -> Floats:
    """0, 1, and the distinct `knots` between, as fractions of the way from `first` to `last`."""
    if periodic:
        lowest = min(first, last)
        knots = lowest + (knots[:-1] - lowest) % (knots[-1] - knots[0])
    fractions = (knots - first) / (last - first)
    inner = fractions[(fractions > _AT_END) & (fractions < 1 - _AT_END)]
    return np.concatenate([[0.0], np.sort(inner), [1.0]])


def first_breaks(degree: int | None = None, knots: Floats | None = None) -> Floats:
    """The `knot_fractions`, and more for a higher degree. A conic has neither knots nor degree."""
    bounds = np.array([0.0, 1.0]) if knots is None else knots
    parts = _CONIC_INTERVALS if degree is None else max(1, degree - 1)
    return np.append(bounds[:-1, None] + np.diff(bounds)[:, None] * np.arange(parts) / parts, 1)
