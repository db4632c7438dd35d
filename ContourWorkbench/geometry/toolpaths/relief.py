"""Dogbones and T-bones: spurs of the path, by which the cutter's edge reaches an inside corner.

Beside an inside corner of the wall the path has a *kink*. A spur leads from there until the corner
lies on the cutter's edge, and back. A dogbone goes straight at the corner, and bites into both of
its sides. A T-bone goes on along the shorter side, and bites only into the longer one.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..core.arrays import Booleans, Complexes, Floats, Integers
from ..core.errors import Remark
from ..core.nearness import point_tree
from ..core.plane import as_rows, turn
from ..core.tolerances import TANGENT_ANGLE
from ..outlines.outline import Outline
from ..outlines.spans import Spans
from .clearance import trespasses
from .cutting import Cutting
from .paths import wall_distance
from .tracks import Tracks
from .unreached import NOTABLE_LEFTOVER

_SHARPEST_TURN = np.radians(160.001)
"""In a sharper corner, a spur would be a slot of its own, more than five radii long."""

_CURVED_SIDES = 1.5
"""Between arcs, a kink may lie this many times as far from its corner as between lines."""

_ON_THE_PARALLEL = 1e-3
_SAME_LENGTH = 1e-6


class Relieved(NamedTuple):
    """The `paths` with their spurs. For each vertex of each, `origins` has the one it came from."""

    paths: list[Outline]
    origins: list[Integers]
    remarks: list[Remark]


class _Corners(NamedTuple):
    """Corners that the cutter comes near: the wall's spans at each, and the path's span after."""

    before: Integers
    after: Integers
    kinks: Integers


def relieved(paths: Sequence[Outline], walls: Sequence[Outline], cutting: Cutting) -> Relieved:
    """The paths, open or closed, with the `cutting.relief` in each inside corner of the walls.

    Paths and walls are as `cutter_paths` gives and takes them. A T-bone that has no side to follow,
    or no room, becomes a dogbone. A corner whose relief would break through a wall gets a remark.
    """
    result = Relieved(list(paths), [np.arange(len(path) + 1) for path in paths], [])
    if cutting.relief is None:
        return result
    tracks = Tracks(paths)
    wall_tracks = Tracks(walls)
    corners = _corners(tracks, wall_tracks, cutting)
    if len(corners.kinks) == 0:
        return result
    starts = tracks.spans.starts[corners.kinks]
    points = wall_tracks.spans.starts[corners.after]
    spurs = _dogbones(starts, points, wall_distance(cutting))
    harmless = _is_harmless(spurs, corners, wall_tracks, cutting)
    if cutting.relief == "tbone":
        t_bones, follows_side = _t_bones(starts, corners, wall_tracks.spans, cutting)
        usable = follows_side & _is_harmless(t_bones, corners, wall_tracks, cutting)
        spurs.ends[usable] = t_bones.ends[usable]
        spurs.bulges[usable] = t_bones.bulges[usable]
        harmless |= usable

    message = "a relief would break through a thin wall here, so this corner has none"
    result.remarks.extend(Remark(message, point) for point in points[~harmless].tolist())
    owners = tracks.owners[corners.kinks]
    for owner in np.unique(owners[harmless]).tolist():
        own = np.flatnonzero(harmless & (owners == owner))
        vertices = corners.kinks[own] - tracks.firsts[owner]
        result.paths[owner] = _with_spurs(paths[owner], vertices, spurs[own])
        result.origins[owner] = np.sort(np.concatenate([result.origins[owner], vertices, vertices]))
    return result


def _corners(paths: Tracks, walls: Tracks, cutting: Cutting) -> _Corners:
    distance = wall_distance(cutting)
    sense = -1 if cutting.right_of_walls else 1
    turns = sense * walls.turns
    after = np.flatnonzero((turns > TANGENT_ANGLE) & (turns < _SHARPEST_TURN))
    kinks = np.flatnonzero(cutting.waste_sense * paths.turns > TANGENT_ANGLE)
    if len(after) == 0 or len(kinks) == 0:
        return _Corners(after[:0], after[:0], kinks[:0])

    points = walls.spans.starts[after]
    half_turns = turns[after] / 2
    bisectors = 1j * sense * walls.spans.start_tangents[after] * np.exp(-1j * sense * half_turns)
    between_lines = distance / np.cos(half_turns)
    expected = points + bisectors * between_lines
    kinks = kinks[point_tree(paths.spans.starts[kinks]).query(as_rows(expected))[1]]

    arms = paths.spans.starts[kinks] - points
    faces_corner = np.abs(turn(bisectors, arms)) < np.pi / 2 - half_turns + TANGENT_ANGLE
    # A kink that stands off from several corners is at the mouth of a slot that is too narrow.
    is_shared = np.bincount(kinks)[kinks] > 1
    farthest = between_lines * np.where(is_shared, 1, _CURVED_SIDES) + _ON_THE_PARALLEL
    wanted = faces_corner & (np.abs(arms) <= farthest)
    wanted &= np.abs(arms) - distance > NOTABLE_LEFTOVER
    return _Corners(walls.previous[after[wanted]], after[wanted], kinks[wanted])


def _dogbones(starts: Complexes, corners: Complexes, distance: float) -> Spans:
    arms = starts - corners
    return Spans(starts, corners + arms * (distance / np.abs(arms)), np.zeros(len(starts)))


class _TBones(NamedTuple):
    spurs: Spans
    follows_side: Booleans


def _t_bones(starts: Complexes, corners: _Corners, walls: Spans, cutting: Cutting) -> _TBones:
    """Spurs along the parallel of the shorter side, which a kink beside a low step is not on."""
    distance = wall_distance(cutting)
    sense = -1 if cutting.right_of_walls else 1
    along_before = walls.lengths[corners.before] <= walls.lengths[corners.after] + _SAME_LENGTH
    sides = walls[np.where(along_before, corners.before, corners.after)]
    tangents = np.where(along_before, sides.end_tangents, sides.start_tangents)
    ends = walls.starts[corners.after] + 1j * sense * distance * tangents
    headings = np.where(along_before, tangents, -tangents)
    # An arc's chord turns into its end tangent by half the sweep.
    bulges = np.where(sides.bulges == 0, 0, np.tan(turn(ends - starts, headings) / 2))
    off_parallel = np.abs(sides.signed_distances(starts) - sense * distance)
    follows_side = (off_parallel < _ON_THE_PARALLEL) & (np.abs(bulges) < 1)
    return _TBones(Spans(starts, ends, bulges), follows_side)


def _is_harmless(spurs: Spans, corners: _Corners, walls: Tracks, cutting: Cutting) -> Booleans:
    """Whether each spur bites only into the face of its own wall, near its corner."""
    distance = wall_distance(cutting)
    found = trespasses(spurs, walls.spans, distance)
    after = corners.after[found.moves]
    bitten = walls.spans[found.walls]
    tips = spurs.ends[found.moves]
    fractions = bitten.fractions_of(tips)

    sense = -1 if cutting.right_of_walls else 1
    is_abreast = (fractions > 0) & (fractions < 1)
    from_behind = is_abreast & (sense * bitten.signed_distances(tips) < -_ON_THE_PARALLEL)
    is_side = (found.walls == after) | (found.walls == corners.before[found.moves])
    way_round = _way_between(walls, after, found.walls, fractions.clip(0, 1))
    is_far = way_round > spurs.lengths[found.moves] + 2 * distance
    harmless = np.ones(len(spurs), dtype=bool)
    harmless[found.moves[~is_side & (from_behind | is_far)]] = False
    return harmless


def _way_between(walls: Tracks, starting: Integers, spans: Integers, fractions: Floats) -> Floats:
    """The length of wall from the starts of some spans to points on others, if any leads there."""
    first = walls.at_marks(starting, 0)
    second = walls.at_marks(spans, fractions)
    one_way = np.abs(second.stations - first.stations)
    laps = np.where(walls.closed, walls.lengths, np.inf)[first.owners]
    return np.where(first.owners == second.owners, np.minimum(one_way, laps - one_way), np.inf)


def _with_spurs(path: Outline, vertices: Integers, spurs: Spans) -> Outline:
    before = vertices.repeat(2)
    points = np.column_stack([spurs.starts, spurs.ends]).ravel()
    bulges = np.column_stack([spurs.bulges, -spurs.bulges]).ravel()
    # numpy keeps the order of what it inserts at one index only if the indices come sorted.
    order = np.argsort(before, kind="stable")
    return Outline(
        np.insert(path.vertices, before[order], points[order]),
        np.insert(path.bulges, before[order], bulges[order]),
    )
