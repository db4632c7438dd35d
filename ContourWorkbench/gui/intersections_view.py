"""Marks intersections in the 3D view. Saved documents name this module and class."""

from collections.abc import Iterator

import numpy as np

from ..features.base.argument_types import DocumentObject
from ..features.intersections import MARKS
from ..geometry.core.errors import format_place
from ..shapes.planes import from_vectors, moved
from .decorated_view import DecoratedView
from .overlay import Node, caption, markers

COLOURS = {
    "crossing": (0.9, 0.1, 0.1),
    "touch": (0.1, 0.8, 0.3),
    "cusp": (0.95, 0.25, 0.95),
    "overlap": (0.95, 0.45, 0.05),
}

_SHAPES = {"crossing": "CIRCLE_FILLED", "touch": "DIAMOND_FILLED"}


class IntersectionsView(DecoratedView):
    REPLACES_SOURCES = False

    _current = -1

    def point_out(self, index: int) -> None:
        """Put a caption at the intersection with this index, or with -1 at none."""
        self._current = index
        self._redraw_if_alive()

    def decorations(self) -> Iterator[Node]:
        points = moved(from_vectors(self.obj.Marks), self.obj.Placement.inverse())
        kinds = np.array(self.obj.MarkKinds, dtype=str)
        for kind, colour in COLOURS.items():
            yield markers(points[kinds == kind], colour, _SHAPES.get(kind, "SQUARE_FILLED"), 13)
        if 0 <= self._current < len(points):
            kind, place = kinds[self._current], format_place(self.obj.Marks[self._current])
            yield caption(f"{kind} {place}", points[self._current], COLOURS[kind])

    def updateData(self, obj: DocumentObject, name: str) -> None:
        super().updateData(obj, name)
        if name == "Result" and not (obj.Document.Restoring or obj.Document.Transacting):
            # Marks belong on their source, and wires take its place.
            for source, elements in obj.Base:
                source.Visibility = obj.Result == MARKS or "" not in elements
