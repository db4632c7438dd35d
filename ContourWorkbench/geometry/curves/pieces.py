"""Lines, arcs and free-form curves in space, all held as polynomial B-splines from 0 to 1."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from ..core.arrays import Floats, Integers
from ..core.tolerances import EXACT_SPLINE, RESOLUTION
from ..core.vectors import norms
from .approximation import approximate
from .bspline import SplineCurve
from .curvature import derivatives_at_joints

_LINE_KNOTS = np.array([0.0, 0.0, 1.0, 1.0])
_IDENTITY = np.eye(3)

_SIMILAR = 1e-12
"""A matrix whose axes differ relatively by less, in length and angle, keeps circles round."""

_STRAIGHT = RESOLUTION / 100
"""Poles this near their chord make a line; the change must be lost beside `RESOLUTION`."""

_BACKWARDS = -1e-9
"""A step between poles, as a fraction of the chord, that is more than rounding against it."""

_QUARTER_TURN = 1.6
"""A little more than π/2, so that rounding does not divide an exact quarter."""


@dataclass(frozen=True, eq=False)
class Arc:
    """The path of `start` as it turns by `sweep` > 0, counter-clockwise about the unit `axis`."""

    start: Floats
    centre: Floats
    axis: Floats
    sweep: float

    @property
    def radius(self) -> float:
        return math.dist(self.start, self.centre)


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
        """With each point p taken to `matrix @ p + shift`. Only a similarity keeps an arc."""
        spline = SplineCurve(
            self.spline.knots, self.spline.poles @ matrix.T + shift, self.spline.degree
        )
        if self.arc is None:
            return Piece(spline)
        squares = matrix @ matrix.T
        if np.abs(squares - squares[0, 0] * _IDENTITY).max() >= _SIMILAR * squares[0, 0]:
            return Piece(spline)
        centre, axis = (
            matrix @ self.arc.centre + shift,
            matrix @ self.arc.axis / squares[0, 0] ** 0.5,
        )
        return Piece(spline, Arc(spline.poles[0], centre, axis, self.arc.sweep))

    def stretched_to(self, end: Floats) -> Piece:
        """Ending at a point nearby. The move fades out towards the start, and spoils an arc."""
        moves = np.outer(self.spline.pole_parameters, end - self.end)
        return Piece(self.spline.with_poles(self.spline.poles + moves))


def line_piece(start: Floats, end: Floats) -> Piece:
    return Piece(SplineCurve(_LINE_KNOTS, np.array([start, end], dtype=float), 1))


def arc_pieces(arcs: Sequence[Arc]) -> list[Piece]:
    return approximated_arcs(arcs, EXACT_SPLINE)[0]


def approximated_arcs(arcs: Sequence[Arc], tolerance: float) -> tuple[list[Piece], float]:
    """A piece for each arc, and the largest distance of a spline from its arc."""
    if not arcs:
        return [], 0.0
    spokes = np.array([arc.start - arc.centre for arc in arcs])
    tangents = np.cross([arc.axis for arc in arcs], spokes)
    sweeps = np.array([arc.sweep for arc in arcs])

    def offsets(which: Integers, parameters: Floats) -> Floats:
        angles = (sweeps[which] * parameters)[:, None]
        return (np.sin(angles) * tangents[which] - 2 * np.sin(angles / 2) ** 2 * spokes[which])[
            :, None
        ]

    quarters = [np.linspace(0, 1, 2 + int(sweep / _QUARTER_TURN)) for sweep in sweeps]
    splines, deviation = approximate(offsets, quarters, tolerance)
    pairs = zip(splines, arcs, strict=True)
    return [
        Piece(spline.with_poles(spline.poles + arc.start), arc) for spline, arc in pairs
    ], deviation


def spline_pieces(curve: SplineCurve) -> list[Piece]:
    """Any B-spline, cut at the knots at which its first or second derivative jumps."""
    rough = _rough_joints(curve)
    if not rough and curve.weights is None and _is_clamped(curve):
        parts = [curve]
    else:
        breaks = curve.breaks
        cuts = [0, *rough, len(breaks) - 1]
        stretches = [breaks[first : last + 1] for first, last in pairwise(cuts)]
        parts = approximate(
            lambda _, at: curve.points_at(at)[:, None], stretches, EXACT_SPLINE
        ).splines
    return [_piece(part) for part in parts if norms(part.poles - part.poles[0]).max() > RESOLUTION]


def _is_clamped(curve: SplineCurve) -> bool:
    return (curve.knots[0], curve.knots[-1]) == curve.domain


def _rough_joints(curve: SplineCurve) -> list[int]:
    """Indices among the breaks."""
    knots, repeats = curve.knots[curve.degree + 1 : len(curve.poles)], max(curve.degree - 2, 0)
    if not (knots[repeats:] == knots[: len(knots) - repeats]).any():
        return []
    inner = len(curve.breaks) - 2
    _, before, after = derivatives_at_joints(curve, 2)
    widths = np.diff(curve.breaks)
    widths = np.minimum(widths[:-1], widths[1:])
    first, second = norms(after - before)[1:, :inner]
    return (np.flatnonzero(first * widths + second * widths**2 > RESOLUTION) + 1).tolist()


def _piece(spline: SplineCurve) -> Piece:
    offsets = spline.poles - spline.poles[0]
    if squared := offsets[-1] @ offsets[-1]:
        fractions = offsets @ offsets[-1] / squared
        straight = np.abs(offsets - fractions[:, None] * offsets[-1]).max() < _STRAIGHT
        if straight and np.diff(fractions).min() > _BACKWARDS:
            return line_piece(*spline.poles[[0, -1]])
    first, last = spline.domain
    return Piece(SplineCurve((spline.knots - first) / (last - first), spline.poles, spline.degree))
