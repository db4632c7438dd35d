"""Removing straight segments from an outline: Kramer IV.1 to IV.3."""

import numpy as np

from ..core.arrays import quotient
from . import biarc
from .merging import divided, merged
from .outline import Outline

_LARGEST_KINK = 1e-6
_FLAT = 1e-9
# An arc of half a circle has no corner to be rounded anew, so it is treated as two.
_LARGEST_SWEEP = np.radians(170)


def without_straights(outline: Outline) -> Outline:
    """The outline with each line taken up by the arcs that it runs into tangentially.

    A line between two arcs is shared in the ratio of their radii. Each arc, with its shares, then
    becomes the biarc of least R/r. Sharp corners and open ends keep their position and direction,
    so a line with one of those at both ends stays.
    """
    outline = merged(outline)
    outline = divided(outline, 1 + np.abs(outline.spans.sweeps) // _LARGEST_SWEEP)
    spans = outline.spans
    here = np.arange(len(spans))
    before, after = here - 1, (here + 1) % len(spans)
    straight = np.abs(spans.bulges) < _FLAT
    smooth = np.abs(outline.turns) < _LARGEST_KINK
    smooth[0] &= outline.closed

    takes_before = ~straight & straight[before] & smooth
    takes_after = ~straight & straight[after] & smooth[after]
    radii = np.abs(spans.radii)
    claim_before = np.where(takes_after, radii, 0)[before]
    claims = claim_before + np.where(takes_before, radii, 0)[after]
    divisions = spans.starts + spans.chords * quotient(claim_before, claims, 0)

    kept = claims == 0
    starts = np.where(takes_before, divisions[before], spans.starts)[kept]
    ends = np.where(takes_after, divisions[after], spans.ends)[kept]
    spans, grown = spans[kept], (takes_before | takes_after)[kept]
    angles = biarc.end_angles(ends - starts, spans.start_tangents, spans.end_tangents)
    joints = np.where(grown, biarc.fair_joints(*angles), biarc.BISECTOR)
    pairs = biarc.chain(biarc.biarcs(starts, ends, *angles, joints))
    return merged(Outline.from_spans(pairs, closed=outline.closed))
