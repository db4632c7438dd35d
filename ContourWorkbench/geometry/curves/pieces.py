"""Lines, arcs and free-form curves in space, all held as polynomial B-splines from 0 to 1."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from ..arrays import RESOLUTION, Floats, Integers
from .approximation import approximate
from .bspline import SplineCurve
from .curvature import derivatives_at_joints
from .vectors import norms, units

EXACT = 2 * RESOLUTION
"""How closely a spline follows an arc or a rational curve for which it stands."""

_LINE_KNOTS = np.array([0.0, 0.0, 1.0, 1.0])


@dataclass(frozen=True, eq=False)
class Arc:
    """The path of `start` as it turns by `sweep` > 0, counter-clockwise about the unit `axis`."""

    start: Floats
    centre: Floats
    axis: Floats
    sweep: float

    @property
    def radius(self) -> float:
        return float(norms(self.start - self.centre))


@dataclass(frozen=True, eq=False)
class Piece:
    """One edge of a curve, with continuous curvature. A line has two poles.

    A piece that is a circular `arc` runs along it at an even speed.
    """

    spline: SplineCurve
    arc: Arc | None = None

    @property
    def is_line(self) -> bool:
        return len(self.spline.poles) == 2

    @property
    def start(self) -> Floats:
        return self.spline.poles[0]

    @property
    def end(self) -> Floats:
        return self.spline.poles[-1]

    def reversed(self) -> Piece:
        spline = SplineCurve(
            1 - self.spline.knots[::-1], self.spline.poles[::-1], self.spline.degree
        )
        return Piece(spline, self.arc and replace(self.arc, start=self.end, axis=-self.arc.axis))

    def moved(self, matrix: Floats, shift: Floats) -> Piece:
        """With each point p taken to `matrix @ p + shift`. Only a rotation keeps an arc."""
        spline = self.spline.with_poles(self.spline.poles @ matrix.T + shift)
        if self.arc is None or np.abs(matrix @ matrix.T - np.eye(3)).max() > 1e-9:
            return Piece(spline)
        centre, axis = matrix @ self.arc.centre + shift, matrix @ self.arc.axis
        return Piece(spline, Arc(spline.poles[0], centre, axis, self.arc.sweep))

    def stretched_to(self, end: Floats) -> Piece:
        """Ending at a point nearby. The move fades out towards the start, and spoils an arc."""
        spline = self.spline
        windows = np.lib.stride_tricks.sliding_window_view(spline.knots[1:-1], spline.degree)
        return Piece(
            spline.with_poles(spline.poles + np.outer(windows.mean(axis=1), end - self.end))
        )


def line_piece(start: Floats, end: Floats) -> Piece:
    return Piece(SplineCurve(_LINE_KNOTS, np.array([start, end], dtype=float), 1))


def arc_pieces(arcs: Sequence[Arc]) -> list[Piece]:
    if not arcs:
        return []
    spokes = np.array([arc.start - arc.centre for arc in arcs])
    tangents = np.cross([arc.axis for arc in arcs], spokes)
    sweeps = np.array([arc.sweep for arc in arcs])

    def offsets(which: Integers, parameters: Floats) -> Floats:
        angles = (sweeps[which] * parameters)[:, None]
        return (np.sin(angles) * tangents[which] - 2 * np.sin(angles / 2) ** 2 * spokes[which])[
            :, None
        ]

    quarters = [np.linspace(0, 1, 2 + int(sweep / 1.6)) for sweep in sweeps]
    splines = approximate(offsets, quarters, EXACT).splines
    return [
        Piece(spline.with_poles(spline.poles + arc.start), arc)
        for spline, arc in zip(splines, arcs, strict=True)
    ]


def spline_pieces(curve: SplineCurve) -> list[Piece]:
    """Any B-spline, cut at the knots at which its first or second derivative jumps."""
    breaks = curve.breaks
    cuts = [0, *(np.flatnonzero(_rough_joints(curve)) + 1).tolist(), len(breaks) - 1]
    if len(cuts) == 2 and curve.weights is None and _is_clamped(curve):
        parts = [curve]
    else:
        stretches = [breaks[first : last + 1] for first, last in pairwise(cuts)]
        parts = approximate(lambda _, at: curve.points_at(at)[:, None], stretches, EXACT).splines
    return [_piece(part) for part in parts if norms(part.poles - part.poles[0]).max() > RESOLUTION]


def _is_clamped(curve: SplineCurve) -> bool:
    return (curve.knots[0], curve.knots[-1]) == curve.domain


def _rough_joints(curve: SplineCurve) -> Floats:
    inner = len(curve.breaks) - 2
    doubtful = curve.multiplicities[1:-1] > curve.degree - 2
    if not doubtful.any():
        return doubtful
    _, before, after = derivatives_at_joints(curve, 2)
    widths = np.diff(curve.breaks)
    widths = np.minimum(widths[:-1], widths[1:])
    first, second = norms(after - before)[1:, :inner]
    return doubtful & (first * widths + second * widths**2 > RESOLUTION)


def _piece(spline: SplineCurve) -> Piece:
    start, end = spline.poles[0], spline.poles[-1]
    direction = units(end - start)
    straight = norms(np.cross(spline.poles - start, direction)).max() < RESOLUTION / 100
    if straight and direction.any() and np.diff(spline.poles @ direction).min() > -RESOLUTION:
        return line_piece(start, end)
    first, last = spline.domain
    return Piece(SplineCurve((spline.knots - first) / (last - first), spline.poles, spline.degree))
