"""Tells the noise in measured points from their corners, which still show at a larger scale."""

import numpy as np
from scipy.ndimage import median_filter

from ...core.arrays import Booleans, Floats, Integers
from ...core.plane import turn
from .joined_sources import JoinedSources

_ROUGHNESS_WINDOW = 15
"""Roughness is a median over so many joints, which a few true corners among them do not raise."""

_ROUGH = 1 / 8
"""In corner angles: points are rough where one turn usually differs from the next by more."""

_TALLEST_SCATTER = 6
"""In tolerances: the most by which noise sets a point off the line of its neighbours."""

_LONGEST_STEP = 2
"""In tolerances: opposite turns that are nearer than this are a step of rounded coordinates."""

_CHORD_SWAY = 4
"""In tolerances: scatter moves both ends of two chords, which turns them by this ÷ their length."""

_LEAST_ANGLE = 0.05
"""A smaller corner angle is judged over the same length as this one, which keeps that finite."""

_BEND_GROWTH = 1.4
"""Over twice the length a bend turns twice as much, and a corner no more. This lies between."""


def is_scatter(joined: JoinedSources, corners: Booleans, corner_angle: float) -> Booleans:
    """At which joints the turn may be noise. `corners` marks those that turn enough to matter."""
    changes_of_turn = np.abs(np.diff(joined.turns, append=0))
    rough = median_filter(changes_of_turn, _ROUGHNESS_WINDOW) > _ROUGH * corner_angle
    heights = np.abs(joined.turns) * joined.shorter_sides
    low = heights < _TALLEST_SCATTER * joined.tolerance
    scatter = (rough | _is_step(joined, corners)) & low
    scatter[_true_corners(joined, np.flatnonzero(scatter & corners), corner_angle)] = False
    return scatter


def _is_step(joined: JoinedSources, corners: Booleans) -> Booleans:
    """Which corners are undone by another close by, as where coordinates were rounded."""
    joints = np.flatnonzero(corners)
    opposed = joined.turns[joints[:-1]] * joined.turns[joints[1:]] < 0
    close = np.diff(joined.starts[joints]) < _LONGEST_STEP * joined.tolerance
    pairs = np.flatnonzero(opposed & close)
    steps = np.zeros_like(corners)
    steps[joints[pairs]] = True
    steps[joints[pairs + 1]] = True
    return steps


def _true_corners(joined: JoinedSources, joints: Integers, corner_angle: float) -> list[int]:
    """Those of some doubtful joints that are corners between long chords too."""
    # Over this length, scatter within the tolerance cannot turn a chord by the corner angle.
    reach = _CHORD_SWAY * joined.tolerance / max(corner_angle, _LEAST_ANGLE)
    near_turns = _turns_over(joined, joined.starts[joints], reach)
    far_turns = _turns_over(joined, joined.starts[joints], 2 * reach)
    sharp = (near_turns > corner_angle) & (far_turns < _BEND_GROWTH * near_turns)
    if not sharp.any():
        return []

    # Every joint within reach of a corner sees it. The one that turns most is the corner itself.
    cuts = np.flatnonzero(np.diff(joined.starts[joints[sharp]]) > reach) + 1
    clusters = zip(np.split(joints[sharp], cuts), np.split(near_turns[sharp], cuts), strict=True)
    return [members[turns.argmax()] for members, turns in clusters]


def _turns_over(joined: JoinedSources, stations: Floats, reach: float) -> Floats:
    """The turn between the chords before and after each station; zero too near an open end."""
    owners = joined.owners[joined.spans_at(stations)]
    last_spans = np.append(joined.firsts[1:], len(joined.spans)) - 1
    source_starts = joined.starts[joined.firsts[owners]]
    source_ends = joined.ends[last_spans[owners]]
    has_room = (stations - reach >= source_starts) & (stations + reach <= source_ends)
    before, here, after = joined.points_at(stations + np.array([[-reach], [0], [reach]]))
    return np.abs(turn(here - before, after - here)) * has_room
