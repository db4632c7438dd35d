"""The lengths and angles by which more than one package judges, each with its one meaning.

A limit that serves a single algorithm is named at the top of that algorithm's module.
"""

import math

import numpy as np

from .arrays import Complexes, Floats
from .errors import ContourError, format_number

RESOLUTION = 1e-7
"""The least distance that a computation tells from zero, as in OpenCASCADE."""

SAME_POINT = 1e-6
"""Points of the input that lie closer than this are one point, and a shorter edge has no length."""

EXACT_SPLINE = 2 * RESOLUTION
"""How closely a spline follows an arc or a rational curve for which it stands."""

LARGEST_COORDINATE = 1e7
"""Beyond 10 km, doubles are too coarse to hold `RESOLUTION` through a computation."""

TANGENT_ANGLE = math.radians(0.01)
"""Spans that meet at a smaller turn are tangent, and any others form a corner.

Drawing files are seldom more exact. The three limits below do not redefine "tangent": each says how
large a kink one task passes over.
"""

REPORTED_KINK = math.radians(0.05)
"""Curvature lists a joint as G0 from this kink on."""

SWEPT_KINK = math.radians(1)
"""A sweep carries its section over a kink up to this; a larger one needs a mitre."""

FAIRED_KINK = math.radians(2)
"""Fairing takes a kink up to this for a flaw to smooth away, and keeps a larger one as a corner."""

CUSP_ANGLE = math.radians(170)
"""A sharper turn at one point is a corner to every fit, whatever corner angle was asked for."""


def require_coordinates(values: Floats | Complexes) -> None:
    """Refuse points, one to a row, that are not finite or lie beyond `LARGEST_COORDINATE`."""
    bad = np.argwhere(~(np.abs(values) <= LARGEST_COORDINATE))
    if len(bad):
        raise ContourError(
            f"point {bad[0][0]} is not a finite position within 10 km of the origin; "
            "correct it, or check the units"
        )


def require_tolerance(tolerance: float) -> None:
    """Refuse a tolerance that is not finite, or finer than `RESOLUTION`."""
    if not RESOLUTION <= tolerance < math.inf:
        raise ContourError(
            f"the tolerance must be a length of at least {format_number(RESOLUTION)} mm"
        )
