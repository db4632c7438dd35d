"""Lines, arcs of circles and ellipses, and splines in space, which any affine map keeps exact."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise, repeat

import numpy as np

from ...core.arrays import Floats, Integers, quotient
from ...core.grouping import ranks
from ...curves.bspline import SplineCurve

Triple = tuple[float, float, float]

_FLAT_BULGE = 2e-8  # a circle in double precision would be further from such an arc than its chord
_SAME_VERTEX = 1e-10  # in the file's unit, which may be as large as a metre
_SAMPLES_PER_PIECE = 16
_NOWHERE = (0.0, 0.0, 0.0)


@dataclass(frozen=True, eq=False)
class Figures:
    """Lines and conic arcs in bulk, and splines.

    Edge i runs from `points[i, 0]` to `points[i, 1]`. It is a line if its sweep is 0. Otherwise it
    is `points[i, 2] + cos(t) axes[i, 0] + sin(t) axes[i, 1]`, for t from 0 to its sweep.
    `counts` has the number of successive edges that each entity drew, end to end.
    """

    points: Floats
    axes: Floats
    sweeps: Floats
    counts: Integers
    splines: Sequence[SplineCurve]

    @staticmethod
    def concatenate(batches: Sequence[Figures]) -> Figures:
        return Figures(
            np.concatenate([batch.points for batch in batches]),
            np.concatenate([batch.axes for batch in batches]),
            np.concatenate([batch.sweeps for batch in batches]),
            np.concatenate([batch.counts for batch in batches]),
            [spline for batch in batches for spline in batch.splines],
        )

    def __len__(self) -> int:
        return len(self.sweeps) + len(self.splines)

    def mapped(self, linear: Floats, shifts: Floats | None = None) -> Figures:
        """Multiplied by a 3 × 3 matrix; and then one copy moved by each row of `shifts`."""
        shifts = np.zeros((1, 3)) if shifts is None else shifts
        copies = len(shifts)
        return Figures(
            (self.points @ linear.T + shifts[:, None, None]).reshape(-1, 3, 3),
            np.tile(self.axes @ linear.T, (copies, 1, 1)),
            np.tile(self.sweeps, copies),
            np.tile(self.counts, copies),
            [
                replace(spline, poles=spline.poles @ linear.T + shift)
                for spline in self.splines
                for shift in shifts
            ],
        )

    def extreme_points(self) -> Floats:
        """Points on the figures whose box is that of the figures; for splines, very nearly."""
        curved = self.sweeps > 0
        first, second = self.axes[curved, 0], self.axes[curved, 1]
        peaks = np.arctan2(second, first)
        angles = np.hstack([peaks, peaks + math.pi]) % math.tau
        angles = np.minimum(angles, self.sweeps[curved, None])[..., None]
        arms = np.cos(angles) * first[:, None] + np.sin(angles) * second[:, None]
        points = [self.points[:, :2], self.points[curved, 2:] + arms]
        for spline in self.splines:
            steps = (
                np.arange((len(spline.breaks) - 1) * _SAMPLES_PER_PIECE + 1) / _SAMPLES_PER_PIECE
            )
            parameters = np.interp(steps, np.arange(len(spline.breaks)), spline.breaks)
            points.append(spline.points_at(parameters))
        return np.vstack([some.reshape(-1, 3) for some in points])

    def without_edges_under(self, length: float) -> Figures:
        """Without the edges that are too short for a CAD kernel."""
        chords = np.linalg.norm(self.points[:, 1] - self.points[:, 0], axis=1)
        reaches = np.linalg.norm(self.axes, axis=2).max(axis=1, initial=0) * self.sweeps
        kept = np.maximum(chords, reaches) > length
        counts = np.bincount(ranks(self.counts)[0][kept])
        splines = [one for one in self.splines if np.ptp(one.poles, axis=0).max() > length]
        return Figures(
            self.points[kept], self.axes[kept], self.sweeps[kept], counts[counts > 0], splines
        )

    def principal_axes(self) -> tuple[Floats, Floats]:
        """Each conic's major and minor half axis, and the angle from the major to its start."""
        first, second = self.axes[:, 0], self.axes[:, 1]
        skew = 2 * (first * second).sum(axis=1)
        excess = (first**2 - second**2).sum(axis=1)
        unroundness = quotient(np.hypot(skew, excess), (self.axes**2).sum(axis=(1, 2)), 0)
        turns = np.where(unroundness > ROUND, np.arctan2(skew, excess) / 2, 0)[:, None]
        major = np.cos(turns) * first + np.sin(turns) * second
        minor = np.cos(turns) * second - np.sin(turns) * first
        return np.stack([major, minor], axis=1), -turns[:, 0] % math.tau


ROUND = 1e-11
"""A conic whose half axes differ by less than this fraction is a circle."""


class FigureList:
    """Collects figures, one entity at a time."""

    def __init__(self) -> None:
        self._rows: list[tuple[Triple, Triple, Triple, Triple, Triple]] = []
        self._sweeps: list[float] = []
        self._counts: list[int] = []
        self.splines: list[SplineCurve] = []

    def add_line(self, start: Triple, end: Triple) -> None:
        self.add_polyline([start, end], None, closed=False)

    def add_polyline(
        self, vertices: list[Triple], bulges: list[float] | None, height: float = 0, *, closed: bool
    ) -> None:
        """Without `bulges` it is lines in space. With them it is level, at the `height`."""
        if bulges is not None and vertices:
            level = height or vertices[0][2]  # old programs give the height in the vertices
            vertices = [(x, y, level) for x, y, _ in vertices]
        if closed:
            vertices = vertices + vertices[:1]
        before = len(self._rows)
        for (start, end), bulge in zip(pairwise(vertices), bulges or repeat(0.0), strict=False):
            if math.dist(start, end) <= _SAME_VERTEX:
                continue
            if abs(bulge) < _FLAT_BULGE:
                self._rows.append((start, end, start, _NOWHERE, _NOWHERE))
                self._sweeps.append(0.0)
                continue
            chord = complex(end[0] - start[0], end[1] - start[1])
            arm = -chord * complex(0.5, (1 / bulge - bulge) / 4)
            across = arm * (1j if bulge > 0 else -1j)
            centre = (start[0] - arm.real, start[1] - arm.imag, start[2])
            axes = (arm.real, arm.imag, 0.0), (across.real, across.imag, 0.0)
            self._rows.append((start, end, centre, *axes))
            self._sweeps.append(4 * math.atan(abs(bulge)))
        if len(self._rows) > before:
            self._counts.append(len(self._rows) - before)

    def add_conic(
        self, centre: Triple, major: Triple, minor: Triple, first: float, sweep: float
    ) -> None:
        """The arc from the angle `first` on, towards the minor axis."""

        def arm(angle: float, origin: Triple = _NOWHERE) -> Triple:
            cosine, sine = math.cos(angle), math.sin(angle)
            x, y, z = (
                o + cosine * a + sine * b for o, a, b in zip(origin, major, minor, strict=True)
            )
            return x, y, z

        start = arm(first, centre)
        end = start if sweep == math.tau else arm(first + sweep, centre)
        self._rows.append((start, end, centre, arm(first), arm(first + math.pi / 2)))
        self._sweeps.append(sweep)
        self._counts.append(1)

    def figures(self) -> Figures:
        rows = np.array(self._rows, dtype=float).reshape(-1, 5, 3)
        counts = np.array(self._counts, dtype=int)
        return Figures(rows[:, :3], rows[:, 3:], np.array(self._sweeps), counts, self.splines)
