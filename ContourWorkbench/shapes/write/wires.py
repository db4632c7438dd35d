"""Outlines as Part wires of `Line` and `Circle` edges, without loss and in linear time.

The shapes are written as OpenCASCADE's BREP text. `Part.Wire` takes quadratic time, and
`connectEdgesToWires` may reorder an outline that touches itself.
"""

import math
from collections.abc import Sequence

import numpy as np
import Part

from ...geometry.core.errors import ContourError
from ...geometry.core.plane import unit
from ...geometry.core.tolerances import RESOLUTION
from ...geometry.outlines.outline import Outline
from ..planes import Plane

# A flatter arc is nearer to its chord than a circle in double precision could be to it.
_FLAT_BULGE = 2e-8

_FILE = """CASCADE Topology V1, (c) Matra-Datavision
Locations 0
Curve2ds 0
Curves {curve_count}
{curves}
Polygon3D 0
PolygonOnTriangulations 0
Surfaces 0
Triangulations 0

TShapes {shape_count}
{shapes}

+1 0
"""


def outlines_to_shape(outlines: Sequence[Outline], plane: Plane | None = None) -> Part.Shape:
    """A wire for one outline, or a compound of wires. Edges keep their order and direction.

    Each span is one edge, except that an outline of two halves of a circle is one circle.
    """
    if not outlines:
        raise ContourError("there is no outline to make a shape of")
    circles = [is_circle(outline) for outline in outlines]
    sizes = [
        3 if circle else 2 * len(outline) + 1 + (not outline.closed)
        for outline, circle in zip(outlines, circles, strict=True)
    ]
    writer = _Writer(sum(sizes) + (len(outlines) > 1))
    wires = [writer.wire(*pair) for pair in zip(outlines, circles, strict=True)]
    if len(wires) > 1:
        writer.add(f"Co\n\n0100000\n{_references(wires)}*")
    shape = Part.Shape()
    shape.importBrepFromString(writer.text(), False)
    shape = shape.Wires[0] if len(wires) == 1 else Part.Compound(shape.childShapes())
    if plane is not None:
        shape.Placement = plane.placement
    return shape


def is_circle(outline: Outline) -> bool:
    return len(outline) == 2 and outline.closed and abs(outline.bulges.prod() - 1) < 1e-12


def _references(numbers: Sequence[int]) -> str:
    return "".join(f"+{number} 0\n" for number in numbers)


class _Writer:
    """Shapes are numbered downwards from their total, so the last one written is number 1."""

    def __init__(self, total: int) -> None:
        self.total = total
        self.curves: list[str] = []
        self.shapes: list[str] = []

    def add(self, shape: str) -> int:
        self.shapes.append(shape)
        return self.total + 1 - len(self.shapes)

    def wire(self, outline: Outline, circle: bool) -> int:
        spans = outline.spans[:1] if circle else outline.spans
        curved = np.abs(spans.bulges) >= _FLAT_BULGE
        origins, axes = spans.starts.copy(), unit(spans.chords)
        radii, ranges = np.zeros(len(spans)), np.abs(spans.chords)
        arcs = spans[curved]
        origins[curved], radii[curved] = arcs.centres, arcs.radii
        axes[curved] = -1j * arcs.start_tangents * np.sign(arcs.bulges)
        ranges[curved] = math.tau if circle else np.abs(arcs.sweeps)
        errors = 2e-15 * (np.abs(origins) + np.abs(radii))
        tolerances = np.maximum(RESOLUTION, np.maximum(errors, np.roll(errors, 1))).tolist()

        points = spans.starts.tolist() + ([] if outline.closed else [complex(spans.ends[-1])])
        vertices = [
            self.add(f"Ve\n{tolerance!r}\n{point.real!r} {point.imag!r} 0\n0 0\n\n0101101\n*")
            for point, tolerance in zip(points, tolerances + tolerances[:1], strict=False)
        ]
        rows = zip(origins.tolist(), axes.tolist(), radii.tolist(), ranges.tolist(), strict=True)
        edges = []
        for index, (origin, axis, radius, last) in enumerate(rows):
            self.curves.append(_curve(origin, axis, radius))
            start, end = vertices[index], vertices[(index + 1) % len(vertices)]
            edges.append(
                self.add(
                    f"Ed\n {RESOLUTION} 1 1 0\n1  {len(self.curves)} 0 0 {last!r}\n0\n\n"
                    f"0101000\n+{start} 0 -{end} 0 *"
                )
            )
        return self.add(f"Wi\n\n0101{int(outline.closed)}00\n{_references(edges)}*")

    def text(self) -> str:
        return _FILE.format(
            curve_count=len(self.curves),
            curves="\n".join(self.curves),
            shape_count=len(self.shapes),
            shapes="\n".join(self.shapes),
        )


def _curve(origin: complex, axis: complex, radius: float) -> str:
    """A line if `radius` is zero, or else a circle that is counter-clockwise if it is positive."""
    place, direction = f"{origin.real!r} {origin.imag!r} 0", f"{axis.real!r} {axis.imag!r} 0"
    if radius == 0:
        return f"1 {place} {direction}"
    sense = 1 if radius > 0 else -1
    across = 1j * sense * axis
    return f"2 {place} 0 0 {sense} {direction} {across.real!r} {across.imag!r} 0 {abs(radius)!r}"
