"""A Job's models, stock and tools, set up so that a flat outline can be cut."""

from FreeCAD import Placement

from .. import _hooks
from ..features.sources import DocumentObject
from ..geometry.errors import format_number
from .model import JobOutline
from .releases import cam_module

_STOCK_MARGIN = 5


def new_job(outline: DocumentObject) -> DocumentObject:
    # CAM's own commands are enabled only while the name of some object starts with "Job".
    job = cam_module("Main.Job").Create("Job", [outline])
    if "linuxcnc" in job.getEnumerationsOfProperty("PostProcessor"):
        job.PostProcessor, job.PostProcessorArgs = "linuxcnc", ""
    _hooks.attach_cam_view(job)
    return job


def add_model(job: DocumentObject, outline: DocumentObject) -> DocumentObject:
    """A new model of the outline, moved into the Job as its first model was."""
    models, placement = job.Model.Group, Placement()
    if models and not any(source in models for source, _ in outline.Base):
        original = job.Proxy.baseObject(job, models[0])
        placement = models[0].Placement.multiply(original.Placement.inverse())
    model = cam_module("Main.Job").createModelResourceClone(job, outline)
    model.Placement = placement
    job.Model.addObject(model)
    return model


def fit_stock(job: DocumentObject, diameter: float, depth: float, *, fresh: bool) -> None:
    """Make the stock a sheet under the outlines that moves with them.

    A stock that the user chose, or that holds other models, is left alone.
    """
    stock, models = job.Stock, job.Model.Group
    ours = fresh or any("Placement" in path for path, _ in stock.ExpressionEngine)
    originals = [getattr(one, "Proxy", None) for one in job.Proxy.baseObjects(job)]
    if not (
        ours and hasattr(stock, "ExtZneg") and all(isinstance(o, JobOutline) for o in originals)
    ):
        return
    stock.ExtZneg = depth if fresh else max(depth, stock.ExtZneg.Value)
    stock.ExtZpos = 0 if fresh else stock.ExtZpos
    for side in ("ExtXneg", "ExtXpos", "ExtYneg", "ExtYpos"):
        setattr(stock, side, max(diameter + _STOCK_MARGIN, getattr(stock, side).Value))
    for axis in "XYZ":
        least = "; ".join(f"{model.Name}.Shape.BoundBox.{axis}Min" for model in models)
        stock.setExpression(f"Placement.Base.{axis.lower()}", f"min({least})")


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
