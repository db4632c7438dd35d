"""The largest radius of a pipe: the theorem of Patrikalakis 8.4.

Each global limit is the least radius at which two cross-sections meet. They are taken as discs, so
that the limit holds for a solid. Sections between which the rail turns by less than a right angle
cannot meet below the limit of curvature, and are not compared.
"""

import math
from dataclasses import dataclass

import numpy as np

from ...core.arrays import Booleans, Floats, Integers, quotient
from ...core.box_tree import BoxTree
from ...core.tolerances import RESOLUTION, SWEPT_KINK
from ...core.vectors import across, dots, norms, units
from ...curves.parameters import narrowed
from ...curves.space_curve import SpaceCurve

CURVATURE, BODY_TO_BODY = "curvature", "body to body"
END_TO_BODY, END_TO_END = "end to body", "end to end"
MITRE = "mitre"
UNLIMITED = "none"

_LEAST_TURN = math.pi / 2
_TIE = 1 - 1e-5
"""A later kind of limit must be below this part of an earlier one to be named in its stead."""

_CUSP = 1e5  # a curvature that only sampling keeps from being infinite

_NO_KINK = 1e-6
"""In radians. A smaller kink is noise, which would bend a very short piece sharply."""

_STRAIGHT = 1e-9
"""In radians. A rail that cannot turn further sets no limit."""

_LIKELY_SLANT = 0.3
"""A chord whose cosine with the rail is below this may lie near a normal one."""

_NO_SLANT = 1e-9
"""A chord that reaches less far along the tangents is normal to them."""

_FORGIVEN_SLANT = 1e-4
"""The cosine that may be left when Newton's method runs out of steps."""

_DAMPING = 1e-12
"""Keeps Newton's matrix regular between parallel stretches."""

_LEAST_SINE = 1e-14
"""Keeps the sine between two parallel sections usable as a divisor."""

_PARALLEL = 1e-13
"""Below this sine, the direction in which two sections tilt is rounding."""

_THICKNESS = RESOLUTION / 10
"""Given to a section's plane, so that sections in one plane can meet."""


@dataclass(frozen=True, eq=False)
class PipeLimit:
    """A pipe must be thinner than `radius`; at that radius it would touch itself at `place`."""

    radius: float
    kind: str
    place: Floats


def pipe_limit(rail: SpaceCurve) -> PipeLimit:
    """The least of the four limits. A straight rail has none. A corner, unmitred, gives 0."""
    least = _curvature_limit(rail)
    if least.radius > 0 and rail.turning[-1] > _LEAST_TURN:
        for find in (_body_to_body, _end_to_end, _end_to_body):
            limit = find(rail, least.radius)
            if limit is not None and limit.radius < least.radius * _TIE:
                least = limit
    return least


def _curvature_limit(rail: SpaceCurve) -> PipeLimit:
    kinks = rail.kinks
    if kinks.max() > SWEPT_KINK:
        return PipeLimit(0.0, CURVATURE, rail.points_at(kinks.argmax()))
    peak, parameter = rail.peak_curvature()
    # The mitres of slight kinks bend a piece too, as on a circle drawn with many short lines.
    lengths = np.diff(rail.lengths_at(np.arange(len(rail) + 1)))
    slopes = np.where(kinks > _NO_KINK, np.tan(kinks / 2), 0)
    bends = (slopes[:-1] + slopes[1:]) / lengths
    if bends.max() > peak:
        parameter = float(bends.argmax())
    peak += float(bends.max())
    if peak * rail.length < _STRAIGHT:
        return PipeLimit(math.inf, UNLIMITED, rail.points_at(0))
    return PipeLimit((peak < _CUSP) / peak, CURVATURE, rail.points_at(parameter))


def _turned_between(rail: SpaceCurve, first: Floats, second: Floats) -> Booleans:
    turns = np.abs(np.subtract(*np.interp([first, second], rail.bounds, rail.turning)))
    if rail.closed:
        turns = np.minimum(turns, rail.turning[-1] - turns)
    return turns > _LEAST_TURN


