"""Outlines as Part wires of `Line` and `Circle` edges, without loss and in linear time.

They go through the `BrepWriter`, because `Part.Wire` takes quadratic time, and
`connectEdgesToWires` may reorder an outline that touches itself.
"""

from collections.abc import Sequence

import Part

from ...geometry.core.errors import ContourError
from ...geometry.outlines.edge_curves import edge_curves
from ...geometry.outlines.outline import Outline
from ..planes import Plane
from .brep import BrepWriter, forwards
from .brep_geometry import flat_curve


def outlines_to_shape(outlines: Sequence[Outline], plane: Plane | None = None) -> Part.Shape:
    """A wire for one outline, or a compound of wires. Edges keep their order and direction.

    Each span is one edge, except that an outline of two halves of a circle is one circle.
    """
    if not outlines:
        raise ContourError("there is no outline to make a shape of")
    writer = BrepWriter()
    shape = writer.shape([_wire(writer, outline) for outline in outlines])
    if plane is not None:
        shape.Placement = plane.placement
    return shape


def _wire(writer: BrepWriter, outline: Outline) -> int:
    curves = edge_curves(outline)
    corners = zip(curves.vertices.tolist(), curves.vertex_tolerances.tolist(), strict=True)
    starts = [writer.vertex((point.real, point.imag, 0), tolerance) for point, tolerance in corners]
    ends = starts[1:] + starts[:1]
    texts = map(flat_curve, curves.origins.tolist(), curves.axes.tolist(), curves.radii.tolist())
    edges = [
        writer.edge((text, 0, extent), start, end)
        for text, extent, start, end in zip(
            texts, curves.extents.tolist(), starts, ends, strict=False
        )
    ]
    return writer.wire(forwards(edges), closed=outline.closed)
