"""The one way to turn a smooth function into a B-spline.

Only values are needed. Each span is sampled at Chebyshev points, whose polynomial stands for the
function to far better than the tolerance. The span's Bezier curve takes over that polynomial's
value and first two derivatives at both ends, and fits the rest by least squares. Spans that miss
the tolerance are divided.
"""

from collections.abc import Callable, Sequence
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.polynomial import chebyshev

from ..core.arrays import Booleans, Floats, Integers
from ..core.errors import ContourError, format_number, require_at_most
from ..core.grouping import ranks
from ..core.progress import checkpoint
from ..core.vectors import norms
from . import bezier
from .bspline import SplineCurve

DEGREE = 7
MOST_NUMBERS = 60_000_000
"""The most coordinates that the poles of one approximation may have, in all."""

_NODES = (1 - np.cos(np.linspace(0, np.pi, 15))) / 2
_CHECKS = (1 - np.cos(np.linspace(0, np.pi, 43))) / 2
_SAFETY = 0.9  # the error between the checks can be a few percent above that at them
_ROUNDS = 16
_SPANS_AT_ONCE = 128

Function = Callable[[Integers, Floats], Floats]
"""From n numbers of stretches and n parameters, to values of the shape (n, points, dimension)."""


class Approximation(NamedTuple):
    """A spline for each stretch, and the largest distance of any point from its function.

    A pole holds the coordinates of all the function's points, one point after the other.
    """

    splines: list[SplineCurve]
    deviation: float


class _Spans(NamedTuple):
    owners: Integers
    starts: Floats
    ends: Floats
    poles: Floats
    errors: Floats


def approximate(
    function: Function, stretches: Sequence[Floats], tolerance: float, continuity: int = 2
) -> Approximation:
    """Splines within `tolerance` of the function, at equal parameters.

    Each stretch lists rising parameters: its ends and, between them, those where a higher
    derivative jumps. Within a stretch the function must have `continuity` (1 or 2) continuous
    derivatives, and so has the spline. At the ends they agree up to the second derivative.
    """
    if not stretches:
        return Approximation([], 0.0)
    spans = _fitted(
        function,
        np.repeat(np.arange(len(stretches)), [len(breaks) - 1 for breaks in stretches]),
        np.concatenate([breaks[:-1] for breaks in stretches]),
        np.concatenate([breaks[1:] for breaks in stretches]),
    )
    for _ in range(_ROUNDS):
        errors = spans.errors + _joining_errors(spans, continuity)
        missed = ~(errors <= _SAFETY * tolerance)
        if not missed.any():
            return Approximation(_joined(spans, continuity), float(errors.max()))
        if not np.isfinite(errors).all():
            break
        spans = _divided(function, spans, missed, errors[missed] / tolerance)
    raise ContourError(
        f"the shape is too rough to be followed within {format_number(tolerance)} mm; "
        "smooth the input, or allow a larger tolerance"
    )


@cache
def _operators() -> tuple[Floats, Floats]:
    """The linear maps from a span's samples to its poles, and to its errors at the checks."""
    series = np.linalg.inv(chebyshev.chebvander(2 * _NODES - 1, len(_NODES) - 1))
    poles = np.zeros((DEGREE + 1, len(_NODES)))
    for end, inward in ((0, 1), (-1, -1)):
        value = np.eye(len(_NODES))[end]
        first, second = (
            chebyshev.chebval(-inward, chebyshev.chebder(series, order, 2)) for order in (1, 2)
        )
        step = inward * first / DEGREE
        poles[end], poles[end + inward] = value, value + step
        poles[end + 2 * inward] = value + 2 * step + second / (DEGREE * (DEGREE - 1))
    wanted = chebyshev.chebvander(2 * _CHECKS - 1, len(_NODES) - 1) @ series
    basis = bezier.bernstein(DEGREE, _CHECKS)
    poles[3:-3] = np.linalg.pinv(basis[:, 3:-3]) @ (wanted - basis @ poles)
    return poles, basis @ poles - wanted


