"""The height of a drawing that a three-axis machine can cut."""

import numpy as np

from ..core.arrays import Floats
from ..core.errors import ContourError, format_number

_LARGEST_RISE = 1e-4
_HEIGHT_DECIMALS = 9  # drops the noise that turning a drawing level leaves


def level_height(points: Floats) -> float:
    """The z of rows of (x, y, z), or `ContourError` unless they all lie at one height."""
    heights = points[:, 2]
    rise = float(np.ptp(heights))
    if rise > _LARGEST_RISE:
        raise ContourError(
            f"the outline is not level in the Job: it rises by {format_number(rise)} mm "
            "to this point; turn it, or the Job's model, parallel to the XY plane",
            points[heights.argmax()],
        )
    return round(float(np.median(heights)), _HEIGHT_DECIMALS)
