"""How far a corner relief may go: until the cutter's edge is on its corner, and no further."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..core.arrays import Booleans, Complexes, Floats, Integers
from ..core.plane import cross, turn
from ..outlines.outline import Outline
from ..outlines.span_index import near_pairs
from .bites import Bites, points_as_spans

_LEAST_TURN = np.radians(1)
_GREATEST_TURN = np.radians(178)
_CURVED_WALLS = 1.3  # with these, the path turns further from the corner than with straight ones
_SPARE_ANGLE = np.radians(12)


class InsideCorners(NamedTuple):
    """Corners, with the unit vector into the waste, half the angle there, and the wall's index."""

    points: Complexes
    bisectors: Complexes
    half_angles: Floats
    walls: Integers


def inside_corners(walls: Sequence[Outline], radius: float, *, two_sided: bool) -> InsideCorners:
    """Of walls that have their material on the left, or with `two_sided` on either side.

    A run of spans too short for the cutter counts as one corner: where its neighbours would meet,
    or if that is far beyond it, as at the end of a tapering slot, in its own middle.
    """
    sides = [*enumerate(walls), *(enumerate(one.reversed() for one in walls if two_sided))]
    columns = zip(*(_corners_of(wall, index, radius) for index, wall in sides), strict=True)
    return InsideCorners._make(map(np.concatenate, columns))


def _corners_of(wall: Outline, index: int, radius: float) -> InsideCorners:
    spans = wall.spans
    tight = (spans.curvatures * radius < -1) | (spans.lengths < 2 * radius)
    every = np.arange(len(spans))
    pairs = []
    for chosen in (every, every[~tight], every[spans.curvatures * radius >= -1]):
        following = np.roll(chosen, -1)
        pairs.append(np.stack([chosen, following])[:, : None if wall.closed else -1])
    first, second = np.unique(np.hstack(pairs), axis=1)
    before = spans[first]
    after = spans[second]
    right_turns = -turn(before.end_tangents, after.start_tangents)
    gaps = after.starts - before.ends
    inside = (right_turns > _LEAST_TURN) & (right_turns < _GREATEST_TURN)
    inside &= np.abs(gaps) < 2 * radius
    arriving = before.end_tangents[inside]
    leaving = after.start_tangents[inside]
    onward = cross(gaps[inside], leaving) / cross(arriving, leaving)
    inward = leaving - arriving
    skipped = (first + (second - first) % len(spans) // 2)[inside] % len(spans)
    return InsideCorners(
        np.where(
            np.abs(onward) <= radius,
            before.ends[inside] + onward * arriving,
            spans.midpoints[skipped],
        ),
        inward / np.abs(inward),
        (np.pi - right_turns[inside]) / 2,
        np.full(len(inward), index),
    )


def are_reliefs(
    found: Bites, walls: Integers, corners: InsideCorners, radii: Floats, slack: float
) -> Booleans:
    """Which bites, into these `walls` with a cutter of these `radii`, some corner needs.

    The axis must lie in the corner's opening, or abreast of the corner as for a T-bone, between
    where the path turns and where the cutter touches the corner.
    """
    allowed = np.zeros(len(found.points), dtype=bool)
    spreads = _CURVED_WALLS / np.sin(corners.half_angles)
    reach = radii.max(initial=0) * spreads.max(initial=0)
    for i, j in near_pairs(points_as_spans(found.points), points_as_spans(corners.points), reach):
        arms = (found.points[i] - corners.points[j]) * np.conj(corners.bisectors[j])
        opening = np.maximum(corners.half_angles[j], np.pi / 2 - corners.half_angles[j])
        needed = (np.abs(arms) >= radii[i] - slack) & (np.abs(arms) <= radii[i] * spreads[j])
        needed &= np.abs(np.angle(arms)) <= opening + _SPARE_ANGLE
        allowed[i[needed & (walls[i] == corners.walls[j])]] = True
    return allowed
