"""Machine Outline: a CAM Job that cuts a drawing."""

from collections.abc import Mapping, Sequence

from .. import _hooks
from ..features.base.argument_types import (
    AngleLike,
    DocumentObject,
    FilePath,
    LengthLike,
    LinksLike,
    PointLike,
    SpeedLike,
)
from ..features.base.documents import one_step, require_recomputed
from ..features.base.sources import as_links, document_of
from ..geometry.drawings.reaches import DEFAULT_GAP
from ..geometry.toolpaths.cutting import POCKET
from ..geometry.toolpaths.safe_arcs import LARGEST_RADIUS
from .arguments import (
    as_size,
)
from .editing import require_underside
from .keywords import checked_rates, checked_settings, checked_tool
from .layouts import note_layouts
from .model import JobOutline
from .operation import MachineOutline
from .outline_operation import Settings, set_step_down
from .pocket import ObjectPocket
from .releases import working_in
from .setup import job_with, job_with_picks, require_job_in
from .solids import picks_solids
from .stock import fit_stock
from .tools import recomputed, tool_controller


def make_job(
    base: LinksLike,
    side: str = "on",
    *,
    tool_diameter: LengthLike | None = None,
    depth: LengthLike | None = None,
    step_down: LengthLike | None = None,
    feed: SpeedLike | None = None,
    plunge_feed: SpeedLike | None = None,
    spindle_speed: float | None = None,
    direction: str = "auto",
    allowance: LengthLike = 0,
    start_point: PointLike | None = None,
    end_depth: LengthLike | None = None,
    depths: Mapping[str, LengthLike] | None = None,
    ramp_angle: AngleLike = 0,
    tolerance: LengthLike = 0.001,
    job: DocumentObject | None = None,
    tool: DocumentObject | FilePath | None = None,
    thickness: LengthLike | None = None,
    tabs: int = 0,
    tab_width: LengthLike | None = None,
    tab_height: LengthLike | None = None,
    tab_shape: str = "rectangular",
    slug_tabs: bool = False,
    tab_positions: Sequence[PointLike] = (),
    relief: str | None = None,
    lead: LengthLike = 0,
    finish: LengthLike = 0,
    largest_arc_radius: LengthLike = LARGEST_RADIUS,
    step_over: float = 50,
    rest_after: LengthLike | None = None,
    gap: LengthLike = DEFAULT_GAP,
) -> DocumentObject:
    """Cut a level drawing or a solid, in a new Job or last in `job`. Returns the Job.

    `side` is "on", "left" or "right" as seen along the drawing, "inside" or "outside" with holes
    cut from the other side, or "pocket". `depth` is down from the drawing's plane, in passes of
    `step_down`, by default the tool's diameter. `plunge_feed` is by default half the `feed`.

    In place of an end mill of `tool_diameter`, `tool` is a tool controller, a tool bit, or the name
    of a bit in the library. The feeds and speed are by default the controller's, or else 600 mm/min
    and 10,000 rpm. `thickness` is the sheet's; without a `depth`, the cut goes through it. On a
    solid, no cut is deeper than the solid allows, and without a `depth` each is just that deep.

    `direction` is "climb" or "conventional"; "auto" climbs, but follows the drawing on, left and
    right of it. `allowance` is left on the wall. The outline nearest to `start_point` is entered
    there. The depth changes evenly to `end_depth`, or between the vertices in `depths`, such as
    `{"Vertex3": 2}`. A `ramp_angle` replaces the plunges. Splines and dense polylines are fitted
    within `tolerance`. An arc of more than the `largest_arc_radius` is written as lines.
    Free ends up to `gap` apart are joined, and edges within it count once.

    Each part gets so many `tabs`, or else those of the `tab_positions` that are nearest to it;
    with `slug_tabs`, so do large slugs. `tab_width` is by default the tool's diameter, and
    `tab_height` a third of the depth, up to 3 mm. `tab_shape` is "rectangular" or "ramped".
    `relief` is "dogbone" or "tbone". `lead` is the radius of the arcs that lead in and out.
    `finish` is what the roughing passes leave for a last one, at full depth.

    A pocket's rings lie `step_over` percent of the diameter apart. With `rest_after`, it cuts only
    what a larger tool of that diameter has left.
    """
    links = as_links(base)
    document = document_of(links)
    require_job_in(document, job)
    settings = checked_settings(
        Settings(),
        side=side,
        depth=depth,
        direction=direction,
        allowance=allowance,
        ramp_angle=ramp_angle,
        end_depth=end_depth,
        start_point=start_point,
        depths=depths,
        tabs=tabs,
        tab_width=tab_width,
        tab_height=tab_height,
        tab_shape=tab_shape,
        slug_tabs=slug_tabs,
        tab_positions=tab_positions,
        relief=relief,
        lead=lead,
        finish=finish,
        largest_arc_radius=largest_arc_radius,
        step_over=step_over,
        rest_after=rest_after,
    )
    chosen = checked_tool(tool, tool_diameter, document)
    rates = checked_rates(feed, plunge_feed, spindle_speed)
    thickness = None if thickness is None else as_size(thickness, "thickness")
    on_solid = picks_solids(links)
    if depth is None and thickness is None:
        # A Job's sheet implies a cut through it only for the sides that cut something out.
        require_underside(on_solid, job if side in ("inside", "outside") else None)

    with one_step(document, "Machine Outline"), working_in(document):
        fresh = job is None
        if on_solid:
            job, model = job_with_picks(job, links, tolerance)
        else:
            outline = JobOutline.of(links, tolerance, filled=side == POCKET, gap=gap)
            job, model = job_with(job, outline)
        controller = recomputed(tool_controller(job, chosen, rates, fresh=fresh))
        fit_stock(job, float(controller.Tool.Diameter), thickness=thickness, fresh=fresh)
        with working_in(document, controller):
            kind = ObjectPocket if side == POCKET else MachineOutline
            operation = kind.create(job, model)
        operation.ToolController = controller
        operation.Proxy.configure(operation, settings)
        if step_down is not None:
            set_step_down(operation, step_down)
        _hooks.attach_cam_view(operation)
        require_recomputed(operation)
        note_layouts(job, operation)
        document.recompute([job], True)
    return job
