"""Closed outlines as the borders of regions: what is inside, and which loop lies in which."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.sparse import coo_matrix, csr_matrix

from ...core.arrays import Complexes, Integers
from ...core.grouping import successive_marks
from ...core.plane import cross
from ...core.tolerances import RESOLUTION
from ..crossings import span_intersections
from ..outline import Outline, all_spans
from ..span_index import near_pairs
from ..spans import Spans, longest_of_each

_PROBE_DEPTH = 2 * RESOLUTION  # clear of a loop that runs along this one
_SHORTEST_PROBED = 10 * RESOLUTION
_CLEARLY_SMALLER = 1 - 1e-9


class Nesting(NamedTuple):
    """For each loop: the loop directly around it, or -1, and how many levels lie around it.

    Loops of even depth are the outer borders of parts and islands; those of odd depth are holes.
    """

    parents: Integers
    depths: Integers


class Region(NamedTuple):
    """A connected area. Its border runs counter-clockwise and its holes run clockwise."""

    border: Outline
    holes: list[Outline]


def nesting(loops: Sequence[Outline]) -> Nesting:
    """How closed outlines lie within one another, whichever way each is drawn.

    A loop may touch the one around it. Of two loops that cross or coincide, neither is within.
    """
    parents, depths = np.full(len(loops), -1), np.zeros(len(loops), dtype=int)
    if len(loops) < 2:
        return Nesting(parents, depths)
    spans, owners = all_spans(loops)
    areas = np.array([loop.area for loop in loops])
    probes, probed = _inner_probes(spans, owners, np.sign(areas))
    around = winding_numbers(probes, spans, owners).tocoo()
    votes = coo_matrix(
        ((around.data != 0) * 1, (probed[around.row], around.col)), shape=(len(loops), len(loops))
    )
    votes.sum_duplicates()
    sizes = np.abs(areas)
    within = (votes.data == np.bincount(probed)[votes.row]) & (
        sizes[votes.row] < sizes[votes.col] * _CLEARLY_SMALLER
    )
    inner, outer = votes.row[within], votes.col[within]
    # From the largest container down, so that each one's own depth is known when it is used.
    order = np.argsort(-sizes[outer], kind="stable")
    for child, parent in zip(inner[order].tolist(), outer[order].tolist(), strict=True):
        if depths[parent] + 1 >= depths[child]:
            parents[child], depths[child] = parent, depths[parent] + 1
    return Nesting(parents, depths)


def oriented(loops: Sequence[Outline]) -> list[Outline]:
    """The loops with the material on their left: borders counter-clockwise, holes clockwise."""
    depths = nesting(loops).depths
    return [_turned(loop, depth) for loop, depth in zip(loops, depths, strict=True)]


def regions(loops: Sequence[Outline]) -> list[Region]:
    """Loops that do not cross, grouped into areas with holes. An island is a region of its own."""
    parents, depths = nesting(loops)
    found = {
        index: Region(_turned(loops[index], 0), []) for index in np.flatnonzero(depths % 2 == 0)
    }
    for index in np.flatnonzero(depths % 2):
        found[parents[index]].holes.append(_turned(loops[index], 1))
    return list(found.values())


def winding_numbers(points: Complexes, spans: Spans, owners: Integers) -> csr_matrix:
    """How often each loop winds counter-clockwise round each point, as a sparse matrix.

    It has a row for each point and a column for each value of `owners`, which gives the loop of
    each span. A point on a loop may count as either side of it.
    """
    rightmost = spans.bounds[1].real.max()
    rays = Spans(points, np.maximum(points.real, rightmost) + 1j * points.imag, 0 * points.real)
    none: Integers = np.zeros(0, dtype=int)
    rows, columns, turns = [none], [none], [none]
    for i, j in near_pairs(rays, spans, RESOLUTION):
        rows.append(i)
        columns.append(owners[j])
        turns.append(_ray_crossings(points[i], spans[j]))
    entries = np.concatenate(turns), (np.concatenate(rows), np.concatenate(columns))
    return csr_matrix(entries, shape=(len(points), owners.max() + 1))


def _ray_crossings(points: Complexes, spans: Spans) -> Integers:
    """How often each span crosses, upwards, the ray that runs to the right from its point.

    That is its chord's count, and one turn more if the point is between chord and arc. A tie is
    broken as if the point lay a little higher, and very little further right.
    """
    side = cross(spans.chords, points - spans.starts)
    for tie_break in (spans.chords.real, -spans.chords.imag):
        side = np.where(side == 0, tie_break, side)
    rise = (spans.ends.imag > points.imag) * 1 - (spans.starts.imag > points.imag)
    sense = np.sign(spans.bulges).astype(int)
    in_segment = (side * sense < 0) & (spans.side_of(points) * sense > 0)
    return rise * (side * rise > 0) + sense * in_segment


def _inner_probes(spans: Spans, owners: Integers, senses: Integers) -> tuple[Complexes, Integers]:
    """Points just inside the loops, and the loop of each.

    Each stretch between two intersections with other loops has at least one, so a loop lies
    within another exactly if all its probes do.
    """
    found = span_intersections(spans)
    foreign = owners[found.first] != owners[found.second]
    touched = np.concatenate([found.first[foreign], found.second[foreign]])
    # An intersection at a vertex is listed for the spans on both sides, so no stretch is missed.
    chosen = np.unique(np.concatenate([touched, longest_of_each(spans, owners)]))
    index = np.concatenate([touched, chosen, chosen])
    cuts = found.first_fractions[foreign], found.second_fractions[foreign]
    fractions = np.concatenate([*cuts, np.zeros(len(chosen)), np.ones(len(chosen))])
    first, last = successive_marks(index, fractions)
    long = (fractions[last] - fractions[first]) * spans.lengths[index[first]] > _SHORTEST_PROBED
    index, middles = index[first][long], (fractions[first] + fractions[last])[long] / 2
    inwards = 1j * senses[owners[index]] * spans[index].tangents_at(middles)
    return spans[index].points_at(middles) + _PROBE_DEPTH * inwards, owners[index]


def _turned(loop: Outline, depth: int) -> Outline:
    return loop if (loop.area > 0) == (depth % 2 == 0) else loop.reversed()
