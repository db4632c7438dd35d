"""Where holding tags stand on the floor of a cut: the lowest level that its moves reach."""

import numpy as np

from ..core.arrays import Complexes
from ..core.errors import ContourError
from ..core.tolerances import SAME_POINT
from ..outlines.nearest import nearest_spans
from ..outlines.outline import Outline
from ..outlines.regions.nesting import nesting
from ..outlines.stations import travel
from .moves import Moves

_CLOSING_GAP = 1e-3  # moves that end this near their start are a loop
_ROOM_FOR_TAG = 1.5  # in footprints, so that the cutter reaches the floor between two tags


def even_positions(moves: Moves, count: int, footprint: float) -> list[complex]:
    """`count` points spread evenly round each outer loop at the floor, clear of the loop's start.

    `footprint` is the length of path that one tag takes: its width and the cutter's.
    """
    loops = _floor_loops(moves)
    if not loops:
        raise ContourError(
            "the cut has no closed loop with a level floor; give the tags' positions"
        )
    positions = []
    for loop, loops_around in zip(loops, nesting(loops).depths, strict=True):
        is_hole = loops_around % 2 == 1
        if is_hole:
            continue
        if loop.length < _ROOM_FOR_TAG * count * footprint:
            message = f"{count} tags do not fit round this outline; use fewer, or narrower ones"
            raise ContourError(message, complex(loop.vertices[0]))
        # Half a spacing keeps the first and the last tag away from the plunge.
        stations = (np.arange(count) + 0.5) * loop.length / count
        positions += [complex(travel(loop, 0, station)[0].ends[-1]) for station in stations]
    return positions


def nearest_positions(moves: Moves, wanted: Complexes) -> list[complex]:
    """The point at the floor that lies nearest to each wanted one."""
    floor = moves.spans[moves.heights.max(axis=0) < moves.heights.min() + SAME_POINT]
    if len(wanted) == 0 or len(floor) == 0:
        raise ContourError("tags need at least one position, and a cut with a level floor")
    nearest = floor[nearest_spans(floor, wanted)[0]]
    return nearest.points_at(nearest.fractions_of(wanted).clip(0, 1)).tolist()


def _floor_loops(moves: Moves) -> list[Outline]:
    """The unbroken runs of moves at the floor that return to their start."""
    # A move that goes nowhere would be an empty span of its loop.
    moving = moves.spans.lengths + np.ptp(moves.heights, axis=0) > SAME_POINT
    spans = moves.spans[moving]
    tops = moves.heights[:, moving].max(axis=0)
    at_floor = np.flatnonzero(tops < moves.heights.min() + SAME_POINT)
    run_starts = np.flatnonzero(np.diff(at_floor) > 1) + 1
    runs = [spans[indices] for indices in np.split(at_floor, run_starts)]
    return [
        Outline.from_spans(run, closed=True)
        for run in runs
        if len(run) > 1 and abs(run.ends[-1] - run.starts[0]) < _CLOSING_GAP
    ]
