"""Rounds the corners of a planar frame: Kramer I and II, extended to arms that are curved."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...core.arrays import Complexes, Floats, Integers
from ...core.errors import Remark, require_one_of
from ...core.tolerances import TANGENT_ANGLE
from ..merging import without_idle_vertices
from ..outline import Outline
from .corners import AHEAD, STRAIGHT_TURN, Corner, CurvedCorner, Growth, StraightCorner
from .fair_share import Frame
from .fillets import with_fillets
from .long_corners import LongCorner
from .radii import AUTO, JOINED_SIDE, Radius, RoundingOptions
from .roundable import RoundableFrame, doubling_back

_UNCOUNTED = -1


@dataclass(frozen=True)
class Rounding:
    """A rounded outline, and the radius that each vertex of its frame was given."""

    outline: Outline
    radii: Floats
    remarks: list[Remark]


class PlanarFrame:
    """An outline seen as a frame. Vertices in the middle of a line or an arc play no part.

    Vertices are counted as in the outline, a closed one's first only once, or if given, only those
    at the rising indices `counted`. `name_of` names one for messages. An arm runs from a corner to
    the next, or without `past_joints`, to the end of its first span.
    """

    def __init__(
        self,
        outline: Outline,
        name_of: Callable[[int], str] = "point {}".format,
        *,
        counted: Integers | None = None,
        past_joints: bool = True,
    ) -> None:
        all_vertices = len(outline) + (not outline.closed)
        counted = np.arange(all_vertices) if counted is None else counted
        self.vertices = outline.vertices[counted]
        self._name_of = name_of
        self._past_joints = past_joints
        self._outline, starts = without_idle_vertices(outline)
        numbers = np.full(all_vertices, _UNCOUNTED)
        numbers[counted] = np.arange(len(counted))
        self._numbers = numbers[starts if outline.closed else np.append(starts, len(outline))]
        self._turns = self._outline.turns
        self._doubled_back: list[int] = []
        curvatures = self._outline.spans.curvatures.tolist()
        self._corners = {
            vertex: corner
            for vertex, turn in enumerate(self._turns.tolist())
            if self._numbers[vertex] != _UNCOUNTED
            and (corner := self._corner(vertex, turn, curvatures[vertex - 1], curvatures[vertex]))
        }
        self._frames: dict[tuple[int, ...], RoundableFrame] = {}

    @cached_property
    def corners(self) -> list[int]:
        """The vertices at which the frame turns."""
        return sorted(self._numbers[[*self._corners, *self._doubled_back]].tolist())

    @cached_property
    def turns(self) -> Floats:
        """The left turn at each corner, and zero at any other vertex."""
        return self._at_corners(self._turns)

    @cached_property
    def bisectors(self) -> Complexes:
        """At each corner, the way to the middle of an arc of radius 1 if both arms were lines."""
        halves = self._turns / 2
        inward = self._outline.spans.start_tangents * np.exp(-1j * halves) * 1j * np.sign(halves)
        return self._at_corners(inward * np.tan(halves) * np.tan(halves / 2))

    def rounded(self, asked: Sequence[Radius], options: RoundingOptions) -> Rounding:
        """Round each vertex as `asked`; entries for vertices that are no corners are ignored."""
        stops = self._stops(asked)
        frame = self._frame_between(stops)
        assignment = frame.assign(asked, options)
        setbacks = [
            corner.settled(pair) if isinstance(corner, LongCorner) else pair
            for corner, pair in zip(frame.frame.corners, assignment.setbacks, strict=True)
        ]
        # A closed outline must start where an arm does.
        first = stops[0]
        outline = self._outline.started_at(first) if first else self._outline
        firsts = np.array([stop - first for stop in stops if stop < len(outline)])
        outline = with_fillets(outline, setbacks, np.roll(self._turns, -first), firsts)
        return Rounding(outline, frame.all_radii(assignment), assignment.remarks)

    def largest_radius(
        self, asked: Sequence[Radius], vertex: int, options: RoundingOptions
    ) -> float:
        """The largest length that this corner can be given while the others stay as `asked`."""
        return self._frame_between(self._stops(asked)).largest_radius(asked, vertex, options)

    def _at_corners(self, values: NDArray[Any]) -> NDArray[Any]:
        own = [*self._corners, *self._doubled_back]
        result = np.zeros(len(self.vertices), dtype=values.dtype)
        result[self._numbers[own]] = values[own]
        return result

    def _stops(self, asked: Sequence[Radius]) -> tuple[int, ...]:
        """The vertices at which arms end.

        A corner that joins its neighbour joins a tangent joint too, as the end of a drawn arc.
        """
        counted = np.flatnonzero(self._numbers != _UNCOUNTED).tolist()
        if not self._past_joints:
            return tuple(counted)
        stops = {*self._corners, *self._doubled_back}
        if not self._outline.closed:
            stops |= {0, len(self._outline)}
        for rank, vertex in enumerate(counted):
            number = self._numbers[vertex]
            radius = asked[number] if number < len(asked) else AUTO
            if vertex in self._corners and radius in JOINED_SIDE:
                step = 1 if JOINED_SIDE[str(radius)] == AHEAD else -1
                stops.add(counted[(rank + step) % len(counted)])
        return tuple(sorted(stops or {0}))

    def _frame_between(self, stops: tuple[int, ...]) -> RoundableFrame:
        if stops not in self._frames:
            closed, count = self._outline.closed, len(self._outline)
            bounds = [stops[-1] - count, *stops, stops[0] + count]
            corners = [
                self._long_corner(*bounds[rank : rank + 3]) if stop in self._corners else None
                for rank, stop in enumerate(stops)
            ]
            firsts = np.array(stops if closed else stops[:-1]) - stops[0]
            lengths = np.add.reduceat(np.roll(self._outline.spans.lengths, -stops[0]), firsts)
            self._frames[stops] = RoundableFrame(
                frame=Frame(lengths.tolist(), corners),
                count=len(self.vertices),
                sources=self._numbers[list(stops)].tolist(),
                points=self._outline.vertices[list(stops)],
                faults=dict.fromkeys(
                    map(stops.index, self._doubled_back), doubling_back("outline")
                ),
                name_of=self._name_of,
            )
        return self._frames[stops]

    def _long_corner(self, previous: int, vertex: int, following: int) -> Corner:
        """The corner whose arms reach to these two vertices, which may be counted a lap further."""
        near = self._corners[vertex]
        if following - previous == 2:
            return near
        spans = self._outline.spans
        back = spans[np.arange(vertex - 1, previous - 1, -1) % len(spans)].reversed()
        ahead = spans[np.arange(vertex, following) % len(spans)]
        return LongCorner(near, back, ahead, math.copysign(1, self._turns[vertex]))

    def _corner(self, vertex: int, turn: float, before: float, after: float) -> Corner | None:
        straight = before == after == 0
        if abs(turn) < (STRAIGHT_TURN if straight else TANGENT_ANGLE):
            return None
        if abs(turn) > math.pi - (STRAIGHT_TURN if straight else TANGENT_ANGLE):
            # At a cusp, only the curvatures tell on which side the gap between the arms opens.
            if math.isclose(before, -after, rel_tol=TANGENT_ANGLE):
                self._doubled_back.append(vertex)
                return None
            sense = -math.copysign(1, before + after)
            turn = self._turns[vertex] = sense * (sense * turn % math.tau)
        if straight:
            return StraightCorner(turn)
        sense = math.copysign(1, turn)
        return CurvedCorner(turn, (sense * before, sense * after))


def round_corners(
    frame: Outline,
    radii: Radius | Sequence[Radius] = AUTO,
    *,
    rounding: float = 100,
    growth: str = "setback",
    shrink_to_fit: bool = False,
) -> Outline:
    """The frame with its corners rounded; the arguments are those of `make_rounded`.

    `radii` is one entry for all corners, or one for each vertex.
    """
    count = len(frame) + (not frame.closed)
    asked = [radii] * count if isinstance(radii, str | float | int | Real) else list(radii)
    options = RoundingOptions(rounding / 100, growth_rule(growth), shrink_to_fit)
    return PlanarFrame(frame).rounded(asked, options).outline


def growth_rule(name: str) -> Growth:
    require_one_of(name, [rule.value for rule in Growth], "growth")
    return Growth(name)
