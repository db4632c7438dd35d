"""The flat floor of a carving, where a shape is wider than the bit at its full depth."""

from collections.abc import Sequence

import numpy as np

from ...outlines.outline import Outline
from ...outlines.regions.booleans import difference_of
from ...outlines.regions.offsets import offset_region
from ..passes import Cut
from ..pockets.planning import pocket_cuts
from ..pockets.pocketing import Pocketing
from .settings import Carving


def mill_area(walls: Sequence[Outline], carving: Carving) -> list[Outline]:
    """Where the centre of the clearing end mill may go: it stays off the foot of the walls."""
    if carving.clearing_radius is None:
        return []
    wall_width = carving.floor_radius - carving.tip_radius
    return offset_region(walls, -(wall_width + carving.clearing_radius))


def floor_cuts(walls: Sequence[Outline], carving: Carving) -> list[Cut]:
    """The V-bit's passes at the floor's depth, in one connected shape: walls and ridges alike."""
    floor = offset_region(walls, -carving.floor_radius)
    depth = carving.floor_depth
    ridging = Pocketing(carving.ridge_radius, depth, step_down=depth, step_over=100)
    milled = mill_area(walls, carving) if floor else []
    if not milled:
        return pocket_cuts(floor, ridging).cuts if floor else []
    cuts = [Cut(loop.spans, np.full((2, len(loop)), depth)) for loop in floor]
    # The pass along the walls clears a strip, and the end mill all else but the corners.
    inner = offset_region(floor, -carving.ridge_radius)
    swept = offset_region(milled, carving.clearing_radius or 0)
    rest = difference_of(inner, swept, oriented=True) if inner else []
    return cuts + (pocket_cuts(rest, ridging).cuts if rest else [])
