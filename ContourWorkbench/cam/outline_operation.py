"""What the two operations on an outline share: following it, and failing without a stale path."""

from collections.abc import Mapping
from types import MappingProxyType
from typing import Any, ClassVar, NamedTuple

import Part
from FreeCAD import Vector

from .. import _hooks
from .._translation import QT_TRANSLATE_NOOP
from ..features.base.argument_types import DocumentObject
from ..features.base.context import Context
from ..features.base.life_cycle import SAVED_FORMAT, WARNINGS, LifeCycle
from ..features.base.properties import Property
from ..geometry.core.errors import ContourError, Remark, format_number
from ..geometry.outlines.outline import Outline
from ..geometry.toolpaths.cutting import SMALLEST_SIZE
from ..geometry.toolpaths.safe_arcs import LARGEST_RADIUS
from .model import level_outlines
from .moves import comment
from .releases import cam_module

StockOperation: Any = cam_module("Op.Base").ObjectOp


class Settings(NamedTuple):
    """The keywords of `make_job` that an operation keeps, in millimetres and degrees.

    Each field has its keyword's name and default, since the panel passes them all to `make_job`.
    An operation's `configure` stores them in its properties, and `settings` reads them back.
    """

    side: str = "on"
    depth: float = 1.0
    direction: str = "auto"
    allowance: float = 0.0
    ramp_angle: float = 0.0
    end_depth: float | None = None
    start_point: tuple[float, float] | None = None
    depths: Mapping[str, float] = MappingProxyType({})
    tabs: int = 0
    tab_width: float | None = None
    tab_height: float | None = None
    tab_shape: str = "rectangular"
    slug_tabs: bool = False
    tab_positions: tuple[tuple[float, float], ...] = ()
    relief: str | None = None
    lead: float = 0.0
    finish: float = 0.0
    largest_arc_radius: float = LARGEST_RADIUS
    step_over: float = 50
    rest_after: float | None = None


