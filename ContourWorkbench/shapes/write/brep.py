"""Writes a shape in space as OpenCASCADE's BREP text.

That is the only way from Python to let faces share their edges without sewing, which takes longer
than all the geometry and loosens the tolerances.
"""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
import Part

from ...geometry.core.arrays import Floats
from ...geometry.core.progress import checkpoint

Use = tuple[int, bool]
"""The number of a shape, and whether it is used forwards."""


class Curve(NamedTuple):
    """The text of a curve, and the parameters between which an edge uses it."""

    text: str
    first: float
    last: float


@dataclass
class _Record:
    kind: str
    flags: str
    parts: Sequence[Use]
    data: list[str] = field(default_factory=list)
    bounds: tuple[float, float] = (0, 1)


class BrepWriter:
    """Collects shapes, each after its parts. Edges and vertices all get the one `tolerance`."""

    def __init__(self, tolerance: float) -> None:
        self._tolerance = tolerance
        self._records: list[_Record] = []
        self._geometry: dict[str, list[str]] = {"Curve2ds": [], "Curves": [], "Surfaces": []}

    def vertex(self, point: Floats) -> int:
        return self._add(
            _Record("Ve", "0101101", [], [f"{self._tolerance}", numbers(point), "0 0"])
        )

    def edge(self, curve: Curve | None, start: int, end: int) -> int:
        """Without a curve it has shrunk to a point."""
        record = _Record("Ed", "0101000", [(start, True), (end, False)])
        record.data.append(f"{self._tolerance} 1 1 {curve is None:d}")
        if curve is not None:
            record.bounds = curve.first, curve.last
            record.data.append(
                f"1 {self._number('Curves', curve.text)} 0 {curve.first} {curve.last}"
            )
        return self._add(record)

    def surface(self, text: str) -> int:
        return self._number("Surfaces", text)

    def lay(self, edge: int, surface: int, *tracks: Sequence[complex]) -> None:
        """Say that the edge runs evenly between two points u + iv of a surface.

        A seam has two tracks: first the one that the face's wire uses forwards. A plane needs none.
        """
        record = self._records[edge]
        first, last = record.bounds
        curves = [
            self._number("Curve2ds", _track(start, end, first, last)) for start, end in tracks
        ]
        which = f"2 {curves[0]}" if len(curves) == 1 else f"3 {curves[0]} {curves[1]}C0"
        record.data.append(f"{which} {surface} 0 {first} {last}")

    def wire(self, edges: Sequence[Use]) -> int:
        return self._add(_Record("Wi", "0101100", edges))

    def face(self, surface: int, wires: Iterable[int]) -> int:
        """The wires have the face on their left."""
        parts = [(wire, True) for wire in wires]
        return self._add(_Record("Fa", "0101000", parts, [f"0 1e-07 {surface} 0"]))

    def shell(self, faces: Sequence[Use], *, closed: bool) -> int:
        return self._add(_Record("Sh", f"0101{closed:d}00", faces))

    def solid(self, shells: Iterable[int]) -> int:
        return self._add(_Record("So", "0100000", [(shell, True) for shell in shells]))

    def shapes(self, wanted: Sequence[int]) -> list[Part.Shape]:
        self._add(_Record("Co", "1100000", [(shape, True) for shape in wanted]))
        sections = {
            "Locations": [],
            "Curve2ds": self._geometry["Curve2ds"],
            "Curves": self._geometry["Curves"],
            "Polygon3D": [],
            "PolygonOnTriangulations": [],
            "Surfaces": self._geometry["Surfaces"],
            "Triangulations": [],
            "TShapes": [self._text(record) for record in self._records],
        }
        body = [line for name, rows in sections.items() for line in (f"{name} {len(rows)}", *rows)]
        checkpoint()
        shape = Part.Shape()
        text = "\n".join(["CASCADE Topology V1, (c) Matra-Datavision", *body, "", "+1 0", ""])
        shape.importBrepFromString(text, False)
        return shape.childShapes()

    def _add(self, record: _Record) -> int:
        self._records.append(record)
        return len(self._records) - 1

    def _number(self, section: str, text: str) -> int:
        self._geometry[section].append(text)
        return len(self._geometry[section])

    def _text(self, record: _Record) -> str:
        """The file numbers its shapes from the end."""
        total = len(self._records)
        parts = "".join(f"{'-+'[forwards]}{total - part} 0 " for part, forwards in record.parts)
        data = "\n".join([*record.data, "0"] if record.kind == "Ed" else record.data)
        return f"{record.kind}\n{data}\n\n{record.flags}\n{parts}*"


def numbers(*arrays: Floats) -> str:
    return " ".join([repr(value) for array in arrays for value in array.ravel().tolist()])


def spline_curve(poles: Floats, degree: int, knots: Floats) -> Curve:
    count, knot_text = _knots(knots)
    text = f"7 0 0 {degree} {len(poles)} {count} {_coordinates(poles)} {knot_text}"
    return Curve(text, float(knots[0]), float(knots[-1]))


def spline_surface(poles: Floats, degrees: tuple[int, int], knots: tuple[Floats, Floats]) -> str:
    (u_count, u_text), (v_count, v_text) = map(_knots, knots)
    sizes = f"{degrees[0]} {degrees[1]} {poles.shape[0]} {poles.shape[1]} {u_count} {v_count}"
    return f"9 0 0 0 0 {sizes} {_coordinates(poles)} {u_text} {v_text}"


def _knots(knots: Floats) -> tuple[int, str]:
    values = knots.tolist()
    repeats = dict.fromkeys(values, 0)
    for value in values:
        repeats[value] += 1
    return len(repeats), " ".join([f"{value!r} {count}" for value, count in repeats.items()])


def _coordinates(poles: Floats) -> str:
    """As whole numbers with one exponent, which are written and read several times as fast."""
    places = 14 - math.floor(math.log10(np.abs(poles).max() + 1e-9))
    return (f"%de-{places} " * poles.size) % tuple(
        np.rint(poles * 10.0**places).astype(np.int64).ravel().tolist()
    )


def _track(start: complex, end: complex, first: float, last: float) -> str:
    velocity = (end - start) / (last - first)
    if abs(abs(velocity) - 1) > 1e-12:
        return f"7 0 0 1 2 2 {start.real} {start.imag} {end.real} {end.imag} {first} 2 {last} 2"
    origin = start - first * velocity
    return f"1 {origin.real} {origin.imag} {velocity.real} {velocity.imag}"
