"""The figures of a DXF file as a Part shape, in linear time."""

import math

import numpy as np
import Part

from ...geometry.core.progress import tracked
from ...geometry.core.tolerances import RESOLUTION, SAME_POINT
from ...geometry.core.vectors import norms, units
from ...geometry.files.dxf.figures import ROUND, Figures
from .brep import BrepWriter, forwards
from .splines import curve_to_part

_ROUNDING = 4e-15  # of a point on a conic, relative to the numbers that it is computed from


def figures_to_shape(figures: Figures) -> Part.Shape:
    """A compound with a wire for each polyline and each closed conic, and all else as edges."""
    parts = [curve_to_part(spline).toShape() for spline in tracked(figures.splines)]
    if len(figures.counts):
        shape = _lines_and_conics(figures)
        parts = (shape.childShapes() if len(figures.counts) > 1 else [shape]) + parts
    return Part.Compound(parts)


def _lines_and_conics(figures: Figures) -> Part.Shape:
    writer = BrepWriter()
    curves = _curves(figures)
    starts, ends = figures.points[:, 0].tolist(), figures.points[:, 1].tolist()
    errors = (RESOLUTION + _ROUNDING * np.abs(figures.points).max(axis=(1, 2))).tolist()
    shapes = []
    first = 0
    for count in tracked(figures.counts.tolist()):
        own = range(first, first + count)
        first += count
        # An edge that was too short to keep has left a gap, which the vertex must cover.
        gaps = [math.dist(ends[before], starts[before + 1]) for before in own[:-1]]
        closing = math.dist(ends[own[-1]], starts[own[0]])
        closed = closing <= SAME_POINT
        tolerance = max(errors[own[0] : first]) + max([*gaps, closing * closed])
        vertices = [writer.vertex(starts[index], tolerance) for index in own]
        vertices.append(vertices[0] if closed else writer.vertex(ends[own[-1]], tolerance))
        edges = list(map(writer.edge, curves[own[0] : first], vertices, vertices[1:]))
        is_wire = closed or count > 1
        shapes.append(writer.wire(forwards(edges), closed=closed) if is_wire else edges[0])
    return writer.shape(shapes)


def _curves(figures: Figures) -> list[tuple[str, float, float]]:
    """The BREP text of each edge's curve, and the edge's first and last parameter on it."""
    starts, ends, centres = figures.points.swapaxes(0, 1)
    axes, first_angles = figures.principal_axes()
    majors, minors = norms(axes).T
    x, y = units(axes).swapaxes(0, 1)
    line_rows = np.hstack([starts, units(ends - starts)])
    conic_rows = np.hstack([centres, np.cross(x, y), x, y])
    lengths = norms(ends - starts).tolist()
    curves = []
    for index, sweep in enumerate(tracked(figures.sweeps.tolist())):
        if sweep == 0:
            curves.append((f"1 {_numbers(line_rows[index].tolist())}", 0.0, lengths[index]))
            continue
        major, minor, first = float(majors[index]), float(minors[index]), float(first_angles[index])
        frame = _numbers(conic_rows[index].tolist())
        is_circle = major - minor <= 2 * ROUND * major
        text = f"2 {frame} {major!r}" if is_circle else f"3 {frame} {major!r} {minor!r}"
        curves.append((text, first, first + sweep))
    return curves


def _numbers(values: list[float]) -> str:
    return " ".join(map(repr, values))
