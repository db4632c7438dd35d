"""The largest disc that touches a region's boundary at a given position."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ....core.arrays import Booleans, Complexes, Floats, Integers, quotient
from ....core.plane import dot, turn
from ....core.tolerances import SAME_POINT, TANGENT_ANGLE
from ...equal_parts import equal_parts
from ...merging import divided
from ...nearest import SpanSearch
from ...outline import Outline, all_spans

_WIDEST_SWEEP = math.pi / 2
_SMOOTH_TURN = 1e-7
_INTRUSION = 1e-9
"""The boundary may enter a disc this far, and further where large coordinates round coarsely."""
_INTRUSION_PER_SIZE = 1e-13
_OVERSIZE = 1.01
"""A first guess is made too large, so that a search finds the span of the second foot."""
_MOST_SHRINKS = 60
_WITHIN_SLOT = 1e-9
"""A foot is kept this fraction from its slot's ends, so that it sorts behind the slot's start."""


class Discs(NamedTuple):
    """Each with the position and the point of a second foot. Where it has none, they are NaN."""

    centres: Complexes
    radii: Floats
    other_positions: Floats
    other_feet: Complexes


class Boundary:
    """Loops with the region on their left. Slot 2i + 1 is span i, and slot 2i the fan before."""

    def __init__(self, loops: Sequence[Outline]) -> None:
        loops = [
            divided(loop, np.ceil(np.abs(loop.spans.sweeps) / _WIDEST_SWEEP).clip(min=1))
            for loop in loops
        ]
        self._spans, self._loops = all_spans(loops)
        self._search = SpanSearch(self._spans)
        self._turns = np.concatenate([_turns(loop) for loop in loops])
        self._following = np.arange(1, len(self._spans) + 1)
        counts = np.array([len(loop) for loop in loops])
        self._following[counts.cumsum() - 1] -= counts
        low, high = self._spans.bounds
        self._size = math.hypot(high.real.max() - low.real.min(), high.imag.max() - low.imag.min())
        self._intrusion = _INTRUSION + _INTRUSION_PER_SIZE * float(np.abs(self._spans.starts).max())

    def first_positions(self) -> Floats:
        """The start of every slot, and enough more that no gap turns far."""
        counts = np.full(2 * len(self._spans), 2.0)
        counts[0::2] = np.where(self._is_reflex, np.ceil(-2 * self._turns / _WIDEST_SWEEP), 0)
        parts = equal_parts(counts)
        return parts.origins + parts.fractions_at(0)

    def loops_at(self, positions: Floats) -> Integers:
        return self._loops[positions.astype(int) // 2]

    def discs(self, positions: Floats, hints: Sequence[Complexes] = ()) -> Discs:
        """The disc at each position. `hints` are points of the boundary that it may touch, or NaN.

        A disc that is too large holds a point of the boundary. Shrunk to pass through the nearest
        such point, it converges on the largest empty one as fast as Newton's method.
        """
        slots = positions.astype(int)
        fractions = positions - slots
        index, on_span = slots // 2, slots % 2 == 1
        spans = self._spans[index]
        points = spans.points_at(fractions * on_span)
        swing = np.where(on_span, fractions * spans.sweeps, (fractions - 1) * self._turns[index])
        normals = 1j * spans.start_tangents * np.exp(1j * swing)

        bends = np.where(on_span, spans.curvatures, 0)
        radii = 1 / np.maximum(bends, 1 / self._size)
        radii[on_span & (fractions == 0) & (self._turns[index] > _SMOOTH_TURN)] = 0
        for hint in hints:
            guesses = _radii_through(points, normals, hint) * _OVERSIZE + SAME_POINT
            radii = np.fmin(radii, guesses)
        touched = np.full(len(positions), -1)
        pending = np.flatnonzero(radii)
        for _ in range(_MOST_SHRINKS):
            centres = points[pending] + radii[pending] * normals[pending]
            nearest = self._search.nearest(centres)
            too_large = nearest.distances < radii[pending] - self._intrusion
            pending = pending[too_large]
            if len(pending) == 0:
                break
            touched[pending] = nearest.indices[too_large]
            spans = self._spans[touched[pending]]
            feet = spans.points_at(spans.fractions_of(centres[too_large]).clip(0, 1))
            through = _radii_through(points[pending], normals[pending], feet)
            radii[pending] = np.fmin(radii[pending], through)
        centres = points + radii * normals
        return Discs(centres, radii, *self._feet(centres, touched))

    @property
    def _is_reflex(self) -> Booleans:
        return self._turns < -_SMOOTH_TURN

    def _feet(self, centres: Complexes, touched: Integers) -> tuple[Floats, Complexes]:
        """The position and the point on each touched span, or at its end, nearest to the centre."""
        spans = self._spans[touched]
        fractions = spans.fractions_of(centres)
        feet = spans.points_at(fractions.clip(0, 1))
        slots = 2 * touched + 1
        corner = np.where(fractions > 0.5, self._following[touched], touched)
        on_fan = ((fractions <= 0) | (fractions >= 1)) & self._is_reflex[corner]
        # Measured from the middle of the fan, since a cusp's fan is a half turn wide.
        middles = 1j * self._spans.start_tangents[corner] * np.exp(-0.5j * self._turns[corner])
        across_fan = 0.5 + quotient(turn(middles, centres - feet), self._turns[corner], 0)
        fractions = np.where(on_fan, across_fan, fractions).clip(_WITHIN_SLOT, 1 - _WITHIN_SLOT)
        positions = np.where(on_fan, 2 * corner, slots) + fractions
        return np.where(touched < 0, np.nan, positions), np.where(touched < 0, np.nan, feet)


def _turns(loop: Outline) -> Floats:
    """At a cusp, only the curvatures tell whether the region or its surroundings end in a point."""
    turns, curvatures = loop.turns, loop.spans.curvatures
    is_cusp = np.abs(turns) > math.pi - TANGENT_ANGLE
    bends = curvatures + np.roll(curvatures, 1)
    return np.where(is_cusp & (bends != 0), -math.pi * np.sign(bends), turns)


def _radii_through(points: Complexes, normals: Complexes, others: Complexes) -> Floats:
    """The discs that touch at `points` and pass through `others`; NaN where there is none."""
    chords = others - points
    heights = dot(chords, normals)
    return np.abs(chords) ** 2 / np.where(heights > 0, 2 * heights, np.nan)
