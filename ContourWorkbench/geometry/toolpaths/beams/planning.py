"""From outlines to the burns that cut them."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...core.arrays import Complexes, Floats
from ...core.errors import ContourError, Remark, format_number, require_at_most
from ...core.tolerances import SAME_POINT
from ...outlines.nearest import nearest_spans
from ...outlines.outline import Outline, all_spans
from ...outlines.regions.offsets import offset_beside, offset_region
from ...outlines.spans import Spans
from ...outlines.stations import travel
from ..cutting import SMALLEST_SIZE, Cutting
from ..entries import Entries, entry_choices
from ..line_cuts import each_line_once
from ..ordering import ordered
from ..passes import MOST_MOVES
from ..paths import enclosing
from ..sides import walls_of
from ..tabs.placing import placed_tabs
from ..tracks import TrackPoints, Tracks
from .burning import Burning
from .pierces import PierceFinder

_PLAY = 2 * SAME_POINT  # the two sides of a slot as wide as the kerf then count as one line
_SAME_PATH = 2 * SMALLEST_SIZE
_WIDEST_STUB = np.radians(125)  # the kerfs at the ends of a wider swing would barely overlap
_LOST = 2  # in kerfs: a wall this far from every path is not merely in a corner


class PlannedBurns(NamedTuple):
    """The `burns` in order, the middles of the `tabs`, and the walls that stay `unreached`.

    `snapped_positions` are the middles of the tabs that the user placed.
    """

    burns: list[Spans]
    tabs: Complexes
    unreached: Spans
    remarks: list[Remark]
    snapped_positions: Complexes


class _Lost(NamedTuple):
    spans: Spans
    remarks: list[Remark]


def plan_burns(outlines: Sequence[Outline], burning: Burning) -> PlannedBurns:
    """Every pass of a path is made before the next path, and what it encloses comes first."""
    cutting = burning.as_milled()
    walls, remarks = walls_of(outlines, burning.side)
    paths = _beam_paths(walls, burning)
    require_at_most(burning.passes * sum(map(len, paths)), MOST_MOVES, "moves, with these passes,")
    tabs = placed_tabs(paths, enclosing(paths), walls, cutting)
    finder = PierceFinder(paths, walls, burning) if burning.lead else None

    single = each_line_once(paths, burning.gap if burning.side == "on" else _SAME_PATH)
    if burning.side != "on" and burning.kerf:
        single = _without_stubs(single, walls)
    # Shared lines free parts as lines on the outline do, so they are ordered alike.
    toured = ordered(single, replace(cutting, side="on"), _entries(single, cutting, finder))
    stretches = list(map(_between_gaps, toured, tabs.zones.lifted(toured)))
    every = [stretch for some in stretches for stretch in some]
    leads = _leads(every, finder)
    each_lead = iter(leads)
    burns: list[Spans] = []
    for some in stretches:
        burns += _passes([(next(each_lead), stretch) for stretch in some], burning.passes)

    lost = _lost_walls(walls, paths, burning)
    remarks += tabs.remarks + lost.remarks
    if finder is not None:
        remarks += _unled([one for one, lead in zip(every, leads, strict=True) if not len(lead)])
    return PlannedBurns(burns, tabs.zones.middles, lost.spans, remarks, tabs.snapped)


def _beam_paths(walls: Sequence[Outline], burning: Burning) -> list[Outline]:
    """The paths of the beam's middle. Beside a wall, they have the waste on their left."""
    if burning.side == "on":
        return list(walls)
    right_of_walls = burning.side in ("right", "outside")
    paths = list(walls)
    if burning.kerf:
        offset = offset_beside if burning.side in ("left", "right") else offset_region
        paths = offset(walls, (burning.kerf / 2 - _PLAY) * (1 if right_of_walls else -1))
    if not paths:
        raise ContourError(
            f"a kerf of {format_number(burning.kerf)} mm fits nowhere on this side of the "
            'outline; correct kerf, or cut on the side "on"'
        )
    return [path.reversed() for path in paths] if right_of_walls else paths


