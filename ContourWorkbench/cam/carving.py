"""The operations of V-Carve: the V-bit's, and an end mill's that clears wide floors before it.

Saved documents name this module and its classes.
"""

import math
from dataclasses import replace
from itertools import takewhile
from typing import ClassVar

from .._translation import QT_TRANSLATE_NOOP
from ..features.base.argument_types import DocumentObject
from ..features.base.context import Context
from ..features.base.properties import Property
from ..geometry.core.errors import ContourError, Remark, format_number
from ..geometry.outlines.outline import Outline
from ..geometry.outlines.regions.booleans import difference_of
from ..geometry.programs.work import ORDINARY_SLACK, Intent
from ..geometry.toolpaths.carving.floors import mill_area
from ..geometry.toolpaths.carving.planning import plan_carving
from ..geometry.toolpaths.carving.settings import DEFAULT_RIDGE_HEIGHT, Carving
from ..geometry.toolpaths.carving.walls import carved_walls
from ..geometry.toolpaths.cutting import SMALLEST_SIZE
from ..geometry.toolpaths.passes import Cut
from ..geometry.toolpaths.pockets.planning import pocket_cuts
from ..geometry.toolpaths.pockets.pocketing import Pocketing
from .arguments import LARGEST_SIZE, within
from .bits import cutter_of, kind_of
from .entries import bare_operations
from .operation import LARGEST_ARC_RADIUS
from .outline_operation import OutlineOperation, Settings, spindle_sense
from .pocket import ObjectPocket
from .releases import cam_module, job_of
from .stock import thickness_is_known

FIT_SHARE = 0.1
_AXIS_SHARE = 0.7
"""Of the tolerance. What these two leave is for the decimals of the program."""
TOLERANCE_LIMITS = 0.002, 1

FLAT_DEPTH = Property(
    "FlatDepth",
    "Length",
    QT_TRANSLATE_NOOP("App::Property", "The depth of a flat floor; 0 is as deep as the bit can go"),
    limits=(0, LARGEST_SIZE),
)


class _CarvingOperation(OutlineOperation):
    """Its `Depth` is a result: the shapes and the bit decide it."""

    PROPERTIES: ClassVar[tuple[Property, ...]] = (
        Property(
            "Depth",
            "Length",
            QT_TRANSLATE_NOOP("App::Property", "The depth of the deepest place"),
            1.0,
            result=True,
        ),
        Property("Through", "Bool", "", hidden=True),
        LARGEST_ARC_RADIUS,
    )

    def planned_cuts(
        self, obj: DocumentObject, walls: list[Outline], context: Context
    ) -> list[Cut]:
        raise NotImplementedError

    def opFeatures(self, obj: DocumentObject) -> int:
        names = "Tool", "Depths", "StepDown", "Heights", "Coolant"
        return sum(getattr(cam_module("Op.Base"), f"Feature{name}") for name in names)

    def opSetDefaultValues(self, obj: DocumentObject, job: DocumentObject) -> None:
        for name in ("StartDepth", "FinalDepth"):
            obj.setEditorMode(name, ["Hidden"])

    def settings(self, obj: DocumentObject) -> Settings:
        return Settings(side="inside", depth=obj.Depth.Value)

    def lowest(self, obj: DocumentObject) -> float:
        has_outline = obj.Outline is not None and not obj.Outline.Shape.isNull()
        return self.level(obj) - obj.Depth.Value if has_outline else super().lowest(obj)

    def opExecute(self, obj: DocumentObject) -> None:
        assert self._staged is not None
        context, level = self._context, self.level(obj)
        walls, remarks = carved_walls(self._staged.stages[0].outlines)
        cuts = self.planned_cuts(obj, walls, context)
        context.warn(remarks)
        depths = [float(cut.depths.max()) for cut in cuts]
        obj.Depth = round(max([SMALLEST_SIZE, *depths]), 9)
        self._require_thickness(obj, cuts)
        self.begin_milling(obj)
        if cuts:
            self.add_cuts(obj, cuts, level)

    def _walls(self, obj: DocumentObject) -> list[Outline]:
        return carved_walls(self.stages(obj)[0].outlines).walls

    def _require_thickness(self, obj: DocumentObject, cuts: list[Cut]) -> None:
        thickness = self.level(obj) - self.job.Stock.Shape.BoundBox.ZMin
        if cuts and thickness_is_known(self.job) and obj.Depth.Value > thickness - SMALLEST_SIZE:
            deepest = max(cuts, key=lambda cut: cut.depths.max())
            raise ContourError(
                f"the carving would be {format_number(obj.Depth.Value)} mm deep, in stock of "
                f"{format_number(thickness)} mm; give a smaller flat_depth, or use a wider angle",
                complex(deepest.spans.ends[deepest.depths[1].argmax()]),
            )


