"""Letters in their places: the area that they cover, and where a bend runs them together."""

from collections.abc import Sequence
from itertools import pairwise

from ...core.arrays import Floats
from ...core.progress import checkpoint
from ...core.tolerances import RESOLUTION
from ...outlines.outline import Outline
from ...outlines.regions.union import borders_where
from .baselines import Poses


def placed(letter: Sequence[Outline], origin: complex, direction: complex = 1) -> list[Outline]:
    return [Outline(origin + direction * loop.vertices, loop.bulges) for loop in letter]


def united_ink(loops: Sequence[Outline]) -> list[Outline]:
    return borders_where(loops, lambda windings: windings != 0) if loops else []


def collisions_of(
    letters: Sequence[Sequence[Outline]], stations: Floats, origins: Poses
) -> list[complex]:
    """The origins of letters that run into the one before, but would not on a straight line.

    There, their origins would lie at the `stations`.
    """
    places = []
    for first, second in pairwise(index for index, letter in enumerate(letters) if letter):
        checkpoint()
        before, letter = letters[first], letters[second]
        origin = (origins.points[second] - origins.points[first]) / origins.directions[first]
        turn = origins.directions[second] / origins.directions[first]
        straight = stations[second] - stations[first]
        if _join(before, placed(letter, origin, turn)) and not _join(
            before, placed(letter, straight)
        ):
            places.append(complex(origins.points[second]))
    return places


def _join(first: Sequence[Outline], second: Sequence[Outline]) -> bool:
    """Whether two letters make fewer shapes together than apart."""
    if max(loop.bounds[2] for loop in first) + RESOLUTION < min(loop.bounds[0] for loop in second):
        return False
    return _shape_count([*first, *second]) < _shape_count(first) + _shape_count(second)


def _shape_count(loops: Sequence[Outline]) -> int:
    return sum(loop.area > 0 for loop in united_ink(loops))
