"""Fits a bend with clothoid ramps back between its lines.

A *bend* is the arcs between two lines, or ends. Ramps make a bend a little wider than it was, so
that it no longer ends on its second line. The lines stay where they are and the arcs keep their
radii: the bend slides along the lines, and its arcs trade length, as little as closes the gap. Only
where that cannot do, as between parallel lines, is the bend scaled, by at most `_LARGEST_SCALING`.
"""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from ..core.arrays import Booleans, Complexes, Floats
from ..core.errors import ContourError
from ..core.tolerances import SAME_POINT
from ..core.vectors import units
from .clothoids import RAMP_PER_RADIUS, Ramp, displacements
from .plain_runs import PlainPart

_LARGEST_SCALING = 5e-4
_HALF_RAMP_PER_LENGTH = 0.25
_LONGEST_HALF_RAMP_PER_LENGTH = 0.45
_LARGEST_TRADE = 0.04
"""Of a part's length. With the longest ramps, some of every part is still left."""
_HALVINGS = 8
_NEWTON_STEPS = 8
_CLOSED_GAP = 1e-11
"""In lengths of the bend."""
_SAME_BEND = 1e-9


class EasedBend(NamedTuple):
    """What replaces a bend, and the length that it takes from the line before and after."""

    parts: list[PlainPart | Ramp]
    before: float
    after: float


@dataclass(frozen=True)
class CurvatureSteps:
    """Arcs and ramps by their curvatures, from `start` on the x axis towards `heading`."""

    lengths: Floats
    first_bends: Floats
    last_bends: Floats
    start: float = 0
    heading: float = 0

    def poses(self) -> tuple[Complexes, Floats]:
        """The point and the heading at the start of each part, and at the end."""
        turns = self.lengths * (self.first_bends + self.last_bends) / 2
        headings = self.heading + np.append(0, turns.cumsum())
        rates = (self.last_bends - self.first_bends) / self.lengths
        steps = displacements(self.lengths, self.first_bends, rates) * np.exp(1j * headings[:-1])
        points: Complexes = np.zeros(len(headings), dtype=complex)
        points[1:] = steps.cumsum()
        return self.start + points, headings

    def parts(self, origin: Floats, x_axis: Floats, y_axis: Floats) -> list[PlainPart | Ramp]:
        points, headings = self.poses()
        parts: list[PlainPart | Ramp] = []
        for index, length in enumerate(self.lengths.tolist()):
            sine, cosine = math.sin(headings[index]), math.cos(headings[index])
            start = origin + points[index].real * x_axis + points[index].imag * y_axis
            tangent, left = cosine * x_axis + sine * y_axis, cosine * y_axis - sine * x_axis
            first, last = float(self.first_bends[index]), float(self.last_bends[index])
            if first == last:
                parts.append(PlainPart(start, tangent, first * left, length))
            else:
                parts.append(Ramp(start, tangent, left, length, (first, last)))
        return parts


