"""Pieces joined end to end, as one curve in space with its lengths and tangents.

A *parameter* of a chain is the number of a piece plus the fraction of it, so the joints are at
1, 2, ... A joint belongs to the piece that starts there.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.polynomial import legendre
from numpy.typing import ArrayLike

from ..core.arrays import Booleans, Floats, Integers
from ..core.errors import require_at_most
from ..core.tolerances import EXACT_SPLINE, RESOLUTION
from ..core.vectors import angles, norms, units
from . import bezier
from .bezier_chains import BezierChains
from .bspline import SplineCurve
from .curvature import curvature_binormals
from .parameters import narrowed
from .pieces import Piece

MOST_SPANS = 200_000

_LARGEST_TURN = 0.5
"""In radians: how far the polygon of one span may turn."""

_HALVINGS = 12
_GAUSS = legendre.leggauss(12)[0]
_TO_ANTIDERIVATIVE = legendre.legint(np.linalg.inv(legendre.legvander(_GAUSS, 11)), lbnd=-1)

_SHORTEST_SPAN = 100 * RESOLUTION
"""A shorter span is not halved, since at a cusp halving would never help."""

_RELATIVE_ROUNDING = 1e-15
"""The error of a length along the curve, in proportion to the whole."""

_LEAST_ROUNDING = 1e-13
"""The same error on a very short curve."""

_NEAR_PEAK = 0.9
"""A span whose samples reach this part of the largest curvature may hold the true peak."""

_NEVER_ZERO = 1e-300
"""Keeps a divisor from vanishing where the curve stands still."""


class _Spans(NamedTuple):
    bounds: Floats
    poles: Floats


class SpaceCurve:
    """The pieces are cut into *spans*: Bezier curves that each turn by less than 30°.

    `bounds` holds the parameters at which the spans meet. Small gaps between pieces are closed.
    """

    def __init__(self, pieces: Sequence[Piece], closed: bool) -> None:
        self.closed = closed
        self.pieces = list(pieces)
        for k, piece in enumerate(self.pieces[: None if closed else -1]):
            following = self.pieces[(k + 1) % len(pieces)].start
            if norms(following - piece.end) > EXACT_SPLINE:
                self.pieces[k] = piece.stretched_to(following)

    def __len__(self) -> int:
        return len(self.pieces)

    def reversed(self) -> SpaceCurve:
        return SpaceCurve([piece.reversed() for piece in self.pieces[::-1]], self.closed)

    def moved(self, matrix: Floats, shift: Floats) -> SpaceCurve:
        return SpaceCurve([piece.moved(matrix, shift) for piece in self.pieces], self.closed)

    @property
    def bounds(self) -> Floats:
        return self._spans.bounds

    @cached_property
    def knots(self) -> Floats:
        """The parameters at which some derivative may jump, the joints and ends among them."""
        inner = [k + piece.spline.breaks[:-1] for k, piece in enumerate(self.pieces)]
        return np.append(np.concatenate(inner), len(self))

    @property
    def free_form(self) -> Booleans:
        """Which pieces are neither lines nor arcs."""
        return np.array([not (piece.is_line or piece.arc) for piece in self.pieces])

    def locate(self, parameters: ArrayLike) -> tuple[Integers, Floats]:
        """The span of each parameter, and how far along it that is, from 0 to 1."""
        values, bounds = np.asarray(parameters, dtype=float), self.bounds
        spans = (np.searchsorted(bounds, values, "right") - 1).clip(0, len(bounds) - 2)
        return spans, (values - bounds[spans]) / (bounds[spans + 1] - bounds[spans])

    def on_spans(self, spans: Integers, fractions: ArrayLike, order: int) -> Floats:
        """The points and their first `order` derivatives by the spans' own parameters."""
        return self._chain.derivatives_on(spans, fractions, order)

    def points_at(self, parameters: ArrayLike) -> Floats:
        return self.on_spans(*self.locate(parameters), 0)[0]

    def tangents_at(self, parameters: ArrayLike) -> Floats:
        return units(self.on_spans(*self.locate(parameters), 1)[1])

    def curvatures_on(self, spans: Integers, fractions: ArrayLike) -> Floats:
        """Vectors towards the centres of curvature, as long as the curvature."""
        _, first, second = self.on_spans(spans, fractions, 2)
        vectors = np.cross(curvature_binormals(first, second), units(first))
        exact = self._arc_curvatures[spans][..., None]
        return np.where(exact > 0, exact * units(vectors), vectors)

    def sample_parameters(self, per_span: int) -> Floats:
        """Parameters that divide each span evenly, from the start to the end of the chain."""
        steps = np.outer(np.diff(self.bounds), np.arange(per_span) / per_span)
        return np.append(self.bounds[:-1, None] + steps, len(self))

    def samples(self, per_span: int) -> tuple[Integers, Floats]:
        """Spans and fractions of them, evenly from 0 to 1, so a joint is seen from both sides."""
        count = len(self.bounds) - 1
        return np.arange(count).repeat(per_span), np.tile(np.linspace(0, 1, per_span), count)

    def parameters_on(self, spans: Integers | np.intp, fractions: Floats | float) -> Floats:
        """The inverse of `locate`."""
        return self.bounds[spans] + fractions * (self.bounds[spans + 1] - self.bounds[spans])

    @cached_property
    def joint_tangents(self) -> tuple[Floats, Floats]:
        """The tangents before and after 0, 1, ..., the last; at an open end the two are equal."""
        firsts = np.searchsorted(self.bounds, np.arange(len(self) + 1))
        starts = units(self.on_spans(firsts[:-1], 0.0, 1)[1])
        ends = units(self.on_spans(firsts[1:] - 1, 1.0, 1)[1])
        before, after = (ends[-1], starts[0]) if self.closed else (starts[0], ends[-1])
        return np.vstack([before, ends]), np.vstack([starts, after])

    @cached_property
    def kinks(self) -> Floats:
        """The angle between the `joint_tangents`."""
        return angles(*self.joint_tangents)

    @property
    def length(self) -> float:
        return float(self._lengths.totals[-1])

    def lengths_at(self, parameters: ArrayLike) -> Floats:
        """The length from the start to each parameter."""
        return self._lengths(*self.locate(parameters))

    def parameters_at(self, lengths: ArrayLike) -> Floats:
        """The inverse of `lengths_at`."""
        totals = self._lengths.totals
        wanted = np.clip(lengths, 0, totals[-1])
        spans = (np.searchsorted(totals, wanted, "right") - 1).clip(0, len(totals) - 2)
        fractions = (wanted - totals[spans]) / np.diff(totals)[spans].clip(min=_NEVER_ZERO)
        for _ in range(60):  # Newton's method needs so many only where the curve stands still
            misses = self._lengths(spans, fractions) - wanted
            if np.abs(misses).max(initial=0) < _RELATIVE_ROUNDING * totals[-1] + _LEAST_ROUNDING:
                break
            speeds = norms(self.on_spans(spans, fractions, 1)[1]).clip(min=_NEVER_ZERO)
            fractions = (fractions - misses / speeds).clip(fractions / 2, (1 + fractions) / 2)
        return self.parameters_on(spans, fractions)

    @cached_property
    def turning(self) -> Floats:
        """At each of the `bounds`, how far the tangent has turned since the start, or more."""
        legs = np.diff(self._spans.poles, axis=1).reshape(-1, 3)
        steps = angles(legs[:-1], legs[1:]).cumsum()
        return np.concatenate([[0], steps, steps[-1:] if len(steps) else [0]])[
            :: self._spans.poles.shape[1] - 1
        ]

    def peak_curvature(self) -> tuple[float, float]:
        """The largest curvature within the pieces, and its parameter."""
        exact = self._arc_curvatures
        on_arcs = float(exact.max()), float(self.parameters_on(exact.argmax(), 0.5))
        spans = np.flatnonzero(self.free_form[self.bounds[:-1].astype(int)])
        if not len(spans):
            return on_arcs
        fractions = np.linspace(0, 1, 13)
        values = norms(self.curvatures_on(spans[:, None], fractions))
        high = values.max(axis=1) >= _NEAR_PEAK * values.max()
        spans, middles = spans[high], fractions[values[high].argmax(axis=1)]
        fractions, least = narrowed(
            lambda trials: -norms(self.curvatures_on(spans[:, None], trials)),
            (middles - fractions[1]).clip(min=0),
            (middles + fractions[1]).clip(max=1),
            rounds=6,
        )
        parameter = float(self.parameters_on(spans, fractions)[least.argmin()])
        return max(on_arcs, (abs(float(least.min())), parameter))

    @cached_property
    def _arc_curvatures(self) -> Floats:
        """For each span: the exact curvature if it is part of an arc, or else zero."""
        curvatures = np.array([1 / piece.arc.radius if piece.arc else 0 for piece in self.pieces])
        return curvatures[self.bounds[:-1].astype(int)]

    @cached_property
    def _lengths(self) -> Integral:
        return Integral(self, lambda spans, fractions: norms(self.on_spans(spans, fractions, 1)[1]))

    @cached_property
    def _chain(self) -> BezierChains:
        return BezierChains.single(self._spans.poles, self.closed)

    @cached_property
    def _spans(self) -> _Spans:
        poles = _beziers([piece.spline for piece in self.pieces])
        bounds = self.knots
        for _ in range(_HALVINGS):
            require_at_most(len(poles), MOST_SPANS, "spans of curve")
            legs = np.diff(poles, axis=1)
            lengths = norms(legs)
            turns = bezier.leg_turns(legs)
            coarse = (turns > _LARGEST_TURN) | (lengths.max(axis=1) > 2 * lengths.min(axis=1))
            coarse = np.flatnonzero(coarse & (lengths.sum(axis=1) > _SHORTEST_SPAN))
            if not len(coarse):
                break
            poles[coarse], second_halves = bezier.split(poles[coarse])
            poles = np.insert(poles, coarse + 1, second_halves, axis=0)
            bounds = np.insert(bounds, coarse + 1, (bounds[coarse] + bounds[coarse + 1]) / 2)
        return _Spans(bounds, poles)


