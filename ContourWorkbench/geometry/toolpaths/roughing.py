"""What roughing must do besides its own paths, so that the finishing pass is light and safe."""

from collections.abc import Sequence

import numpy as np

from ..core.arrays import Booleans, Floats
from ..core.grouping import ranks
from ..outlines.nearest import nearest_spans
from ..outlines.outline import Outline, all_spans
from ..outlines.stations import nearest_stations, started_at_station, travel, vertex_stations
from .courses import Course
from .cutting import Cutting
from .paths import enclosing
from .tabs.placing import path_roles
from .tracks import TrackPoints, Tracks

_HEAVIEST_FINISH = 0.5
"""In radii: how much more than `finish` the last pass may take, as it must in a corner."""

_PROBE_SPACING = 0.25  # in radii
_THICKEST_SKIN = 0.25  # of the sheet


def unroughed(
    finishing: Sequence[Course], rough: Sequence[Outline], cutting: Cutting
) -> list[Course]:
    """The stretches of the finishing courses where the roughing paths do not come.

    These are slots and holes with no room for the stock to leave. They are cut in steps first.
    """
    if not rough:
        return list(finishing)
    tracks = Tracks([course.path for course in finishing])
    counts = np.ceil(tracks.lengths / (_PROBE_SPACING * cutting.radius)).astype(int) + 1
    owners, rank = ranks(counts)
    probes = TrackPoints(owners, rank / (counts[owners] - 1) * tracks.lengths[owners])
    gaps = nearest_spans(all_spans(rough)[0], tracks.points_at(probes)).distances
    is_far = gaps > cutting.finish + _HEAVIEST_FINISH * cutting.radius
    stretches = []
    for owner in np.unique(owners[is_far]).tolist():
        own = slice(*np.searchsorted(owners, [owner, owner + 1]))
        stretches += _stretches(finishing[owner], probes.stations[own], is_far[own])
    return stretches


def _stretches(course: Course, stations: Floats, is_far: Booleans) -> list[Course]:
    """Each run of far probes, from the probe before it to the one after."""
    if is_far.all():
        return [course]
    changes = np.flatnonzero(np.diff(is_far, prepend=False, append=False)).reshape(-1, 2)
    vertices = vertex_stations(course.path)
    stretches = []
    for first, last in stations[(changes - [1, 0]).clip(0, len(stations) - 1)]:
        spans, ends = travel(course.path, first, last)
        path = Outline(np.append(spans.starts, spans.ends[-1]), spans.bulges)
        stretches.append(Course(path, np.interp(ends, vertices, course.depths)))
    return stretches


def started_alike(rough: Sequence[Outline], finishing: Sequence[Outline]) -> list[Outline]:
    """The roughing loops, each starting beside the start of its finishing path."""
    tracks = Tracks(finishing)
    beside = tracks.nearest(np.array([path.vertices[0] for path in rough], dtype=complex)).owners
    starts = tracks.spans.starts[tracks.firsts[beside]]
    return [
        started_at_station(path, nearest_stations(path, np.array([start]))[0])
        if path.closed
        else path
        for path, start in zip(rough, starts, strict=True)
    ]


def with_skins(rough: Sequence[Course], loops: Sequence[Outline], cutting: Cutting) -> list[Course]:
    """A part without tabs must not come loose before it is finished, so roughing leaves a skin.

    `loops` are the paths of the first courses, without their leads. The others are stretches.
    """
    if cutting.thickness is not None and cutting.deepest < cutting.thickness - 1e-6:
        return list(rough)
    frees_part = np.ones(len(rough), dtype=bool)
    if loops:
        tracks = Tracks(loops)
        parents = enclosing(loops)
        is_slug = path_roles(tracks, parents, cutting).is_slug
        frees_part[: len(loops)] = ~is_slug
        frees_part[parents[(parents >= 0) & ~is_slug]] = True
    sheet = cutting.depth_in_sheet
    floor = sheet - min(cutting.finish, cutting.step_down, _THICKEST_SKIN * sheet)
    return [
        course._replace(depths=np.minimum(course.depths, floor))
        if frees and len(course.lifted) == 0
        else course
        for course, frees in zip(rough, frees_part.tolist(), strict=True)
    ]
