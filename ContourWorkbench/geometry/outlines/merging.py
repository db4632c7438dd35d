"""The same outline in fewer spans, or in more."""

import numpy as np

from ..core.arrays import Booleans, Floats, Integers
from ..core.grouping import ranks
from ..core.tolerances import RESOLUTION
from . import bulges
from .outline import Outline
from .spans import Spans

_LARGEST_KINK = 1e-7
_LARGEST_SWEEP = 1.9 * np.pi


def divided(outline: Outline, counts: Floats | Integers) -> Outline:
    """The same shape with each span cut into its count of equal parts."""
    owner, rank = ranks(counts.astype(int))
    parts = outline.spans[owner].between(rank / counts[owner], (rank + 1) / counts[owner])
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
        astray = drift > RESOLUTION + 1e-11 * result.spans.lengths[successors]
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
    owner, rank = ranks(counts)
    reached = np.cumsum(spans.lengths) - spans.lengths
    cuts = reached[breaks][owner] + lengths[owner] * rank / counts[owner]
    index = np.searchsorted(reached, cuts, side="right") - 1
    starts = spans[index].points_at((cuts - reached[index]) / spans.lengths[index])
    factors = bulges.from_angle(sweeps / counts / 2)[owner]
    successors = np.searchsorted(cuts, reached, side="right") - 1
    return Outline(np.append(starts, spans.ends[-1]), factors), successors
