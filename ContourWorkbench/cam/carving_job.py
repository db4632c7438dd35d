"""V-Carve: a CAM Job that carves closed outlines with a V-bit."""

import math
from collections.abc import Mapping
from typing import Any

from .. import _hooks
from ..features.base.argument_types import (
    AngleLike,
    DocumentObject,
    FilePath,
    LengthLike,
    LinksLike,
    SpeedLike,
)
from ..features.base.documents import one_step, require_recomputed
from ..features.base.properties import as_angle, as_length
from ..features.base.sources import as_links, document_of
from ..geometry.core.errors import ContourError, require_one_of
from ..geometry.drawings.reaches import DEFAULT_GAP
from ..geometry.programs.cutters import Cutter
from ..geometry.toolpaths.carving.settings import DEFAULT_RIDGE_HEIGHT, Carving
from .arguments import as_depth, as_size, within
from .bits import cutter_of
from .carving import FIT_SHARE, TOLERANCE_LIMITS, CarvingFloor, VCarve
from .keywords import checked_rates
from .layouts import note_layouts
from .model import JobOutline
from .outline_operation import OutlineOperation, set_step_down
from .releases import job_of, working_in
from .setup import job_with, job_with_solid, require_job_in
from .solids import is_solid, picks_floors, whole_of
from .stock import change_thickness, fit_stock, stated_thickness
from .tools import Rates, Tool, as_tool, change_tool, rates_of, recomputed, tool_controller

ANGLE_LIMITS = 5, 175
_OF_THE_BIT = ("tool_diameter", "tool_angle", "tip_diameter")
_NO_TIP = 0.001
"""A tip that is narrower stands for a point, which FreeCAD's V-bit cannot have."""


def make_carving(
    base: LinksLike,
    *,
    tool_diameter: LengthLike | None = None,
    tool_angle: AngleLike = 90,
    tip_diameter: LengthLike = 0,
    flat_depth: LengthLike | None = None,
    clearing_diameter: LengthLike | None = None,
    step_down: LengthLike | None = None,
    feed: SpeedLike | None = None,
    tolerance: LengthLike = 0.01,
    job: DocumentObject | None = None,
    tool: DocumentObject | FilePath | None = None,
    plunge_feed: SpeedLike | None = None,
    spindle_speed: float | None = None,
    ridge_height: LengthLike = DEFAULT_RIDGE_HEIGHT,
    thickness: LengthLike | None = None,
    gap: LengthLike = DEFAULT_GAP,
) -> DocumentObject:
    """Carve within level, closed outlines, in a new Job or last in `job`. Returns the Job.

    The V-bit has a `tool_diameter`, an included `tool_angle` and a flat `tip_diameter`, or else it
    is the `tool`, as in `make_job`. It goes as deep as each place is wide, but not below its cone's
    height or the `flat_depth`. Any floor is then cleared by the V-bit, which leaves ridges of
    `ridge_height`, or first by an end mill of `clearing_diameter`. The carved edge lies within
    `tolerance` of the outline. The other keywords are those of `make_job`.
    """
    links = as_links(base)
    document = document_of(links)
    require_job_in(document, job)
    if all(is_solid(obj) and names for obj, names in links) and picks_floors(links):
        raise ContourError(
            "this face is a floor below the top of its solid, and a carving from there would be "
            "too wide and too deep; select its edges on the top face, or the drawing that made it"
        )
    if (tool is None) == (tool_diameter is None):
        raise ContourError("give either tool_diameter or tool")
    bit = (
        _v_bit(tool_diameter, tool_angle, tip_diameter) if tool is None else as_tool(tool, document)
    )
    rates = checked_rates(feed, plunge_feed, spindle_speed)
    tolerance = within(as_length(tolerance, "tolerance"), TOLERANCE_LIMITS, "tolerance", "mm")
    thickness = None if thickness is None else as_size(thickness, "thickness")

    with one_step(document, "V-Carve"), working_in(document):
        fresh = job is None
        for solid in dict.fromkeys(whole_of(obj) for obj, _ in links if is_solid(obj)):
            job = job_with_solid(job, solid)[0]  # its top and its thickness are the stock's
        job, model = job_with(
            job, JobOutline.of(links, FIT_SHARE * tolerance, filled=False, gap=gap)
        )
        controller = recomputed(tool_controller(job, bit, rates, fresh=fresh))
        fit_stock(job, 0, thickness=thickness, fresh=fresh)
        operation = _operation(VCarve, job, model, controller)
        settings = {
            "tolerance": tolerance,
            "flat_depth": flat_depth,
            "ridge_height": ridge_height,
            "clearing_diameter": clearing_diameter,
            "step_down": step_down,
        }
        _apply(operation, job, settings)
        note_layouts(job, operation)
    return job


def carving_of(operation: DocumentObject) -> DocumentObject | None:
    """The V-bit's operation, given that or the one of its floor."""
    if isinstance(operation.Proxy, VCarve):
        return operation
    return next((one for one in operation.InList if getattr(one, "Floor", None) is operation), None)


