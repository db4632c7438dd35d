"""Tells whether a sweep is a moulding, and takes it into its rail's plane and back."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np
from scipy.interpolate import PPoly

from ....core.arrays import Complexes, Floats
from ....core.plane import as_rows
from ....core.tolerances import SAME_POINT
from ....core.vectors import norms, units
from ....curves.bspline import SplineCurve
from ....curves.curvature import view_normal
from ....curves.moving_frame import perpendiculars
from ....curves.parameters import merged, narrowed
from ....curves.pieces import Piece
from ..patches import free_stretches
from ..sections import Sections, Strip
from ..sweep import Sweep
from .carriers import Bearing, Carrier, Circular, FreeForm
from .layout import Layout

FOLDING = 0.99
"""A bend is about to fold when the section reaches this part of the way to its centre."""

SLACK = 2e-5
"""Corners of faces that lie closer than this are one vertex."""

_SAMPLES_PER_SPAN = 16

_NARROWEST_STRETCH = 1e-4
"""In a piece's parameter. A peak of curvature that is nearer to an end is taken to be there."""

_RIGID = 1e-6
"""In radians: how far a frame that keeps to the rail's plane may turn, by rounding."""


@dataclass(frozen=True, eq=False)
class Moulding:
    """`x_and_y` span the rail's plane from `origin`.

    A point of the section times `lateral` is its depth, and times `upright` its height.
    """

    sweep: Sweep
    origin: Floats
    x_and_y: Floats
    normal: Floats
    lateral: Floats
    upright: Floats

    @staticmethod
    def of(sweep: Sweep) -> Moulding | None:
        """None unless one flat section keeps its pose to a flat rail."""
        if sweep.rigid_frame is None:
            return None
        rail = sweep.rail
        poles = np.vstack([piece.spline.poles for piece in rail.pieces])
        normal = view_normal(poles)
        if np.ptp((poles - poles[0]) @ normal) > SAME_POINT:
            return None
        uprights = sweep.rigid_frame.upright_at(rail.sample_parameters(1))[1] @ normal
        if np.ptp(uprights, axis=0).max() > _RIGID:
            return None
        upright = units(uprights[0] * (1, 1, 0))
        x = perpendiculars(normal)
        axes = np.array([x, np.cross(normal, x)])
        return Moulding(sweep, poles[0], axes, normal, np.cross(upright, (0, 0, 1)), upright)

    @property
    def sections(self) -> Sections:
        return self.sweep.sections

    @cached_property
    def depth_laws(self) -> dict[Strip, PPoly]:
        """The depth along each edge of the section."""
        depths = self.sections.poles[0] @ self.lateral
        return {
            strip: PPoly.from_spline((strip.knots, depths[strip.rows], strip.degree), False)
            for strip in self.sections.strips
        }

    @cached_property
    def depth_range(self) -> tuple[float, float]:
        depths = []
        for law in self.depth_laws.values():
            extremes = law.derivative().roots()
            depths += law(np.append(extremes[np.isfinite(extremes)], [0, 1])).tolist()
        return min(depths), max(depths)

    @cached_property
    def folds(self) -> bool:
        """Whether the section reaches the centre of some bend."""
        rail = self.sweep.rail
        spans, fractions = rail.samples(_SAMPLES_PER_SPAN)
        tangents = units(rail.on_spans(spans, fractions, 1)[1])
        curvatures = np.cross(tangents, rail.curvatures_on(spans, fractions)) @ self.normal
        return bool(np.outer(curvatures, self.depth_range).max() > FOLDING)

    def layout(self, size: float = 1) -> Layout:
        """With the section scaled by `size`."""
        low, high = (size * depth for depth in self.depth_range)
        return Layout(self._carriers(low, high), self.sweep.rail.closed, low, high, SLACK)

    def lifted(self, points: Complexes | complex) -> Floats:
        return self.origin + self.directions(points)

    def directions(self, vectors: Complexes | complex) -> Floats:
        return as_rows(np.asarray(vectors)) @ self.x_and_y

    def placed(self, bearing: Bearing, points: Floats) -> Floats:
        """Points of the section, each where the section stands at its bearing."""
        heights = (points @ self.upright)[..., None] * self.normal
        return self.lifted(bearing.offset(points @ self.lateral)) + heights

    def placed_piece(self, bearing: Bearing, piece: Piece) -> Piece:
        """An edge of the section, at the first of the bearings."""
        ahead, left = self.directions(bearing.tangents[0] * np.array([1, 1j]))
        matrix = np.array([left, self.normal, ahead]).T @ [self.lateral, self.upright, (0, 0, 1)]
        return piece.moved(matrix, self.lifted(bearing.points[0]))

    def _flat(self, vectors: Floats) -> complex:
        return complex(*self.x_and_y @ vectors)

    def _carriers(self, low: float, high: float) -> list[Carrier]:
        rail = self.sweep.rail
        exact = set(np.flatnonzero(~rail.free_form).tolist())
        stretches: dict[int, list[Floats]] = {}
        for breaks in free_stretches(self.sweep, np.arange(len(rail) + 1.0), exact):
            stretches.setdefault(int(breaks[0]), []).append(breaks - int(breaks[0]))
        carriers: list[Carrier] = []
        for number, piece in enumerate(rail.pieces):
            if number in exact:
                carriers.append(self._circular(piece))
                continue
            spline = piece.spline.with_poles((piece.spline.poles - self.origin) @ self.x_and_y.T)
            for breaks in stretches[number]:
                carriers += _cut_at_folds(spline, breaks, low, high)
        return carriers

    def _circular(self, piece: Piece) -> Circular:
        start, arc = self._flat(piece.start - self.origin), piece.arc
        if arc is None:
            step = piece.end - piece.start
            return Circular(start, self._flat(units(step)), 0.0, float(norms(step)))
        sense = float(np.sign(arc.axis @ self.normal))
        tangent = 1j * sense * self._flat(arc.start - arc.centre) / arc.radius
        return Circular(start, tangent, sense / arc.radius, arc.radius * arc.sweep)


def _cut_at_folds(spline: SplineCurve, breaks: Floats, low: float, high: float) -> list[FreeForm]:
    """A stretch of spline, cut at each peak of curvature that folds a section of these depths."""
    whole = FreeForm(spline, breaks)

    def tightness(fractions: Floats) -> Floats:
        curvatures = whole.at(fractions).curvatures
        return np.maximum(curvatures * low, curvatures * high)

    knots = whole.break_fractions
    samples = np.append(np.linspace(knots[:-1], knots[1:], 4 * _SAMPLES_PER_SPAN, False).T, 1)
    values = np.pad(tightness(samples), 1)
    middles = values[1:-1]
    peaks = np.flatnonzero((middles > FOLDING) & (middles > values[:-2]) & (middles >= values[2:]))
    if not len(peaks):
        return [whole]
    lows, highs = samples[np.clip([peaks - 1, peaks + 1], 0, len(samples) - 1)]
    fractions, _ = narrowed(lambda trials: -tightness(trials), lows, highs, rounds=12)
    cuts = merged(breaks[[0, -1]], np.interp(fractions, knots, breaks), _NARROWEST_STRETCH)
    return [
        FreeForm(
            spline, merged(np.array([first, last]), breaks[(first < breaks) & (breaks < last)])
        )
        for first, last in pairwise(cuts)
    ]
