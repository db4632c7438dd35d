"""Rounds a polyline in space with continuous curvature: Szilvási-Nagy and Vendel, section 3."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from ..core.arrays import Floats, Integers, quotient
from ..core.errors import ContourError, Place, Remark, format_limit, format_number, require_at_most
from ..core.tolerances import RESOLUTION
from ..core.vectors import across, angles, dots, norms, units
from ..outlines.rounding.corners import STRAIGHT_TURN, StraightCorner
from ..outlines.rounding.fair_share import Frame
from ..outlines.rounding.radii import Radius, RoundingOptions
from ..outlines.rounding.roundable import RoundableFrame
from .blended import BlendedCurve, bends, circle_tangents

MOST_CORNERS = 3_000

_TURN_NOISE = 1e-14  # the turn that rounding may cause, for each millimetre from the origin
_TRANSITION_PER_RADIUS = 0.1
_TRANSITION_PER_LENGTH = 0.25
_NEGLIGIBLE_LINE = 0.02  # of the transition beside it
_SHORTEST_TRANSITION = 1e-5  # OpenCASCADE cannot sew the faces along a much shorter edge


@dataclass(frozen=True)
class Smoothing:
    """The curves between sharp corners, the radius at each vertex, and the distance from the
    plain chain of lines and arcs."""

    curves: list[BlendedCurve]
    radii: Floats
    deviation: float
    remarks: list[Remark]


@dataclass(frozen=True, eq=False)
class _Part:
    """A line or an arc of the plain rounded chain, by or at `vertex` of the frame."""

    start: Floats
    tangent: Floats
    curvature: Floats
    length: float
    vertex: int

    @property
    def radius(self) -> float:
        return float(quotient(1, norms(self.curvature), math.inf))


class SpatialFrame(RoundableFrame):
    """A polyline in space, seen as a frame. It does for space what `PlanarFrame` does in a plane.

    A closed one does not repeat its first point. `name_of` names a point for messages.
    """

    def __init__(
        self, points: Floats, closed: bool, name_of: Callable[[int], str] = "point {}".format
    ) -> None:
        bent = _turns(points, closed) > STRAIGHT_TURN + _TURN_NOISE * np.abs(points).max()
        bent[[0, -1]] |= not closed
        sources: list[int] = np.flatnonzero(bent).tolist()
        require_at_most(len(sources) - 2 * (not closed), MOST_CORNERS, "corners")
        own_points = points[bent]
        self._turns = _turns(own_points, closed)
        arms = (np.roll(own_points, -1, axis=0) - own_points)[: None if closed else -1]
        self._directions = units(arms)
        corners = [
            StraightCorner(turn) if 0 < turn < math.pi - STRAIGHT_TURN else None
            for turn in self._turns.tolist()
        ]
        super().__init__(
            _frame=Frame(norms(arms).tolist(), corners),
            _count=len(points),
            _sources=sources,
            _points=own_points,
            _doubled_back=np.flatnonzero(self._turns >= math.pi - STRAIGHT_TURN).tolist(),
            _name_of=name_of,
            _noun="polyline",
        )

    def smoothed(
        self, asked: Sequence[Radius], options: RoundingOptions, transition: float | None = None
    ) -> Smoothing:
        """Round each vertex as `asked`, and blend over `transition` on each side of each joint.

        Without one, each joint gets a tenth of the radius, or a quarter of what it joins if less.
        """
        if transition is not None and not _SHORTEST_TRANSITION <= transition < math.inf:
            least = format_number(_SHORTEST_TRANSITION)
            raise ContourError(f"the transition must be a length of at least {least} mm")
        assignment = self._assign(asked, options)
        radii = self._all_radii(assignment)
        runs = self._runs([back for back, _ in assignment.setbacks], transition)
        if transition is not None:
            self._require_room(runs, transition)
        blends = [run.blended() for run in runs]
        deviation = max(deviation for _, deviation in blends)
        return Smoothing([curve for curve, _ in blends], radii, deviation, assignment.remarks)

    def _own(self, asked: Sequence[Radius]) -> list[Radius]:
        if len(asked) != self._count:
            raise ContourError(f"{self._count} vertices need {self._count} radii, not {len(asked)}")
        return [asked[source] for source in self._sources]

    def _locate(self, vertex: int) -> tuple[Place, str]:
        return self._points[vertex], self._name_of(self._sources[vertex])

    def _runs(self, setbacks: list[float], transition: float | None) -> list[_Run]:
        """The plain rounded chain, cut at its ends and at the corners that stay sharp."""
        count = len(self._points)
        setbacks = [each if each > 2 * _SHORTEST_TRANSITION else 0.0 for each in setbacks]
        first = setbacks.index(0) if 0 in setbacks else 0
        runs: list[list[_Part]] = []
        for vertex in np.roll(np.arange(len(self._directions)), -first).tolist():
            point, setback, ahead = self._points[vertex], setbacks[vertex], self._directions[vertex]
            if not (setback and runs):
                runs.append([])
            if setback:
                back, turn = self._directions[vertex - 1], self._turns[vertex]
                radius = setback / math.tan(turn / 2)
                curvature = units(across(ahead, back)) / radius
                runs[-1].append(
                    _Part(point - setback * back, back, curvature, radius * turn, vertex)
                )
            following = (vertex + 1) % count
            rest = max(0.0, self._frame.lengths[vertex] - setback - setbacks[following])
            beside = vertex if setback else following
            runs[-1].append(_Part(point + setback * ahead, ahead, np.zeros(3), rest, beside))
        return [_Run(parts, 0 not in setbacks, transition) for parts in runs]

    def _require_room(self, runs: list[_Run], transition: float) -> None:
        room, part = min((run.tightest() for run in runs), key=lambda found: found[0])
        if transition > room:
            what = "line beside this corner" if part.radius == math.inf else "arc of this corner"
            raise ContourError(
                f"transition {format_number(transition)} mm does not fit on the {what}; the "
                f"largest that fits is {format_limit(room)} mm. Use less, or leave it automatic",
                *self._locate(part.vertex),
            )


class _Run:
    """Lines and arcs that follow one another tangentially.

    A negligible line is left out: its neighbours share its midpoint, as arcs that touch share
    their tangent point.
    """

    def __init__(self, parts: list[_Part], closed: bool, transition: float | None) -> None:
        self._parts, self._closed, self._transition = parts, closed, transition
        self._lengths = np.array([part.length for part in parts])
        self._bounds = np.append(0, self._lengths.cumsum())
        self._radii = np.array([part.radius for part in parts])
        self._starts = np.array([part.start for part in parts])
        self._tangents = np.array([part.tangent for part in parts])
        self._curvatures = np.array([part.curvature for part in parts])
        wishes = np.minimum(
            _TRANSITION_PER_RADIUS * self._radii, _TRANSITION_PER_LENGTH * self._lengths
        )
        wishes = np.where(
            self._radii == math.inf, math.inf, np.minimum(wishes, transition or math.inf)
        )
        beside = np.minimum(np.roll(wishes, 1), np.roll(wishes, -1))
        negligible = (self._radii == math.inf) & (beside < math.inf)
        self._kept = np.flatnonzero(~(negligible & (self._lengths < _NEGLIGIBLE_LINE * beside)))

    def tightest(self) -> tuple[float, _Part]:
        """The largest transition that leaves something of every part, and the part that binds."""
        joints = np.full(len(self._kept), 2)
        if not self._closed:
            joints[0] -= self._gaps()[0] == 0
            joints[-1] -= self._gaps()[-1] == 0
        rooms = quotient(self._lengths[self._kept] * (1 - 1e-3), joints, math.inf)
        return float(rooms.min()), self._parts[self._kept[rooms.argmin()]]

    def blended(self) -> tuple[BlendedCurve, float]:
        """The curve through the points of the paper's Figure 2, and its distance from the run."""
        stations, inner = self._stations()
        points, true_tangents = self._at(stations)
        if self._closed:
            points[-1] = points[0]
        tangents = circle_tangents(points, closed=self._closed)
        for known in (inner, inner + 1, [] if self._closed else [0, -1]):
            tangents[known] = true_tangents[known]
        curve = BlendedCurve.with_tangents(points, tangents)
        exact = bends(points[inner + 1] - points[inner], true_tangents[inner])
        exact[self._radii[self._kept] == math.inf] = 0
        curve.left[inner] = curve.right[inner] = exact
        return curve, self._distance(curve, stations)

    def _gaps(self) -> Floats:
        """The length left out before each kept part, and after the last."""
        starts, ends = self._bounds[self._kept], self._bounds[self._kept + 1]
        gaps = np.append(starts, self._bounds[-1]) - np.append(0, ends)
        if self._closed:
            gaps[[0, -1]] = gaps[0] + gaps[-1]
        return np.where(gaps > RESOLUTION, gaps, 0)

    def _stations(self) -> tuple[Floats, Integers]:
        """The stations to interpolate, and which segments between them are exact."""
        gaps, kept = self._gaps(), self._kept
        wishes = np.minimum(
            _TRANSITION_PER_RADIUS * self._radii, _TRANSITION_PER_LENGTH * self._lengths
        )[kept]
        wishes = np.pad(wishes, 1, mode="wrap" if self._closed else "edge")
        widths = np.minimum(wishes[:-1], wishes[1:])
        if self._transition is not None:
            widths[:] = self._transition
        if not self._closed:
            widths[[0, -1]] *= gaps[[0, -1]] > 0
        stations, inner = [-gaps[0] / 2 if self._closed else 0.0], []
        for k, part in enumerate(kept.tolist()):
            start, end = self._bounds[part : part + 2]
            # A shared point that is off the circle needs one more point between it and the arc.
            if widths[k]:
                stations += [start + widths[k] / 2] * bool(gaps[k]) + [start + widths[k]]
            inner.append(len(stations) - 1)
            if widths[k + 1]:
                stations += [end - widths[k + 1]] + [end - widths[k + 1] / 2] * bool(gaps[k + 1])
            stations.append(end + gaps[k + 1] / 2)
        if not self._closed:
            stations[-1] = self._bounds[-1]
        return np.array(stations), np.array(inner)

    def _at(self, stations: Floats) -> tuple[Floats, Floats]:
        """The points and unit tangents of the plain chain."""
        stations = stations % self._bounds[-1] if self._closed else stations
        part = (np.searchsorted(self._bounds, stations, "right") - 1).clip(0, len(self._parts) - 1)
        along = (stations - self._bounds[part])[:, None]
        tangents, curvatures = self._tangents[part], self._curvatures[part]
        turns = along / self._radii[part, None]
        forward = along * np.sinc(turns / np.pi)
        inward = (along * np.sinc(turns / math.tau)) ** 2 / 2
        points = self._starts[part] + forward * tangents + inward * curvatures
        return points, np.cos(turns) * tangents + forward * curvatures

    def _distance(self, curve: BlendedCurve, stations: Floats) -> float:
        blends = np.flatnonzero(~curve.exact)
        parameters = np.linspace(0, 1, 101)
        segments, t = blends.repeat(len(parameters)), np.tile(parameters, len(blends))
        points = curve.points[segments] + curve.offsets(segments, t)
        feet = stations[segments] * (1 - t) + stations[segments + 1] * t
        for _ in range(3):
            nearest, tangents = self._at(feet)
            feet = feet + dots(points - nearest, tangents)
        return float(norms(points - nearest).max(initial=0))


def _turns(points: Floats, closed: bool) -> Floats:
    turns = angles(points - np.roll(points, 1, axis=0), np.roll(points, -1, axis=0) - points)
    turns[[0, -1]] *= closed
    return turns
