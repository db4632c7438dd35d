"""Which lines and arcs of the sources stay in the fit as they are.

Joints and spans share their indices, as in `corners`.
"""

import numpy as np

from ...core.arrays import Booleans, Integers
from .corners import JointKinds
from .estimate import single_arcs
from .joined_sources import JoinedSources
from .limits import too_flat
from .source import FitOptions

_ABSORBED = 1.7
"""A span can merge with its neighbours if they are within this many tolerances of an arc that
ends on them. That is more than one, since the fit's joints need not lie on the source."""


def keepable_spans(joined: JoinedSources, options: FitOptions) -> Booleans:
    """The true lines and arcs of the sources, but for arcs that are too flat for the machine."""
    if not options.largest_radius:
        return joined.exact
    return joined.exact & ~too_flat(joined.spans, options.largest_radius)


def kept_spans(
    joined: JoinedSources, exact: Booleans, joints: JointKinds, options: FitOptions
) -> Booleans:
    """Those of the `exact` spans that no arc could cover together with their neighbours."""
    if options.keep_exact:
        return exact
    between_corners = joints.corners & np.roll(joints.corners, -1)
    kinked = joints.kinks | np.roll(joints.kinks, -1)

    # Arcs that join smoothly are refitted together, and stay if that gains nothing.
    settled = joints.corners | (exact & np.roll(exact, 1))
    is_arc = joined.spans.bulges != 0
    among_smooth_arcs = is_arc & settled & np.roll(settled, -1) & ~kinked
    # Rounding a kink may cut into the side that a one-sided fit must spare.
    one_sided_kink = kinked & (joined.biases != 0)
    candidates = np.flatnonzero(exact & ~between_corners & ~among_smooth_arcs & ~one_sided_kink)

    kept = exact & between_corners
    kept[candidates] = ~_absorbed(joined, candidates, joints.corners)
    if options.shortest_piece:
        # A short span is refitted, unless corners leave it no neighbour to grow into.
        kept &= between_corners | (joined.spans.lengths >= options.shortest_piece)
    return kept


def _absorbed(joined: JoinedSources, spans: Integers, corners: Booleans) -> Booleans:
    """Whether one arc covers each span and as much again of the source, before it or after it."""
    starts = joined.starts[spans]
    ends = joined.ends[spans]
    # No arc reaches round a corner.
    section = np.cumsum(corners)[spans] - 1
    corner_before = joined.starts[corners][section]
    corner_after = joined.ends[np.roll(corners, -1)][section]
    earlier_starts = np.maximum(2 * starts - ends, corner_before)
    later_ends = np.minimum(2 * ends - starts, corner_after)

    limit = _ABSORBED * joined.tolerance
    absorbed = np.zeros(len(spans), dtype=bool)
    back = starts > corner_before
    absorbed[back] = single_arcs(joined, earlier_starts[back], ends[back]).errors < limit
    ahead = (ends < corner_after) & ~absorbed
    absorbed[ahead] = single_arcs(joined, starts[ahead], later_ends[ahead]).errors < limit
    return absorbed
