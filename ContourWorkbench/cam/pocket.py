"""The operation that clears the floor within an outline, by exact rings or by CAM's patterns."""

import math
from typing import Any

from .._translation import QT_TRANSLATE_NOOP
from ..features.base.argument_types import DocumentObject
from ..features.base.context import Context
from ..features.base.properties import Property
from ..geometry.core.errors import ContourError, Remark
from ..geometry.outlines.outline import Outline
from ..geometry.toolpaths.pockets.planning import plan_pocket
from ..geometry.toolpaths.pockets.pocketing import Pocketing
from ..geometry.toolpaths.pockets.reach import reach_of, skipped
from ..geometry.toolpaths.sides import walls_of
from .model import shape_of_spans
from .moves import read_moves
from .operation import LARGEST_ARC_RADIUS, NO_RELIEF, RELIEF
from .outline_operation import OutlineOperation, Settings, spindle_sense
from .releases import cam_module

StockPocket: Any = cam_module("Op.PocketShape").ObjectPocket

_ACCURACY = 0.001  # at its own 0.01 mm, FreeCAD cuts 0.025 mm into the wall
_SAFE_STEP_OVER = 50  # at wider steps, FreeCAD's offsets leave pillars in sharp corners
_RINGS = "Offset"
_CAM_OPTIONS = "UseOutline", "UseRestMachining", "ExtensionFeature", "SplitArcs"
"""Properties that only CAM's own planner obeys."""


class ObjectPocket(OutlineOperation, StockPocket):
    NAME = "Pocket"
    PROPERTIES = (
        Property(
            "RampAngle",
            "Angle",
            QT_TRANSLATE_NOOP(
                "App::Property", "The slope of the helix or ramp into each level; 0 plunges"
            ),
            limits=(0, 89),
        ),
        Property(
            "HelicalMoves",
            "Bool",
            QT_TRANSLATE_NOOP(
                "App::Property", "Descend along arcs by G2 and G3; holding tags need this off"
            ),
            True,
        ),
        Property(
            "RestAfter",
            "Length",
            QT_TRANSLATE_NOOP(
                "App::Property", "Cut only what a larger tool of this diameter left; 0 cuts all"
            ),
        ),
        Property(
            "Finish",
            "Length",
            QT_TRANSLATE_NOOP(
                "App::Property", "What the roughing leaves on the walls for a pass at full depth"
            ),
        ),
        RELIEF,
        LARGEST_ARC_RADIUS,
        Property(
            "PreferCamOffsets",
            "Bool",
            QT_TRANSLATE_NOOP(
                "App::Property", "Use FreeCAD's own offsets, unless a setting needs exact rings"
            ),
        ),
    )

    def migrate(self, obj: DocumentObject, version: int) -> None:
        """Format 1 had only CAM's planner, and a proven program should not change by itself."""
        super().migrate(obj, version)
        obj.PreferCamOffsets = version == 1

    def areaOpFeatures(self, obj: DocumentObject) -> int:
        """FreeCAD's own recurses without end in a subclass."""
        return super(StockPocket, self).areaOpFeatures(obj)

    def areaOpAreaParams(self, obj: DocumentObject, isHole: bool) -> dict[str, Any]:
        return super().areaOpAreaParams(obj, isHole) | {"Accuracy": _ACCURACY}

    def areaOpPathParams(self, obj: DocumentObject, isHole: bool) -> dict[str, Any]:
        """FreeCAD takes every spindle to turn clockwise."""
        return super().areaOpPathParams(obj, isHole) | {"orientation": int(_as_for_climbing(obj))}

    def opSetDefaultValues(self, obj: DocumentObject, job: DocumentObject) -> None:
        super().opSetDefaultValues(obj, job)
        setattr(obj, _pattern_property(obj), _RINGS)
        obj.StepOver = _SAFE_STEP_OVER
        obj.StartAt = "Center"

    def configure(self, obj: DocumentObject, settings: Settings) -> None:
        if settings.end_depth is not None or settings.depths:
            raise ContourError("a pocket has one depth; leave out end_depth and depths")
        if settings.tabs or settings.tab_positions or settings.lead:
            raise ContourError(
                "a pocket frees no part and is entered inside; leave out tabs and lead"
            )
        super().configure(obj, settings)
        obj.ExtraOffset = settings.allowance
        obj.CutMode = "Conventional" if settings.direction == "conventional" else "Climb"
        # CAM's property holds whole percents, and a smaller step is the safe one.
        obj.StepOver = int(settings.step_over)
        properties = self.properties()
        properties["RampAngle"].assign(obj, settings.ramp_angle)
        properties["RestAfter"].assign(obj, settings.rest_after or 0)
        properties["Finish"].assign(obj, settings.finish)
        RELIEF.assign(obj, settings.relief or NO_RELIEF)
        LARGEST_ARC_RADIUS.assign(obj, settings.largest_arc_radius)

    def settings(self, obj: DocumentObject) -> Settings:
        shared = super().settings(obj)
        return shared._replace(
            side="pocket",
            direction=obj.CutMode.lower(),
            allowance=obj.ExtraOffset.Value,
            ramp_angle=obj.RampAngle.Value,
            step_over=obj.StepOver,
            rest_after=obj.RestAfter.Value or None,
            finish=obj.Finish.Value,
            relief=_relief(obj),
            largest_arc_radius=obj.LargestArcRadius.Value,
        )

    def sanitizeBase(self, obj: DocumentObject) -> bool:
        """CAM's own raises as soon as a face has gone, before `execute` can name them anew."""
        return False

    def execute(self, obj: DocumentObject) -> None:
        """The names of faces do not survive a change of the source, and CAM looks them up first."""
        if obj.Active and obj.Outline is not None:
            faces = tuple(f"Face{n + 1}" for n in range(len(obj.Outline.Shape.Faces)))
            if obj.Base != [(obj.Outline, faces)]:
                obj.Base = [(obj.Outline, faces)]
        super().execute(obj)

    def cut(self, obj: DocumentObject, outlines: list[Outline], context: Context) -> None:
        walls = walls_of(outlines, "inside")[0]
        if _is_planned_by_cam(obj):
            self._cut_by_cam(obj, walls, context)
        else:
            self._cut_rings(obj, walls, context)

    def _cut_rings(self, obj: DocumentObject, walls: list[Outline], context: Context) -> None:
        planned = self.planned(plan_pocket, walls, self._pocketing(obj))
        if not planned.cuts:
            context.warn([Remark("the tool of rest_after has left nothing for this one to cut")])
        context.warn(planned.remarks)
        obj.Unreached = shape_of_spans(planned.unreached, context.plane)
        self.add_cuts(obj, planned.cuts, obj.StartDepth.Value)

    def _cut_by_cam(self, obj: DocumentObject, walls: list[Outline], context: Context) -> None:
        heights = {round(vertex.Z - self.stage.floor, 4) for vertex in obj.Outline.Shape.Vertexes}
        if obj.Solid is not None and (heights != {0} or not obj.Outline.Shape.Faces):
            raise ContourError(
                "on a solid, FreeCAD's patterns clear only floors that were picked, at one height; "
                f"choose the pattern {_RINGS}"
            )
        pocketing = self._pocketing(obj)
        reach = reach_of(walls, pocketing)
        obj.Unreached = shape_of_spans(reach.unreached, context.plane)
        context.warn(reach.remarks)
        StockPocket.opExecute(self, obj)
        moves = read_moves(self.commandlist)
        if moves.rapid.all():
            raise ContourError("FreeCAD's Pocket found nothing to cut; use a smaller cutter")
        if any(getattr(obj, name, False) for name in _CAM_OPTIONS):
            return  # the floor to clear is no longer the outline's
        place = skipped(reach.loops, moves.spans[~moves.rapid], pocketing)
        if place is not None:
            remedy = f"choose the pattern {_RINGS}, with PreferCamOffsets off"
            context.warn([Remark(f"FreeCAD's pattern leaves this place out; {remedy}", place)])

    def _pocketing(self, obj: DocumentObject) -> Pocketing:
        return Pocketing(
            self.radius,
            depth=obj.StartDepth.Value - self.stage.floor,
            step_down=obj.StepDown.Value,
            step_over=obj.StepOver,
            climb=_as_for_climbing(obj),
            allowance=obj.ExtraOffset.Value,
            ramp_angle=math.radians(obj.RampAngle.Value),
            start_point=complex(obj.StartPoint.x, obj.StartPoint.y) if obj.UseStartPoint else None,
            rest_after=obj.RestAfter.Value or None,
            finish=obj.Finish.Value,
            relief=_relief(obj),
            last_step=obj.FinishDepth.Value,
        )


