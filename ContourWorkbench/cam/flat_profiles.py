"""The outlines that CAM's own Profile cuts, where it is given flat drawings and no solid."""

import Part

from ..features.base.argument_types import DocumentObject
from ..geometry.outlines.outline import Outline
from .material import loop_of
from .releases import job_of

_LEVEL = 0.001


def profiled_loops(operation: DocumentObject) -> list[Outline]:
    """Empty unless all that it follows is level and closed, and belongs to no solid."""
    job = job_of(operation)
    links = operation.Base or [(model, ()) for model in ([] if job is None else job.Model.Group)]
    wires: list[Part.Wire] = []
    for model, names in links:
        shape = getattr(model, "Shape", None)
        if shape is None or shape.isNull() or shape.Solids:
            return []
        picked = [shape.getElement(name) for name in names if name] or [shape]
        wires += _wires(Part.Compound(picked))
    if not all(wire.isClosed() and wire.BoundBox.ZLength < _LEVEL for wire in wires):
        return []
    return [loop_of(wire) for wire in wires]


def _wires(shape: Part.Shape) -> list[Part.Wire]:
    """Those of its faces, and its other edges end to end."""
    of_faces = [wire for face in shape.Faces for wire in face.Wires]
    used = {edge.hashCode() for wire in of_faces for edge in wire.Edges}
    others = [edge for edge in shape.Edges if edge.hashCode() not in used]
    return of_faces + [Part.Wire(chain) for chain in (Part.sortEdges(others) if others else [])]
