"""FreeCAD's own Pocket operation, kept on all the faces within an outline."""

from typing import Any

from ..features.base.argument_types import DocumentObject
from ..features.base.context import Context
from ..geometry.core.errors import ContourError
from ..geometry.outlines.outline import Outline
from ..geometry.toolpaths.cutting import Cutting
from ..geometry.toolpaths.sides import walls_of
from ..geometry.toolpaths.walls import cutter_paths, touches, unreached
from .model import shape_of_spans
from .moves import read_moves
from .outline_operation import OutlineOperation, Settings
from .releases import cam_module

StockPocket: Any = cam_module("Op.PocketShape").ObjectPocket

_ACCURACY = 0.001  # at its own 0.01 mm, FreeCAD cuts 0.025 mm into the wall
_STEP_OVER = 50  # percent of the diameter; wider steps leave islands in sharp corners


class ObjectPocket(OutlineOperation, StockPocket):
    NAME = "Pocket"
    PROPERTIES = ()

    def areaOpFeatures(self, obj: DocumentObject) -> int:
        """FreeCAD's own recurses without end in a subclass."""
        return super(StockPocket, self).areaOpFeatures(obj)

    def areaOpAreaParams(self, obj: DocumentObject, isHole: bool) -> dict[str, Any]:
        return super().areaOpAreaParams(obj, isHole) | {"Accuracy": _ACCURACY}

    def opSetDefaultValues(self, obj: DocumentObject, job: DocumentObject) -> None:
        super().opSetDefaultValues(obj, job)
        pattern = "ClearingPattern" if hasattr(obj, "ClearingPattern") else "OffsetPattern"
        setattr(obj, pattern, "Offset")
        obj.StepOver = _STEP_OVER

    def configure(self, obj: DocumentObject, settings: Settings) -> None:
        if settings.end_depth is not None or settings.depths or settings.ramp_angle:
            raise ContourError(
                'a pocket has one depth, and takes a ramp only from add_dressup(job, "ramp")'
            )
        super().configure(obj, settings)
        obj.ExtraOffset = settings.allowance
        obj.CutMode = "Conventional" if settings.direction == "conventional" else "Climb"

    def cut(self, obj: DocumentObject, outlines: list[Outline], context: Context) -> None:
        """The names of faces would not survive a change of the source, so they are set anew."""
        faces = tuple(f"Face{n + 1}" for n in range(obj.Outline.Shape.countElement("Face")))
        if obj.Base != [(obj.Outline, faces)]:
            obj.Base = [(obj.Outline, faces)]
        self._report_reach(obj, outlines, context)
        StockPocket.opExecute(self, obj)
        if read_moves(self.commandlist).rapid.all():
            raise ContourError("FreeCAD's Pocket found nothing to cut; use a smaller cutter")

    def _report_reach(self, obj: DocumentObject, outlines: list[Outline], context: Context) -> None:
        depth = obj.StartDepth.Value - obj.FinalDepth.Value
        cutting = Cutting("inside", self.radius, depth, depth, allowance=obj.ExtraOffset.Value)
        walls = walls_of(outlines, cutting.side)[0]
        paths = cutter_paths(walls, cutting)
        missed, remarks = unreached(paths, walls, touches(paths, walls, cutting), cutting)
        obj.Unreached = shape_of_spans(missed, context.plane)
        context.warn(remarks)
