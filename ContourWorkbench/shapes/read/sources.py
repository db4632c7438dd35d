"""What a reader is given: shapes, or chosen elements of them."""

from collections.abc import Sequence
from dataclasses import dataclass

import Part

from ...geometry.core.errors import ContourError


@dataclass(frozen=True)
class SourceShape:
    """A shape to read, or only its named `elements`. `name` is that of the object that holds it."""

    shape: Part.Shape
    name: str = ""
    elements: Sequence[str] = ()

    def parts(self) -> list[Part.Shape]:
        """The chosen elements, or else the whole shape."""
        return [self._element(name) for name in self.elements] or [self.shape]

    def edge_count(self) -> int:
        return sum(part.countElement("Edge") for part in self.parts() if not part.isNull())

    def has_edges(self) -> bool:
        return self.edge_count() > 0

    def _element(self, name: str) -> Part.Shape:
        try:
            element = self.shape.getElement(name)
        except (ValueError, IndexError, RuntimeError, Part.OCCError):
            element = None
        if element is None or element.isNull():
            raise ContourError(f"has no {name.lstrip('?')}; choose it again", name=self.name)
        return element
