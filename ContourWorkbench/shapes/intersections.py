"""The intersections of shapes' edges, and wires that are cut at them."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import Part
from FreeCAD import Vector

from ..geometry.core.errors import format_place
from ..geometry.core.progress import tracked
from ..geometry.core.tolerances import RESOLUTION, SAME_POINT
from ..geometry.curves.intersections.loops import (
    Stretch,
    stretches_between,
    stretches_without_loops,
)
from ..geometry.curves.intersections.meetings import Kind, Meeting, Spot, find_meetings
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
    kind: Kind
    edges: tuple[Part.Edge, Part.Edge]
    names: tuple[str, str]
    end: "Intersection | None" = None

    def __str__(self) -> str:
        reach = "" if self.end is None else f" to {format_place(self.end.point)}"
        names = ", ".join(dict.fromkeys(self.names))
        return f"{self.kind} {format_place(self.point)}{reach}: {names}"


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
        found = find_meetings(self._first.paths, others, tolerance)
        self._meetings = [meeting for meeting in tracked(found) if not self._is_shared_end(meeting)]

    def intersections(self) -> list[Intersection]:
        return [self._described(meeting) for meeting in tracked(self._meetings)]

    def marks(self) -> Part.Shape:
        """A vertex for each intersection, and the first source's edges along each overlap."""
        marks = [Part.Vertex(*meeting.point) for meeting in self._meetings if meeting.end is None]
        for meeting in self._meetings:
            if meeting.end is not None:
                path, start, end = meeting.spots[0].path, meeting.spots[0], meeting.end[0]
                lap = len(self._first.paths[path].pieces) * (end.position <= start.position)
                marks += self._first.trimmed(path, (start.position, end.position + lap))
        return Part.Compound(marks)

    def split(self) -> list[Part.Wire]:
        """The first source, as a wire from each crossing to the next."""
        cuts = defaultdict(list)
        for meeting in self._crossings():
            for spot in meeting.spots:
                cuts[spot.path].append(spot.position)
        return [
            wire
            for index, path in enumerate(self._first.paths)
            for stretch in stretches_between(path, np.array(cuts[index]))
            for wire in self._wire(index, [stretch])
        ]

    def without_loops(self) -> list[Part.Wire]:
        """Each wire of the first source, without the loops that it makes with itself."""
        loops = defaultdict(list)
        for one, other in (meeting.spots for meeting in self._crossings()):
            if one.path == other.path:
                loops[one.path].append((one.position, other.position))
        return [
            wire
            for index, path in enumerate(self._first.paths)
            for wire in self._wire(
                index, stretches_without_loops(path, np.reshape(loops[index], (-1, 2)))
            )
        ]

    def _crossings(self) -> list[Meeting]:
        return [meeting for meeting in self._meetings if meeting.kind == "crossing"]

    def _wire(self, path: int, stretches: Sequence[Stretch]) -> list[Part.Wire]:
        """One wire, or none if the stretches have no length."""
        edges = [edge for stretch in stretches for edge in self._first.trimmed(path, stretch)]
        return [joined_edges(edges, max(self._reach, self._first.gap))] if edges else []

    def _located(self, spot: Spot) -> tuple[str, Part.Edge, float]:
        paths, path = self._first, spot.path
        if self._second is not None and path >= len(paths.paths):
            paths, path = self._second, path - len(paths.paths)
        edge, parameter = paths.locate(path, spot.piece, spot.parameter)
        return paths.names[edge], paths.edges[edge], parameter

    def _described(self, meeting: Meeting) -> Intersection:
        one, other = map(self._located, meeting.spots)
        end = None
        if meeting.end is not None:
            _, edge, parameter = self._located(meeting.end[0])
            point = np.array(edge.valueAt(parameter))
            end = self._described(Meeting(meeting.kind, point, meeting.end))
        elif self._second is None and one[1] is other[1] and one[2] > other[2]:
            one, other = other, one
        names, edges, parameters = zip(one, other, strict=True)
        return Intersection(Vector(*meeting.point), parameters, meeting.kind, edges, names, end)

    def _is_shared_end(self, meeting: Meeting) -> bool:
        """Where more than two edges of one drawing share an end, some of its paths stop there."""
        if self._second is not None or meeting.kind != "touch":
            return False
        point = Vector(*meeting.point)

        def near(end: Vector) -> bool:
            return bool((end - point).Length <= 2 * self._reach)

        edges = [self._located(spot)[1] for spot in meeting.spots]
        if not all(any(near(edge.valueAt(t)) for t in edge.ParameterRange) for edge in edges):
            return False
        paths = (self._first.paths[spot.path] for spot in meeting.spots)
        ends = (path.pieces[end, end] for path in paths if not path.closed for end in (0, -1))
        return any(near(Vector(*end[:3] / end[3])) for end in ends)
