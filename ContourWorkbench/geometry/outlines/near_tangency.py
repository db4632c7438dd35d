"""Which joints of an outline may be made exactly tangent without changing it noticeably."""

import numpy as np

from ..core.arrays import Booleans
from ..core.tolerances import TANGENT_ANGLE
from .outline import Outline

_LARGEST_SHIFT = 1e-5


def nearly_tangent(outline: Outline) -> Booleans:
    """Where a span starts so nearly tangent that making it exactly so moves next to nothing."""
    kinks = np.abs(outline.turns)
    lengths = outline.spans.lengths
    shifts = kinks * np.minimum(lengths, np.roll(lengths, 1))
    tangent = (kinks < TANGENT_ANGLE) & (shifts < _LARGEST_SHIFT)
    # Of a loop of two arcs, tangency at one joint implies it at the other.
    tangent[0] &= outline.closed and len(outline) > 2
    return tangent
