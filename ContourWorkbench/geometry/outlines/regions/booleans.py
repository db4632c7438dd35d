"""The union, difference and intersection of regions, in exact lines and arcs.

Each region is a list of closed outlines, read as `united` reads them: the way they are drawn does
not matter, and one within another is a hole. With `oriented=True` they are trusted not to cross and
to have the region on their left, as every result here and of `offset_region` does. That is faster.

The loops of such a region wind once round each of its points and not at all round any other. So the
sum of all the winding numbers counts the regions at a point, and each operation is a test of it.
What has no width, such as a side that two regions merely share, is no part of a result.
"""

from collections.abc import Sequence

from ...core.errors import ContourError, require_at_most
from ..merging import merged
from ..outline import Outline
from .union import borders_where, united

MOST_SPANS = 200_000

Loops = Sequence[Outline]


def union_of(*regions: Loops, oriented: bool = False) -> list[Outline]:
    """The borders of what lies in any of the regions, with that on their left."""
    return _wound_at_least(1, _borders_of_each(regions, oriented))


def difference_of(first: Loops, *others: Loops, oriented: bool = False) -> list[Outline]:
    """The borders of what lies in the first region and in none of the others."""
    kept, *removed = _borders_of_each([first, *others], oriented)
    if not kept:
        return []
    inside_out = [loop.reversed() for region in removed for loop in region]
    return _wound_at_least(1, [kept, inside_out])


def intersection_of(first: Loops, *others: Loops, oriented: bool = False) -> list[Outline]:
    """The borders of what lies in all of the regions."""
    regions = _borders_of_each([first, *others], oriented)
    return _wound_at_least(len(regions), regions) if all(regions) else []


def _borders_of_each(regions: Sequence[Loops], oriented: bool) -> list[Loops]:
    if any(isinstance(region, Outline) for region in regions):
        raise ContourError("a region is a list of closed outlines; put the outline in a list")
    loops = [loop for region in regions for loop in region]
    require_at_most(sum(map(len, loops)), MOST_SPANS, "lines and arcs")
    for loop in loops:
        if not loop.closed:
            raise ContourError(
                "the outline is open, so it borders no region; close it", complex(loop.vertices[0])
            )
    return [region if oriented else united(region) for region in regions]


def _wound_at_least(times: int, regions: Sequence[Loops]) -> list[Outline]:
    loops = [loop for region in regions for loop in region]
    if not loops:
        return []
    return [merged(loop) for loop in borders_where(loops, lambda winding: winding >= times)]
