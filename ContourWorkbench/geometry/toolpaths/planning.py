"""From outlines to the cuts that machine them."""

from collections.abc import Sequence
from typing import NamedTuple

from ..core.errors import Remark
from ..outlines.outline import Outline
from ..outlines.spans import Spans
from .cutting import Cutting
from .depths import Knots, knotted, path_depths
from .ordering import ordered
from .passes import SHORTEST_RAMP, Cut, count_moves, cuts, require_few_moves
from .sides import walls_of
from .walls import cutter_paths, touches, unreached


class PlannedCuts(NamedTuple):
    """The cuts in order, the `walls` that they are to leave, and the `unreached` parts of those."""

    cuts: list[Cut]
    walls: list[Outline]
    unreached: Spans
    remarks: list[Remark]


def plan(outlines: Sequence[Outline], cutting: Cutting) -> PlannedCuts:
    walls, remarks = walls_of(outlines, cutting.side)
    knots: Knots = {}
    if cutting.depths_at:
        walls, knots = knotted(walls, cutting)
    paths = ordered(cutter_paths(walls, cutting), cutting)
    touched = touches(paths, walls, cutting)
    missed, leftover_remarks = unreached(paths, walls, touched, cutting)
    remarks += leftover_remarks
    if cutting.ramp_angle:
        message = "this cut is too short for a ramp, so the cutter plunges"
        short = [path for path in paths if path.length < SHORTEST_RAMP]
        remarks += [Remark(message, complex(path.vertices[0])) for path in short]
    pairs = list(zip(paths, path_depths(paths, walls, knots, touched, cutting), strict=True))
    require_few_moves(sum(count_moves(*pair, cutting) for pair in pairs))
    return PlannedCuts(
        [cut for pair in pairs for cut in cuts(*pair, cutting)], walls, missed, remarks
    )
