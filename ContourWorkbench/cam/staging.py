"""What an operation cuts, and how deep: a drawing to its depth, or a solid as far as it allows."""

from typing import NamedTuple

from ..features.base.argument_types import DocumentObject
from ..features.base.context import Context
from ..geometry.core.errors import ContourError, Remark, format_number
from ..geometry.outlines.outline import Outline
from ..geometry.toolpaths.cutting import POCKET, SMALLEST_SIZE
from ..geometry.toolpaths.solids.stages import FLOORS_LEFT, Stage, is_bare_top, recess_stages
from .entries import bare_operations
from .model import level_outlines
from .releases import job_of
from .solids import PickedSolid, is_whole, picks_of
from .stock import is_ours, thickness_is_known

NOT_IMPLIED = -1.0
"""The `ImpliedDepth` where `Depth` was given. Otherwise that is the `Depth` which we last set."""


class StagedWork(NamedTuple):
    """Depths count from `level`. A solid has a `top` and a `bottom`, and a drawing has neither.

    Work that `enters_solid` is meant to take from it, as an engraving does.
    """

    stages: list[Stage]
    level: float
    top: float | None = None
    bottom: float | None = None
    enters_solid: bool = False


class CutStage(NamedTuple):
    """Outlines to cut down to `floor`. If the solid goes on below, all `is_held` without tabs."""

    side: str
    outlines: list[Outline]
    floor: float
    is_held: bool


def staged_work(
    obj: DocumentObject, side: str, allowance: float, lead: float, context: Context
) -> StagedWork:
    """Reads the operation's model, and sets the context's plane."""
    picks = picks_of(obj.Outline)
    if picks is None:
        outlines, context.plane = level_outlines(obj.Outline)
        return StagedWork([Stage(side, outlines)], context.plane.placement.Base.z)
    if side == "on" and obj.Through:
        raise ContourError(
            "a cut on the edges of a solid takes from the solid; choose the side outside, inside "
            "or pocket, or give the depth to engrave"
        )
    solid = PickedSolid(picks)
    context.plane = solid.plane
    radius = float(obj.ToolController.Tool.Diameter) / 2
    terrain = solid.terrain
    is_recess = _is_recess(obj, solid, side)
    if is_recess:
        staging = recess_stages(terrain, solid.picks, side)
    else:
        staging = solid.staging(side, radius, allowance, lead)
    if side == "on" and solid.height - obj.Depth.Value < terrain.bottom + SMALLEST_SIZE:
        message = (
            "this cut goes through the solid on its edges, and takes the cutter's radius from it; "
            "to cut the part out, choose the side outside"
        )
        context.warn([Remark(message)])
    needless = FLOORS_LEFT if _floors_are_pocketed(obj, picks) else None
    context.warn([remark for remark in staging.remarks if remark.message != needless])
    enters_solid = is_recess or side == "on"
    return StagedWork(staging.stages, solid.height, terrain.top, terrain.bottom, enters_solid)


def _is_recess(obj: DocumentObject, solid: PickedSolid, side: str) -> bool:
    """Whether a cut within the top face, part of the way down, can only be meant to enter it.

    With a floor below, stock above or a depth that goes through, it is more likely a wrong pick.
    """
    terrain = solid.terrain
    if side not in ("inside", POCKET) or obj.Through or not is_bare_top(terrain, solid.picks):
        return False
    stock_above = obj.JobStock.Shape.BoundBox.ZMax - terrain.top
    left_below = terrain.top - obj.Depth.Value - terrain.bottom
    return bool(stock_above < SMALLEST_SIZE < left_below)


def _floors_are_pocketed(obj: DocumentObject, picks: DocumentObject) -> bool:
    """Whether the operation's Job has a pocket of all the same solid."""
    job = job_of(obj)
    operations = [] if job is None else bare_operations(job)
    pocketed = [
        picks_of(one.Outline)
        for one in operations
        if hasattr(one, "Outline") and hasattr(one, "StepOver")
    ]
    return any(one is not None and is_whole(one) and one.Solids == picks.Solids for one in pocketed)


def final_height(obj: DocumentObject, job: DocumentObject, work: StagedWork) -> float:
    """Where the deepest stage ends. While `Through` is on, this sets `Depth` to match."""
    floors = [stage.floor for stage in work.stages if stage.floor is not None]
    deepest_floor = min(floors) if len(floors) == len(work.stages) else None
    if obj.Through and obj.ImpliedDepth.Value not in (NOT_IMPLIED, obj.Depth.Value):
        obj.Through = False  # a depth was typed since
    implied = _underside(job, work) if deepest_floor is None else deepest_floor
    if obj.Through and implied is not None:
        depth = max(round(work.level - implied, 9), 0)
        if (obj.Depth.Value, obj.ImpliedDepth.Value) != (depth, depth):
            obj.Depth = obj.ImpliedDepth = depth
        return implied
    if obj.ImpliedDepth.Value != NOT_IMPLIED:
        obj.ImpliedDepth = NOT_IMPLIED
    asked: float = work.level - obj.Depth.Value
    return asked if deepest_floor is None else max(asked, deepest_floor)


def _underside(job: DocumentObject, work: StagedWork) -> float | None:
    """CAM's own stock reaches 1 mm below a solid, which is no reason to cut there."""
    if work.bottom is not None and not is_ours(job.Stock):
        return work.bottom
    return float(job.Stock.Shape.BoundBox.ZMin) if thickness_is_known(job) else None


def cut_stages(
    obj: DocumentObject, work: StagedWork, varying: float, context: Context
) -> list[CutStage]:
    """The stages that have material to cut, where `varying` is the deepest end or vertex depth."""
    final = obj.FinalDepth.Value
    stages = []
    for side, outlines, floor in work.stages:
        if floor is None:
            stages.append(CutStage(side, outlines, final, is_held=False))
            continue
        place = complex(outlines[0].vertices[0])
        allowed = f"the solid allows a depth of {format_number(work.level - floor)} mm here"
        if work.level - varying < floor - SMALLEST_SIZE and varying:
            raise ContourError(f"{allowed}; make end_depth and depths no deeper", place)
        if floor > obj.StartDepth.Value - SMALLEST_SIZE:
            continue
        if not obj.Through and work.level - obj.Depth.Value < floor - SMALLEST_SIZE:
            context.warn([Remark(f"{allowed}, so the cut ends on its floor", place)])
        stages.append(CutStage(side, outlines, max(floor, final), is_held=True))
    if not stages:
        raise ContourError(
            "this is the top of the solid, and no stock lies above it; to cut into the solid, "
            "draw the outline in a sketch, or model the pocket"
        )
    return stages