class OutlineOperation(LifeCycle, StockOperation):
    """The proxy of an operation that cuts `Outline`, one of its Job's models.

    CAM's own `StartDepth` and `FinalDepth` follow the outline and `Depth`, unless their
    expressions are replaced.
    """

    PROPERTIES: ClassVar[tuple[Property, ...]] = (
        Property(
            "Outline",
            "Link",
            QT_TRANSLATE_NOOP("App::Property", "The model in the Job that is cut"),
            hidden=True,
        ),
        Property("JobStock", "Link", "", hidden=True),  # to be recomputed after it
        Property(
            "Depth",
            "Length",
            QT_TRANSLATE_NOOP("App::Property", "How far below the outline's plane to cut"),
            1.0,
        ),
        Property(
            "Unreached",
            "PartShape",
            QT_TRANSLATE_NOOP("App::Property", "The edges that the cutter is too large to reach"),
            result=True,
            hidden=True,
        ),
        WARNINGS,
        SAVED_FORMAT,
    )

    def cut(self, obj: DocumentObject, outlines: list[Outline], context: Context) -> None:
        """Append the moves to `commandlist`, or raise `ContourError`."""
        raise NotImplementedError

    def empty(self, obj: DocumentObject) -> None:
        obj.Unreached = Part.Shape()

    @classmethod
    def create(cls, job: DocumentObject, model: DocumentObject) -> DocumentObject:
        obj = job.Document.addObject("Path::FeaturePython", cls.NAME)
        cls.declare(obj)
        obj.Proxy = cls(obj, cls.NAME, job)
        obj.Outline, obj.JobStock = model, job.Stock
        for name in ("StartDepth", "FinalDepth"):
            obj.setExpression(name, f"Op{name}")
        return obj

    def configure(self, obj: DocumentObject, settings: Settings) -> None:
        obj.Depth, obj.UseStartPoint = settings.depth, settings.start_point is not None
        if settings.start_point is not None:
            obj.StartPoint = Vector(*settings.start_point, obj.SafeHeight.Value)

    def settings(self, obj: DocumentObject) -> Settings:
        """What `configure` stored. A subclass replaces the fields that it adds."""
        start = (obj.StartPoint.x, obj.StartPoint.y) if obj.UseStartPoint else None
        return Settings(depth=obj.Depth.Value, start_point=start)

    def onDocumentRestored(self, obj: DocumentObject) -> None:
        self.bring_up_to_date(obj)
        super().onDocumentRestored(obj)
        _hooks.attach_cam_view(obj)

    def updateDepths(self, obj: DocumentObject, ignoreErrors: bool = False) -> None:
        if not self._setBaseAndStock(obj, ignoreErrors):
            return
        if self.stock is None or obj.Outline is None or obj.Outline.Shape.isNull():
            return
        stock, level = self.stock.Shape.BoundBox, obj.Outline.Shape.Vertexes[0].Z
        top = max(stock.ZMax, level)
        values = {"StockZMin": stock.ZMin, "StockZMax": top, "StartDepth": top}
        for name, value in (values | {"FinalDepth": level - obj.Depth.Value}).items():
            if abs(getattr(obj, f"Op{name}").Value - value) > 1e-9:
                setattr(obj, f"Op{name}", value)

    def execute(self, obj: DocumentObject) -> None:
        """CAM would keep the last path whenever it cannot make a new one."""
        with self.recomputing(obj) as context:
            self._context = context  # for `opExecute`, which CAM calls
            if obj.Active:
                self._require_setup(obj)
            super().execute(obj)

    def opExecute(self, obj: DocumentObject) -> None:
        outlines, self._context.plane = level_outlines(obj.Outline)
        _require_heights(obj)
        if spindle_sense(obj.ToolController) == 0:
            self._context.warn([Remark("the tool controller does not start the spindle")])
        self.commandlist = [comment(text) for text in (obj.Label, obj.Comment) if text]
        self.cut(obj, outlines, self._context)

    def _require_setup(self, obj: DocumentObject) -> None:
        if not self._setBaseAndStock(obj, True) or self.stock is None:
            raise ContourError(
                "the Job lacks its model or its stock, or is from a FreeCAD whose Jobs this one "
                "cannot read; machine the outline anew"
            )
        controller = obj.ToolController
        if controller is None or controller.ToolNumber == 0 or controller.Tool is None:
            raise ContourError("choose a tool controller that has a tool and a tool number")
        if not float(controller.Tool.Diameter) >= 2 * SMALLEST_SIZE:
            raise ContourError("the tool has no diameter; give it one", name=controller.Label)
        if not min(controller.HorizFeed.Value, controller.VertFeed.Value) > 0:
            raise ContourError("set the horizontal and the vertical feed", name=controller.Label)


def spindle_sense(controller: DocumentObject) -> int:
    """1 if the controller starts the spindle clockwise, -1 if the other way, and otherwise 0."""
    names = {command.Name for command in controller.Path.Commands}
    return ("M3" in names) - ("M4" in names) if controller.SpindleSpeed > 0 else 0


def _require_heights(obj: DocumentObject) -> None:
    pairs = (
        ("FinalDepth", "StartDepth", SMALLEST_SIZE / 2),
        ("StartDepth", "SafeHeight", SMALLEST_SIZE / 2),
        ("OpStockZMax", "SafeHeight", SMALLEST_SIZE / 2),
        ("SafeHeight", "ClearanceHeight", 0),
    )
    for lower, upper, room in pairs:
        low, high = getattr(obj, lower).Value, getattr(obj, upper).Value
        if not high - low >= room:
            below = "the top of the stock" if lower == "OpStockZMax" else lower
            raise ContourError(
                f"{upper} ({format_number(high)} mm) must lie above {below} "
                f"({format_number(low)} mm); correct the depths and heights"
            )
    if not obj.StepDown.Value >= SMALLEST_SIZE:
        raise ContourError(f"the step down must be at least {SMALLEST_SIZE} mm")
