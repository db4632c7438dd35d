"""Export Outlines: a flat drawing as DXF or SVG, for a laser or waterjet shop."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

import FreeCAD
import numpy as np

from .. import _hooks
from ..geometry.core.errors import ContourError, Remark, format_number
from ..geometry.files.dxf.writing import format_dxf
from ..geometry.files.outline_layers import OutlineLayer
from ..geometry.files.saving import save_whole
from ..geometry.files.svg_text import format_svg
from ..geometry.outlines.fitting.source import LEAST_TOLERANCE
from ..shapes.planes import Plane
from ..shapes.read.drawing import Drawing
from ..shapes.read.fit_sources import fitted_outlines
from .base.argument_types import FilePath, LengthLike, LinksLike
from .base.documents import require_recomputed
from .base.properties import as_length, as_path
from .base.sources import Links, as_links, document_of, read_sources

FORMATS: dict[str, Callable[[Sequence[OutlineLayer]], bytes]] = {
    ".dxf": format_dxf,
    ".svg": lambda layers: format_svg(layers).encode(),
}

_LEVEL = 1e-9  # the sine of the tilt
_MOST_PRINTED = 20


class ExportPlan(NamedTuple):
    """The outlines as they will be written, their plane, and how far they are from any splines."""

    layers: list[OutlineLayer]
    plane: Plane
    deviation: float
    remarks: list[Remark]


def export_outlines(base: LinksLike, path: FilePath, *, tolerance: LengthLike = 0.01) -> float:
    """Write a flat drawing as ".dxf" or ".svg", in millimetres, with a layer for each object.

    Lines, arcs and circles stay what they are, and other curves are fitted with arcs within
    `tolerance`. Returns the deviation that was measured. A level drawing keeps its x and y, as
    seen from above; any other is written as it lies in its own plane.
    """
    file = as_path(path, "path")
    if file.suffix.lower() not in FORMATS:
        raise ContourError("the file's name must end in .dxf or .svg", name=file.name)
    with _hooks.show_progress(file.name):
        plan = plan_export(as_links(base), as_length(tolerance, "tolerance"))
        contents = FORMATS[file.suffix.lower()](plan.layers)
    save_whole(file, contents)
    for remark in plan.remarks[:_MOST_PRINTED]:
        FreeCAD.Console.PrintWarning(f"{file.name}: {remark}\n")
    return plan.deviation


def plan_export(links: Links, tolerance: float) -> ExportPlan:
    if tolerance < LEAST_TOLERANCE:
        raise ContourError(f"tolerance must be {format_number(LEAST_TOLERANCE)} mm or more")
    document_of(links)
    for source, _ in links:  # a shop must not get the shape from before the last edit
        if any("Touched" in one.State for one in (source, *source.OutListRecursive)):
            require_recomputed(source)
    drawing = Drawing(read_sources(links))
    fit = fitted_outlines(drawing, tolerance)
    plane = _seen_from_above(drawing.plane)
    by_label = defaultdict(list)
    for chain, outline in zip(drawing.chains, fit.outlines, strict=True):
        source = links[int(chain.sources[0])][0]
        by_label[source.Label].append(plane.taken_from(drawing.plane, outline))

    remarks = list(fit.remarks)
    open_ones = [outline for outline in fit.outlines if not outline.closed]
    if open_ones:
        message = f"{len(open_ones)} of {len(fit.outlines)} outlines are open; one starts here"
        remarks.insert(0, Remark(message, complex(open_ones[0].vertices[0])))
    in_space = [
        replace(one, place=drawing.plane.lifted(one.place))
        if isinstance(one.place, complex)
        else one
        for one in remarks
    ]
    layers = [OutlineLayer(label, outlines) for label, outlines in by_label.items()]
    return ExportPlan(layers, plane, fit.deviation, in_space + drawing.remarks)


def _seen_from_above(plane: Plane) -> Plane:
    """A level plane with the document's own x and y; any other as it is."""
    normal = plane.placement.Rotation.multVec(FreeCAD.Vector(0, 0, 1))
    if np.hypot(normal.x, normal.y) > _LEVEL:
        return plane
    return Plane(
        FreeCAD.Placement(FreeCAD.Vector(0, 0, plane.placement.Base.z), FreeCAD.Rotation())
    )