def _body_to_body(rail: SpaceCurve, bound: float) -> PipeLimit | None:
    """Half the shortest chord that is normal to the rail at both ends, if that is below `bound`."""
    samples = rail.sample_parameters(2)
    points = rail.points_at(samples)
    starts, steps = points[:-1], np.diff(points, axis=0)
    sags = 2 * norms(rail.points_at((samples[:-1] + samples[1:]) / 2) - starts - steps / 2)
    pads = sags[:, None]
    tree = BoxTree(np.minimum(starts, points[1:]) - pads, np.maximum(starts, points[1:]) + pads)
    turning = np.interp(samples, rail.bounds, rail.turning)

    def turned(level: int, i: Integers, j: Integers) -> Booleans:
        last = np.minimum((j + 1) << level, len(steps))
        return turning[last] - turning[i << level] > _LEAST_TURN

    # On a tight coil, a search as wide as the bound would pair nearly every turn with every other.
    for reach in 2 * min(bound, rail.length) / np.array([64, 8, 1]):
        best = None
        for i, j in tree.overlaps(reach, turned):
            s, t = _nearest_on_segments(starts[i] - starts[j], steps[i], steps[j])
            chords = starts[i] + s[:, None] * steps[i] - starts[j] - t[:, None] * steps[j]
            slack = sags[i] + sags[j]
            slant = np.abs([dots(chords, units(steps[k])) for k in (i, j)]).max(axis=0)
            likely = (norms(chords) < reach + slack) & (
                slant < _LIKELY_SLANT * norms(chords) + slack + _NO_SLANT
            )
            seeds = [samples[k] + u * np.diff(samples)[k] for k, u in ((i, s), (j, t))]
            found = _shortest_normal_chord(rail, np.array(seeds)[:, likely])
            if found is not None and 2 * found.radius <= reach:
                best, reach = found, 2 * found.radius
        if best is not None:
            return best
    return None


def _nearest_on_segments(apart: Floats, first: Floats, second: Floats) -> tuple[Floats, Floats]:
    """The fractions s and t, from 0 to 1, at which `apart + s·first - t·second` is shortest."""
    a, b, c = dots(first, first), dots(first, second), dots(second, second)
    d, e = dots(first, apart), dots(second, apart)
    s = quotient(b * e - c * d, a * c - b * b, 0.5).clip(0, 1)
    t = quotient(b * s + e, c, 0).clip(0, 1)
    return quotient(b * t - d, a, 0).clip(0, 1), t


def _shortest_normal_chord(rail: SpaceCurve, seeds: Floats) -> PipeLimit | None:
    """From pairs of parameters as two rows, by Newton's method, damped for parallel stretches."""
    lengths = rail.lengths_at(seeds)
    if not seeds.size:
        return None
    for _ in range(12):
        spans, fractions = rail.locate(rail.parameters_at(lengths))
        points, first = rail.on_spans(spans, fractions, 1)
        tangents, chords = units(first), points - points[::-1]
        slants = dots(chords, tangents)
        if np.abs(slants).max() < _NO_SLANT:
            break
        curvatures = rail.curvatures_on(spans, fractions)
        diagonal, off = 1 + dots(chords, curvatures), -dots(*tangents)
        hessians = np.moveaxis(np.array([[diagonal[0], off], [off, diagonal[1]]]), -1, 0)
        damped = hessians @ hessians + _DAMPING * np.eye(2)
        moves = np.linalg.solve(damped, hessians @ slants.T[..., None])[..., 0].T
        room = norms(first) + RESOLUTION  # about the length of the span
        lengths = lengths - moves / np.maximum(1, np.abs(moves / room).max(axis=0))
        lengths = lengths % rail.length if rail.closed else lengths.clip(0, rail.length)
    distances = norms(chords[0])
    # At a kink the tangent jumps past the normal, so that much of a slant is forgiven.
    found = (
        np.abs(slants).max(axis=0) <= (_FORGIVEN_SLANT + rail.kinks.max()) * distances + RESOLUTION
    )
    found &= _turned_between(rail, *rail.parameters_on(spans, fractions))
    if not found.any():
        return None
    best = np.where(found, distances, np.inf).argmin()
    radius = float(distances[best]) / 2 * (distances[best] > RESOLUTION)
    return PipeLimit(radius, BODY_TO_BODY, points[:, best].mean(axis=0))


