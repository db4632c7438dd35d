"""From what was picked on a solid to the outlines that are cut, and how deep each may go."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ...core.arrays import Complexes
from ...core.errors import ContourError, Remark
from ...outlines.crossings import outline_intersections
from ...outlines.outline import Outline
from ...outlines.regions.booleans import difference_of, intersection_of
from ...outlines.regions.nesting import nesting
from ...outlines.regions.offsets import offset_around, offset_beside, offset_region
from ..cutting import POCKET
from .descent import landings
from .shadows import (
    NEAR,
    OPEN_AIR,
    SAME_HEIGHT,
    Shadow,
    Terrain,
    covered_by,
    left_probes,
    lie_within,
    points_beside,
)


class Stage(NamedTuple):
    """Outlines to cut on one side, no lower than `floor`, or if that is None, to any depth."""

    side: str
    outlines: list[Outline]
    floor: float | None = None


class PickedFloor(NamedTuple):
    height: float
    edges: list[Outline]


class PickedRim(NamedTuple):
    """Points of level edges at a height, each of which stands for its whole loop."""

    height: float
    points: Complexes


class Picks(NamedTuple):
    """Without floors or rims, the whole solid was picked."""

    floors: Sequence[PickedFloor] = ()
    rims: Sequence[PickedRim] = ()

    @property
    def is_whole(self) -> bool:
        return not self.floors and not self.rims


class Staging(NamedTuple):
    """The stages in their order, from the shallowest."""

    stages: list[Stage]
    remarks: list[Remark]


def wall_stages(terrain: Terrain, picks: Picks, side: str, reach: float) -> Staging:
    """The walls for the side "inside" or "outside". Each is cut on the side of the air.

    A cutter and its leads need `reach` beside a wall, so any other wall that near is cut with it.
    """
    chosen = _chosen_walls(terrain, picks, side)
    if not chosen:
        raise ContourError(_NOTHING[side] if not picks.rims else _UNREACHABLE)
    staging = Staging([], [])
    for height in sorted(chosen, reverse=True):
        shadow = terrain.shadow(height)
        loops = _with_neighbours(shadow, chosen[height], reach)
        if loops != chosen[height]:
            place = complex(shadow.air_probes[min(loops - chosen[height])])
            staging.remarks.append(Remark("this wall is near a picked one, and is cut too", place))
        floor = None if height == terrain.bottom else height
        staging.stages.extend(Stage(*group, floor) for group in _by_side(shadow, loops))
    raised = [level for level in terrain.levels if level.height < terrain.top - SAME_HEIGHT]
    floors = [edge for level in raised for edge in level.floors]
    if picks.is_whole and side == "outside" and floors:
        staging.remarks.append(Remark(FLOORS_LEFT, complex(floors[0].vertices[0])))
    return staging


FLOORS_LEFT = "the solid has floors that this cut leaves; machine them first, as a pocket"

_NOTHING = {
    "inside": "a cut inside this would enter the solid; choose the side outside, "
    "or pick a floor or the edge of a hole",
    "outside": "the solid has no wall here to cut along; pick another face, or the whole of it",
}
_UNREACHABLE = (
    "no wall that a cutter can reach from above runs along this edge; "
    "pick another edge, or turn the part over"
)


def _chosen_walls(terrain: Terrain, picks: Picks, side: str) -> dict[float, set[int]]:
    """By height, the loops of the shadow there."""
    chosen: dict[float, set[int]] = defaultdict(set)
    lowest = terrain.shadow(terrain.bottom)
    if picks.is_whole:
        every = np.arange(len(lowest.loops))
        wanted = every if side == "outside" else every[lowest.rooms != OPEN_AIR]
        chosen[terrain.bottom].update(wanted.tolist())
    for rim in picks.rims:
        for landing in landings(terrain, *rim):
            chosen[landing.height] |= landing.loops
    for height, edges in picks.floors:
        points = np.concatenate([points_beside(edge, 0) for edge in edges])
        chosen[height] |= terrain.shadow(height).loops_through(points)
        if side == "inside":
            continue
        for landing in landings(terrain, height, points):
            chosen[landing.height] |= landing.loops
        # Through holes count even if they start lower, as in a counterbore.
        borders = [loop for loop in covered_by(edges) if loop.area > 0]
        borders += [lowest.loops[one] for one in chosen[terrain.bottom] if not lowest.is_hole[one]]
        holes = lowest.is_hole & lie_within(lowest.air_probes, borders)
        chosen[terrain.bottom].update(np.flatnonzero(holes).tolist())
    return {height: loops for height, loops in chosen.items() if loops}


def _with_neighbours(shadow: Shadow, chosen: set[int], reach: float) -> set[int]:
    """With the loops in the same room that come within `reach` of these, and so on."""
    found, newest = set(chosen), set(chosen)
    while newest:
        rooms = np.isin(shadow.rooms, shadow.rooms[list(newest)])
        others = set(np.flatnonzero(rooms).tolist()) - found
        if not others:
            break
        band = offset_around([shadow.loops[one] for one in newest], reach)
        newest = {one for one in others if _enters(shadow.loops[one], band)}
        found |= newest
    return found


def _enters(loop: Outline, area: list[Outline]) -> bool:
    return bool(lie_within(loop.vertices, area).any()) or 0 in _crossed(loop, area)


def _crossed(loop: Outline, others: list[Outline]) -> set[int]:
    _, first, second = outline_intersections([loop, *others])
    apart = first != second
    return {*first[apart].tolist(), *second[apart].tolist()}


def _by_side(shadow: Shadow, chosen: set[int]) -> Iterator[tuple[str, list[Outline]]]:
    """Sets of the loops, each with the side on which their nesting puts the cutter in the air."""
    indices = sorted(chosen)
    loops = [shadow.loops[one] for one in indices]
    nested = nesting(loops).depths % 2 == 1
    if (nested == shadow.is_hole[indices]).all():
        yield "outside", loops
    elif (nested != shadow.is_hole[indices]).all():
        yield "inside", loops
    else:
        rooms = set(shadow.rooms[indices].tolist())
        depths = nesting(shadow.loops).depths
        for room in sorted(rooms, key=lambda one: 1 if one == OPEN_AIR else -depths[one]):
            beside = [shadow.loops[one] for one in indices if shadow.rooms[one] == room]
            yield "inside" if room in chosen else "outside", beside


def pocket_stages(terrain: Terrain, picks: Picks, overrun: float) -> Staging:
    """The areas to clear. Where no wall rises from a floor, they run `overrun` past its edge."""
    floors = list(picks.floors)
    if picks.is_whole:
        sunk = (level for level in terrain.levels if level.height < terrain.top - SAME_HEIGHT)
        floors = [PickedFloor(level.height, level.floors) for level in sunk if level.floors]
    areas: dict[float, list[Outline]] = defaultdict(list)
    for height, edges in floors:
        areas[height] += _area_over(covered_by(edges), terrain.shadow(height), overrun)
    for rim in picks.rims:
        for height, loops in landings(terrain, *rim):
            shadow = terrain.shadow(height)
            rooms = {int(shadow.rooms[one]) for one in loops}
            if OPEN_AIR in rooms:
                raise ContourError(
                    "this edge encloses no pocket or hole of the solid; pick the floor to clear",
                    complex(rim.points[0]),
                )
            walls = np.flatnonzero(np.isin(shadow.rooms, list(rooms)))
            areas[height] += [shadow.loops[one].reversed() for one in walls]
    stages = [
        Stage(POCKET, covered_by(areas[height]), None if height == terrain.bottom else height)
        for height in sorted(areas, reverse=True)
        if areas[height]
    ]
    if not stages:
        raise ContourError(
            "the solid has no floor here that a cutter can reach from above; pick a floor or the "
            "edge of a hole, or turn the part over"
        )
    return Staging(stages, [])


def _area_over(floor: list[Outline], shadow: Shadow, overrun: float) -> list[Outline]:
    seen = difference_of(floor, shadow.loops, oriented=True)
    seen = [loop for loop in seen if abs(loop.area) > NEAR * loop.length]  # no cracks between fits
    if not seen:
        return []
    filled = covered_by([loop for loop in seen if loop.area > 0])
    air = difference_of(offset_region(filled, overrun), shadow.loops, oriented=True)
    # Beyond a thin wall lies other air, which is not this floor's.
    inside_out = Shadow([loop.reversed() for loop in air])
    rooms = inside_out.rooms_at(left_probes(seen, NEAR))
    return [air[one] for one in np.flatnonzero(np.isin(inside_out.rooms, rooms))]


def is_bare_top(terrain: Terrain, picks: Picks) -> bool:
    """Whether only top faces were picked, of a solid that has no lower floor."""
    below_top = terrain.top - SAME_HEIGHT
    if picks.rims or not picks.floors or min(one.height for one in picks.floors) < below_top:
        return False
    return not any(level.floors for level in terrain.levels if level.height < below_top)


def recess_stages(terrain: Terrain, picks: Picks, side: str) -> Staging:
    """The picked faces as a drawing that is cut into the solid, "inside" or as a pocket."""
    outlines = covered_by([edge for floor in picks.floors for edge in floor.edges])
    message = "this cut takes from the solid; to cut the part out, choose the side outside"
    remark = Remark(message, complex(outlines[0].vertices[0]))
    return Staging([Stage(side, outlines, terrain.bottom)], [remark])


def stages_beside(
    terrain: Terrain, outlines: list[Outline], height: float, side: str, radius: float
) -> Staging:
    """Edges at a height, cut on their "left" or "right" as deep as the cutter stays in the air."""
    paths = offset_beside(outlines, radius if side == "right" else -radius)
    floor = None
    for level in terrain.levels_from(height):
        place = _collision(paths, radius, terrain.shadow(level.height))
        if place is None:
            floor = level.height
            continue
        if floor is None or floor > terrain.top - SAME_HEIGHT:
            raise ContourError(
                f"on the {side} of this edge the cutter would enter the solid; choose the other "
                "side, or inside or outside",
                place,
            )
        return Staging([Stage(side, outlines, floor)], [])
    return Staging([Stage(side, outlines)], [])


def stages_on(terrain: Terrain, outlines: list[Outline], height: float, radius: float) -> Staging:
    """Edges at a height that are to be engraved, each no deeper than a floor beside it."""
    place = _collision(outlines, radius, terrain.shadow(height))
    if place is not None:
        raise ContourError(
            "a cut on this edge would enter the wall above it; choose inside, outside or pocket",
            place,
        )
    lower = terrain.levels_from(height - 2 * SAME_HEIGHT)
    by_floor: dict[float | None, list[Outline]] = defaultdict(list)
    for outline in outlines:
        beside = np.concatenate([points_beside(outline, way * NEAR) for way in (1, -1)])
        floors = (level.height for level in lower if lie_within(beside, level.floors).any())
        by_floor[next(floors, None)].append(outline)
    order = sorted(by_floor, key=lambda floor: np.inf if floor is None else -floor)
    return Staging([Stage("on", by_floor[floor], floor) for floor in order], [])


def _collision(paths: list[Outline], radius: float, shadow: Shadow) -> complex | None:
    """A place where a cutter on the paths enters the shadow."""
    if not paths or not shadow.loops:
        return None
    swept = offset_around(paths, max(radius - NEAR, radius / 2))
    shared = intersection_of(swept, shadow.loops, oriented=True)
    return complex(shared[0].vertices[0]) if shared else None
