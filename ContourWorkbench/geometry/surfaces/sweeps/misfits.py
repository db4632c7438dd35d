"""Why a sweep has no solution, and how large its profile could be."""

import math
from typing import NamedTuple

from ...core.arrays import Floats
from ...core.errors import ContourError, format_limit
from .sweep import REACH_MARGIN, Sweep

TOO_TIGHT = "the rail bends more tightly here than the profile allows"
TOO_SHORT = "the rail is too short here for its mitres"
CUTS_ITSELF = "the sweep cuts through itself here"
RAIL_CROSSES = "the rail crosses itself here"


class Misfit(NamedTuple):
    """The largest factor on the sections with which they fit, and what happens beyond it."""

    size: float
    place: Floats
    cause: str


def too_large(misfit: Misfit, sweep: Sweep) -> ContourError:
    size, place, cause = misfit
    remedy = "Make the profile smaller, or give the rail more room" if size else "Change the rail"
    largest = size * sweep.reach() / REACH_MARGIN
    return ContourError(
        f"{cause}; the largest size that fits is {format_limit(largest)} mm from the "
        f"rail, {math.floor(1000 * size) / 10:g}% of this profile. {remedy}",
        place,
    )
