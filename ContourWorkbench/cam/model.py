"""What a Job machines: a drawing as lines and arcs, in the document's own coordinates.

A Job's copy of its model ignores later changes of Placement, and takes nothing from within a Body
or a Part. This feature stands between them, so that the Job follows every change.
"""

import numpy as np
import Part
from FreeCAD import Placement, Rotation, Vector

from .._translation import QT_TRANSLATE_NOOP
from ..features.base.argument_types import DocumentObject, LengthLike
from ..features.base.context import DRAWING_GAP, Context
from ..features.base.documents import failure_of
from ..features.base.feature import Feature
from ..features.base.properties import Property
from ..features.base.sources import Links, document_of
from ..features.offset import FIT_DEVIATION, fit_tolerance, read_fitted
from ..geometry.core.errors import ContourError
from ..geometry.core.plane import in_space
from ..geometry.core.tolerances import SAME_POINT
from ..geometry.drawings.reaches import DEFAULT_GAP
from ..geometry.outlines.fitting.polylines import with_polylines_fitted
from ..geometry.outlines.outline import Outline
from ..geometry.outlines.regions.nesting import Region, regions
from ..geometry.outlines.spans import Spans
from ..geometry.toolpaths.level import level_height
from ..geometry.toolpaths.safe_arcs import FLATNESS
from ..geometry.toolpaths.sides import walls_of
from ..shapes.planes import Plane
from ..shapes.read.drawing import WIDEST_GAP, Drawing
from ..shapes.write.wires import outlines_to_shape


class JobOutline(Feature):
    NAME = "MachinedOutline"
    COMMAND = "Contour_MachineOutline"
    PROPERTIES = (
        fit_tolerance(0.001),
        DRAWING_GAP,
        Property(
            "Filled",
            "Bool",
            QT_TRANSLATE_NOOP("App::Property", "Make the faces within the outlines, for a pocket"),
            hidden=True,
        ),
        Property(
            "FitPolylines",
            "Bool",
            QT_TRANSLATE_NOOP("App::Property", "Fit arcs to dense polylines, as to splines"),
            True,
        ),
        FIT_DEVIATION,
    )

    @classmethod
    def of(
        cls, links: Links, tolerance: LengthLike, *, filled: bool, gap: LengthLike = DEFAULT_GAP
    ) -> DocumentObject:
        """A new, hidden object, outside any container."""
        obj = document_of(links).addObject(cls.TYPE, cls.NAME)
        cls().adopt(obj)
        obj.Base, obj.Filled, obj.Visibility = links, filled, False
        cls.properties()["Tolerance"].assign(obj, tolerance)
        DRAWING_GAP.assign(obj, gap)
        obj.Document.recompute([obj], True)
        failure = failure_of(obj)
        if failure is not None:  # even in a preview, since CAM cannot make a Job of nothing
            raise failure
        return obj

    def migrate(self, obj: DocumentObject, version: int) -> None:
        """Format 1 closed only hairlines, and what was open then must stay so."""
        obj.Gap = WIDEST_GAP
        obj.FitPolylines = False

    def build(self, obj: DocumentObject, context: Context) -> Part.Shape:
        outlines = read_fitted(obj, context)
        if obj.FitPolylines:
            fit = with_polylines_fitted(outlines, obj.Tolerance.Value)
            outlines = fit.outlines
            obj.Deviation = max(obj.Deviation.Value, fit.deviation)
        if not obj.Filled:
            return Part.Compound([outlines_to_shape(outlines, context.plane)])
        walls, remarks = walls_of(outlines, "inside")
        context.warn(remarks)
        return Part.Compound([_face(region, context.plane) for region in regions(walls)])


def _face(region: Region, plane: Plane | None) -> Part.Shape:
    """FreeCAD's face makers would nest the wires again, in quadratic time."""
    face = Part.Face(Part.Plane(), outlines_to_shape([region.border, *region.holes], None).Wires)
    if plane is not None:
        face.Placement = plane.placement
    return face


def gap_of(model: DocumentObject) -> float:
    """The gap with which the drawing behind a Job's model was read."""
    gaps = [source.Gap.Value for source in getattr(model, "Objects", []) if hasattr(source, "Gap")]
    return float(min(gaps, default=DEFAULT_GAP))


def level_outlines(model: DocumentObject) -> tuple[list[Outline], Plane]:
    """The outlines of a Job's model as seen from above, and their plane, which must be level."""
    if model is None or model.Shape.isNull():
        raise ContourError("the outline to cut was deleted, or has failed; machine it anew")
    drawing = Drawing.of(model.Shape, gap=0)
    drawing.plane = level_plane(drawing)
    return drawing.outlines(), drawing.plane


def level_plane(drawing: Drawing) -> Plane:
    """The drawing's plane as seen from above. It raises `ContourError` unless that is level."""
    points = np.vstack([chain.probes.reshape(-1, 3) for chain in drawing.chains])
    return Plane(Placement(Vector(0, 0, level_height(points)), Rotation()))


def shape_of_spans(spans: Spans, plane: Plane | None) -> Part.Shape:
    """Loose edges to look at, or a null shape if there are none."""
    spans = spans[np.abs(spans.chords) > SAME_POINT]
    points = np.column_stack([spans.starts, spans.midpoints, spans.ends]).ravel()
    rows = (in_space(points) if plane is None else plane.lifted(points)).reshape(-1, 3, 3).tolist()
    edges = []
    for row, is_curved in zip(rows, (spans.sagittas > FLATNESS).tolist(), strict=True):
        start, middle, end = (Vector(*point) for point in row)
        curve = Part.Arc(start, middle, end) if is_curved else Part.LineSegment(start, end)
        edges.append(curve.toShape())
    return Part.Compound(edges) if edges else Part.Shape()
