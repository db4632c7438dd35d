"""Changes an operation that `make_job` has made, by the same keywords."""

from typing import Any

from .. import _hooks
from ..features.base.argument_types import DocumentObject, SettingLike
from ..features.base.documents import one_step, require_recomputed
from ..geometry.core.errors import ContourError
from ..geometry.toolpaths.cutting import POCKET
from .beam import BeamCut
from .beam_job import edit_beam
from .carving import CarvingFloor, VCarve
from .carving_job import edit_carving
from .entries import layers
from .keywords import checked_rates, checked_settings, checked_tool
from .operation import MachineOutline
from .outline_operation import Settings, set_step_down
from .pocket import ObjectPocket
from .releases import job_of, working_in
from .stock import change_thickness, fit_stock, stated_thickness, thickness_is_known
from .tools import Rates, change_tool, rates_of

_OF_THE_TOOL = ("tool", "tool_diameter", *Rates._fields)
_OF_THE_DRAWING = {"tolerance": "Tolerance", "gap": "Gap"}
_KEYWORDS = {*Settings._fields, *_OF_THE_TOOL, *_OF_THE_DRAWING, "step_down", "thickness"}


def edit_operation(operation: DocumentObject, **changes: SettingLike) -> DocumentObject:
    """Change an operation of `make_job` by any of its keywords but `job`. Returns the operation.

    What is not named stays as it is, except that a number of `tabs` gives up the `tab_positions`.
    A `depth` of None cuts through, and a `thickness` of None lets the sheet follow the depth again.
    A pocket cannot become another kind of cut, nor the reverse.
    An operation of `make_beam_job` takes that function's keywords, less `tolerance` and `gap`,
    and one of `make_carving` takes that function's.
    """
    operation = layers(operation)[-1]
    if isinstance(getattr(operation, "Proxy", None), BeamCut):
        edit_beam(operation, changes)
        return operation
    if isinstance(getattr(operation, "Proxy", None), VCarve | CarvingFloor):
        edit_carving(operation, changes)
        return operation
    is_ours = isinstance(getattr(operation, "Proxy", None), MachineOutline | ObjectPocket)
    job = job_of(operation) if is_ours else None
    if job is None or operation.Outline is None:
        raise ContourError("operation must be one that make_job made, in its Job")
    for name in sorted(changes.keys() - _KEYWORDS):
        raise ContourError(f"an operation has no setting {name!r}; use a keyword of make_job")
    before = operation.Proxy.settings(operation)
    own = {name: changes[name] for name in Settings._fields if name in changes}
    if "tabs" in own:
        own.setdefault("tab_positions", ())
    settings = checked_settings(before, **own)
    if (settings.side == POCKET) != (before.side == POCKET):
        raise ContourError("a pocket is another kind of operation; machine the outline anew")

    with one_step(job.Document, "Edit Operation"), working_in(job.Document):
        if changes.keys() & {*_OF_THE_TOOL}:
            _change_tool(operation, job, changes)
        if "thickness" in changes:
            thickness: Any = changes["thickness"]
            change_thickness(job, thickness)
        if settings.depth is None and "depth" in changes:
            require_underside(operation.Solid is not None, job)
        if settings.tab_positions != before.tab_positions:
            operation.TabMemory = ""  # the new ones are given where the drawing lies now
        operation.Proxy.configure(operation, settings)
        if "step_down" in changes:
            set_step_down(operation, changes["step_down"])
        (drawing,) = operation.Outline.Objects
        for keyword, name in _OF_THE_DRAWING.items():
            if keyword in changes and name in drawing.PropertiesList:
                _assign_if_other(drawing, name, changes[keyword])
        _hooks.attach_cam_view(operation)
        require_recomputed(operation)
        job.Document.recompute([job], True)
    return operation


def keywords_of(operation: DocumentObject) -> dict[str, Any]:
    """The keywords that would make an operation as it is."""
    job, controller = job_of(operation), operation.ToolController
    keywords: dict[str, Any] = operation.Proxy.settings(operation)._asdict()
    if controller is not None:
        keywords |= {name: rate or 0 for name, rate in rates_of(controller)._asdict().items()}
    for drawing in getattr(operation.Outline, "Objects", []):
        names = (pair for pair in _OF_THE_DRAWING.items() if pair[1] in drawing.PropertiesList)
        keywords |= {keyword: getattr(drawing, name).Value for keyword, name in names}
    thickness = None if job is None else stated_thickness(job)
    return keywords | {
        "tool": controller,
        "step_down": operation.StepDown.Value,
        "thickness": thickness,
    }


def require_underside(on_solid: bool, job: DocumentObject | None) -> None:
    if not (on_solid or (job is not None and thickness_is_known(job))):
        raise ContourError("give a depth, or the thickness of a sheet to cut through")


def _change_tool(operation: DocumentObject, job: DocumentObject, changes: dict[str, Any]) -> None:
    tool = operation.ToolController
    if tool is None or changes.keys() & {"tool", "tool_diameter"}:
        tool = checked_tool(changes.get("tool"), changes.get("tool_diameter"), job.Document)
    change_tool(job, operation, tool, checked_rates(*map(changes.get, Rates._fields)))
    fit_stock(job, float(operation.ToolController.Tool.Diameter))


def _assign_if_other(drawing: DocumentObject, name: str, value: Any) -> None:
    """Assigning even the same value would have the drawing read and fitted again."""
    declared = drawing.Proxy.properties()[name]
    if declared.read(drawing) != value:
        declared.assign(drawing, value)
