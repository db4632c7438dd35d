"""From the walls of a pocket to the cuts that clear it."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ...core.errors import Remark
from ...core.progress import checkpoint
from ...outlines.outline import Outline
from ...outlines.spans import Spans
from ..passes import Cut, require_few_moves
from .clipping import lie_within
from .entries import ramps, stepped_down
from .links import Stop
from .pocketing import Pocketing
from .reach import reach_of
from .routes import Route, TrackFinder, route_through
from .tracks import Track, all_tracks, grouped, relieved_tracks, rest_tracks


class PlannedPocket(NamedTuple):
    """The cuts in order, and the parts of the walls that the cutter is too large to reach."""

    cuts: list[Cut]
    unreached: Spans
    remarks: list[Remark]


class ClearingCuts(NamedTuple):
    cuts: list[Cut]
    remarks: list[Remark]


class _Routes(NamedTuple):
    """What is cut of one area at every level, and what at the last alone."""

    roughing: Route
    finishing: Route | None


def plan_pocket(walls: Sequence[Outline], pocketing: Pocketing) -> PlannedPocket:
    """Clear the floor on the left of closed `walls`, with one cut for each connected area."""
    reach = reach_of(walls, pocketing)
    cleared = pocket_cuts(reach.loops, pocketing, reach.spurs)
    return PlannedPocket(cleared.cuts, reach.unreached, reach.remarks + cleared.remarks)


def pocket_cuts(
    loops: Sequence[Outline], pocketing: Pocketing, spurs: Sequence[Spans] = ()
) -> ClearingCuts:
    """Clear all that the cutter reaches with its centre on the left of `loops`, or on them."""
    tracks = all_tracks(loops, pocketing)
    if pocketing.rest_after is not None:
        tracks = rest_tracks(tracks, loops, pocketing)
    tracks = relieved_tracks(tracks, spurs)
    if not pocketing.climb:
        tracks = [track.reversed() for track in tracks]
    cuts = []
    plunges = []
    moves = 0
    for routes in _toured(grouped(tracks, pocketing), pocketing):
        cuts.append(stepped_down(routes.roughing, routes.finishing, pocketing))
        moves += len(cuts[-1].spans)
        require_few_moves(moves)
        if routes.roughing.first_loop is not None and not ramps(routes.roughing, pocketing):
            plunges.append(routes.roughing.start.point)
    if not (plunges and pocketing.ramp_angle):
        return ClearingCuts(cuts, [])
    others = f", as in {len(plunges) - 1} more" if len(plunges) > 1 else ""
    message = f"there is no room for a ramp in this hole, so the cutter plunges{others}"
    return ClearingCuts(cuts, [Remark(message, plunges[0])])


def _toured(groups: list[list[Track]], pocketing: Pocketing) -> Iterator[_Routes]:
    """The routes of the groups, each from its innermost track, and the nearest group next."""
    if not groups:
        return
    innermost = [max(group, key=lambda track: track.zone.inset) for group in groups]
    finder = TrackFinder(innermost)
    uncut = np.ones(len(groups), dtype=bool)
    here = 0j
    for count in range(len(groups)):
        checkpoint(count / len(groups))
        if count == 0 and pocketing.start_point is not None:
            index, start = _chosen_start(groups, pocketing.start_point)
        else:
            index, point, _ = finder.nearest(here, uncut)
            start = Stop(point, innermost[index].zone)
        uncut[index] = False
        routes = _routes(groups[index], start)
        here = (routes.finishing or routes.roughing).end.point
        yield routes


class _Start(NamedTuple):
    group: int
    stop: Stop


def _chosen_start(groups: list[list[Track]], point: complex) -> _Start:
    """In the nearest group: at the point if the cutter fits there, or else as near as it may be."""
    tracks = [track for group in groups for track in group]
    group_of = [index for index, group in enumerate(groups) for _ in group]
    finder = TrackFinder(tracks)
    index = group_of[finder.nearest(point, np.ones(len(tracks), dtype=bool)).track]
    roughing = {track.zone for track in groups[index] if not track.finishing}
    for zone in sorted(roughing, key=lambda zone: -zone.inset):
        if lie_within(np.array([point]), zone.border)[0]:
            return _Start(index, Stop(point, zone))
    outer = {around for zone in roughing for around in zone.lineage[1:]}
    first = np.array([track.zone not in outer for track in tracks]) & np.equal(group_of, index)
    approach = finder.nearest(point, first)
    return _Start(index, Stop(approach.point, tracks[approach.track].zone))


def _routes(tracks: list[Track], start: Stop) -> _Routes:
    roughing = [track for track in tracks if not track.finishing]
    finishing = [track for track in tracks if track.finishing]
    if not (roughing and finishing):
        return _Routes(route_through(tracks, start), None)
    route = route_through(roughing, start)
    return _Routes(route, route_through(finishing, route.end))
