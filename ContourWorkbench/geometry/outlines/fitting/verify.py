"""The distance between a fit and its source, everywhere and not only at samples."""

from dataclasses import replace

import numpy as np

from ...core.arrays import Booleans, Complexes, Floats, Integers, quotient
from ...core.grouping import ranks
from ...core.plane import dot
from .. import biarc
from ..spans import Spans
from .arc_runs import Batch, Trial
from .joined_sources import JoinedSources

_PARTS = 4
_CROSSING_ALLOWED = 1e-4
"""A one-sided fit touches its source at corners. This share of the tolerance is rounding there."""


def judged(joined: JoinedSources, batch: Batch, smooth: Booleans | None = None) -> list[Trial]:
    """The runs with their measurements. Pieces that are not `smooth` fail."""
    layout = batch.layout
    spans = replace(batch.spans, bulges=batch.spans.bulges * ~batch.straight[layout.tails])
    deviations, loads = measure(joined, spans, *batch.intervals)
    if smooth is not None:
        loads = np.where(smooth, loads, np.inf)
    return list(map(Trial, batch.runs(), layout.split(deviations), layout.split(loads)))


def holding(joined: JoinedSources, rows: Spans, stations: Floats) -> Booleans:
    """Which rows of pieces hold the tolerance, given a row with the stations of their joints."""
    if len(rows) == 0:
        return np.zeros(0, dtype=bool)
    loads = measure(joined, biarc.chain(rows), stations[:, :-1].ravel(), stations[:, 1:].ravel())[1]
    return loads.reshape(len(rows), -1).max(axis=1) <= 1


def measure(
    joined: JoinedSources, pieces: Spans, starts: Floats, ends: Floats
) -> tuple[Floats, Floats]:
    """Each piece against the source between two stations: its deviation, and its load.

    The deviation bounds the distance from any point of either to the other. The load is the share
    of the permitted band that is used, so a piece holds the tolerance if that is at most one.
    """
    owners, parts = _parts(joined, starts, ends)
    arcs = pieces[owners]
    probes = np.stack([parts.starts, *_extremes(arcs, parts), parts.ends])
    fractions = arcs.fractions_of(probes)
    distances = np.abs(probes - arcs.points_at(np.clip(fractions, 0, 1))).max(axis=0)
    # The source runs from beside one end of a piece to beside the other, so it passes every point
    # of the piece, unless it takes a short cut behind the centre or misses half a turn at an end.
    skipping = np.abs(np.diff(fractions, axis=0)).max(axis=0) * np.abs(arcs.sweeps) > np.pi
    firsts = np.searchsorted(owners, np.arange(len(pieces)))
    lasts = np.append(firsts[1:], len(owners)) - 1
    missed = np.maximum(fractions[0, firsts], 1 - fractions[-1, lasts])
    skipping[firsts] |= missed * np.abs(pieces.sweeps) > np.pi
    distances += np.where(skipping, 2 * np.abs(arcs.radii), 0)

    gaps = np.maximum(
        np.abs(pieces.starts - joined.points_at(starts)),
        np.abs(pieces.ends - joined.points_at(ends)),
    )
    deviations = np.maximum(np.maximum.reduceat(distances, firsts), gaps)
    loads = deviations / joined.tolerance

    sides = np.sign(joined.biases[joined.spans_at(starts)])
    if sides.any():
        crossings = (-sides[owners] * arcs.signed_distances(probes)).max(axis=0)
        crossings = np.maximum.reduceat(crossings, firsts) / joined.tolerance
        loads = np.maximum(2 * loads - 1, (1 + 2 * crossings) * (crossings > _CROSSING_ALLOWED))
        loads = np.where(sides == 0, deviations / joined.tolerance, np.maximum(loads, 0))
    return deviations, loads


def _parts(joined: JoinedSources, starts: Floats, ends: Floats) -> tuple[Integers, Spans]:
    """The source between each two stations as short arcs, and which pair each belongs to."""
    cuts = starts[:, None] + (ends - starts)[:, None] * np.linspace(0, 1, _PARTS + 1)
    lows, highs = cuts[:, :-1].ravel(), cuts[:, 1:].ravel()
    firsts = joined.spans_at(lows)
    cut, rank = ranks(np.maximum(joined.spans_at(highs) - firsts, 0) + 1)
    index = firsts[cut] + rank
    spans = joined.spans[index]
    fractions = (np.stack([lows[cut], highs[cut]]) - joined.starts[index]) / spans.lengths
    return cut // _PARTS, spans.between(*np.clip(fractions, 0, 1))


def _extremes(arcs: Spans, parts: Spans) -> Complexes:
    """Three rows: where each part's distance from its arc's circle, start and end is stationary.

    Sabin's f (2.2 xviii) and the square of a distance are quadratic forms, so along a part of
    curvature k they vary as slope · sin(ks) / k + bend · (1 − cos ks) / k², with s measured from
    the part's middle. Where there is no such point, an end of the part stands in.
    """
    tangents, curvatures = parts.tangents_at(0.5), parts.curvatures
    from_start, from_end = parts.midpoints - arcs.starts, parts.midpoints - arcs.ends
    gradients = np.stack(
        [arcs.curvatures * from_start - 1j * arcs.start_tangents, from_start, from_end]
    )
    slopes = dot(gradients, tangents)
    bends = curvatures * dot(gradients, 1j * tangents)
    bends[0] += arcs.curvatures
    bends[1:] += 1
    if_straight = -quotient(slopes, bends, 0).clip(-1e30, 1e30)
    along = quotient(np.arctan(curvatures * if_straight), curvatures, if_straight)
    fractions = np.clip(0.5 + quotient(along, parts.lengths, 0), 0, 1)
    return parts.points_at(np.sort(fractions, axis=0))
