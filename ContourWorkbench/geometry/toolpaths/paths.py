"""The paths of the cutter's axis beside the walls, and which of them lies within which."""

from collections.abc import Sequence

import numpy as np

from ..core.arrays import Integers
from ..core.errors import ContourError, format_number
from ..outlines.outline import Outline, all_spans
from ..outlines.regions.nesting import nesting, winding_numbers
from ..outlines.regions.offsets import offset_beside, offset_region
from .cutting import Cutting

_PLAY = 2e-5
"""The cutter counts as this much thinner, so that it enters slots and holes of exactly its size."""


def wall_distance(cutting: Cutting) -> float:
    """How far the paths lie from the walls."""
    return 0 if cutting.side == "on" else cutting.radius + cutting.allowance - _PLAY


class NoRoomError(ContourError):
    """The cutter fits beside none of the walls."""


def cutter_paths(walls: Sequence[Outline], cutting: Cutting) -> list[Outline]:
    """The `paths_beside` the walls, or `ContourError` if there are none."""
    paths = paths_beside(walls, cutting)
    if not paths:
        raise NoRoomError(
            f"a cutter of diameter {format_number(2 * cutting.radius)} mm fits nowhere on this "
            "side of the outline; use a smaller one, or less allowance"
        )
    return paths


def paths_beside(walls: Sequence[Outline], cutting: Cutting) -> list[Outline]:
    """The paths of the cutter's axis, each in its direction of travel."""
    if cutting.side == "on":
        return list(walls)
    offset = offset_beside if cutting.side in ("left", "right") else offset_region
    paths = offset(walls, wall_distance(cutting) * (1 if cutting.right_of_walls else -1))
    against_walls = cutting.right_of_walls == cutting.climbs
    return [path.reversed() for path in paths] if against_walls else paths


def enclosing(paths: Sequence[Outline]) -> Integers:
    """For each path, the index of the smallest closed one around it, or -1."""
    parents = np.full(len(paths), -1)
    closed = np.array([path.closed for path in paths])
    loop_indices = np.flatnonzero(closed)
    open_indices = np.flatnonzero(~closed)
    loops = [paths[index] for index in loop_indices]
    parents[loop_indices] = np.append(loop_indices, -1)[nesting(loops).parents]
    if len(loop_indices) and len(open_indices):
        middles = np.array([paths[i].spans[len(paths[i]) // 2].midpoints for i in open_indices])
        inner, outer = winding_numbers(middles, *all_spans(loops)).nonzero()
        # Of several assignments to one path, the last holds.
        largest_first = np.argsort(-np.abs([loop.area for loop in loops])[outer])
        parents[open_indices[inner[largest_first]]] = loop_indices[outer[largest_first]]
    return parents
