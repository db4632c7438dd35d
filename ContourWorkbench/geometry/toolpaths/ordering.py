"""The order of the cuts and the point where each starts, for short rapid moves between them.

Whatever lies within a closed path is cut before that path sets it loose. On the line, open
paths can do that too, so those cuts go by the stages of `line_cuts`.
"""

from collections.abc import Sequence

import numpy as np

from ..core.arrays import Complexes, Integers
from ..core.nearness import point_tree
from ..core.progress import checkpoint
from ..outlines.outline import Outline
from .cutting import Cutting
from .entries import Entries, entered_at, entry_choices
from .line_cuts import line_stages
from .paths import enclosing

_MOST_IMPROVED = 2000


def ordered(
    paths: Sequence[Outline],
    cutting: Cutting,
    choices: Sequence[Entries] | None = None,
    parents: Integers | None = None,
) -> list[Outline]:
    """The paths in the order to cut them, the closed ones starting where they are entered.

    The tour begins at the start point or else the origin. `choices` and `parents` are what
    `entry_choices` and `enclosing` give, for a caller who has them.
    """
    origin = cutting.start_point or 0j
    choices = entry_choices(paths, cutting) if choices is None else choices
    parents = enclosing(paths) if parents is None else parents
    stages = line_stages(paths, 2 * cutting.radius) if cutting.side == "on" else np.zeros(1, int)
    if not stages.any():
        return _toured(paths, origin, choices, parents)
    result: list[Outline] = []
    for stage in range(stages.max() + 1):
        own = np.flatnonzero(stages == stage)
        numbers = np.full(len(paths) + 1, -1)  # the last entry answers for "no parent"
        numbers[own] = np.arange(len(own))
        here = complex(result[-1].vertices[-1]) if result else origin
        own_paths = [paths[index] for index in own]
        result += _toured(own_paths, here, [choices[index] for index in own], numbers[parents[own]])
    return result


def _toured(
    paths: Sequence[Outline], origin: complex, choices: Sequence[Entries], parents: Integers
) -> list[Outline]:
    entries = [choice.points for choice in choices]
    strides = np.array([path.vertices[-1] - path.vertices[0] for path in paths])
    order, chosen = _nearest_first(origin, entries, strides, parents)
    if len(paths) <= _MOST_IMPROVED:
        order = _improved(order, origin, chosen, chosen + strides, parents)

    result, here = [], origin
    for index, following in zip(order, [*order[1:], None], strict=True):
        points = entries[index]
        onwards = 0 if following is None else np.abs(points - chosen[following])
        best = (np.abs(points - here) + onwards).argmin()
        here = points[best] + strides[index]
        result.append(entered_at(paths[index], choices[index], int(best)))
    return result


def _nearest_first(
    here: complex, entries: list[Complexes], strides: Complexes, parents: Integers
) -> tuple[list[int], Complexes]:
    """Go to the nearest path that waits for no other. Returns the order and each path's entry."""
    count = len(entries)
    points = np.concatenate(entries)
    owners = np.repeat(np.arange(count), [len(choices) for choices in entries])
    waits_for = np.bincount(parents[parents >= 0], minlength=count)
    order: list[int] = []
    chosen, indexed = np.zeros(count, dtype=complex), 2 * count
    while len(order) < count:
        checkpoint(len(order) / count)
        if count - len(order) < 0.75 * indexed:
            points, owners = (column[waits_for[owners] >= 0] for column in (points, owners))
            tree, indexed = point_tree(points), count - len(order)
        ready, neighbours = owners[:0], 4
        while len(ready) == 0:
            neighbours = min(4 * neighbours, len(points))
            near = np.atleast_1d(tree.query([here.real, here.imag], neighbours)[1])
            ready = near[waits_for[owners[near]] == 0]
        index = int(owners[ready[0]])
        order.append(index)
        chosen[index], waits_for[index] = points[ready[0]], -1
        here = chosen[index] + strides[index]
        if parents[index] >= 0:
            waits_for[parents[index]] -= 1
    return order, chosen


def _improved(
    order: list[int], origin: complex, entries: Complexes, exits: Complexes, parents: Integers
) -> list[int]:
    """Move each path to where it lengthens the tour least; going nearest first strands a few."""
    tour = np.array(order)
    for index in order[::-1]:
        checkpoint()
        rest = tour[tour != index]
        before, after = np.append(origin, exits[rest]), entries[rest]
        detours = np.abs(entries[index] - before)
        detours[:-1] += np.abs(after - exits[index]) - np.abs(after - before[:-1])
        first = np.flatnonzero(parents[rest] == index).max(initial=-1) + 1
        last = np.flatnonzero(rest == parents[index]).min(initial=len(rest))
        tour = np.insert(rest, first + detours[first : last + 1].argmin(), index)
    return tour.tolist()
