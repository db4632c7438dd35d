"""Machine Outline: a CAM Job that cuts a drawing."""

from collections.abc import Mapping
from typing import Any

from .. import _hooks
from ..features.base.argument_types import (
    AngleLike,
    DocumentObject,
    LengthLike,
    LinksLike,
    PointLike,
    SpeedLike,
)
from ..features.base.documents import one_step, require_recomputed
from ..features.base.properties import as_angle, as_length, as_number, as_speed
from ..features.base.sources import as_links, document_of
from ..geometry.core.errors import ContourError, format_number, require_one_of
from ..geometry.core.tolerances import LARGEST_COORDINATE
from ..geometry.toolpaths.cutting import DIRECTIONS, SIDES, SMALLEST_SIZE
from .model import JobOutline
from .operation import MachineOutline
from .outline_operation import Settings
from .pocket import ObjectPocket
from .releases import is_job, working_in
from .setup import add_model, fit_stock, new_job, tool_controller

POCKET = "pocket"
LARGEST_SIZE = 10_000
FEED_LIMITS = 0.1, 1e6


def make_job(
    base: LinksLike,
    side: str = "on",
    *,
    tool_diameter: LengthLike,
    depth: LengthLike,
    step_down: LengthLike | None = None,
    feed: SpeedLike = 600,
    plunge_feed: SpeedLike | None = None,
    spindle_speed: float = 10_000,
    direction: str = "auto",
    allowance: LengthLike = 0,
    start_point: PointLike | None = None,
    end_depth: LengthLike | None = None,
    depths: Mapping[str, LengthLike] | None = None,
    ramp_angle: AngleLike = 0,
    tolerance: LengthLike = 0.001,
    job: DocumentObject | None = None,
) -> DocumentObject:
    """Cut a level drawing, in a new Job or as the last operation of `job`. Returns the Job.

    `side` is "on", "left" or "right" as seen along the drawing, "inside" or "outside" with holes
    cut from the other side, or "pocket". `depth` is down from the drawing's plane, in passes of
    `step_down`, by default the tool's diameter. `plunge_feed` is by default half the `feed`.

    `direction` is "climb" or "conventional"; "auto" climbs, but follows the drawing on, left and
    right of it. `allowance` is left on the wall. The outline nearest to `start_point` is entered
    there. The depth changes evenly to `end_depth`, or between the vertices in `depths`, such as
    `{"Vertex3": 2}`. A `ramp_angle` replaces the plunges. Splines are fitted within `tolerance`.
    """
    links = as_links(base)
    document = document_of(links)
    require_one_of(side, (*SIDES, POCKET), "side")
    require_one_of(direction, DIRECTIONS, "direction")
    if job is not None and not (is_job(job) and job.Document is document):
        raise ContourError("job must be a CAM Job in the drawing's document")
    diameter, depth = _size(tool_diameter, "tool_diameter"), _size(depth, "depth")
    along = _feed(feed, "feed")
    feeds = along, along / 2 if plunge_feed is None else _feed(plunge_feed, "plunge_feed")
    speed = _within(as_number(spindle_speed, "spindle_speed"), (0, 1e6), "spindle_speed", "rpm")
    settings = Settings(
        side=side,
        depth=depth,
        direction=direction,
        allowance=as_length(allowance, "allowance"),
        ramp_angle=as_angle(ramp_angle, "ramp_angle"),
        end_depth=None if end_depth is None else _depth(end_depth, "end_depth"),
        start_point=None if start_point is None else as_point(start_point, "start_point"),
        depths=_depths(depths),
    )

    with one_step(document, "Machine Outline"), working_in(document):
        outline = JobOutline.of(links, tolerance, filled=side == POCKET)
        fresh = job is None
        if job is None:
            job = new_job(outline)
            model = job.Model.Group[0]
        else:
            model = add_model(job, outline)
        controller = tool_controller(job, diameter, feeds, speed, fresh=fresh)
        with working_in(document, controller):
            kind = ObjectPocket if side == POCKET else MachineOutline
            operation = kind.create(job, model)
        operation.ToolController = controller
        operation.Proxy.configure(operation, settings)
        if step_down is not None:
            operation.setExpression("StepDown", None)
            operation.StepDown = _size(step_down, "step_down")
        _hooks.attach_cam_view(operation)
        deepest = max(depth, settings.end_depth or 0, *settings.depths.values())
        fit_stock(job, diameter, deepest, fresh=fresh)
        require_recomputed(operation)
        document.recompute([job], True)
    return job


def _within(value: float, limits: tuple[float, float], what: str, unit: str) -> float:
    if not limits[0] <= value <= limits[1]:
        least, most, given = map(format_number, (*limits, value))
        raise ContourError(f"{what} must be from {least} to {most} {unit}, not {given}")
    return value


def _size(value: Any, what: str) -> float:
    return _within(as_length(value, what), (2 * SMALLEST_SIZE, LARGEST_SIZE), what, "mm")


def _feed(value: Any, what: str) -> float:
    return _within(as_speed(value, what), FEED_LIMITS, what, "mm/min")


def _depth(value: Any, what: str) -> float:
    return _within(as_length(value, what), (0, LARGEST_SIZE), what, "mm")


def _depths(depths: Any) -> dict[str, float]:
    if depths is not None and not isinstance(depths, Mapping):
        raise ContourError('depths must be a dictionary, such as {"Vertex3": 2}')
    return {str(name): _depth(depth, name) for name, depth in (depths or {}).items()}


def as_point(value: Any, what: str) -> tuple[float, float]:
    """The x and y of a vector, a pair or a triple."""
    coordinates = list(value) if hasattr(value, "__len__") and not isinstance(value, str) else []
    if len(coordinates) not in (2, 3):
        raise ContourError(f"{what} must be a point (x, y), not {value!r}")
    limits = -LARGEST_COORDINATE, LARGEST_COORDINATE
    x, y = (_within(as_length(one, what), limits, what, "mm") for one in coordinates[:2])
    return x, y
