"""Laser and Plasma: a CAM Job that cuts a drawing with a beam."""

from collections.abc import Mapping, Sequence
from typing import Any

from .. import _hooks
from ..features.base.argument_types import (
    DocumentObject,
    LengthLike,
    LinksLike,
    PointLike,
    SpeedLike,
)
from ..features.base.documents import one_step, require_recomputed
from ..features.base.properties import as_count, as_number
from ..features.base.sources import as_links, document_of
from ..geometry.core.errors import ContourError, format_number, require_one_of
from ..geometry.drawings.reaches import DEFAULT_GAP
from ..geometry.programs.cutters import Cutter
from ..geometry.toolpaths.cutting import SIDES
from .arguments import as_depth, as_feed, as_points, as_size
from .beam import MACHINES, POWER_LIMITS, BeamCut, BeamSettings
from .layouts import note_layouts
from .model import JobOutline
from .releases import job_of, working_in
from .setup import job_with, job_with_picks, require_job_in
from .solids import picks_solids
from .stock import fit_stock
from .tools import USUAL_FEED, Rates, rates_of, tool_controller

_BEAM_TOOL = Cutter(0.005)
"""CAM wants a tool. This one is finer than any end mill, and stands for the beam at any kerf."""


def make_beam_job(
    base: LinksLike,
    side: str = "outside",
    *,
    feed: SpeedLike,
    power: float,
    kerf: LengthLike = 0,
    passes: int = 1,
    machine: str = "laser",
    lead: LengthLike = 0,
    pierce_delay: float = 0,
    tabs: int = 0,
    tab_width: LengthLike | None = None,
    job: DocumentObject | None = None,
    tolerance: LengthLike = 0.001,
    gap: LengthLike = DEFAULT_GAP,
    tab_positions: Sequence[PointLike] = (),
) -> DocumentObject:
    """Cut or score a level drawing with a beam, in a new Job or as the last operation of `job`.

    Returns the Job. `side` is as in `make_job`, without "pocket"; beside an outline, the beam keeps
    half the `kerf` from it. `power` is the S word, with M4 if the `machine` is a "laser" and M3 if
    it is a "plasma". Each path is cut `passes` times. Each cut is pierced `lead` from its path,
    in the waste, and waits there for `pierce_delay` seconds. Each part keeps `tabs` gaps in its
    cut, which leave `tab_width`: by default 1 mm, or two kerfs if that is more. Tabs near
    `tab_positions` replace the others of their part.
    """
    links = as_links(base)
    document = document_of(links)
    require_job_in(document, job)
    feed = as_feed(feed, "feed")
    settings = _read(
        {
            "side": side,
            "power": power,
            "kerf": kerf,
            "passes": passes,
            "machine": machine,
            "lead": lead,
            "pierce_delay": pierce_delay,
            "tabs": tabs,
            "tab_width": tab_width,
            "tab_positions": tab_positions,
        }
    )

    with one_step(document, "Laser and Plasma"), working_in(document):
        fresh = job is None
        if picks_solids(links):
            job, model = job_with_picks(job, links, tolerance)
        else:
            job, model = job_with(job, JobOutline.of(links, tolerance, filled=False, gap=gap))
        controller = _beam_controller(job, feed, fresh=fresh)
        fit_stock(job, settings.kerf + settings.lead, fresh=fresh)
        with working_in(document, controller):
            operation = BeamCut.create(job, model)
        operation.ToolController = controller
        operation.Proxy.configure_beam(operation, settings)
        _hooks.attach_cam_view(operation)
        require_recomputed(operation)
        note_layouts(job, operation)
        document.recompute([job], True)
    return job


def beam_keywords(operation: DocumentObject) -> dict[str, Any]:
    """What `edit_beam` can change, as it is now."""
    controller = operation.ToolController
    feed = None if controller is None else rates_of(controller).feed
    return {**operation.Proxy.beam_settings(operation)._asdict(), "feed": feed or USUAL_FEED}


def edit_beam(operation: DocumentObject, changes: Mapping[str, Any]) -> None:
    """Give a beam's operation other values for some keywords of `make_beam_job`."""
    keywords = beam_keywords(operation)
    for name in changes:
        require_one_of(name, keywords, "a keyword for a beam")
    positions = keywords["tab_positions"]
    if "tabs" in changes:
        keywords["tab_positions"] = ()
    keywords |= changes
    settings = _read(keywords)
    feed = as_feed(keywords["feed"], "feed")
    job = job_of(operation)
    if job is None:
        raise ContourError("is in no Job; cut the outline anew", name=operation.Label)
    with one_step(job.Document, "Laser and Plasma"), working_in(job.Document):
        if "feed" in changes:
            _set_feed(operation, job, feed)
        fit_stock(job, settings.kerf + settings.lead)
        if settings.tab_positions != positions:
            operation.TabMemory = ""  # the new ones are given where the drawing lies now
        operation.Proxy.configure_beam(operation, settings)
        require_recomputed(operation)
        job.Document.recompute([job], True)


def _set_feed(operation: DocumentObject, job: DocumentObject, feed: float) -> None:
    """A controller that another operation uses keeps its feed."""
    own = operation.ToolController
    if own is not None and {*own.InList} <= {operation, job.Tools}:
        own.HorizFeed = own.VertFeed = f"{feed!r} mm/min"
        own.SpindleSpeed = 0
    operation.ToolController = _beam_controller(job, feed)


def _beam_controller(job: DocumentObject, feed: float, *, fresh: bool = False) -> DocumentObject:
    """The Job's controller for the beam at a feed in mm/min. It starts no spindle."""
    controller = tool_controller(job, _BEAM_TOOL, Rates(feed, feed, 0), fresh=fresh)
    controller.Tool.Label = "Beam"
    controller.Label = f"TC: Beam {format_number(feed)} mm/min"
    return controller


def _read(keywords: Mapping[str, Any]) -> BeamSettings:
    require_one_of(keywords["side"], SIDES, "side")
    require_one_of(keywords["machine"], MACHINES, "machine")
    tab_width = keywords["tab_width"]
    return BeamSettings(
        side=keywords["side"],
        power=_as_power(keywords["power"]),
        kerf=as_depth(keywords["kerf"], "kerf"),
        passes=as_count(keywords["passes"], "passes"),
        machine=keywords["machine"],
        lead=as_depth(keywords["lead"], "lead"),
        pierce_delay=as_number(keywords["pierce_delay"], "pierce_delay"),
        tabs=as_count(keywords["tabs"], "tabs"),
        tab_width=None if tab_width is None else as_size(tab_width, "tab_width"),
        tab_positions=as_points(keywords["tab_positions"], "tab_positions"),
    )


def _as_power(value: object) -> int:
    """The posts cut the decimals off an S word."""
    power = as_number(value, "power")
    least, most = POWER_LIMITS
    if not (least <= power <= most and power.is_integer()):
        raise ContourError(
            f"power is the S word, a whole number from {least} to {most:,}, "
            f"not {format_number(power)}"
        )
    return int(power)
