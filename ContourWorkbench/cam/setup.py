"""A Job's models, stock and tools, set up so that a flat outline can be cut."""

from collections.abc import Iterator
from itertools import chain

from .. import _hooks
from ..features.base.argument_types import DocumentObject
from ..geometry.core.errors import format_number
from .model import JobOutline
from .releases import cam_module, job_post

_STOCK_MARGIN = 5


def new_job(outline: DocumentObject) -> DocumentObject:
    # CAM's own commands are enabled only while the name of some object starts with "Job".
    job = cam_module("Main.Job").Create("Job", [outline])
    post = job_post(job, "linuxcnc")
    if post is not None:
        job.PostProcessor = post
        job.PostProcessorArgs = ""
    _hooks.attach_cam_view(job)
    return job


def add_model(job: DocumentObject, outline: DocumentObject) -> DocumentObject:
    """A new model of the outline, which lies on the Job's part as the drawing does on the original.

    Users move a part within its Job to set the work zero, and the outline must go with it.
    """
    models, anchor = job.Model.Group, _anchor(job, outline)
    model = cam_module("Main.Job").createModelResourceClone(job, outline)
    if set(models) & set(outline.OutListRecursive):
        # It follows that model already, and Set Origin would move it a second time.
        model.setExpression("Placement", "create(<<placement>>)")
    elif anchor is not None:
        original = job.Proxy.baseObject(job, anchor)
        if _is_outline(original):
            model.Placement = anchor.Placement
        else:
            undone = (f"minvert({one.Name}.Placement)" for one in _with_containers(original, job))
            model.setExpression("Placement", " * ".join([f"{anchor.Name}.Placement", *undone]))
    job.Model.addObject(model)
    return model


def _anchor(job: DocumentObject, outline: DocumentObject) -> DocumentObject | None:
    """The model that the drawing belongs to, or else the first."""
    models, involved = job.Model.Group, set(outline.OutListRecursive)
    involved |= {one.getParentGeoFeatureGroup() for one in involved}
    related = (
        model
        for model in models
        for original in [job.Proxy.baseObject(job, model)]
        if not _is_outline(original) and involved & {original, *original.OutListRecursive}
    )
    return next(chain(related, models), None)


def _with_containers(obj: DocumentObject, job: DocumentObject) -> Iterator[DocumentObject]:
    """From the object outwards. One that holds the Job too moves both alike."""
    while obj is not None and obj not in job.InListRecursive:
        yield obj
        obj = obj.getParentGeoFeatureGroup()


def _is_outline(obj: DocumentObject) -> bool:
    return isinstance(getattr(obj, "Proxy", None), JobOutline)


def release_model(job: DocumentObject, operation: DocumentObject) -> None:
    """Remove the model of an operation that is being deleted, unless the Job still needs it.

    Left in the Job, it would fail when its drawing is deleted, and the other operations with it.
    """
    model = operation.Outline
    if model is None or len(job.Model.Group) < 2:
        return
    outline = job.Proxy.baseObject(job, model)
    if set(model.InList) - {operation, job.Model, job.Stock} or not _is_outline(outline):
        return
    job.Model.removeObject(model)
    if _follows_models(job.Stock):
        _place_stock(job)
    job.Document.removeObject(model.Name)
    if not outline.InList:
        job.Document.removeObject(outline.Name)


def fit_stock(job: DocumentObject, diameter: float, depth: float, *, fresh: bool) -> None:
    """Make the stock a sheet under the outlines that moves with them.

    A stock that the user chose, or that holds other models, is left alone.
    """
    stock = job.Stock
    ours = hasattr(stock, "ExtZneg") if fresh else _follows_models(stock)
    if not (ours and all(map(_is_outline, job.Proxy.baseObjects(job)))):
        return
    stock.ExtZneg = depth if fresh else max(depth, stock.ExtZneg.Value)
    stock.ExtZpos = 0 if fresh else stock.ExtZpos
    for side in ("ExtXneg", "ExtXpos", "ExtYneg", "ExtYpos"):
        setattr(stock, side, max(diameter + _STOCK_MARGIN, getattr(stock, side).Value))
    _place_stock(job)


def _follows_models(stock: DocumentObject) -> bool:
    return hasattr(stock, "ExtZneg") and any(
        "Placement" in path for path, _ in stock.ExpressionEngine
    )


def _place_stock(job: DocumentObject) -> None:
    for axis in "XYZ":
        least = "; ".join(f"{model.Name}.Shape.BoundBox.{axis}Min" for model in job.Model.Group)
        job.Stock.setExpression(f"Placement.Base.{axis.lower()}", f"min({least})")


def tool_controller(
    job: DocumentObject, diameter: float, feeds: tuple[float, float], speed: float, *, fresh: bool
) -> DocumentObject:
    """A controller for an end mill, with feeds along and down in mm/min, and a speed in rpm."""
    same_tool = [one for one in job.Tools.Group if not fresh and _is_end_mill(one.Tool, diameter)]
    for one in same_tool:
        rates = 60 * one.HorizFeed.Value, 60 * one.VertFeed.Value, one.SpindleSpeed
        if all(
            abs(has - wanted) < 1e-6 for has, wanted in zip(rates, (*feeds, speed), strict=True)
        ):
            return one
    if fresh:
        controller = job.Tools.Group[0]
    else:
        number = same_tool[0].ToolNumber if same_tool else job.Proxy.nextToolNumber()
        controller = cam_module("Tool.Controller").Create("TC", toolNumber=number)
        job.Proxy.addToolController(controller)
    controller.Tool.Diameter = diameter
    controller.Tool.Label = f"End mill {format_number(diameter)} mm"
    controller.Label = f"TC: {controller.Tool.Label}"
    # A bare number would be taken as mm/s.
    controller.HorizFeed, controller.VertFeed = (f"{feed!r} mm/min" for feed in feeds)
    controller.SpindleSpeed = speed
    return controller


def _is_end_mill(tool: DocumentObject, diameter: float) -> bool:
    kind = getattr(tool, "ShapeType", None) or getattr(tool, "ShapeName", "")
    return str(kind).lower() == "endmill" and abs(float(tool.Diameter) - diameter) < 1e-6
