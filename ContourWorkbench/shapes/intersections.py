"""The intersections of shapes' edges, and wires that are cut at them."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import Part
from FreeCAD import Vector

from ..geometry.core.errors import format_place
from ..geometry.core.progress import tracked
from ..geometry.core.tolerances import RESOLUTION, SAME_POINT
from ..geometry.curves.intersections.loops import (
    ParameterRange,
    stretches_between,
    stretches_without_loops,
)
from ..geometry.curves.intersections.paths import (
    IntersectionKind,
    PathIntersection,
    PathPoint,
    path_intersections,
)
from .read.paths import Paths
from .read.sources import SourceShape
from .write.space_curves import joined_edges


@dataclass(frozen=True)
class Intersection:
    """A `point` where two `edges` meet, with its `parameters` on them, and their `names`.

    `kind` is "crossing", "touch", "cusp" or "overlap". An overlap begins at the point and may run
    over many edges, up to its `end`.
    """

    point: Vector
    parameters: tuple[float, float]
    kind: IntersectionKind
    edges: tuple[Part.Edge, Part.Edge]
    names: tuple[str, str]
    end: "Intersection | None" = None

    def __str__(self) -> str:
        reach = "" if self.end is None else f" to {format_place(self.end.point)}"
        names = ", ".join(dict.fromkeys(self.names))
        return f"{self.kind} {format_place(self.point)}{reach}: {names}"


class _OnEdge(NamedTuple):
    name: str
    edge: Part.Edge
    parameter: float


class EdgeIntersections:
    """Where the `first` sources meet the `second` or, without those, themselves."""

    def __init__(
        self,
        first: Sequence[SourceShape],
        second: Sequence[SourceShape] | None,
        tolerance: float = RESOLUTION,
    ) -> None:
        self._first = Paths(first)
        self._second = None if second is None else Paths(second)
        self._reach = max(tolerance, SAME_POINT)
        others = None if self._second is None else self._second.paths
        every = path_intersections(self._first.paths, others, tolerance)
        self._found = [found for found in tracked(every) if not self._is_shared_end(found)]

    def intersections(self) -> list[Intersection]:
        return [self._described(found) for found in tracked(self._found)]

    def marks(self) -> Part.Shape:
        """A vertex for each intersection, and the first source's edges along each overlap."""
        marks = [Part.Vertex(*found.point) for found in self._found if found.end is None]
        for found in self._found:
            if found.end is not None:
                start = found.on_paths[0]
                end = found.end[0]
                path = start.path
                # On a closed path, an overlap may run on through the start.
                lap = len(self._first.paths[path].pieces) * (end.parameter <= start.parameter)
                marks += self._first.trimmed(path, (start.parameter, end.parameter + lap))
        return Part.Compound(marks)

    def split(self) -> list[Part.Wire]:
        """The first source, as a wire from each crossing to the next."""
        cuts = defaultdict(list)
        for found in self._crossings():
            for on_path in found.on_paths:
                cuts[on_path.path].append(on_path.parameter)
        return [
            wire
            for index, path in enumerate(self._first.paths)
            for stretch in stretches_between(path, np.array(cuts[index]))
            for wire in self._wire(index, [stretch])
        ]

    def without_loops(self) -> list[Part.Wire]:
        """Each wire of the first source, without the loops that it makes with itself."""
        loops = defaultdict(list)
        for one, other in (found.on_paths for found in self._crossings()):
            if one.path == other.path:
                loops[one.path].append((one.parameter, other.parameter))
        return [
            wire
            for index, path in enumerate(self._first.paths)
            for wire in self._wire(
                index, stretches_without_loops(path, np.reshape(loops[index], (-1, 2)))
            )
        ]

    def _crossings(self) -> list[PathIntersection]:
        return [found for found in self._found if found.kind == "crossing"]

    def _wire(self, path: int, stretches: Sequence[ParameterRange]) -> list[Part.Wire]:
        """One wire, or none if the stretches have no length."""
        edges = [edge for stretch in stretches for edge in self._first.trimmed(path, stretch)]
        return [joined_edges(edges, max(self._reach, self._first.gap))] if edges else []

    def _located(self, on_path: PathPoint) -> _OnEdge:
        paths = self._first
        path = on_path.path
        if self._second is not None and path >= len(paths.paths):
            path -= len(paths.paths)
            paths = self._second
        edge, parameter = paths.locate(path, on_path.piece, on_path.fraction)
        return _OnEdge(paths.names[edge], paths.edges[edge], parameter)

    def _described(self, found: PathIntersection) -> Intersection:
        one, other = map(self._located, found.on_paths)
        end = None
        if found.end is not None:
            _, edge, parameter = self._located(found.end[0])
            point = np.array(edge.valueAt(parameter))
            end = self._described(PathIntersection(found.kind, point, found.end))
        elif self._second is None and one.edge is other.edge and one.parameter > other.parameter:
            one, other = other, one
        names, edges, parameters = zip(one, other, strict=True)
        return Intersection(Vector(*found.point), parameters, found.kind, edges, names, end)

    def _is_shared_end(self, found: PathIntersection) -> bool:
        """Where more than two edges of one drawing share an end, some of its paths stop there."""
        if self._second is not None or found.kind != "touch":
            return False
        point = Vector(*found.point)

        def near(end: Vector) -> bool:
            return bool((end - point).Length <= 2 * self._reach)

        edges = [self._located(on_path).edge for on_path in found.on_paths]
        if not all(any(near(edge.valueAt(t)) for t in edge.ParameterRange) for edge in edges):
            return False
        paths = (self._first.paths[on_path.path] for on_path in found.on_paths)
        ends = (path.pieces[end, end] for path in paths if not path.closed for end in (0, -1))
        return any(near(Vector(*end[:3] / end[3])) for end in ends)
