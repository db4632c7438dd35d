"""Which corners of a part are inside corners, and which outside ones."""

from collections.abc import Sequence

import numpy as np

from ...core.arrays import Floats
from ...core.errors import ContourError
from ..outline import Outline
from ..regions.nesting import nesting

ALL, INSIDE, OUTSIDE = "all", "inside", "outside"
CORNER_SIDES = (ALL, INSIDE, OUTSIDE)

_NO_AREA = 1e-9
"""In squares of an outline's length."""


def outside_senses(outlines: Sequence[Outline]) -> Floats:
    """For each outline: 1 if it turns left at an outside corner, and -1 if it turns right there.

    The part lies within a border and around a hole, so a square hole has four inside corners.
    An open outline is taken with the chord that closes it.
    """
    for outline in outlines:
        if abs(outline.area) <= _NO_AREA * outline.length**2 and outline.turns.any():
            raise ContourError(
                "this outline encloses as much on one side as on the other, so it has no inside; "
                "close it, or give its corners their radii one by one",
                complex(outline.vertices[0]),
            )
    senses = np.sign([outline.area for outline in outlines])
    closed = [index for index, outline in enumerate(outlines) if outline.closed]
    if closed:
        depths = nesting([outlines[index] for index in closed]).depths
        senses[closed] *= np.where(depths % 2, -1, 1)
    return senses
