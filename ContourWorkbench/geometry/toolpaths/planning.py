"""From outlines to the cuts that machine them."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from ..core.arrays import Complexes, Integers
from ..core.errors import Remark
from ..outlines.outline import Outline
from ..outlines.spans import Spans
from .courses import Course, with_leads, with_tabs
from .cutting import Cutting
from .depths import Knots, knotted, path_depths
from .entries import entry_choices
from .leads import LeadRoom
from .line_cuts import each_line_once
from .ordering import ordered
from .overlapping_loops import thin_walls
from .passes import SHORTEST_RAMP, Cut, count_moves, course_cuts, require_few_moves
from .paths import cutter_paths, enclosing, paths_beside
from .relief import relieved
from .roughing import started_alike, unroughed, with_skins
from .sides import walls_of
from .tabs.placing import placed_tabs
from .tabs.zones import TabZones
from .touches import touches
from .unreached import unreached


class PlannedCuts(NamedTuple):
    """The cuts in order, the `walls` that they are to leave, and the `unreached` parts of those.

    `courses` are the paths along the finished walls, in order. `tabs` has the middle of each tab,
    and `snapped_positions` those of the tabs that the user placed.
    """

    cuts: list[Cut]
    walls: list[Outline]
    unreached: Spans
    remarks: list[Remark]
    courses: list[Course]
    tabs: Complexes
    snapped_positions: Complexes


class _Work(NamedTuple):
    """What roughing and finishing share."""

    walls: list[Outline]
    knots: Knots
    tabs: TabZones


def plan(outlines: Sequence[Outline], cutting: Cutting) -> PlannedCuts:
    walls, remarks = walls_of(outlines, cutting.side)
    knots: Knots = {}
    if cutting.depths_at:
        walls, knots = knotted(walls, cutting)
    paths = cutter_paths(walls, cutting)
    parents = enclosing(paths)
    tabs = placed_tabs(paths, parents, walls, cutting)
    work = _Work(walls, knots, tabs.zones)
    if cutting.side == "on":
        paths = each_line_once(paths, cutting.gap)
        parents = enclosing(paths)
    elif cutting.side in ("inside", "outside"):
        remarks += thin_walls(walls, 2 * cutting.radius)

    room = _lead_room(work, cutting)
    paths = _toured(paths, parents, work, room, cutting)
    touched = touches(paths, walls, cutting)
    depths = path_depths(paths, walls, knots, touched, cutting)
    relief = relieved(paths, walls, cutting)
    missed = unreached(relief.paths, walls, touched, cutting)
    bare = [
        Course(path, at_vertices[origins])
        for path, at_vertices, origins in zip(relief.paths, depths, relief.origins, strict=True)
    ]
    courses = with_tabs(with_leads(bare, room), work.tabs)

    stages = [(courses, cutting)]
    if cutting.finish:
        at_full_depth = replace(cutting, step_down=cutting.deepest)
        stages = [(_roughing(bare, work, cutting), cutting), (courses, at_full_depth)]
    require_few_moves(sum(count_moves(one, how) for stage, how in stages for one in stage))
    cuts = [cut for stage, how in stages for one in stage for cut in course_cuts(one, how)]
    remarks += tabs.remarks + relief.remarks + missed.remarks + _entry_remarks(courses, cutting)
    return PlannedCuts(
        cuts, walls, missed.spans, remarks, courses, tabs.zones.middles, tabs.snapped
    )


def _lead_room(work: _Work, cutting: Cutting) -> LeadRoom | None:
    """The leads of a finishing pass stay in the roughed kerf, since it cuts at full depth."""
    if cutting.lead == 0:
        return None
    if cutting.finish:
        return LeadRoom(work.walls, work.tabs, cutting, widest=cutting.finish)
    return LeadRoom(work.walls, work.tabs, cutting)


def _toured(
    paths: list[Outline], parents: Integers, work: _Work, room: LeadRoom | None, cutting: Cutting
) -> list[Outline]:
    return ordered(paths, cutting, entry_choices(paths, cutting, work.tabs, room), parents)


def _roughing(finishing: list[Course], work: _Work, cutting: Cutting) -> list[Course]:
    """The courses that leave `finish` on the walls, and then those into narrow places."""
    rough = replace(cutting, allowance=cutting.allowance + cutting.finish, finish=0)
    paths = paths_beside(work.walls, rough)
    courses = []
    if paths:
        if cutting.end_depth is not None:
            paths = started_alike(paths, [course.path for course in finishing])
        room = _lead_room(work, rough)
        paths = _toured(paths, enclosing(paths), work, room, rough)
        touched = touches(paths, work.walls, rough)
        depths = path_depths(paths, work.walls, work.knots, touched, rough)
        courses = with_leads(list(map(Course, paths, depths)), room)
    courses = with_tabs(courses + unroughed(finishing, paths, cutting), work.tabs)
    if any(course.path.closed for course in finishing):
        return with_skins(courses, paths, cutting)
    return courses


def _entry_remarks(courses: list[Course], cutting: Cutting) -> list[Remark]:
    """One remark for all cuts without the ramp that was asked for, and one for the leads."""
    remarks = []
    if cutting.ramp_angle:
        short = [course for course in courses if course.path.length < SHORTEST_RAMP]
        remarks += _one_for_all(short, "this cut is too short for a ramp, so the cutter plunges")
    if cutting.lead:
        unled = [course for course in courses if course.lead_in == 0]
        remarks += _one_for_all(unled, "there is no room for a lead here, so the cut has none")
    return remarks


def _one_for_all(courses: list[Course], message: str) -> list[Remark]:
    if len(courses) > 1:
        message += f" (and so in {len(courses) - 1} more)"
    return [Remark(message, complex(course.path.vertices[0])) for course in courses[:1]]