def carving_keywords(operation: DocumentObject) -> dict[str, Any]:
    """What `edit_carving` can change, as it is now."""
    controller, floor = operation.ToolController, operation.Floor
    cutter = Cutter(0) if controller is None else cutter_of(controller.Tool)
    mill = getattr(floor, "ToolController", None)
    job = job_of(operation)
    return {
        "tool": controller,
        "tool_diameter": 2 * cutter.radius,
        "tool_angle": round(math.degrees(cutter.angle), 9),
        "tip_diameter": 2 * cutter.tip_radius if 2 * cutter.tip_radius >= _NO_TIP else 0.0,
        "flat_depth": operation.FlatDepth.Value or None,
        "ridge_height": operation.RidgeHeight.Value,
        "clearing_diameter": None if mill is None else float(mill.Tool.Diameter),
        "step_down": operation.StepDown.Value,
        "tolerance": operation.Tolerance.Value,
        "thickness": None if job is None else stated_thickness(job),
        **(Rates() if controller is None else rates_of(controller))._asdict(),
    }


def edit_carving(operation: DocumentObject, changes: Mapping[str, Any]) -> None:
    """Give a carving other values for some keywords of `make_carving`."""
    carving, job = carving_of(operation), job_of(operation)
    if carving is None or job is None:
        raise ContourError("has lost its carving or its Job; carve anew", name=operation.Label)
    keywords = carving_keywords(carving)
    for name in changes:
        require_one_of(name, keywords, "a keyword for a carving")
    rates = checked_rates(*map(changes.get, Rates._fields))
    bit: Tool = carving.ToolController
    if changes.get("tool") is not None:
        bit = as_tool(changes["tool"], job.Document)
    elif bit is None or changes.keys() & {*_OF_THE_BIT}:
        bit = _v_bit(*(changes.get(name, keywords[name]) for name in _OF_THE_BIT))
    with one_step(job.Document, "V-Carve"), working_in(job.Document):
        if bit is not carving.ToolController or any(rate is not None for rate in rates):
            former = carving.ToolController
            if carving.Floor is not None:
                carving.Floor.VBit = None  # so that the controller counts as the carving's alone
            change_tool(job, carving, bit, rates)
            carving.ToolController = recomputed(carving.ToolController)
            _remove_if_unused(job, former)
        if "thickness" in changes:
            change_thickness(job, changes["thickness"])
        _apply(carving, job, changes)


def _v_bit(diameter: Any, angle: Any, tip_diameter: Any) -> Cutter:
    degrees = within(as_angle(angle, "tool_angle"), ANGLE_LIMITS, "tool_angle", "degrees")
    bit = Carving(
        as_size(diameter, "tool_diameter") / 2,
        math.radians(degrees),
        as_depth(tip_diameter, "tip_diameter") / 2,
    )
    return Cutter(bit.radius, angle=bit.angle, tip_radius=bit.tip_radius)


def _operation(
    kind: type[OutlineOperation], job: DocumentObject, model: DocumentObject, tool: DocumentObject
) -> DocumentObject:
    with working_in(job.Document, tool):
        operation = kind.create(job, model)
    operation.ToolController = tool
    return operation


def _apply(carving: DocumentObject, job: DocumentObject, changes: Mapping[str, Any]) -> None:
    """Set those keywords that are not about the V-bit, and recompute."""
    declared = VCarve.properties()
    if "flat_depth" in changes:
        depth = changes["flat_depth"]
        carving.FlatDepth = 0 if depth is None else as_size(depth, "flat_depth")
    for name in ("RidgeHeight", "Tolerance"):
        if declared[name].keyword in changes:
            declared[name].assign(carving, changes[declared[name].keyword])
    if "clearing_diameter" in changes:
        _set_clearing(carving, job, changes["clearing_diameter"])
    operations = [one for one in (carving.Floor, carving) if one is not None]
    for operation in operations:
        if "step_down" in changes:
            set_step_down(operation, changes["step_down"])
        _hooks.attach_cam_view(operation)
    for operation in operations:
        require_recomputed(operation)
    job.Document.recompute([job], True)


def _set_clearing(carving: DocumentObject, job: DocumentObject, diameter: Any) -> None:
    floor = carving.Floor
    if diameter is None:
        if floor is not None:
            controller = floor.ToolController
            carving.Floor = None
            job.Document.removeObject(floor.Name)
            _remove_if_unused(job, controller)
        return
    mill = Cutter(as_size(diameter, "clearing_diameter") / 2)
    if floor is not None:
        change_tool(job, floor, mill, Rates())
        return
    controller = recomputed(tool_controller(job, mill, rates_of(carving.ToolController)))
    floor = _operation(CarvingFloor, job, carving.Outline, controller)
    if "StepDown" not in dict(carving.ExpressionEngine):
        set_step_down(floor, carving.StepDown.Value)
    entries = [entry for entry in job.Operations.Group if entry is not floor]
    dressed = (carving, *carving.InListRecursive)
    entries.insert(
        next((n for n, one in enumerate(entries) if one in dressed), len(entries)), floor
    )
    job.Operations.Group = entries
    carving.Floor = floor


def _remove_if_unused(job: DocumentObject, controller: DocumentObject | None) -> None:
    if controller is not None and {*controller.InList} <= {job.Tools}:
        if len(controller.Tool.InList) == 1:
            controller.Tool.Proxy.onDelete(controller.Tool)
        job.Document.removeObject(controller.Name)