class Bend:
    """Arcs with the lines `before` and `after` them, if any, in the axes of the bend's start."""

    def __init__(
        self, arcs: list[PlainPart], before: PlainPart | None, after: PlainPart | None, closed: bool
    ) -> None:
        self._arcs, self._before, self._after, self._closed = arcs, before, after, closed
        start = arcs[0] if before is None else before.end
        end = arcs[0] if closed else after or arcs[-1].end
        axis = units(np.cross(start.tangent, arcs[0].curvature))
        self._axes = start.start, start.tangent, np.cross(axis, start.tangent)
        for arc in arcs:
            if (
                abs((arc.between(arc.length / 2, arc.length).start - start.start) @ axis)
                > SAME_POINT
            ):
                raise ContourError(
                    "this arc touches one in another plane, and a clothoid is flat; leave a line "
                    "between them with smaller radii, or use the trigonometric blend",
                    *arc.locate(),
                )
        self._end = self._flat(end.start - start.start)
        self._end_tangent = self._flat(end.tangent)
        self._lengths = np.array([arc.length for arc in arcs])
        self._bends = np.array([np.cross(arc.tangent, arc.curvature) @ axis for arc in arcs])
        for index in range(1, len(arcs)):
            if math.isclose(*self._bends[index - 1 : index + 1], rel_tol=_SAME_BEND):
                self._bends[index] = self._bends[index - 1]
        self._size = float(self._lengths.sum())

    def eased(self, transition: float | None) -> EasedBend:
        for halvings in range(_HALVINGS):
            steps, is_arc = self._ramped(transition, 0.5**halvings)
            for scaled in (False, True):
                stretch = self._closing(steps, is_arc, scaled)
                if stretch is not None:
                    return stretch
        raise ContourError(
            "no clothoid fits here; use smaller radii, or the trigonometric blend",
            *self._arcs[0].locate(),
        )

    def _flat(self, vector: Floats) -> complex:
        return complex(vector @ self._axes[1], vector @ self._axes[2])

    def _ramped(self, transition: float | None, part: float) -> tuple[CurvatureSteps, Booleans]:
        """The arcs with a ramp across each joint, this `part` as long as it might be."""
        # Beyond an end, the same arc goes on, so that no ramp is needed there.
        beyond = (-1, 0) if self._closed else (0, -1)
        outer = [
            (self._lengths[index], self._bends[index]) if line is None else (line.length, 0.0)
            for line, index in zip((self._before, self._after), beyond, strict=True)
        ]
        lengths = np.concatenate([[outer[0][0]], self._lengths, [outer[1][0]]])
        bends = np.concatenate([[outer[0][1]], self._bends, [outer[1][1]]])
        shorter = np.minimum(lengths[:-1], lengths[1:])
        tighter = np.maximum(np.abs(bends[:-1]), np.abs(bends[1:]))
        if transition is None:
            halves = np.minimum(RAMP_PER_RADIUS / 2 / tighter, _HALF_RAMP_PER_LENGTH * shorter)
        else:
            halves = np.minimum(transition, _LONGEST_HALF_RAMP_PER_LENGTH * shorter)
        halves *= part * ~np.isclose(bends[:-1], bends[1:], rtol=_SAME_BEND, atol=0)
        count = len(self._arcs)
        own = np.zeros(2 * count + 1)
        own[0::2] = 2 * halves
        own[1::2] = self._lengths - halves[:-1] - halves[1:]
        if self._closed:
            own[-1] = 0  # it is the first ramp again
        doubled = bends.repeat(2)
        kept = own > 0
        steps = CurvatureSteps(
            own[kept], doubled[1:-2][kept], doubled[2:-1][kept], -float(halves[0])
        )
        return steps, (np.arange(len(own)) % 2 == 1)[kept]

    def _closing(self, steps: CurvatureSteps, is_arc: Booleans, scaled: bool) -> EasedBend | None:
        """Newton's method for the least change that closes the gap; None if that is too large."""
        first = steps
        scale = 1.0
        for _ in range(_NEWTON_STEPS):
            points, headings = steps.poses()
            gap, past_end = self._gap(steps, points, headings)
            if np.abs(gap).max() < _CLOSED_GAP * self._size:
                break
            effects, costs = self._effects(steps, is_arc, points, headings, scaled)
            change = np.linalg.lstsq(effects / costs, -gap, rcond=1e-9)[0] / costs
            lengths = steps.lengths.copy()
            lengths[is_arc] += change[:-3]
            slide, swing, growth = change[-3:]
            if lengths.min() <= 0 or abs(growth) > _LARGEST_TRADE:
                return None
            scale *= 1 + growth
            steps = CurvatureSteps(
                lengths * (1 + growth),
                steps.first_bends / (1 + growth),
                steps.last_bends / (1 + growth),
                steps.start + slide,
                steps.heading + swing,
            )
        else:
            return None
        lines = self._before, self._after
        room = [_LARGEST_TRADE * line.length if line else math.inf for line in lines]
        trades = np.abs(steps.lengths - first.lengths)[is_arc]
        fits = (
            abs(scale - 1) <= _LARGEST_SCALING
            and (trades <= _LARGEST_TRADE * self._lengths).all()
            and abs(steps.start - first.start) <= room[0]
            and (self._after is None or abs(past_end - first.lengths[-1] / 2) <= room[1])
        )
        if not fits:
            return None
        if self._closed:
            # No line holds it, so it starts half a ramp back along its last arc.
            last = self._arcs[-1]
            origin = last.between(last.length + steps.start, last.length)
            left = np.cross(np.cross(*self._axes[1:]), origin.tangent)
            parts = replace(steps, start=0).parts(origin.start, origin.tangent, left)
            return EasedBend(parts, -steps.start, 0)
        return EasedBend(steps.parts(*self._axes), -steps.start, past_end)

    def _gap(
        self, steps: CurvatureSteps, points: Complexes, headings: Floats
    ) -> tuple[Floats, float]:
        """The three lengths that must vanish, and how far the steps ends along the next line."""
        target, tangent = self._end, self._end_tangent
        if self._closed:
            target, tangent = complex(points[0]), complex(np.exp(1j * steps.heading))
        miss = (points[-1] - target) / tangent
        kink = np.angle(np.exp(1j * headings[-1]) / tangent) * self._size
        return np.array([miss.real, miss.imag, kink]) * self._held(), float(miss.real)

    def _held(self) -> Booleans:
        """Which of along, across and heading the end must meet."""
        on_line = self._after is not None
        return np.array([not on_line, True, on_line or self._closed])

    def _effects(
        self,
        steps: CurvatureSteps,
        is_arc: Booleans,
        points: Complexes,
        headings: Floats,
        scaled: bool,
    ) -> tuple[Floats, Floats]:
        """How the gap follows each arc's length, a slide, a swing and a scaling; and the costs."""
        bends, chord = steps.first_bends[is_arc], points[-1] - points[0]
        # A longer arc turns all that follows it about its centre.
        moves = np.exp(1j * headings[:-1][is_arc]) + 1j * bends * (points[-1] - points[:-1][is_arc])
        slides = self._before is not None
        swings = not (slides or self._closed)
        moves = np.append(moves, [slides, 1j * chord * swings, chord * scaled])
        moves /= 1 if self._closed else self._end_tangent
        turns = np.append(bends, [0, swings, 0]) * self._size
        costs = np.append(1 + np.abs(bends) * self._size, [1, self._size, self._size])
        return np.array([moves.real, moves.imag, turns]) * self._held()[:, None], costs