def _end_to_end(rail: SpaceCurve, bound: float) -> PipeLimit | None:
    if rail.closed:
        return None
    radius, place = _discs_meet(rail, np.array(0.0), np.array(float(len(rail))))
    return PipeLimit(float(radius), END_TO_END, place)


def _end_to_body(rail: SpaceCurve, bound: float) -> PipeLimit | None:
    if rail.closed:
        return None
    samples = rail.sample_parameters(4)
    ends = np.array([[0.0], [len(rail)]])

    def radii(ends: Floats, parameters: Floats) -> Floats:
        turned = _turned_between(rail, *np.broadcast_arrays(ends, parameters))
        return np.where(turned, _discs_meet(rail, ends, parameters)[0], np.inf)

    values = np.pad(radii(ends, samples), ((0, 0), (1, 1)), constant_values=np.inf)
    dips = (values[:, 1:-1] < values[:, :-2]) & (values[:, 1:-1] <= values[:, 2:])
    points = rail.points_at(samples)
    steps = np.pad(norms(np.diff(points, axis=0)), 1)
    gaps = norms(points - rail.points_at(ends)) - steps[:-1] - steps[1:]
    end, dip = np.nonzero(dips & (gaps < 2 * bound))
    if not len(dip):
        return None
    # Beside a parallel stretch the dip is as narrow as rounding allows, hence so many rounds.
    lows, highs = samples[(dip - 1).clip(min=0)], samples[(dip + 1).clip(max=len(samples) - 1)]
    parameters, least = narrowed(lambda trials: radii(ends[end], trials), lows, highs, rounds=22)
    radius, place = _discs_meet(rail, ends[end[least.argmin()], 0], parameters[least.argmin()])
    return PipeLimit(float(least.min() * (radius > RESOLUTION)), END_TO_BODY, place)


def _discs_meet(rail: SpaceCurve, first: Floats, second: Floats) -> tuple[Floats, Floats]:
    """The least radius at which the sections at two parameters share a point, and that point.

    It is the point on the line common to their planes whose greater distance from the centres is
    least. Giving the second plane a slight thickness takes care of sections in the same plane.
    """
    centres, normals = rail.points_at(first), rail.tangents_at(first)
    apart, tangents = rail.points_at(second) - centres, rail.tangents_at(second)
    tilts, flat = across(tangents, normals), across(apart, normals)
    sines, heights = norms(tilts).clip(min=_LEAST_SINE), dots(apart, tangents)
    towards = np.where(norms(tilts)[..., None] > _PARALLEL, units(tilts), units(flat))
    along = np.cross(normals, towards)
    halfway = quotient(dots(apart, apart), 2 * dots(flat, flat), 0).clip(max=1) * dots(
        flat, towards
    )
    x = np.clip(halfway, (heights - _THICKNESS) / sines, (heights + _THICKNESS) / sines)
    aside = dots(apart, along)
    y = aside * quotient(dots(apart, apart) - 2 * x * dots(apart, towards), 2 * aside**2, 0).clip(
        0, 1
    )
    offsets = x[..., None] * towards + y[..., None] * along
    radii = np.maximum(norms(offsets), norms(offsets - apart))
    return np.where(towards.any(axis=-1), radii, np.abs(heights) / sines), centres + offsets
