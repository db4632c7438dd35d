"""What a reader is given: shapes or chosen elements of them, with their edges and names."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

import Part

from ...geometry.core.errors import ContourError, require_at_most

MOST_EDGES = 200_000

_MOST_KEPT_EDGES = 5_000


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

    def edges(self) -> list[Part.Edge]:
        """The edges of each part in turn. One that two chosen elements share comes twice."""
        return [edge for part in self.parts() if not part.isNull() for edge in _edges_of(part)]

    def numbered_edges(self) -> list[tuple[int, Part.Edge]]:
        """Each of the `edges` once, with its number, in the shape's own order and direction."""
        if not self.elements:
            return list(enumerate(self.edges(), 1))
        return sorted(dict(map(self._numbered, self.edges())).items())

    def edge_name(self, edge: Part.Edge, qualified: bool) -> str:
        """Like "Edge3" or, if qualified, "Sketch.Edge3"."""
        return self.element_name("Edge", self._numbered(edge)[0], qualified)

    def element_name(self, kind: str, number: int, qualified: bool) -> str:
        return f"{self.name}.{kind}{number}" if qualified else f"{kind}{number}"

    def _numbered(self, edge: Part.Edge) -> tuple[int, Part.Edge]:
        return next(own for own in self._edges_by_hash[edge.hashCode()] if own[1].isSame(edge))

    @cached_property
    def _edges_by_hash(self) -> dict[int, list[tuple[int, Part.Edge]]]:
        table: dict[int, list[tuple[int, Part.Edge]]] = {}
        for number, edge in enumerate(self.shape.Edges, 1):
            table.setdefault(edge.hashCode(), []).append((number, edge))
        return table

    def _element(self, name: str) -> Part.Shape:
        try:
            element = self.shape.getElement(name)
        except (ValueError, IndexError, RuntimeError, Part.OCCError):
            element = None
        if element is None or element.isNull():
            raise ContourError(f"has no {name.lstrip('?')}; choose it again", name=self.name)
        return element


def require_few_edges(count: int) -> None:
    require_at_most(count, MOST_EDGES, "edges")


def require_some_edges(count: int, sources: Sequence[SourceShape]) -> None:
    if not count:
        name = sources[0].name if len(sources) == 1 else ""
        raise ContourError("there are no edges here; select a sketch, wire or face", name=name)


def vertex_finder(edges: Sequence[Part.Edge], *, as_drawn: bool) -> Callable[[int], int]:
    """The `vertex_at` of `LooseEdges`, for edges that run as drawn or else with their parameter."""

    def vertex_at(end: int) -> int:
        edge = edges[end // 2]
        return (edge.lastVertex(as_drawn) if end % 2 else edge.firstVertex(as_drawn)).hashCode()

    return vertex_at


def _edges_of(shape: Part.Shape) -> list[Part.Edge]:
    """From 1.0 on, a shape keeps 5 kB for each edge that was ever listed. A wrapper drops them."""
    is_large = shape.countElement("Edge") > _MOST_KEPT_EDGES
    return list((Part.Compound([shape]) if is_large else shape).Edges)
