"""Pairs of tangent arcs between points with given tangents: Sabin 2.3, Kramer IV.2 and IV.3.

A biarc is described by the angles from its chord to its two end tangents, Sabin's 2a and 2b. That
leaves one freedom: the joint may be anywhere on a certain arc between the ends (Sandel's locus).
A joint is given here as a fraction of that arc's length, which, unlike Sabin's direction 2c, stays
meaningful when the end tangents are parallel. All arguments broadcast.
"""

import numpy as np
from numpy.typing import ArrayLike

from ..core.arrays import Complexes, Floats, quotient
from ..core.plane import turn
from . import bulges
from .spans import Spans

BISECTOR = 0.5
"""Shippey's joint, equally far from both ends. It always exists, and is smooth in the data, but
adds an inflexion where one end angle is over three times the other."""


def end_angles(
    chords: Complexes, start_tangents: Complexes, end_tangents: Complexes
) -> tuple[Floats, Floats]:
    """The counter-clockwise angles from each chord to its tangents, which need not be unit."""
    return turn(chords, start_tangents), turn(chords, end_tangents)


def fair_joints(start_angles: Floats, end_angles: Floats, margin: ArrayLike = 0.0) -> Floats:
    """Sabin's joints, which add no inflexion that the tangents do not demand.

    Without an inflexion this is the incentre of the tangent triangle, which is also Kramer's joint
    of least R/r. With one, the tangent at the joint mirrors the triangle's median in the chord.
    As one tangent nears the chord the joint runs into the other end, and the arc there shrinks to
    a corner. So the result is kept at least `margin` from 0 and from 1.
    """
    first, last = start_angles, end_angles
    sense = np.sign(first)
    # Sabin's tan 2c = -2 tan 2a tan 2b / (tan 2a + tan 2b), turned by 2b to give 2b + 2c. This
    # form has the factor sin(2b - 2a), so dividing by 2b - 2a below loses no accuracy.
    inflected = np.arctan2(
        sense * np.sin(last) * np.sin(last - first),
        sense * (np.sin(first + last) * np.cos(last) + 2 * np.sin(first) * np.sin(last) ** 2),
    )
    swept = np.where(first * last > 0, inflected, last)
    return np.clip(quotient(swept, last - first, BISECTOR), margin, np.subtract(1, margin))


def biarcs(
    starts: Complexes,
    ends: Complexes,
    start_angles: Floats,
    end_angles: Floats,
    joints: ArrayLike = BISECTOR,
) -> Spans:
    """The two arcs of each biarc, along a new last axis of length two.

    The angles lie strictly between -π and π, and the joints strictly between 0 and 1.
    """
    locus = Spans(starts, ends, bulges.from_angle((end_angles - start_angles) / 2))
    middles = locus.points_at(joints)
    # From the chord, the first sub-chord lies at (joint - 1) * locus angle and the second at
    # joint * locus angle. Working from angles keeps the arcs tangent however short one is.
    first = np.subtract(joints, 1) * locus.angles - start_angles
    second = end_angles - np.multiply(joints, locus.angles)
    starts, middles, ends, first, second = np.broadcast_arrays(starts, middles, ends, first, second)
    return Spans(
        np.stack([starts, middles], axis=-1),
        np.stack([middles, ends], axis=-1),
        bulges.from_angle(np.stack([first, second], axis=-1)),
    )


def chain(pairs: Spans) -> Spans:
    """The arcs of a row of biarcs, one after another."""
    return Spans(pairs.starts.ravel(), pairs.ends.ravel(), pairs.bulges.ravel())
