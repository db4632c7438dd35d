"""Blends the joints of a run trigonometrically: Szilvási-Nagy and Vendel, section 3."""

import math

import numpy as np

from ..core.arrays import Floats, Integers, quotient
from ..core.tolerances import RESOLUTION, SAME_POINT
from ..core.vectors import norms
from .blended import BlendedCurve, bends, circle_tangents
from .plain_runs import PlainPart, PlainRun, runs_between

_TRANSITION_PER_RADIUS = 0.1
_TRANSITION_PER_LENGTH = 0.25
_NEGLIGIBLE = 0.02  # of the transition beside it
_LEFT_OF_PART = 1e-3
_SAME_CURVATURE = 1e-9


def with_jumps_only(run: PlainRun) -> list[PlainRun]:
    """The run, cut wherever the curvature goes on unchanged and so needs no blend."""
    parts = [part for part in run.parts if part.is_line or part.length > SAME_POINT]
    ends = np.roll([part.end.curvature for part in parts], 1, axis=0)
    jumps = norms(np.array([part.curvature for part in parts]) - ends)
    breaks = jumps <= _SAME_CURVATURE * norms(ends)
    breaks[0] |= not run.closed
    return runs_between(parts, breaks.tolist())


class BlendedRun:
    """A run with a blend over `transition` on each side of each joint, or over an automatic length.

    A negligible part is left out: its neighbours share its midpoint, as arcs that touch share
    their tangent point.
    """

    def __init__(self, run: PlainRun, transition: float | None) -> None:
        self._run = run
        self._transition = transition
        self._wishes = np.minimum(
            _TRANSITION_PER_RADIUS * run.radii, _TRANSITION_PER_LENGTH * run.lengths
        )
        of_arcs = np.where(
            run.radii == math.inf, math.inf, np.minimum(self._wishes, transition or math.inf)
        )
        beside = np.minimum(np.roll(of_arcs, 1), np.roll(of_arcs, -1))
        negligible = (beside < math.inf) & (
            run.lengths < _NEGLIGIBLE * np.minimum(beside, run.radii)
        )
        self._kept = np.flatnonzero(~negligible)

    def tightest(self) -> tuple[float, PlainPart]:
        """The largest transition that leaves something of every part, and the part that binds."""
        joints = np.full(len(self._kept), 2)
        if not self._run.closed:
            joints[0] -= self._gaps()[0] == 0
            joints[-1] -= self._gaps()[-1] == 0
        rooms = quotient(self._run.lengths[self._kept] * (1 - _LEFT_OF_PART), joints, math.inf)
        return float(rooms.min()), self._run.parts[self._kept[rooms.argmin()]]

    def blended(self) -> tuple[BlendedCurve, float]:
        """The curve through the points of the paper's Figure 2, and its distance from the run."""
        stations, inner = self._stations()
        points, true_tangents = self._run.at(stations)
        if self._run.closed:
            points[-1] = points[0]
        tangents = circle_tangents(points, closed=self._run.closed)
        for known in (inner, inner + 1, [] if self._run.closed else [0, -1]):
            tangents[known] = true_tangents[known]
        curve = BlendedCurve.with_tangents(points, tangents)
        exact = bends(points[inner + 1] - points[inner], true_tangents[inner])
        exact[self._run.radii[self._kept] == math.inf] = 0
        curve.left[inner] = curve.right[inner] = exact
        return curve, self._distance(curve, stations)

    def _gaps(self) -> Floats:
        """The length left out before each kept part, and after the last."""
        starts, ends = self._run.bounds[self._kept], self._run.bounds[self._kept + 1]
        gaps = np.append(starts, self._run.bounds[-1]) - np.append(0, ends)
        if self._run.closed:
            gaps[[0, -1]] = gaps[0] + gaps[-1]
        return np.where(gaps > RESOLUTION, gaps, 0)

    def _stations(self) -> tuple[Floats, Integers]:
        """The stations to interpolate, and which segments between them are exact."""
        gaps, kept = self._gaps(), self._kept
        wishes = np.pad(self._wishes[kept], 1, mode="wrap" if self._run.closed else "edge")
        widths = np.minimum(wishes[:-1], wishes[1:])
        if self._transition is not None:
            widths[:] = self._transition
        if not self._run.closed:
            widths[[0, -1]] *= gaps[[0, -1]] > 0
        stations, inner = [-gaps[0] / 2 if self._run.closed else 0.0], []
        for k, part in enumerate(kept.tolist()):
            start, end = self._run.bounds[part : part + 2]
            # A shared point that is off the circle needs one more point between it and the arc.
            if widths[k]:
                stations += [start + widths[k] / 2] * bool(gaps[k]) + [start + widths[k]]
            inner.append(len(stations) - 1)
            if widths[k + 1]:
                stations += [end - widths[k + 1]] + [end - widths[k + 1] / 2] * bool(gaps[k + 1])
            stations.append(end + gaps[k + 1] / 2)
        if not self._run.closed:
            stations[-1] = self._run.bounds[-1]
        return np.array(stations), np.array(inner)

    def _distance(self, curve: BlendedCurve, stations: Floats) -> float:
        blends = np.flatnonzero(~curve.exact)
        parameters = np.linspace(0, 1, 101)
        segments, t = blends.repeat(len(parameters)), np.tile(parameters, len(blends))
        points = curve.points[segments] + curve.offsets(segments, t)
        feet = stations[segments] * (1 - t) + stations[segments + 1] * t
        return self._run.distance(points, feet)
