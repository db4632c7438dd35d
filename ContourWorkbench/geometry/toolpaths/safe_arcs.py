"""Arcs that every controller accepts, and that stay true once their numbers are rounded.

A controller is given the end and the centre of an arc, and checks that both ends are equally far
from the centre. It takes ends that coincide for a full circle.
"""

from typing import NamedTuple

import numpy as np

from ..core.arrays import Booleans, Complexes, Floats, Integers
from ..outlines.equal_parts import chords_needed, equal_parts
from ..outlines.spans import Spans

FLATNESS = 0.00025
"""How far lines may lie from an arc that they replace."""
LARGEST_RADIUS = 9999
"""Up to this radius, a controller that computes in single precision still resolves 0.001 mm."""
TINY_ARC = 0.008
"""The least radius times length, in mm². FreeCAD's dress-ups take less for a half circle."""
INCH_STEP = 0.00254
"""The last printed digit of a program in inches."""

_RADIUS_MISMATCH = 0.0048  # grbl rejects 0.005, and computes in single precision
# Rounding to `INCH_STEP` cannot cause that mismatch in an arc of this sweep.
_SAFE_SWEEP = np.radians(40)
_NEIGHBOURS = np.array([x + 1j * y for x in (0, -1, 1) for y in (0, -1, 1)])


class MachinableSpans(NamedTuple):
    """Spans in place of others: the index of the one each replaces, and the fraction it ends at."""

    spans: Spans
    origins: Integers
    fractions: Floats


def machinable(
    spans: Spans,
    step: float = INCH_STEP,
    as_lines: Booleans | bool = False,
    largest_radius: float = LARGEST_RADIUS,
) -> MachinableSpans:
    """The spans as lines, and arcs of at most 180° that can be printed in multiples of `step`.

    A span stays whole where it can. Flat, huge and tiny arcs become lines, as do those asked for.
    """
    sweeps, radii = np.abs(spans.sweeps), np.abs(spans.radii)
    tiny = TINY_ARC * max(1, step / INCH_STEP) ** 2
    counts = np.ceil(sweeps / np.pi - 1e-6).clip(min=1)
    straight = (
        as_lines
        | (spans.sagittas < FLATNESS)
        | (radii > largest_radius * (1 + 1e-9))
        | (spans.lengths**2 < tiny * sweeps)
    )
    counts = np.where(straight, chords_needed(spans, FLATNESS), counts)
    parts = _divided(spans, counts, straight)
    curved = np.flatnonzero(parts.spans.bulges)
    arcs = parts.spans[curved]
    start, end, offset = (
        on_grid(points, INCH_STEP)
        for points in (arcs.starts, arcs.ends, arcs.centres - arcs.starts)
    )
    mismatch = np.abs(np.abs(end - start - offset) - np.abs(offset))
    rejected = parts.origins[curved[mismatch > np.maximum(_RADIUS_MISMATCH, np.abs(offset) / 1100)]]
    if len(rejected) == 0:
        return parts
    counts[rejected] = np.ceil(sweeps[rejected] / _SAFE_SWEEP)
    return _divided(spans, counts, straight)


def on_grid(points: Complexes, step: float) -> Complexes:
    in_steps: Complexes = np.round(points / step)
    return in_steps * step


def printed_offsets(arcs: Spans, step: float) -> Complexes:
    """From each rounded start to the centre on the grid that keeps the arc truest.

    Rounding the exact offset would add the error of the start to the centre's own.
    """
    starts, ends = on_grid(arcs.starts, step), on_grid(arcs.ends, step)
    centres = on_grid(arcs.centres, step) + step * _NEIGHBOURS[:, None]
    radii = np.abs(starts - centres)
    probes = [arcs.points_at(0.25), arcs.midpoints, arcs.points_at(0.75), ends]
    errors = np.max([np.abs(np.abs(probe - centres) - radii) for probe in probes], axis=0)
    mismatches = np.abs(np.abs(ends - centres) - radii)
    errors = errors + (mismatches > _RADIUS_MISMATCH) * 10 * step  # possible with two decimals
    return centres[errors.argmin(axis=0), np.arange(len(arcs))] - starts


def is_rejected(arcs: Spans, step: float) -> Booleans:
    """Whether an arc's two radii differ too much even with its `printed_offsets`."""
    offsets = printed_offsets(arcs, step)
    chords = on_grid(arcs.ends, step) - on_grid(arcs.starts, step)
    return np.abs(np.abs(chords - offsets) - np.abs(offsets)) > _RADIUS_MISMATCH


def _divided(spans: Spans, counts: Floats, straight: Booleans) -> MachinableSpans:
    division = equal_parts(counts)
    origins = division.origins
    fractions = division.fractions_at(1)
    parts = division.cut_from(spans)
    ends = np.where(fractions == 1, spans.ends[origins], parts.ends)
    bulges = np.where(straight[origins], 0, parts.bulges)
    return MachinableSpans(Spans(parts.starts, ends, bulges), origins, fractions)
