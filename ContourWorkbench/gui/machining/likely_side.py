"""The side that Machine Outline offers first, where the selection and the Job give it away."""

import FreeCAD

from ...cam.entries import bare_operations
from ...features.base.argument_types import DocumentObject
from ...features.base.sources import Links, read_sources
from ...geometry.core.errors import ContourError
from ...shapes.read.drawing import Drawing

_ALONG_A_LINE = ("on", "left", "right")
_MOST_LINES = 100
"""Edges. A larger drawing is not read twice for a guess."""

_LEAST_OPENING = 0.2
"""Of a drawing's size. With ends nearer than that, it may be a part that has gaps."""


def likely_side(drawing: Links, job: DocumentObject | None, last: str) -> str | None:
    """An open line is engraved, and a border round all the Job's work is cut out.

    None leaves it at the `last` side that was used.
    """
    try:
        sources = read_sources(drawing)
        if sum(source.edge_count() for source in sources) > _MOST_LINES:
            return None
        read = Drawing(sources)
    except ContourError:  # the preview will say why
        return None
    if len(read.chains) != 1:
        return None
    (chain,) = read.chains
    if not chain.closed:
        opening = FreeCAD.Vector(*(chain.joints[-1] - chain.joints[0])).Length
        is_line = opening > _LEAST_OPENING * read.size
        return "on" if is_line and last not in _ALONG_A_LINE else None
    border = FreeCAD.BoundBox()
    for source in sources:
        for edge in source.edges():
            border.add(edge.BoundBox)
    return "outside" if job is not None and _surrounds(border, job) else None


def _surrounds(border: FreeCAD.BoundBox, job: DocumentObject) -> bool:
    """Whether the Job has work, and all of it lies within the border, seen from above."""
    operations = bare_operations(job)
    if not operations or not all(getattr(one, "Outline", None) for one in operations):
        return False
    return all(
        border.XMin < box.XMin <= box.XMax < border.XMax
        and border.YMin < box.YMin <= box.YMax < border.YMax
        for box in (one.Outline.Shape.BoundBox for one in operations)
    )
