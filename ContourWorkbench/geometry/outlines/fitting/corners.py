"""Which joints of the sources are corners that stay sharp, and which are kinks to be rounded.

A joint has the index of the span that starts there. So `np.roll(values, 1)` gives each joint the
value of the span before it, and `np.roll(values, -1)` gives each span that of the joint at its end.
"""

from typing import NamedTuple

import numpy as np

from ...core.arrays import Booleans
from ...core.tolerances import CUSP_ANGLE, TANGENT_ANGLE
from .joined_sources import JoinedSources
from .scatter import is_scatter
from .source import FitOptions

_SAMPLING_KINK = np.radians(0.5)
"""The samples of a smooth curve join at less than this, unless they crowd around a cusp."""

_CROWDED_SAMPLING_KINK = 20 * _SAMPLING_KINK
_CROWDED_SAMPLE = 1 / 200
"""In tolerances: the direction of a shorter sample is unsure, so the larger kink is allowed."""

_ONE_CORNER = 0.01
"""In tolerances: corners among samples that are nearer than this are one corner."""

_ANGLE_ROUNDING = 1e-6
"""A turn of just the corner angle, as in a regular polygon, must not be a corner by rounding."""


class JointKinds(NamedTuple):
    """For each joint, whether it is one of the `corners` or of the `kinks`; else it is smooth.

    The start of a source counts as a corner. A fit that need not be tangent has no kinks.
    """

    corners: Booleans
    kinks: Booleans


def classify_joints(
    joined: JoinedSources, exact: Booleans, noisy: Booleans, options: FitOptions
) -> JointKinds:
    """`exact` marks the spans that could be kept, and `noisy` those between measured points."""
    beside_exact = exact | np.roll(exact, 1)
    between_exact = exact & np.roll(exact, 1)
    turns = np.abs(joined.turns)

    crowded = joined.shorter_sides < _CROWDED_SAMPLE * joined.tolerance
    sampling_kinks = np.where(crowded, _CROWDED_SAMPLING_KINK, _SAMPLING_KINK)
    turning = turns > np.where(between_exact, TANGENT_ANGLE, sampling_kinks)

    corner_angle = min(options.corner_angle + _ANGLE_ROUNDING, CUSP_ANGLE)
    corners = turning & (turns > corner_angle)
    if options.keep_exact:
        # Rounding a kink would shorten the lines and arcs beside it.
        corners |= (turning & beside_exact) | between_exact
    if noisy.any():
        corners &= ~(noisy & is_scatter(joined, corners, corner_angle))
    corners[joined.firsts] = True
    corners[_echoes(joined, corners)] = False
    return JointKinds(corners, kinks=turning & ~corners & options.tangent)


def _echoes(joined: JoinedSources, corners: Booleans) -> list[int]:
    """The samples around a cusp make a crowd of corners. These are all of it but the sharpest."""
    # The end of the last source is one more joint.
    joints = np.append(np.flatnonzero(corners), len(corners))
    lengths_between = joined.ends[joints[1:] - 1] - joined.starts[joints[:-1]]
    exact_before = np.append(0, np.cumsum(joined.exact))
    exact_between = np.diff(exact_before[joints]) > 0
    apart = (lengths_between > _ONE_CORNER * joined.tolerance) | exact_between
    if apart.all():
        return []

    # Open ends, and the ends of lines and arcs, must stay whatever their turn.
    beside_exact = joined.exact | np.roll(joined.exact, 1)
    sharpness = np.where(beside_exact, np.inf, np.abs(joined.turns))
    sharpness[joined.firsts] = np.inf
    sharpness = np.append(sharpness, np.inf)
    echoes = []
    for crowd in np.split(joints, np.flatnonzero(apart) + 1):
        others = np.delete(crowd, sharpness[crowd].argmax())
        echoes += others[np.isfinite(sharpness[others])].tolist()
    return echoes
