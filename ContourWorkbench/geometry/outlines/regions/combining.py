"""What a person means by closed outlines that cross, and by combining those of one drawing.

A *shape* is a loop that lies wholly within no other, with all the loops that lie within it.
"""

from collections import defaultdict
from collections.abc import Callable, Sequence

from ...core.progress import tracked
from ..crossings import outline_intersections
from ..outline import Outline
from .booleans import difference_of, intersection_of, union_of
from .nesting import nesting, oriented
from .union import united

OPERATIONS: dict[str, Callable[..., list[Outline]]] = {
    "union": union_of,
    "subtract": difference_of,
    "intersect": intersection_of,
}


def combined(first: Sequence[Outline], second: Sequence[Outline], operation: str) -> list[Outline]:
    """The borders of one of the `OPERATIONS` on two drawings' loops, with the area on their left.

    Without `second`, the shapes of `first` are combined with one another. To subtract is then to
    take each shape away from any larger one that it overlaps.
    """
    if second:
        return OPERATIONS[operation](drawn_region(first), drawn_region(second), oriented=True)
    if operation == "union":
        return union_of(drawn_region(first), oriented=True)
    shapes = _shapes(first)
    regions = [drawn_region(shape) for shape in tracked(shapes)]
    if operation == "intersect":
        return intersection_of(*regions, oriented=True)
    bites = _overlapping_a_larger([shape[0] for shape in shapes])
    kept = [loop for index, region in enumerate(regions) if index not in bites for loop in region]
    return difference_of(kept, *(regions[index] for index in bites), oriented=True)


def drawn_region(loops: Sequence[Outline]) -> list[Outline]:
    """As `united`, but a hole that meets no other loop stays, however many loops lie around it."""
    found = outline_intersections(loops)
    tangled = {*found.first.tolist(), *found.second.tolist()}
    free = [loop for index, loop in enumerate(loops) if index not in tangled]
    borders = united([loops[index] for index in sorted(tangled)])
    return oriented(borders + free) if free else borders


def _shapes(loops: Sequence[Outline]) -> list[list[Outline]]:
    """The loops of each shape, the outermost first. The largest shape comes first."""
    parents = nesting(loops).parents.tolist()
    outermost: dict[int, int] = {}
    shapes = defaultdict(list)
    for index in sorted(range(len(loops)), key=lambda index: -abs(loops[index].area)):
        outermost[index] = outermost.get(parents[index], index)
        shapes[outermost[index]].append(loops[index])
    return list(shapes.values())


def _overlapping_a_larger(borders: Sequence[Outline]) -> set[int]:
    """The indices of the loops that share some area with an earlier one."""
    found = outline_intersections(borders)
    pairs = zip(found.first.tolist(), found.second.tolist(), strict=True)
    bites: set[int] = set()
    for larger, smaller in tracked(sorted({(min(pair), max(pair)) for pair in pairs})):
        is_new = larger != smaller and smaller not in bites
        if is_new and intersection_of([borders[larger]], [borders[smaller]]):
            bites.add(smaller)
    return bites
