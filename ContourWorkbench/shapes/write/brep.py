"""Writes shapes as OpenCASCADE's BREP text, and has it read them.

That is the only way from Python to give an edge its exact curve on each face, and to let faces
share their edges without sewing, which takes longer than all the geometry and loosens the
tolerances. `brep_geometry` gives the text of curves and surfaces.
"""

from collections.abc import Iterable, Sequence

import Part

from ...geometry.core.progress import checkpoint
from ...geometry.core.tolerances import RESOLUTION
from .brep_geometry import straight_trace

Use = tuple[int, bool]
"""The number of a shape, and whether it is used forwards."""

_HEADER = "CASCADE Topology V1, (c) Matra-Datavision"

# A shape's flags are: free, modified, checked, orientable, closed, infinite, convex.
_VERTEX_FLAGS = "0101101"
_OPEN_FLAGS = "0101000"
_CLOSED_FLAGS = "0101100"
_SOLID_FLAGS = "0100000"
_COMPOUND_FLAGS = "1100000"

# A part is a sign, its number and a location. Shapes are numbered from the end of the file, so
# the numbers are left blank until all are there.
_FORWARDS = "+%d 0 "
_BACKWARDS = "-%d 0 "
_VERTEX_ENDING = f"0 0\n\n{_VERTEX_FLAGS}\n*\n"
_EDGE_ENDING = f"0\n\n{_OPEN_FLAGS}\n{_FORWARDS}{_BACKWARDS}*\n"


class BrepWriter:
    """Collects shapes, each after its parts. A method that adds something returns its number.

    Edges get the `tolerance`, and so do vertices that are given no wider one. A *trace* is the
    curve of an edge among the parameters of a surface.
    """

    def __init__(self, tolerance: float = RESOLUTION) -> None:
        self._tolerance = tolerance
        self._tolerance_text = str(tolerance)
        self._traces: list[str] = []
        self._curves: list[str] = []
        self._surfaces: list[str] = []
        # A shape's text is in two halves, since an edge's traces go between them later.
        self._beginnings: list[str] = []
        self._endings: list[str] = []
        self._parts: list[int] = []
        self._ranges: dict[int, tuple[float, float]] = {}

    def vertex(self, point: Iterable[float], tolerance: float = 0) -> int:
        x, y, z = point
        own = tolerance if tolerance > self._tolerance else self._tolerance_text
        return self._add(f"Ve\n{own}\n{x} {y} {z}\n", _VERTEX_ENDING)

    def edge(self, curve: tuple[str, float, float], start: int, end: int) -> int:
        """An edge from one vertex to another, on a curve's text between two parameters."""
        text, first, last = curve
        self._curves.append(text)
        self._parts += start, end
        beginning = f"Ed\n{self._tolerance_text} 1 1 0\n1 {len(self._curves)} 0 {first} {last}\n"
        edge = self._add(beginning, _EDGE_ENDING)
        self._ranges[edge] = first, last
        return edge

    def collapsed_edge(self, vertex: int) -> int:
        """A side of a face that has shrunk to a point. Its parameter runs from 0 to 1."""
        self._parts += vertex, vertex
        edge = self._add(f"Ed\n{self._tolerance_text} 1 1 1\n", _EDGE_ENDING)
        self._ranges[edge] = 0, 1
        return edge

    def surface(self, text: str) -> int:
        self._surfaces.append(text)
        return len(self._surfaces)

    def trace(self, text: str) -> int:
        self._traces.append(text)
        return len(self._traces)

    def lay(self, edge: int, surface: int, *traces: int) -> None:
        """Say that the edge follows a trace on a surface. A plane needs none.

        A seam has two traces: first the one that the face's wire uses forwards.
        """
        first, last = self._ranges[edge]
        which = f"2 {traces[0]}" if len(traces) == 1 else f"3 {traces[0]} {traces[1]}C0"
        self._beginnings[edge] += f"{which} {surface} 0 {first} {last}\n"

    def lay_straight(self, edge: int, surface: int, *ends: tuple[complex, complex]) -> None:
        """As `lay`, with traces that run evenly between two points u + iv."""
        first, last = self._ranges[edge]
        traces = [self.trace(straight_trace(start, end, first, last)) for start, end in ends]
        self.lay(edge, surface, *traces)

    def mark_smooth(self, edge: int, one_surface: int, other_surface: int) -> None:
        """Say that the surfaces are tangent along the edge."""
        self._beginnings[edge] += f"4 G1 {one_surface} 0 {other_surface} 0\n"

    def wire(self, edges: Sequence[Use], *, closed: bool = True) -> int:
        return self._assemble("Wi\n", _CLOSED_FLAGS if closed else _OPEN_FLAGS, edges)

    def face(self, surface: int, wires: Iterable[int]) -> int:
        """The wires have the face on their left."""
        return self._assemble(f"Fa\n0 {RESOLUTION} {surface} 0\n", _OPEN_FLAGS, forwards(wires))

    def shell(self, faces: Sequence[Use], *, closed: bool) -> int:
        return self._assemble("Sh\n", _CLOSED_FLAGS if closed else _OPEN_FLAGS, faces)

    def solid(self, shells: Iterable[int]) -> int:
        return self._assemble("So\n", _SOLID_FLAGS, forwards(shells))

    def shape(self, wanted: Sequence[int]) -> Part.Shape:
        """The one wanted shape, or a compound of several. This ends the writing."""
        self._assemble("Co\n", _COMPOUND_FLAGS, forwards(wanted))
        text = self._text()
        checkpoint()
        compound = Part.Shape()
        compound.importBrepFromString(text, False)
        shapes = compound.childShapes()
        return shapes[0] if len(shapes) == 1 else Part.Compound(shapes)

    def _add(self, beginning: str, ending: str) -> int:
        self._beginnings.append(beginning)
        self._endings.append(ending)
        return len(self._endings) - 1

    def _assemble(self, beginning: str, flags: str, parts: Sequence[Use]) -> int:
        self._parts += [part for part, _ in parts]
        blanks = "".join([_FORWARDS if onward else _BACKWARDS for _, onward in parts])
        return self._add(beginning, f"\n{flags}\n{blanks}*\n")

    def _text(self) -> str:
        count = len(self._endings)
        shapes = "".join(map(str.__add__, self._beginnings, self._endings))
        sections = {
            "Locations": [],
            "Curve2ds": self._traces,
            "Curves": self._curves,
            "Polygon3D": [],
            "PolygonOnTriangulations": [],
            "Surfaces": self._surfaces,
            "Triangulations": [],
        }
        lines = [_HEADER]
        for name, rows in sections.items():
            lines += f"{name} {len(rows)}", *rows
        lines += f"TShapes {count}", shapes % tuple([count - part for part in self._parts])
        return "\n".join([*lines, "+1 0", ""])


def forwards(shapes: Iterable[int]) -> list[Use]:
    return [(shape, True) for shape in shapes]