def _fitted(function: Function, owners: Integers, starts: Floats, ends: Floats) -> _Spans:
    to_poles, to_errors = _operators()
    poles, errors = [], []
    for first in range(0, len(owners), _SPANS_AT_ONCE):
        checkpoint(first / len(owners))
        batch = slice(first, first + _SPANS_AT_ONCE)
        parameters = np.outer(starts[batch], 1 - _NODES) + np.outer(ends[batch], _NODES)
        values = function(owners[batch].repeat(len(_NODES)), parameters.ravel())
        require_at_most(len(owners) * (DEGREE + 1) * values[0].size, MOST_NUMBERS, "coordinates")
        samples = values.reshape(*parameters.shape, -1)
        offsets = samples - samples[:, :1]  # keeps the rounding of far coordinates out
        shape = (len(samples), -1, *values.shape[1:])
        poles.append((to_poles @ offsets + samples[:, :1]).reshape(shape))
        errors.append(norms((to_errors @ offsets).reshape(shape)).max(axis=(1, 2)))
    return _Spans(owners, starts, ends, np.concatenate(poles), np.concatenate(errors))


def _divided(function: Function, spans: _Spans, missed: Booleans, excesses: Floats) -> _Spans:
    counts = np.ceil((2 * excesses) ** (1 / (DEGREE + 1))).clip(2, 8).astype(int)
    group, rank = ranks(counts)
    fractions = np.array([rank, rank + 1]) / counts[group]
    starts, ends = (
        spans.starts[missed][group] * (1 - fractions) + spans.ends[missed][group] * fractions
    )
    parts = _fitted(function, spans.owners[missed][group], starts, ends)
    merged = _Spans(
        *(np.concatenate([old[~missed], new]) for old, new in zip(spans, parts, strict=True))
    )
    order = np.lexsort((merged.starts, merged.owners))
    return _Spans(*(column[order] for column in merged))


def _joints(spans: _Spans, continuity: int) -> tuple[Integers, Floats, Floats, Floats]:
    """The spans that another follows; its part of their joint width; the two poles at the joint.

    Those are the last two that a spline keeps: for continuity 2 they are one de Boor point, as
    each side would have it, and for continuity 1 the neighbours of the joint.
    """
    before = np.flatnonzero(spans.owners[:-1] == spans.owners[1:])
    widths = (spans.ends - spans.starts)[:, None, None]
    ratios = widths[before + 1] / widths[before]
    left, right = spans.poles[before, -2], spans.poles[before + 1, 1]
    if continuity == 2:
        left = left + ratios * (left - spans.poles[before, -3])
        right = right + (right - spans.poles[before + 1, 2]) / ratios
    return before, ratios / (1 + ratios), left, right


def _joining_errors(spans: _Spans, continuity: int) -> Floats:
    """A bound on how far each span moves when it is made to join its neighbours smoothly."""
    before, fractions, left, right = _joints(spans, continuity)
    last, first = spans.poles[before, -2], spans.poles[before + 1, 1]
    moves = norms(fractions * last + (1 - fractions) * first - spans.poles[before, -1])
    if continuity == 2:
        moves += norms(fractions * (1 - fractions) * (left - right))
    errors = np.zeros(len(spans.owners))
    errors[before] = moves.max(axis=-1)
    errors[before + 1] = np.maximum(errors[before + 1], moves.max(axis=-1))
    return errors


def _joined(spans: _Spans, continuity: int) -> list[SplineCurve]:
    count, repeats = len(spans.owners), DEGREE - continuity
    # Each span gives the poles after its start; its last row is replaced if the stretch goes on.
    rows = spans.poles[:, continuity:DEGREE].copy()
    if continuity == 2:
        before, fractions, left, right = _joints(spans, continuity)
        rows[before, -1] = (1 - fractions) * left + fractions * right
    firsts = np.flatnonzero(np.diff(spans.owners, prepend=-1)).tolist()
    splines = []
    for first, stop in zip(firsts, [*firsts[1:], count], strict=True):
        inner = rows[first:stop].reshape(-1, *rows.shape[2:])
        poles = np.concatenate([spans.poles[first, :continuity], inner, spans.poles[stop - 1, -1:]])
        knots = np.concatenate(
            [
                [spans.starts[first]] * (DEGREE + 1),
                spans.starts[first + 1 : stop].repeat(repeats),
                [spans.ends[stop - 1]] * (DEGREE + 1),
            ]
        )
        splines.append(SplineCurve(knots, poles.reshape(len(poles), -1), DEGREE))
    return splines
