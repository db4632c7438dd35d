"""To Sketch: an outline as a sketch that can be edited, and no longer follows its source."""

from typing import Any

import FreeCAD
import numpy as np
from FreeCAD import Placement, Rotation, Vector

from ..geometry.arrays import Complexes, as_rows
from ..geometry.outlines.outline import Outline
from ..shapes.drawing import Drawing
from ..shapes.planes import Plane
from ..shapes.sketches import fill_sketch
from .context import Context
from .documents import one_step, require_recomputed
from .sources import DocumentObject, as_links, document_of, read_sources

_ORIGIN_SPACING = 20_000


def to_sketch(base: Any) -> DocumentObject:
    """A new sketch of `base`, a flat drawing of lines and arcs, in its plane and its container.

    Each smooth joint has a tangent constraint, and each other joint a coincident one.
    """
    links = as_links(base)
    with one_step(document_of(links), "To Sketch") as document:
        sketch = document.addObject("Sketcher::SketchObject", "Sketch")
        container = links[0][0].getParentGeoFeatureGroup()
        if container is not None:
            container.addObject(sketch)
        drawing = Drawing(read_sources(links, sketch))
        outlines = drawing.outlines()
        origin = _origin_near(outlines[0])
        plane = Plane(
            drawing.plane.placement.multiply(Placement(Vector(*as_rows(origin)), Rotation()))
        )
        sketch.Placement = plane.placement
        remarks = fill_sketch(sketch, [outline.translated(-origin) for outline in outlines])
        require_recomputed(sketch)
    context = Context(sketch)
    context.plane = plane
    context.warn(drawing.remarks + remarks)
    for warning in context.warnings():
        FreeCAD.Console.PrintWarning(f"{sketch.Label}: {warning}\n")
    return sketch


def _origin_near(outline: Outline) -> Complexes:
    """Usually zero. The solver fails on large coordinates, so a far sketch brings its origin."""
    return np.round(outline.vertices[0] / _ORIGIN_SPACING) * _ORIGIN_SPACING
