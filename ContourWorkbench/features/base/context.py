"""What a feature reads and reports during one recompute."""

from collections.abc import Iterable
from dataclasses import replace
from typing import TypeVar

from ...geometry.core.errors import ContourError, Flaw, Remark
from ...shapes.planes import Plane
from ...shapes.read.drawing import Drawing
from ...shapes.read.sources import SourceShape
from .argument_types import DocumentObject
from .sources import read_sources

Placed = TypeVar("Placed", Remark, Flaw)

_MOST_WARNINGS = 20


class Context:
    """Reads an object's sources, in the coordinates of its container, and collects remarks.

    Once `plane` is known, a complex place in a remark or an error is shown as a point in space.
    """

    def __init__(self, obj: DocumentObject) -> None:
        self.obj = obj
        self.plane: Plane | None = None
        self._remarks: list[Remark] = []
        self._drawings: list[Drawing] = []

    def sources(self, link_property: str = "Base") -> list[SourceShape]:
        links = getattr(self.obj, link_property)
        if not links:
            raise ContourError(f"{link_property} is empty, or its object was deleted; choose one")
        return read_sources(links, self.obj)

    def drawing(self, link_property: str = "Base") -> Drawing:
        return self.read(self.sources(link_property))

    def planar_drawing(self, link_property: str = "Base") -> Drawing:
        return self.read_planar(self.sources(link_property))

    def read_planar(self, sources: list[SourceShape]) -> Drawing:
        """As `read`, for a drawing that must be flat. Its plane becomes the context's."""
        drawing = self.read(sources)
        self.plane = drawing.plane
        return drawing

    def read(self, sources: list[SourceShape]) -> Drawing:
        """A drawing of these sources, whose mending is reported with the other remarks."""
        self._drawings.append(Drawing(sources))
        return self._drawings[-1]

    def warn(self, remarks: Iterable[Remark]) -> None:
        self._remarks += remarks

    def warnings(self) -> list[str]:
        mended = [remark for drawing in self._drawings for remark in drawing.remarks]
        remarks = mended + self._remarks
        texts = [str(self.in_space(remark)) for remark in remarks[:_MOST_WARNINGS]]
        rest = len(remarks) - len(texts)
        return [*texts, f"and {rest} more"] if rest else texts

    def in_space(self, placed: Placed) -> Placed:
        if self.plane is None or not isinstance(placed.place, complex):
            return placed
        return replace(placed, place=self.plane.lifted(placed.place))
