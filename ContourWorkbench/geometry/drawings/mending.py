"""Makes successive strokes meet, with the least change to their lines and arcs."""

from typing import NamedTuple

import numpy as np

from ..core.arrays import Booleans, Complexes, Floats, Integers
from ..core.plane import cross, dot
from ..core.tolerances import SAME_POINT
from ..outlines.spans import Spans
from .joining import lengths_to_crossing
from .partners import FREE
from .reaches import DEFAULT_GAP
from .strands import Strands
from .strokes import Strokes

_FURTHEST_CROSSING = 3  # in gaps: at a flatter angle the crossing is no longer where the gap is
_LEAST_REMAINDER = 0.01  # of a stroke that is cut back


class Mended(NamedTuple):
    """Strands without gaps. For each gap: where it was, its width, and how far an end has moved."""

    strands: Strands
    places: Complexes
    widths: Floats
    shifts: Floats


def mended(strands: Strands, is_spline: Booleans) -> Mended:
    """`is_spline` tells which edges are neither lines nor arcs, and so cannot be prolonged."""
    spans = strands.spans
    widths = np.abs(spans.starts[strands.following] - spans.ends)
    before = np.flatnonzero((strands.following != FREE) & (widths > 2 * SAME_POINT))
    if not len(before):
        return Mended(strands, np.zeros(0, dtype=complex), np.zeros(0), np.zeros(0))
    after = strands.following[before]
    one = spans[before]
    other = spans[after].reversed()
    fixed = is_spline[strands.strokes.edges[np.array([before, after])]]
    joints = _joints(one, other, fixed)

    # Rather than bend a stroke noticeably, a wide gap gets a line of its own.
    strains = np.maximum(_strains(one, joints, fixed[0]), _strains(other, joints, fixed[1]))
    bridged = strains > DEFAULT_GAP
    shifts = np.maximum(np.abs(joints - one.ends), np.abs(joints - other.ends)) * ~bridged

    starts = spans.starts.copy()
    ends = spans.ends.copy()
    ends[before[~bridged]] = starts[after[~bridged]] = joints[~bridged]
    strokes = _moved(strands.strokes, starts, ends)
    result = _with_bridges(Strands(strokes, strands.owners, strands.closed), before[bridged])
    has_length = np.abs(result.spans.chords) > SAME_POINT
    return Mended(result.with_only(has_length), joints, widths[before], shifts)


def _joints(one: Spans, other: Spans, fixed: Booleans) -> Complexes:
    """Where spans that both end at a gap are to meet: where they cross, if that is near."""
    middles = (one.ends + other.ends) / 2
    between = (_nearest_on_circle(one, middles) + _nearest_on_circle(other, middles)) / 2
    # Lines and arcs give way to a spline, and lines to an arc.
    firmness = 2 * fixed + (np.array([one.bulges, other.bulges]) != 0)
    firmer_ends = np.where(firmness[0] > firmness[1], one.ends, other.ends)
    joints = np.where(firmness[0] == firmness[1], between, firmer_ends)

    lengths = lengths_to_crossing(one, other)
    crosses = np.abs(lengths).max(axis=0) <= _FURTHEST_CROSSING * np.abs(one.ends - other.ends)
    one = one[crosses]
    other = other[crosses]
    crossings = one.ends + lengths[0, crosses] * one.end_tangents
    # Arcs leave their tangents. One more step along the tangents at the estimate makes up for that.
    onward = lengths_to_crossing(_tangent_at(one, crossings), _tangent_at(other, crossings))[0]
    onward = np.where(np.abs(onward) < np.abs(one.ends - other.ends), onward, 0)
    tangents = _tangent_at(one, crossings)
    estimates = np.array([tangents.ends, tangents.ends + onward * tangents.end_tangents])
    misses = np.abs(one.signed_distances(estimates)) + np.abs(other.signed_distances(estimates))
    joints[crosses] = np.where(misses[0] <= misses[1], *estimates)
    return joints


def _nearest_on_circle(spans: Spans, points: Complexes) -> Complexes:
    return spans.points_at(spans.fractions_of(points))


def _tangent_at(spans: Spans, points: Complexes) -> Spans:
    """Lines that end tangent to the spans' circles, as near to the points as can be."""
    fractions = spans.fractions_of(points)
    feet = spans.points_at(fractions)
    return Spans(feet - spans.tangents_at(fractions), feet, np.zeros(len(feet)))


def _strains(spans: Spans, joints: Complexes, fixed: Booleans) -> Floats:
    """How far each span must be bent to end at its joint."""
    moves = joints - spans.ends
    is_stretched = fixed & (
        dot(moves, spans.end_tangents) > np.abs(cross(moves, spans.end_tangents))
    )
    return np.where(is_stretched, np.abs(moves), np.abs(spans.signed_distances(joints)))


def _moved(strokes: Strokes, starts: Complexes, ends: Complexes) -> Strokes:
    """The strokes with new ends. One that is cut back stands for less of its edge."""
    spans = strokes.spans
    firsts = np.where(starts == spans.starts, 0, spans.fractions_of(starts))
    lasts = np.where(ends == spans.ends, 1, spans.fractions_of(ends))
    factors = np.tan(np.clip((lasts - firsts) * spans.angles / 2, -1, 1))
    firsts = firsts.clip(0, 1 - _LEAST_REMAINDER)
    lasts = lasts.clip(firsts + _LEAST_REMAINDER, 1)
    fractions = strokes.edge_fractions(firsts), strokes.edge_fractions(lasts)
    return Strokes(Spans(starts, ends, factors), strokes.edges, *fractions)


def _with_bridges(strands: Strands, before: Integers) -> Strands:
    """With a line after each of these strokes, to the start of the next."""
    if not len(before):
        return strands
    strokes = strands.strokes
    ends = strands.spans.starts[strands.following[before]]
    lines = Spans(strands.spans.ends[before], ends, np.zeros(len(before)))
    bridges = Strokes(lines, strokes.edges[before], strokes.lasts[before], strokes.lasts[before])
    positions = np.append(np.arange(len(strokes)), before)
    order = np.argsort(positions, kind="stable")
    owners = strands.owners[positions[order]]
    return Strands(Strokes.concatenate([strokes, bridges])[order], owners, strands.closed)
