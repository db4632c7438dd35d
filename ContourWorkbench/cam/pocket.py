"""FreeCAD's own Pocket operation, kept on all the faces within an outline."""

from typing import Any

from ..features.context import Context
from ..features.sources import DocumentObject
from ..geometry.errors import ContourError
from ..geometry.outlines.outline import Outline
from ..geometry.toolpaths.cutting import Cutting
from ..geometry.toolpaths.walls import cutter_paths, touches, unreached, walls_of
from .model import shape_of_spans
from .moves import read_moves
from .outline_operation import OutlineOperation
from .releases import cam_module

StockPocket: Any = cam_module("Op.PocketShape").ObjectPocket

_STEP_OVER = 50  # percent of the diameter; wider steps leave islands in sharp corners


class ObjectPocket(OutlineOperation, StockPocket):
    NAME = "Pocket"
    PROPERTIES = ()

    def areaOpFeatures(self, obj: DocumentObject) -> int:
        """FreeCAD's own recurses without end in a subclass."""
        return super(StockPocket, self).areaOpFeatures(obj)

    def opSetDefaultValues(self, obj: DocumentObject, job: DocumentObject) -> None:
        super().opSetDefaultValues(obj, job)
        pattern = "ClearingPattern" if hasattr(obj, "ClearingPattern") else "OffsetPattern"
        setattr(obj, pattern, "Offset")
        obj.StepOver = _STEP_OVER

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