def _is_planned_by_cam(obj: DocumentObject) -> bool:
    """Whether a choice of CAM's asks for its planner, which knows none of our own settings."""
    ours = [name for name in ("RampAngle", "RestAfter", "Finish") if getattr(obj, name).Value]
    ours += ["Relief"] if _relief(obj) else []
    pattern = _pattern_property(obj)
    remedies = [f"clear {name}" for name in _CAM_OPTIONS if getattr(obj, name, False)]
    if getattr(obj, pattern) != _RINGS:
        remedies.append(f"set {pattern} to {_RINGS}")
    if obj.StartAt != "Center":
        remedies.append("set StartAt to Center")
    if ours and remedies:
        raise ContourError(f"FreeCAD's patterns have no {ours[0]}; clear it, or {remedies[0]}")
    preferred = obj.PreferCamOffsets and not ours and obj.StepOver <= _SAFE_STEP_OVER
    return bool(remedies or preferred)


def _relief(obj: DocumentObject) -> str | None:
    return None if obj.Relief == NO_RELIEF else str(obj.Relief)


def _pattern_property(obj: DocumentObject) -> str:
    return "ClearingPattern" if hasattr(obj, "ClearingPattern") else "OffsetPattern"


def _as_for_climbing(obj: DocumentObject) -> bool:
    """Whether the cutter runs the way that climbs with a clockwise spindle."""
    return bool(obj.CutMode == "Climb") == (spindle_sense(obj.ToolController) >= 0)
