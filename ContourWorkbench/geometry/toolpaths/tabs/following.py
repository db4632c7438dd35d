"""Keeps the tabs that a user has placed on their outlines, when the drawing is moved or edited.

Each position is remembered by its *foot*, the nearest point of the drawing. The memory is made of
plain lists, so that it can be saved as text.
"""

from collections.abc import Sequence
from typing import NamedTuple, TypedDict

import numpy as np

from ...core.arrays import Complexes, Floats, Integers
from ...core.nearness import clusters
from ...core.plane import as_rows, dot
from ...outlines.outline import Outline
from ...outlines.stations import nearest_stations
from ..tracks import TrackPoints, Tracks

_UNCHANGED = 1e-4
_SAME_HEADING = np.cos(np.radians(50))


class TabMemory(TypedDict):
    """A row for each outline, of its centre's x and y and its length; and one for each `_Foot`."""

    outlines: list[list[float]]
    feet: list[list[float]]


class _Foot(NamedTuple):
    """Where a tab's position was, and at which fraction of which span of an outline it stood.

    `heading` is the outline's direction there. The position lay `ahead` and to the `left` of it.
    """

    x: float
    y: float
    outline: float
    span_count: float
    span: float
    fraction: float
    heading: float
    ahead: float
    left: float


def remembered(positions: Complexes, outlines: Sequence[Outline]) -> TabMemory:
    tracks = Tracks(outlines)
    at = tracks.nearest(positions)
    index, fractions = tracks.marks(at)
    tangents = tracks.tangents_at(at)
    arms = (positions - tracks.points_at(at)) / tangents
    firsts = tracks.firsts[at.owners]
    feet = _Foot._make(
        [
            positions.real,
            positions.imag,
            at.owners,
            tracks.lasts[at.owners] + 1 - firsts,
            index - firsts,
            fractions,
            np.angle(tangents),
            arms.real,
            arms.imag,
        ]
    )
    return {"outlines": _summaries(tracks).tolist(), "feet": np.transpose(feet).tolist()}


def followed(positions: Complexes, memory: TabMemory, outlines: Sequence[Outline]) -> Complexes:
    """The positions on the drawing as it is now, less those whose outline is gone.

    A position that is not in the memory is new, and stays where it is.
    """
    tracks = Tracks(outlines)
    before = np.array(memory["outlines"])
    now = _summaries(tracks)
    feet = [_Foot(*row) for row in memory["feet"]]
    by_position = {complex(foot.x, foot.y): foot for foot in feet}
    successors = _successors(before, now, {int(foot.outline) for foot in feet})
    result = []
    for position in positions.tolist():
        foot = by_position.get(position)
        if foot is None:
            result.append(position)
        elif (owner := successors[int(foot.outline)]) >= 0:
            change = now[owner] - before[int(foot.outline)]
            result.append(_moved(foot, tracks, int(owner), change))
    return np.array(result, dtype=complex)


def _summaries(tracks: Tracks) -> Floats:
    return np.column_stack([as_rows(tracks.centres), tracks.lengths])


def _successors(before: Floats, now: Floats, needed: set[int]) -> Integers:
    """For each `needed` outline of before, the index of what has become of it, or -1."""
    if len(before) == len(now) and np.abs(before[:, 2] - now[:, 2]).max() < _UNCHANGED:
        return np.arange(len(now))  # they may have moved, also onto one another's places
    # An outline that is still in its place is its own successor, and that of no other.
    both = np.concatenate([before, now])
    places = clusters(both[:, 0] + 1j * both[:, 1], _UNCHANGED)
    sizes = clusters(both[:, 2] + 0j, _UNCHANGED)
    labels = (places * len(both) + sizes).tolist()
    now_by_label = {label: index for index, label in enumerate(labels[len(before) :])}
    successors = np.array([now_by_label.get(label, -1) for label in labels[: len(before)]])
    changed_before = np.flatnonzero(successors < 0)
    changed_now = np.setdiff1d(np.arange(len(now)), successors)
    if len(changed_now) == 0:
        return successors
    # If all have moved, that says nothing about which is which.
    drift = now.mean(axis=0) - before.mean(axis=0) if (successors < 0).all() else np.zeros(3)
    drift[2] = 0
    for index in needed.intersection(changed_before.tolist()):
        best = changed_now[np.abs(now[changed_now] - drift - before[index]).sum(axis=1).argmin()]
        rivals = np.abs(now[best] - drift - before[changed_before]).sum(axis=1)
        if len(changed_now) >= len(changed_before) or changed_before[rivals.argmin()] == index:
            successors[index] = best
    return successors


def _moved(foot: _Foot, tracks: Tracks, owner: int, change: Floats) -> complex:
    """The position on its outline, whose centre and length have had this `change`."""
    outline = tracks.outlines[owner]
    arm = complex(foot.ahead, foot.left)
    old_tangent = np.exp(1j * np.array(foot.heading))
    position = complex(foot.x, foot.y)
    old_foot = np.array([position - arm * old_tangent])
    still_on_it = outline.distance_to(old_foot)[0] < _UNCHANGED
    if still_on_it and np.abs(change).max() < _UNCHANGED:
        return position
    if len(outline) == foot.span_count:
        span = outline.spans[int(foot.span)]
        tangent = span.tangents_at(foot.fraction)
        # An edit may also change where an outline starts, and then its spans have other numbers.
        if abs(change[2]) < _UNCHANGED or dot(tangent, old_tangent) > _SAME_HEADING:
            return complex(span.points_at(foot.fraction) + arm * tangent)
    if still_on_it:
        return position
    shift = complex(change[0], change[1])
    at = TrackPoints(np.array([owner]), nearest_stations(outline, old_foot + shift))
    return complex(tracks.points_at(at)[0] + position - old_foot[0])
