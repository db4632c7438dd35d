"""The base classes of features whose results are wires."""

from collections.abc import Callable, Sequence

import Part

from ...geometry.core.errors import ContourError, Remark
from ...geometry.outlines.crossings import new_crossing
from ...geometry.outlines.outline import Outline
from ...shapes.read.drawing import Drawing
from ...shapes.write.wires import outlines_to_shape
from .argument_types import DocumentObject
from .context import Context
from .feature import Feature


class CurveFeature(Feature):
    """A feature that builds wires in space. A flat result can be the profile of a Pad."""

    TYPE = "Part::Part2DObjectPython"

    def build_curves(self, obj: DocumentObject, context: Context) -> Part.Shape:
        raise NotImplementedError

    def build(self, obj: DocumentObject, context: Context) -> Part.Shape:
        """A Pad takes its direction from the Placement, so that becomes the result's plane."""
        shape = self.build_curves(obj, context)
        if not self.links(obj) or shape.Faces:
            return shape
        try:
            placement = Drawing.of(shape).plane.placement
        except ContourError:
            return shape
        if not placement.isIdentity():
            shape.transformShape(placement.inverse().toMatrix(), True)
            shape.Placement = placement
        return shape

    def adopt(self, obj: DocumentObject) -> None:
        """The result lies where its source does, so it cannot be attached elsewhere."""
        super().adopt(obj)
        for name in obj.PropertiesList:
            if obj.getGroupOfProperty(name) == "Attachment":
                obj.setEditorMode(name, 2)


class OutlineFeature(CurveFeature):
    """A feature that builds lines and arcs in one plane."""

    def build_outlines(self, obj: DocumentObject, context: Context) -> Sequence[Outline]:
        """The result, in `context.plane`, which reading a planar source has set."""
        raise NotImplementedError

    def build(self, obj: DocumentObject, context: Context) -> Part.Shape:
        outlines = self.build_outlines(obj, context)
        return outlines_to_shape(outlines, context.plane)


def warn_of_new_crossings(
    context: Context, results: Sequence[Outline], sources: Callable[[], Sequence[Outline]]
) -> None:
    """Warn of a `new_crossing`."""
    place = new_crossing(results, sources)
    if place is not None:
        context.warn([Remark("the result crosses itself here, and its source does not", place)])
