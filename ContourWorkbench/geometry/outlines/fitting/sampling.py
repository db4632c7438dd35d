"""Curves of any kind as dense rows of arcs, Sabin's "dense data".

Arcs follow a curve to third order, so they need far fewer points than a polyline, and the distance
between two arcs has a closed form. That lets a fit be verified between the samples too.
"""

from collections.abc import Callable, Sequence

import numpy as np

from ...core.arrays import Complexes, Floats, Integers
from ...core.errors import ContourError, require_at_most
from ...core.progress import checkpoint
from ...core.tolerances import RESOLUTION, require_coordinates
from .. import bulges
from ..spans import Spans

Curves = Callable[[Integers, Floats], Complexes]
"""Given which curve is meant and a parameter on it, for many at once, the points."""

MOST_SPANS = 1_000_000

# An arc this close to the curve, for its length, also has the curve's tangents to about 0.15°.
_LARGEST_ERROR_PER_LENGTH = 1e-3
_LARGEST_BULGE = 0.2
# Where a curve slows down this much within an interval, it may turn back between two samples.
_LARGEST_STEP_RATIO = 3


def sample_curves(
    curves: Curves, breaks: Sequence[Floats], deviation: float
) -> tuple[list[Spans], float]:
    """A row of arcs within `deviation` of each curve, and the largest deviation found.

    `breaks` has rising parameters for each curve: its ends, all at which it may have a
    corner, and enough others that it does not wave between two. A cusp becomes a corner.
    """
    owners = np.repeat(np.arange(len(breaks)), [len(values) - 1 for values in breaks])
    starts = np.concatenate([values[:-1] for values in breaks])
    widths = np.concatenate([np.diff(values) for values in breaks])
    points = _points(curves, owners, starts, widths, [0, 0.5, 1])
    lasts = np.cumsum([len(values) - 1 for values in breaks])
    curve_ends = np.stack([points[np.append(0, lasts[:-1]), 0], points[lasts - 1, 2]], axis=1)
    tiny = max(deviation / 20, 2 * RESOLUTION, 1e-12 * np.abs(points).max())

    found: list[tuple[Integers, Floats, Complexes]] = []
    slack = 0.0
    while len(owners):
        checkpoint()
        require_at_most(sum(len(level[0]) for level in found) + len(owners), MOST_SPANS, "samples")
        points = np.insert(points, [1, 2], _points(curves, owners, starts, widths, [0.25, 0.75]), 1)
        steps = np.abs(np.diff(points))
        lengths = steps.sum(axis=1)
        arcs = _arcs_through(points[:, 0], points[:, 2], points[:, 4])
        errors = arcs[:, None].distances(points[:, 1::2]).max(axis=1)
        close = (
            (errors <= np.minimum(deviation, _LARGEST_ERROR_PER_LENGTH * lengths))
            & (np.abs(arcs.bulges) <= _LARGEST_BULGE)
            & (steps.max(axis=1) <= _LARGEST_STEP_RATIO * steps.min(axis=1))
        )
        # The second case ends the search at a jump, which no halving of the parameter narrows.
        vanishing = ~close & ((lengths <= tiny) | (starts + widths / 8 == starts))
        found.append((owners[close], starts[close], points[close]))
        slack = max(slack, errors[close].max(initial=0), tiny * vanishing.any())

        split = ~close & ~vanishing
        owners, widths = np.tile(owners[split], 2), np.tile(widths[split] / 2, 2)
        starts = np.concatenate([starts[split], starts[split] + widths[: split.sum()]])
        points = np.concatenate([points[split, :3], points[split, 2:]])

    owners, starts, points = (np.concatenate(column) for column in zip(*found, strict=True))
    points = points[np.lexsort([starts, owners])]
    # Each interval gives two arcs, which are about eight times closer than the one that passed.
    halves = _arcs_through(
        points[:, 0:3:2].ravel(), points[:, 1::2].ravel(), points[:, 2::2].ravel()
    )
    lasts = 2 * np.cumsum(np.bincount(owners, minlength=len(breaks)))
    firsts = np.append(0, lasts[:-1])
    return [
        _gapless(halves[first:last], start, end, max(deviation, 4 * tiny))
        for first, last, (start, end) in zip(firsts, lasts, curve_ends, strict=True)
    ], slack


def _gapless(spans: Spans, start: complex, end: complex, largest_gap: float) -> Spans:
    """The spans of a curve, stretched over the small gaps around its cusps and corners."""
    spans = spans[np.abs(spans.chords) > RESOLUTION]
    before, after = np.append(start, spans.ends), np.append(spans.starts, end)
    gaps = np.abs(after - before)
    if len(spans) and gaps.max() > largest_gap:
        place = complex(before[gaps.argmax()])
        raise ContourError("the curve jumps here; fit its continuous parts one by one", place)
    if len(spans) == 0:
        return Spans(np.array([start]), np.array([end]), np.zeros(1))
    after[0] = start
    return Spans(after[:-1], after[1:], spans.bulges)


def _points(
    curves: Curves, owners: Integers, starts: Floats, widths: Floats, fractions: list[float]
) -> Complexes:
    """A row of points for each interval of parameters."""
    parameters = starts[:, None] + widths[:, None] * fractions
    points = curves(np.repeat(owners, len(fractions)), parameters.ravel())
    require_coordinates(points)
    return points.reshape(parameters.shape)


def _arcs_through(starts: Complexes, middles: Complexes, ends: Complexes) -> Spans:
    # Points that double back have no arc. A half circle stands in, and fails every test.
    return Spans(starts, ends, np.clip(bulges.from_point_on_arc(starts, ends, middles), -1, 1))
