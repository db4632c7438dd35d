"""The same outline in fewer spans, or in more.

A *run* is successive spans that lie on one line or circle. There are two ways to merge runs:

- `merged` tidies a computed result. It changes nothing beyond the resolution, and may move
  vertices along a circle.
- `without_idle_vertices` reads a drawing, whose runs are less exact. It only removes vertices, so
  that each of the others keeps its name and its radius.
"""

from typing import NamedTuple

import numpy as np

from ..core.arrays import Booleans, Complexes, Floats, Integers
from ..core.tolerances import RESOLUTION, TANGENT_ANGLE
from . import bulges
from .equal_parts import equal_parts
from .outline import Outline
from .spans import Spans

_LARGEST_KINK = 1e-7
_LARGEST_SWEEP = 1.9 * np.pi
_ROUNDING_PER_LENGTH = 1e-11

_EXACT_TURN = 1e-9
_LARGEST_SHIFT = 2e-4
_LARGEST_BULGE = 20  # nearer to a full circle, the chord is too short to fix the arc


class ThinnedOutline(NamedTuple):
    """An outline with fewer vertices, and the index that the start of each span had before."""

    outline: Outline
    kept: Integers


def divided(outline: Outline, counts: Floats | Integers) -> Outline:
    """The same shape with each span cut into its count of equal parts."""
    parts = equal_parts(counts).cut_from(outline.spans)
    return Outline(np.append(parts.starts, outline.vertices[-1]), parts.bulges)


def merged(outline: Outline) -> Outline:
    """The same shape in the fewest spans. A closed outline may start at another point."""
    spans = outline.spans
    # Replacing two tangent arcs by one turns its end tangents by about this angle.
    shorter = np.minimum(spans.lengths, np.roll(spans.lengths, 1))
    jumps = np.abs(spans.curvatures - np.roll(spans.curvatures, 1))
    mismatches = np.abs(outline.turns) + jumps * shorter
    breaks = mismatches > _LARGEST_KINK
    breaks[0] |= not outline.closed or not breaks.any()
    if breaks.all():
        return outline
    order = np.roll(np.arange(len(spans)), -breaks.argmax())
    spans, breaks, mismatches = spans[order], breaks[order], mismatches[order]
    # Tiny differences can add up along a run, and a sliver can link two unlike arcs. Then the run
    # is not one arc after all. Its joints alone do not show that: a biarc's lies on the new arc.
    probes = np.array([spans.starts, spans.midpoints])
    for stricter in (_LARGEST_KINK / 1000, 0):
        result, successors = _joined(spans, breaks)
        drift = np.abs(result.spans[successors].signed_distances(probes)).max(axis=0)
        astray = drift > RESOLUTION + _ROUNDING_PER_LENGTH * result.spans.lengths[successors]
        if not astray.any():
            return result
        runs = np.cumsum(breaks)
        breaks = breaks | (np.isin(runs, runs[astray]) & (mismatches >= stricter))
    return _joined(spans, breaks)[0]


def _joined(spans: Spans, breaks: Booleans) -> tuple[Outline, Integers]:
    """Each run from a break to the next as one span; and the span that each old start lies on."""
    runs = np.cumsum(breaks) - 1
    sweeps, lengths = np.bincount(runs, spans.sweeps), np.bincount(runs, spans.lengths)
    # A bulge factor cannot describe a full turn, so long runs are cut into equal arcs.
    counts = np.floor(np.abs(sweeps) / _LARGEST_SWEEP).astype(int) + 1
    owner, rank, _ = equal_parts(counts)
    reached = np.cumsum(spans.lengths) - spans.lengths
    cuts = reached[breaks][owner] + lengths[owner] * rank / counts[owner]
    index = np.searchsorted(reached, cuts, side="right") - 1
    starts = spans[index].points_at((cuts - reached[index]) / spans.lengths[index])
    factors = bulges.from_angle(sweeps / counts / 2)[owner]
    successors = np.searchsorted(cuts, reached, side="right") - 1
    return Outline(np.append(starts, spans.ends[-1]), factors), successors


def without_idle_vertices(outline: Outline) -> ThinnedOutline:
    """Without the vertices at which one line or one circle merely goes on.

    Nothing moves by more than 0.0002 mm, so a gentle curve made of many lines stays as it is.
    """
    kept: Integers = np.arange(len(outline))
    # Exact runs come first, since a run that would move too far is not merged at all.
    for largest_turn in (_EXACT_TURN, TANGENT_ANGLE):
        curvatures = outline.spans.curvatures
        same_bend = np.isclose(curvatures, np.roll(curvatures, 1), rtol=largest_turn, atol=0)
        idle = (np.abs(outline.turns) < largest_turn) & same_bend
        idle[0] &= outline.closed
        if idle.any() and not idle.all():
            first = int(idle.argmin())
            outline = outline.started_at(first) if first else outline
            outline, starts = _thinned(outline, np.roll(idle, -first))
            kept = np.roll(kept, -first)[starts]
    return ThinnedOutline(outline, kept)


def _thinned(outline: Outline, idle: Booleans) -> ThinnedOutline:
    """Without the `idle` vertices, except in runs for which one span cannot stand."""
    spans = outline.spans
    run_of = np.cumsum(~idle) - 1
    stand_ins = joined_runs(outline.vertices, spans.angles, np.flatnonzero(~idle))[run_of]
    shifts = np.maximum(stand_ins.distances(spans.starts), stand_ins.distances(spans.midpoints))
    nearly_closed = (np.abs(stand_ins.bulges) > _LARGEST_BULGE) | (stand_ins.chords == 0)
    unsafe = (shifts > _LARGEST_SHIFT) | nearly_closed
    kept = np.flatnonzero(~idle | np.isin(run_of, run_of[unsafe]))
    joined = joined_runs(outline.vertices, spans.angles, kept)
    return ThinnedOutline(Outline.from_spans(joined, closed=outline.closed, shortest=0), kept)


def joined_runs(vertices: Complexes, angles: Floats, firsts: Integers) -> Spans:
    """One span for each run, which turns as far as the run does: less than a full circle.

    The n + 1 `vertices` bound n spans with these `Spans.angles`. Runs start at the spans `firsts`.
    """
    ends = np.append(firsts[1:], len(angles))
    run_angles = np.add.reduceat(angles, firsts)
    return Spans(vertices[firsts], vertices[ends], bulges.from_angle(run_angles))
