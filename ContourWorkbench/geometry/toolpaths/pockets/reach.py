"""Where in a pocket the cutter fits, and which walls it cannot reach."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...core.errors import Remark
from ...outlines.equal_parts import even_marks
from ...outlines.nearest import nearest_spans
from ...outlines.outline import Outline, all_spans
from ...outlines.spans import Spans
from ..paths import cutter_paths
from ..relief import relieved
from ..touches import touches
from ..unreached import unreached
from .detours import spurs_of
from .pocketing import Pocketing


class PocketReach(NamedTuple):
    """The cutter fits with its centre on the left of the `loops`, and misses `unreached` walls.

    The `spurs` lead from the loops into the reliefs, and back.
    """

    loops: list[Outline]
    spurs: list[Spans]
    unreached: Spans
    remarks: list[Remark]


def reach_of(walls: Sequence[Outline], pocketing: Pocketing) -> PocketReach:
    """Raises `ContourError` if the cutter fits nowhere on the left of the closed `walls`."""
    cutting = pocketing.along_walls()
    loops = cutter_paths(walls, cutting)
    relief = relieved(loops, walls, cutting)
    missed = unreached(relief.paths, walls, touches(loops, walls, cutting), cutting)
    return PocketReach(loops, spurs_of(relief), missed.spans, relief.remarks + missed.remarks)


def skipped(loops: Sequence[Outline], moves: Spans, pocketing: Pocketing) -> complex | None:
    """A place on the loops that another planner's moves miss by more than a cutter's width."""
    spans = all_spans(loops)[0]
    marks = even_marks(np.ceil(spans.lengths / pocketing.radius).astype(int))
    points = spans[marks.origins].points_at(marks.fractions)
    gaps = nearest_spans(moves, points).distances
    return complex(points[gaps.argmax()]) if gaps.max() > 2 * pocketing.radius else None
