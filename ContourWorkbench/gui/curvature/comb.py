"""The curvature comb of edges, with marks at inflections, joints and the worst jump."""

from collections.abc import Iterator, Sequence

import numpy as np
from pivy import coin

from ...geometry.core.arrays import quotient
from ...geometry.curves.curvature_profile import CurvatureProfile, typical_curvature, worst_jump
from ..overlay import Node, caption, group, markers, segments

COMB_COLOUR = (0.1, 0.65, 1.0)
INFLECTION_COLOUR = (0.95, 0.25, 0.95)
WORST_COLOUR = (0.9, 0.05, 0.05)
JOINT_COLOURS = {"G0": (0.0, 0.0, 0.0), "G1": (1.0, 0.6, 0.0), "G2": (0.1, 0.8, 0.3)}

TALLEST = 4
"""Teeth and plots are cut off at this many times the typical curvature."""

_HEIGHT = 0.1
"""The length of a typical tooth, relative to the largest wire's size."""

_MOST_CAPTIONS = 60


def comb(profiles: Sequence[CurvatureProfile], scale: float) -> Iterator[Node]:
    size = max(np.ptp(profile.points, axis=0).max() for profile in profiles)
    unit = typical_curvature(profiles) / scale
    teeth, crests = [], []
    for profile in profiles:
        cut = np.maximum(unit, profile.curvatures / TALLEST)[:, None]
        tips = profile.points - _HEIGHT * size * quotient(profile.vectors, cut, 0)
        teeth.append(np.stack([profile.points, tips], axis=1))
        crests.append(np.stack([tips[:-1], tips[1:]], axis=1))
    yield segments(np.concatenate(teeth), COMB_COLOUR)
    yield segments(np.concatenate(crests), COMB_COLOUR, 2)
    yield group(*_marks(profiles), kind=coin.SoAnnotation)


def _marks(profiles: Sequence[CurvatureProfile]) -> Iterator[Node]:
    worst = worst_jump(profiles)
    if worst is not None:
        yield markers(worst.point, WORST_COLOUR, "DIAMOND_FILLED", 15)
    joints = [joint for profile in profiles for joint in profile.joints]
    inflections = np.concatenate([profile.inflections for profile in profiles])
    yield markers(inflections, INFLECTION_COLOUR)
    for continuity, colour in JOINT_COLOURS.items():
        points = np.array([joint.point for joint in joints if joint.continuity == continuity])
        yield markers(points, colour, "SQUARE_FILLED", 5)
        if len(joints) <= _MOST_CAPTIONS:
            yield from (caption(continuity, point, colour) for point in points)