class CarvingFloor(_CarvingOperation):
    """Its carving sets `VBit` and `FlatDepth`, which say where the walls come down to the floor."""

    NAME = "CarvingFloor"
    PROPERTIES = (
        Property("VBit", "Link", "", hidden=True),
        Property("FlatDepth", "Length", "", hidden=True),
    )

    def carving(self, obj: DocumentObject) -> Carving:
        mill = obj.ToolController.Tool
        if kind_of(mill) != "endmill":
            raise ContourError("cannot leave a flat floor; choose an end mill", name=mill.Label)
        carving = _carving(obj.VBit, obj.FlatDepth.Value)
        return replace(carving, clearing_radius=cutter_of(mill).radius)

    def planned_cuts(
        self, obj: DocumentObject, walls: list[Outline], context: Context
    ) -> list[Cut]:
        carving = self.carving(obj)
        area = mill_area(walls, carving)
        if not area:
            context.warn([Remark("no floor is wide enough for this end mill, so it cuts nothing")])
            return []
        climb = spindle_sense(obj.ToolController) >= 0
        radius = carving.clearing_radius or 0
        pocketing = Pocketing(radius, carving.floor_depth, obj.StepDown.Value, climb=climb)
        return pocket_cuts(area, pocketing).cuts

    def intent(self, obj: DocumentObject) -> Intent:
        carving = self.carving(obj)
        return Intent(
            "inside",
            self._walls(obj),
            top=self.level(obj),
            floor=self.lowest(obj),
            allowance=carving.floor_radius - carving.tip_radius,
            clears=True,
            marks=True,
        )


class VCarve(_CarvingOperation):
    NAME = "VCarve"
    PROPERTIES = (
        FLAT_DEPTH,
        Property(
            "RidgeHeight",
            "Length",
            QT_TRANSLATE_NOOP("App::Property", "What the V-bit leaves between passes on a floor"),
            DEFAULT_RIDGE_HEIGHT,
            limits=(SMALLEST_SIZE, LARGEST_SIZE),
        ),
        Property(
            "Tolerance",
            "Length",
            QT_TRANSLATE_NOOP("App::Property", "How far the carved edge may be from the outline"),
            0.01,
            limits=TOLERANCE_LIMITS,
        ),
        Property("Floor", "Link", "", hidden=True),  # the `CarvingFloor` that goes before, if any
    )

    _was_milled = False

    def mustExecute(self, obj: DocumentObject) -> bool:
        """Nothing tells it that the end mill has left the Job, or that its dress-up is off."""
        is_planned = self._asked is not None and obj.Active and obj.isValid()
        return super().mustExecute(obj) or (is_planned and self._was_milled != _is_milled(obj))

    def opOnChanged(self, obj: DocumentObject, name: str) -> None:
        """The floor and the drawing are computed first, so they cannot ask for these values."""
        if "Restore" in obj.State or obj.Document.Transacting:
            return
        if name in ("Floor", "FlatDepth", "ToolController") and getattr(obj, "Floor", None):
            obj.Floor.VBit = obj.ToolController
            obj.Floor.FlatDepth = obj.FlatDepth
        if name == "Tolerance" and getattr(obj, "Outline", None) is not None:
            for drawing in obj.Outline.Objects:
                if drawing.Tolerance.Value != FIT_SHARE * obj.Tolerance.Value:
                    drawing.Tolerance = FIT_SHARE * obj.Tolerance.Value

    def planned_cuts(
        self, obj: DocumentObject, walls: list[Outline], context: Context
    ) -> list[Cut]:
        tolerance = within(obj.Tolerance.Value, TOLERANCE_LIMITS, "Tolerance", "mm")
        carving = replace(
            _carving(obj.ToolController, obj.FlatDepth.Value),
            step_down=obj.StepDown.Value,
            clearing_radius=self._clearing_radius(obj),
            ridge_height=obj.RidgeHeight.Value,
            tolerance=_AXIS_SHARE * tolerance,
        )
        self._was_milled = _is_milled(obj)
        planned = self.planned(plan_carving, walls, carving)
        context.warn(planned.remarks)
        above = obj.StartDepth.Value - self.level(obj)
        if above > tolerance and not self._is_laid_bare(obj, walls):
            message = f"the stock's top lies {format_number(above)} mm above the outline"
            context.warn(
                [Remark(f"{message}; unless that is cut away, the carving is wider there")]
            )
        return planned.cuts

    def intent(self, obj: DocumentObject) -> Intent:
        return Intent(
            "inside",
            self._walls(obj),
            top=self.level(obj),
            floor=self.lowest(obj),
            clears=True,
            marks=True,
            slack=max(ORDINARY_SLACK, 2 * obj.Tolerance.Value),
        )

    def _is_laid_bare(self, obj: DocumentObject, walls: list[Outline]) -> bool:
        """Whether an earlier pocket has its floor at the outlines, and holds them all."""
        level = self.level(obj)
        operations = bare_operations(self.job)
        for one in takewhile(lambda one: one is not obj, operations):
            if isinstance(getattr(one, "Proxy", None), ObjectPocket) and one.isValid():
                for _, outlines, floor in one.Proxy.stages(one):
                    reached = max(one.FinalDepth.Value, -math.inf if floor is None else floor)
                    loops = [outline for outline in outlines if outline.closed]
                    if reached < level + SMALLEST_SIZE and not difference_of(walls, loops):
                        return True
        return False

    def _clearing_radius(self, obj: DocumentObject) -> float | None:
        """The V-bit clears the whole floor unless an end mill really does, before it or after."""
        return obj.Floor.Proxy.carving(obj.Floor).clearing_radius if _is_milled(obj) else None


def _is_milled(carving: DocumentObject) -> bool:
    job = job_of(carving)
    return job is not None and any(one is carving.Floor for one in bare_operations(job))


def _carving(controller: DocumentObject | None, flat_depth: float) -> Carving:
    bit = None if controller is None else controller.Tool
    if bit is None:
        raise ContourError("the carving's V-bit was deleted; carve the outline anew")
    cutter = cutter_of(bit)
    if not (cutter.is_cone and cutter.cuts_sideways):
        raise ContourError("is no V-bit; choose one, or machine a pocket", name=bit.Label)
    return Carving(cutter.radius, cutter.angle, cutter.tip_radius, flat_depth or None)