def _without_stubs(paths: list[Outline], walls: Sequence[Outline]) -> list[Outline]:
    """Less the swings round a corner that remain between two shared lines.

    The ends of those lines have cut the corner free, and each stub would cost a pierce.
    """
    swings = [
        index
        for index, path in enumerate(paths)
        if len(path) == 1 and 0 < abs(path.spans.sweeps[0]) < _WIDEST_STUB
    ]
    if not swings:
        return paths
    centres = all_spans([paths[index] for index in swings])[0].centres
    is_on_wall = nearest_spans(all_spans(walls)[0], centres).distances < _SAME_PATH
    stubs = set(np.array(swings)[is_on_wall].tolist())
    return [path for index, path in enumerate(paths) if index not in stubs]


def _entries(paths: list[Outline], cutting: Cutting, finder: PierceFinder | None) -> list[Entries]:
    """Where each path may start: with leads, only where they are largest."""
    choices = entry_choices(paths, cutting)
    if finder is None:
        return choices
    counts = [len(choice.stations) for choice in choices]
    at = TrackPoints(
        np.repeat(np.arange(len(paths)), counts),
        np.concatenate([choice.stations for choice in choices]),
    )
    tracks = Tracks(paths)
    found = finder.pierces(tracks.points_at(at), tracks.tangents_at(at), tracks.closed[at.owners])
    sizes = np.split(found.sizes, np.cumsum(counts)[:-1])
    return [
        Entries(*(column[own == own.max()] for column in choice))
        for choice, own in zip(choices, sizes, strict=True)
    ]


def _between_gaps(path: Outline, gaps: Floats) -> list[Outline]:
    """The stretches of a path between rows of the first and last station of its gaps."""
    if len(gaps) == 0:
        return [path]
    if path.closed:
        bounds = np.append(gaps.ravel()[1:], gaps[0, 0] + path.length)
    else:
        bounds = np.array([0, *gaps.ravel(), path.length])
    return [
        Outline.from_spans(travel(path, first, last)[0], closed=False)
        for first, last in bounds.reshape(-1, 2)
        if last - first > SMALLEST_SIZE
    ]


def _leads(stretches: list[Outline], finder: PierceFinder | None) -> list[Spans]:
    """For each stretch, a lead of one span or of none."""
    if finder is None or not stretches:
        return [stretch.spans[:0] for stretch in stretches]
    tracks = Tracks(stretches)
    firsts = tracks.spans[tracks.firsts]
    found = finder.pierces(firsts.starts, firsts.start_tangents, tracks.closed)
    return [found.leads[index : index + int(size > 0)] for index, size in enumerate(found.sizes)]


def _passes(led: list[tuple[Spans, Outline]], count: int) -> Iterator[Spans]:
    """The burns of one path, from its stretches with their leads. A loop is burnt in one go."""
    if len(led) == 1 and led[0][1].closed:
        lead, loop = led[0]
        yield Spans.concatenate([lead, *[loop.spans] * count])
    else:
        yield from [Spans.concatenate([lead, stretch.spans]) for lead, stretch in led] * count


def _unled(stretches: list[Outline]) -> list[Remark]:
    message = "there is no room for a lead here, so the pierce is on the cut"
    if len(stretches) > 1:
        message += f" (and so in {len(stretches) - 1} more)"
    return [Remark(message, complex(stretch.vertices[0])) for stretch in stretches[:1]]


def _lost_walls(walls: Sequence[Outline], paths: Sequence[Outline], burning: Burning) -> _Lost:
    """The spans of holes and slots that are narrower than the kerf, and a remark on each wall."""
    spans, owners = all_spans(walls)
    if burning.side == "on" or not burning.kerf:
        return _Lost(spans[:0], [])
    distances = nearest_spans(all_spans(paths)[0], spans.midpoints).distances
    lost = np.flatnonzero(distances > _LOST * burning.kerf)
    one_of_each = lost[np.unique(owners[lost], return_index=True)[1]]
    message = "this is narrower than the kerf, and is not cut"
    return _Lost(spans[lost], [Remark(message, at) for at in spans.midpoints[one_of_each].tolist()])
