"""To Sketch: an outline as a sketch that can be edited, and no longer follows its source."""

from dataclasses import replace

import FreeCAD
import numpy as np
from FreeCAD import Placement, Rotation, Vector

from ..geometry.core.errors import Remark, format_number
from ..shapes.planes import Plane
from ..shapes.read.drawing import Drawing
from ..shapes.read.fit_sources import fitted_outlines
from ..shapes.write.sketches import SketchPlan
from .base.argument_types import DocumentObject, LengthLike, LinksLike
from .base.documents import one_step, require_recomputed
from .base.properties import as_length
from .base.sources import (
    Links,
    as_links,
    container_placement,
    document_of,
    read_sources,
)

DEFAULT_TOLERANCE = 0.01
"""Coarser than for machining, since each further arc slows the Sketcher's solver."""

# The solver fails on large coordinates, so a sketch far from the origin gets one of its own.
_ORIGIN_SPACING = 20_000


def to_sketch(base: LinksLike, *, tolerance: LengthLike = DEFAULT_TOLERANCE) -> DocumentObject:
    """A new sketch of `base`, a flat drawing, in its plane and its container.

    Each smooth joint has a tangent constraint, and each other joint a coincident one. Splines
    are first fitted with arcs within `tolerance`.
    """
    links = as_links(base)
    with one_step(document_of(links), "To Sketch") as document:
        plane, plan = plan_sketch(links, as_length(tolerance, "tolerance"))
        sketch = document.addObject("Sketcher::SketchObject", "Sketch")
        container = links[0][0].getParentGeoFeatureGroup()
        if container is not None:
            container.addObject(sketch)
        sketch.Placement = container_placement(sketch).inverse().multiply(plane.placement)
        plan.draw(sketch)
        require_recomputed(sketch)
    for remark in plan.remarks:
        FreeCAD.Console.PrintWarning(f"{sketch.Label}: {remark}\n")
    return sketch


def plan_sketch(links: Links, tolerance: float) -> tuple[Plane, SketchPlan]:
    """The plane of the sketch, in the document's coordinates, and what is to be drawn on it."""
    drawing = Drawing(read_sources(links))
    fit = fitted_outlines(drawing, tolerance)
    outlines = fit.outlines
    x, y = (np.round(outlines[0].points[0] / _ORIGIN_SPACING) * _ORIGIN_SPACING).tolist()
    plane = Plane(drawing.plane.placement.multiply(Placement(Vector(x, y, 0), Rotation())))
    plan = SketchPlan([outline.translated((-x, -y)) for outline in outlines])
    plan.remarks = drawing.remarks + [
        replace(remark, place=plane.lifted(np.array(remark.place))) for remark in plan.remarks
    ]
    if fit.deviation:
        deviation = format_number(fit.deviation)
        plan.remarks.append(Remark(f"curves were fitted with arcs, within {deviation} mm"))
    return plane, plan
