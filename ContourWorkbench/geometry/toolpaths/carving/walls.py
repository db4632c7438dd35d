"""Which outlines of a drawing are carved."""

from collections.abc import Sequence
from typing import NamedTuple

from ...core.errors import ContourError, Remark
from ...outlines.outline import Outline
from ..sides import walls_of


class CarvedWalls(NamedTuple):
    walls: list[Outline]
    remarks: list[Remark]


def carved_walls(outlines: Sequence[Outline]) -> CarvedWalls:
    """The borders of the area that closed outlines cover together. An open one is refused."""
    lines = [outline for outline in outlines if not outline.closed]
    if lines:
        raise ContourError(
            "this outline is open, so it has no width to carve; close it with Clean Up, or cut on "
            'it with Machine Outline and the side "on"',
            complex(lines[0].vertices[0]),
        )
    return CarvedWalls(*walls_of(outlines, "inside"))
