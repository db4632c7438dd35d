"""What the two operations on an outline share: following it, and failing without a stale path."""

from collections.abc import Callable, Mapping, Sequence
from types import MappingProxyType
from typing import Any, ClassVar, NamedTuple, TypeVar

import Part
import Path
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
from ..geometry.toolpaths.feed_moves import Motion
from ..geometry.toolpaths.passes import Cut
from ..geometry.toolpaths.paths import NoRoomError
from ..geometry.toolpaths.safe_arcs import LARGEST_RADIUS
from ..geometry.toolpaths.solids.stages import Stage
from ..shapes.write.wires import outlines_to_shape
from .arguments import as_size
from .moves import comment, program_commands
from .releases import cam_module, job_of
from .solids import picks_of
from .staging import NOT_IMPLIED, CutStage, StagedWork, cut_stages, final_height, staged_work
from .stock import follow_depth, keep_thickness, solid_models
from .tags import revive_tags
from .tools import cutting_radius, note_hand_switch

StockOperation: Any = cam_module("Op.Base").ObjectOp
_Plan = TypeVar("_Plan")
_FOLLOWING = "OpFinalDepth"


class Settings(NamedTuple):
    """The keywords of `make_job` that an operation keeps, in millimetres and degrees.

    Each field has its keyword's name and default, since the panel passes them all to `make_job`.
    An operation's `configure` stores them in its properties, and `settings` reads them back.
    """

    side: str = "on"
    depth: float | None = None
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
    expressions are replaced. A drawing is cut in one *stage*, and a solid in one for each level at
    which some of its walls end. `cut` is called for each, from the shallowest.
    """

    stage: CutStage
    """The one that is being cut."""
    _asked: tuple[object, ...] | None = None
    _planned: Any = None
    _staged: StagedWork | None = None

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
            "Through",
            "Bool",
            QT_TRANSLATE_NOOP(
                "App::Property", "Cut through the sheet, or as deep as the solid allows"
            ),
        ),
        Property("ImpliedDepth", "Distance", "", NOT_IMPLIED, result=True, hidden=True),
        Property("Solid", "Link", "", hidden=True),  # the Job's model that was picked, if a solid
        Property("EntersSolid", "Bool", "", result=True, hidden=True),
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

    def migrate(self, obj: DocumentObject, version: int) -> None:
        """Format 1 took any speed of 0 for a spindle that is switched by hand."""
        super().migrate(obj, version)
        if version == 1 and obj.ToolController is not None:
            note_hand_switch(obj.ToolController)

    def begin_milling(self, obj: DocumentObject) -> None:
        """Check the heights and the spindle, let the stock follow, and start the commands."""
        _require_heights(obj)
        follow_depth(self.job)
        self.updateDepths(obj)
        if spindle_sense(obj.ToolController) == 0:
            self._context.warn([Remark("the tool controller does not start the spindle")])
        self.commandlist = [comment(text) for text in (obj.Label, obj.Comment) if text]

    def planned(self, planner: Callable[..., _Plan], *asked: object) -> _Plan:
        """The planner's result for these arguments, which is kept until they change.

        CAM has an operation computed twice over when its depths change, and for each new feed.
        """
        if self._planned is None or asked != self._asked:
            self._planned = planner(*asked)
            self._asked = asked
        return self._planned

    def add_cuts(self, obj: DocumentObject, cuts: Sequence[Cut], top: float) -> None:
        """Append the moves of cuts whose depths count from the height `top`."""
        motion = Motion(
            top=top,
            safe=obj.SafeHeight.Value,
            clearance=obj.ClearanceHeight.Value,
            feed=self.horizFeed,
            plunge_feed=self.vertFeed,
            helical=getattr(obj, "HelicalMoves", True),
            largest_radius=min(obj.LargestArcRadius.Value, LARGEST_RADIUS),
        )
        self.commandlist.append(Path.Command("G0", {"Z": motion.clearance}))
        self.commandlist += program_commands(cuts, motion)
        del self.commandlist[-1]  # CAM adds the last retreat itself

    def empty(self, obj: DocumentObject) -> None:
        obj.Unreached = Part.Shape()

    @classmethod
    def create(cls, job: DocumentObject, model: DocumentObject) -> DocumentObject:
        obj = job.Document.addObject("Path::FeaturePython", cls.NAME)
        cls.declare(obj)
        obj.Proxy = cls(obj, cls.NAME, job)
        obj.Outline, obj.JobStock = model, job.Stock
        picks = picks_of(model)
        obj.Solid = None if picks is None else picks.Solids[0]
        for name in ("StartDepth", "FinalDepth"):
            obj.setExpression(name, f"Op{name}")
        return obj

    def configure(self, obj: DocumentObject, settings: Settings) -> None:
        if _follows_depth(obj) or settings.depth != self._depth(obj):
            obj.setExpression("FinalDepth", _FOLLOWING)  # the depth that was given last counts
            obj.Through = settings.depth is None
            obj.ImpliedDepth = NOT_IMPLIED
            if settings.depth is not None:
                obj.Depth = settings.depth
        obj.UseStartPoint = settings.start_point is not None
        if settings.start_point is not None:
            obj.StartPoint = Vector(*settings.start_point, obj.SafeHeight.Value)

    def settings(self, obj: DocumentObject) -> Settings:
        """What `configure` stored. A subclass replaces the fields that it adds."""
        start = (obj.StartPoint.x, obj.StartPoint.y) if obj.UseStartPoint else None
        return Settings(depth=self._depth(obj), start_point=start)

    def _depth(self, obj: DocumentObject) -> float | None:
        """The depth that is cut, which `FinalDepth` decides once it has a value of its own."""
        if _follows_depth(obj) or obj.Outline is None or obj.Outline.Shape.isNull():
            return None if obj.Through else float(obj.Depth.Value)
        return round(self.level(obj) - float(obj.FinalDepth.Value), 9)

    def _show_own_final_depth(self, obj: DocumentObject) -> None:
        """Let `Depth` show what is cut, unless a formula would then go round in a circle."""
        formulas = dict(obj.ExpressionEngine)
        if "Depth" in formulas or "Depth" in formulas.get("FinalDepth", ""):
            return
        depth = self._depth(obj)
        if depth is not None and depth > 0 and (obj.Through or depth != obj.Depth.Value):
            obj.Through = False
            obj.Depth = depth

    def level(self, obj: DocumentObject) -> float:
        """The height from which depths count."""
        if self._staged is not None:
            return self._staged.level
        vertices = obj.Outline.Shape.Vertexes
        return float(vertices[0].Z if obj.Solid is None else max(one.Z for one in vertices))

    def lowest(self, obj: DocumentObject) -> float:
        """The height of the deepest place that is asked for."""
        varying = self._varying_depth(obj)
        if not varying or obj.Outline is None or obj.Outline.Shape.isNull():
            return float(obj.FinalDepth.Value)
        return float(min(obj.FinalDepth.Value, self.level(obj) - varying))

    def _varying_depth(self, obj: DocumentObject) -> float:
        settings = self.settings(obj)
        return max([*settings.depths.values(), settings.end_depth or 0])

    def onDocumentRestored(self, obj: DocumentObject) -> None:
        self.bring_up_to_date(obj)
        super().onDocumentRestored(obj)
        _hooks.attach_cam_view(obj)

    def updateDepths(self, obj: DocumentObject, ignoreErrors: bool = False) -> None:
        if not self._setBaseAndStock(obj, ignoreErrors):
            return
        if self.stock is None or obj.Outline is None or obj.Outline.Shape.isNull():
            return
        stock = self.stock.Shape.BoundBox
        solid_tops = (model.Shape.BoundBox.ZMax for model in solid_models(self.job))
        top = max(stock.ZMax, self.level(obj), *solid_tops)
        values = {"StockZMin": stock.ZMin, "StockZMax": top, "StartDepth": top}
        if self._staged is not None:
            values["FinalDepth"] = final_height(obj, self.job, self._staged)
        for name, value in values.items():
            if abs(getattr(obj, f"Op{name}").Value - value) > 1e-9:
                setattr(obj, f"Op{name}", value)

    def mustExecute(self, obj: DocumentObject) -> bool:
        """Nothing tells an operation that its Job was given another stock."""
        job = job_of(obj)
        return job is not None and getattr(obj, "JobStock", job.Stock) is not job.Stock

    def execute(self, obj: DocumentObject) -> None:
        """CAM would keep the last path whenever it cannot make a new one."""
        with self.recomputing(obj) as context:
            self._context = context  # for `opExecute`, which CAM calls
            job = job_of(obj)
            if job is not None and obj.JobStock is not job.Stock:
                obj.JobStock = job.Stock
            revive_tags(obj)
            if obj.Active:
                self._require_setup(obj)
                keep_thickness(self.job)
                self._staged = self._staged_work(obj, context)
                obj.EntersSolid = self._staged.enters_solid
                self._show_own_final_depth(obj)
            try:
                super().execute(obj)
            finally:
                self._staged = None  # CAM also updates the depths between recomputes

    def opExecute(self, obj: DocumentObject) -> None:
        assert self._staged is not None
        stages = cut_stages(obj, self._staged, self._varying_depth(obj), self._context)
        self.begin_milling(obj)
        if len(stages) > 1:
            self._cut_each(obj, stages)
        else:
            self._cut_stage(obj, stages[0])

    def _cut_stage(self, obj: DocumentObject, stage: CutStage) -> None:
        self.stage = stage
        self.radius = self._radius(obj)
        self.cut(obj, stage.outlines, self._context)

    def _cut_each(self, obj: DocumentObject, stages: list[CutStage]) -> None:
        """A level that has only places too narrow for the cutter is passed over, with a warning."""
        unreached = []
        refusals = []
        for stage in stages:
            try:
                self._cut_stage(obj, stage)
                unreached.append(obj.Unreached)
            except NoRoomError as error:
                refusals.append(error)
                unreached.append(outlines_to_shape(stage.outlines, self._context.plane))
                message = "this outline is not cut, since the cutter is too large for it"
                self._context.warn(
                    Remark(message, complex(one.vertices[0])) for one in stage.outlines
                )
        if len(refusals) == len(stages):
            raise refusals[0]
        shapes = [shape for shape in unreached if not shape.isNull()]
        obj.Unreached = Part.Compound(shapes) if shapes else Part.Shape()

    def stages(self, obj: DocumentObject) -> list[Stage]:
        """What there is to cut, read anew from the model."""
        return self._staged_work(obj, Context(obj)).stages

    def _staged_work(self, obj: DocumentObject, context: Context) -> StagedWork:
        settings = self.settings(obj)
        lead = getattr(settings, "lead", 0)
        return staged_work(obj, settings.side, settings.allowance, lead, context)

    def _radius(self, obj: DocumentObject) -> float:
        """A V-bit or a ball end is as wide as it is at the top of the work."""
        assert self._staged is not None
        top = obj.StartDepth.Value if self._staged.top is None else self._staged.top
        floor = self.stage.floor if self.stage.is_held else self.lowest(obj)
        return max(cutting_radius(obj.ToolController, top - floor), SMALLEST_SIZE)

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


def _follows_depth(obj: DocumentObject) -> bool:
    return bool(dict(obj.ExpressionEngine).get("FinalDepth") == _FOLLOWING)


def set_step_down(operation: DocumentObject, step_down: Any) -> None:
    """With None, it follows the tool's diameter."""
    operation.setExpression("StepDown", "OpToolDiameter" if step_down is None else None)
    if step_down is not None:
        operation.StepDown = as_size(step_down, "step_down")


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
