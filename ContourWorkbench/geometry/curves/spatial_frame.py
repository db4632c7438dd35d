"""Rounds the corners of lines and arcs in space with plain arcs."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from ..core.arrays import Floats
from ..core.errors import Remark, require_at_most
from ..core.tolerances import SAME_POINT, TANGENT_ANGLE
from ..core.vectors import across, angles, norms, units
from ..outlines.rounding.corners import (
    AHEAD,
    BACK,
    STRAIGHT_TURN,
    Corner,
    CurvedCorner,
    Setbacks,
    StraightCorner,
)
from ..outlines.rounding.fair_share import Frame
from ..outlines.rounding.radii import Radius, RoundingOptions
from ..outlines.rounding.roundable import RoundableFrame, doubling_back
from .plain_runs import PlainPart, PlainRun, runs_between

MOST_CORNERS = 3_000
SHORTEST_SETBACK = 2e-5
"""A corner with less stays sharp: OpenCASCADE cannot sew the faces along a much shorter edge."""

LineCorner = Callable[[float], Corner]
"""Makes the corner between two lines from its turn."""

_TURN_NOISE = 1e-14  # the turn that rounding may cause, for each millimetre from the origin
_SKEW = "these two edges lie in no one plane, so no arc touches both; redraw one of them"


@dataclass(frozen=True)
class PlainRounding:
    """The runs between the corners that stay sharp, and the radius at each vertex."""

    runs: list[PlainRun]
    radii: Floats
    remarks: list[Remark]


class SpatialFrame:
    """Lines and arcs in space, seen as a frame. An arm is one line or arc.

    A closed frame does not repeat its first point. `middles` has a point within each arc, by the
    index of its start. `name_of` names a point for messages. A blend that needs longer setbacks
    than an arc has a `line_corner` of its own.
    """

    def __init__(
        self,
        points: Floats,
        closed: bool,
        name_of: Callable[[int], str] = "point {}".format,
        *,
        middles: Mapping[int, Floats] | None = None,
        line_corner: LineCorner = StraightCorner,
    ) -> None:
        middles = middles or {}
        turns = angles(points - np.roll(points, 1, axis=0), np.roll(points, -1, axis=0) - points)
        is_own = turns > STRAIGHT_TURN + _TURN_NOISE * np.abs(points).max()
        is_own[[0, -1]] |= not closed
        is_own[[end % len(points) for start in middles for end in (start, start + 1)]] = True
        sources: list[int] = np.flatnonzero(is_own).tolist()
        require_at_most(len(sources) - 2 * (not closed), MOST_CORNERS, "corners")
        following = [*sources[1:], *sources[: int(closed)]]
        self._arms = [
            PlainPart.through(points[start], middles.get(start), points[end])
            for start, end in zip(sources, following, strict=False)
        ]
        self._closed = closed
        self._line_corner = line_corner
        arriving = np.roll([arm.end.tangent for arm in self._arms], 1, axis=0)
        leaving = np.array([arm.tangent for arm in self._arms])
        self._turns: list[float] = angles(arriving, leaving).tolist()
        self._axes = units(np.cross(arriving, units(across(leaving, arriving))))
        self._faults: dict[int, str] = {}
        corners = [self._corner(vertex) for vertex in range(len(self._arms))]
        self._roundable = RoundableFrame(
            frame=Frame([arm.length for arm in self._arms], corners + [None] * (not closed)),
            count=len(points),
            sources=sources,
            points=points[is_own],
            faults=self._faults,
            name_of=name_of,
        )

    @property
    def corners(self) -> list[int]:
        """The vertices at which the frame turns."""
        return [
            source
            for vertex, source in enumerate(self._roundable.sources)
            if self._roundable.frame.corners[vertex] is not None or vertex in self._faults
        ]

    def rounded(self, asked: Sequence[Radius], options: RoundingOptions) -> PlainRounding:
        """Round each vertex as `asked`. The lines between fillets are kept, even of no length."""
        assignment = self._roundable.assign(asked, options)
        setbacks = [
            self._plain_setbacks(vertex, radius, pair)
            for vertex, (radius, pair) in enumerate(
                zip(assignment.radii, assignment.setbacks, strict=True)
            )
        ]
        parts: list[PlainPart] = []
        breaks: list[bool] = []
        for vertex, arm in enumerate(self._arms):
            following = (vertex + 1) % len(setbacks)
            is_rounded = any(setbacks[vertex])
            if is_rounded:
                parts.append(self._fillet(vertex, assignment.radii[vertex], setbacks[vertex]))
                breaks.append(False)
            rest = arm.between(setbacks[vertex][AHEAD], arm.length - setbacks[following][BACK])
            beside = vertex if is_rounded else following
            parts.append(replace(rest, corner=partial(self._roundable.locate, beside)))
            breaks.append(not is_rounded and self._is_sharp(vertex))
        radii = self._roundable.all_radii(assignment)
        return PlainRounding(runs_between(parts, breaks), radii, assignment.remarks)

    def _is_sharp(self, vertex: int) -> bool:
        is_end = vertex == 0 and not self._closed
        return is_end or self._between_lines(vertex) or self._turns[vertex] >= TANGENT_ANGLE

    def _between_lines(self, vertex: int) -> bool:
        return self._arms[vertex - 1].is_line and self._arms[vertex].is_line

    def _corner(self, vertex: int) -> Corner | None:
        turn = self._turns[vertex]
        least_turn = STRAIGHT_TURN if self._between_lines(vertex) else TANGENT_ANGLE
        if turn < least_turn or (vertex == 0 and not self._closed):
            return None
        if turn >= math.pi - least_turn:
            self._faults[vertex] = doubling_back("curve")
            return None
        if self._between_lines(vertex):
            return self._line_corner(turn)
        axis, bends = self._axes[vertex], []
        before, after = self._arms[vertex - 1], self._arms[vertex]
        for arm, at_corner in ((before, before.end), (after, after)):
            off_plane = abs(at_corner.curvature @ axis) * min(arm.length, 2 * arm.radius) ** 2 / 2
            if off_plane > SAME_POINT:
                self._faults[vertex] = _SKEW
                return None
            bends.append(float(at_corner.curvature @ np.cross(axis, at_corner.tangent)))
        return CurvedCorner(turn, (bends[BACK], bends[AHEAD]))

    def _plain_setbacks(self, vertex: int, radius: float, assigned: Setbacks) -> Setbacks:
        """Those of the arc alone, without the room that a blend was given."""
        if max(assigned) <= SHORTEST_SETBACK:
            return 0.0, 0.0
        if not self._between_lines(vertex):
            return assigned
        setback = radius * math.tan(self._turns[vertex] / 2)
        return setback, setback

    def _fillet(self, vertex: int, radius: float, setbacks: Setbacks) -> PlainPart:
        before, after = self._arms[vertex - 1], self._arms[vertex]
        first = before.between(before.length - setbacks[BACK], before.length)
        inward = np.cross(self._axes[vertex], first.tangent)
        length = radius * self._turns[vertex]
        if not self._between_lines(vertex):
            chord = after.between(setbacks[AHEAD], after.length).start - first.start
            half_sweep = float(angles(first.tangent, chord))
            length = float(norms(chord) / np.sinc(half_sweep / math.pi))
        corner = partial(self._roundable.locate, vertex)
        return PlainPart(first.start, first.tangent, inward / radius, length, corner)
