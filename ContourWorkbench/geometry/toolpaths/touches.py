"""Which wall the cutter touches from each span of its paths."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..core.arrays import Floats, Integers
from ..outlines.nearest import nearest_spans
from ..outlines.outline import Outline, all_spans
from .cutting import Cutting
from .paths import wall_distance

_OFF_MIDDLE = 0.4597  # symmetric drawings cross in the middle of their spans


class Touches(NamedTuple):
    """For each span of the paths: the index of the span of the `walls` that it cuts.

    `fractions` has a row for where on that span the cut starts, and one for where it ends.
    """

    walls: Integers
    fractions: Floats


def touches(paths: Sequence[Outline], walls: Sequence[Outline], cutting: Cutting) -> Touches:
    spans = all_spans(paths)[0]
    wall_spans = all_spans(walls)[0]
    along = np.array([[0], [1], [_OFF_MIDDLE]])
    to_wall = -1j * cutting.waste_sense * wall_distance(cutting)
    on_walls = spans.points_at(along) + to_wall * spans.tangents_at(along)
    # The ends may lie on two spans of the wall, so the inner point decides.
    index = nearest_spans(wall_spans, on_walls[2]).indices
    return Touches(index, wall_spans[index].fractions_of(on_walls[:2]).clip(0, 1))
