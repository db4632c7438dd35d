"""The five points, or *probes*, by which an edge of any kind is known while it is chained."""

import math

import numpy as np

from ..core.arrays import Floats
from ..core.tolerances import RESOLUTION, SAME_POINT
from ..core.vectors import norms

PROBE_FRACTIONS = np.linspace(0, 1, 5)
MIDDLE_PROBE = 2

_GAPS_IN_DRAWING = 1000


def line_probes(starts: Floats, ends: Floats) -> Floats:
    """The probes (n, 5, 3) of lines."""
    fractions = PROBE_FRACTIONS[:, None]
    return starts[:, None] * (1 - fractions) + ends[:, None] * fractions


def circle_signature(centre: Floats, axis: Floats, radius: float) -> Floats:
    """Five points along a whole circle's axis, which are the same wherever it starts."""
    return centre + np.outer(2 * PROBE_FRACTIONS - 1, axis * radius)


def is_straight(poles: Floats, start: Floats, end: Floats) -> bool:
    """Whether the curve with these poles runs along its chord, and never turns back."""
    chord = end - start
    length = math.hypot(*chord.tolist())
    if length < SAME_POINT:
        return bool(np.ptp(poles, axis=0).max() < SAME_POINT)
    direction = chord / length
    along = (poles - start) @ direction
    aside = norms(poles - start - along[:, None] * direction)
    return bool(aside.max() < RESOLUTION and np.diff(along).min() > -RESOLUTION)


def closable_gap(points: Floats, widest: float) -> float:
    """The widest gap to close in a drawing of these points: at most a thousandth of its size."""
    return min(widest, float(np.ptp(points, axis=0).max()) / _GAPS_IN_DRAWING)