def _beziers(splines: Sequence[SplineCurve]) -> Floats:
    """All their spans, at one degree. Splines with equal knots are taken apart together."""
    degree, groups = max(spline.degree for spline in splines), defaultdict(list)
    for index, spline in enumerate(splines):
        groups[spline.knots.tobytes()].append(index)
    found: dict[int, Floats] = {}
    for members in groups.values():
        together = splines[members[0]].with_poles(np.hstack([splines[k].poles for k in members]))
        poles = bezier.elevate(together.beziers()[..., :-1], degree)
        found.update(
            zip(members, np.moveaxis(poles.reshape(*poles.shape[:2], -1, 3), 2, 0), strict=True)
        )
    return np.concatenate([found[index] for index in range(len(splines))])


class Integral:
    """The integral along a chain of a `rate`, a smooth function of spans and fractions of them.

    `totals` holds its value at each of the chain's bounds.
    """

    def __init__(self, chain: SpaceCurve, rate: Callable[[Integers, Floats], Floats]) -> None:
        rates = rate(np.arange(len(chain.bounds) - 1)[:, None], (_GAUSS + 1) / 2)
        self._series = rates @ _TO_ANTIDERIVATIVE.T / 2
        self.totals = np.append(0, self._series.sum(axis=1).cumsum())

    def __call__(self, spans: Integers, fractions: Floats) -> Floats:
        series = np.moveaxis(self._series[spans], -1, 0)
        return self.totals[spans] + legendre.legval(2 * fractions - 1, series, tensor=False)
