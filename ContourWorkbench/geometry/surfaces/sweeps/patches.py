"""Cuts a sweep into bands across the rail, each of which gives one face for each strip."""

from __future__ import annotations

import math
from collections.abc import Container
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from scipy.spatial.transform import Rotation

from ...core.arrays import Booleans, Floats
from ...core.errors import require_at_most
from ...core.grouping import ranks
from ...core.tolerances import EXACT_SPLINE, RESOLUTION, SAME_POINT
from ...core.vectors import dots, norms
from ...curves.approximation import approximate
from ...curves.bspline import SplineCurve
from ...curves.parameters import merged
from ...curves.pieces import Piece
from ...curves.space_curve import SpaceCurve
from .sections import Sections
from .sweep import DEFAULT_TOLERANCE, Sweep

MOST_FACES = 50_000

# OpenCASCADE integrates a face with few points, so a long or winding one gets a wrong volume.
_LARGEST_FACE_TURN = 0.6 * math.pi
_MOST_FACE_SPANS = 16

_RELATIVE_TOLERANCE = 1e-4
"""Of the section's size. Small work needs it, or its volume and its smoothness would suffer."""

_BAND_SHARE = 0.7
"""The bands' share of the tolerance. The sections take up to a quarter."""

POLE_ROUNDING = 1e-13
"""The relative error of a pole, which widens the gaps far from the origin."""

_IRREGULAR = 0.381966
"""The golden section: a fraction that falls on no joint, and on no period of a twist."""


class Shift(NamedTuple):
    """The section moves rigidly along a line."""

    vector: Floats


class Turn(NamedTuple):
    """The section turns rigidly by a positive angle about a unit axis."""

    centre: Floats
    axis: Floats
    angle: float


class Net(NamedTuple):
    """Each pole of the section follows a B-spline: `poles` has a row for each."""

    poles: Floats
    degree: int
    knots: Floats


Band = Shift | Turn | Net


class Seam(NamedTuple):
    """The section at which a band starts or ends. `normal` points along the rail."""

    poles: Floats
    edges: list[Piece]
    normal: Floats
    is_point: bool


@dataclass(frozen=True)
class Patches:
    """Band i runs from seam i to the next; on a closed rail, the last returns to the first.

    `deviation` bounds their distance from the sweep, and `slack` the gaps between them.
    `counter_clockwise` tells how each loop runs, seen from further along the rail.
    """

    sections: Sections
    seams: list[Seam]
    bands: list[Band]
    counter_clockwise: list[bool]
    deviation: float
    slack: float

    @property
    def closed(self) -> bool:
        return len(self.seams) == len(self.bands)


def patches(sweep: Sweep, tolerance: float = DEFAULT_TOLERANCE) -> Patches:
    """Where a rigid section follows a line or an arc, the bands are exact."""
    rail, strips = sweep.rail, sweep.sections.strips
    require_at_most(len(strips) * (len(sweep.cuts) - 1), MOST_FACES, "faces")
    bands = _exact_bands(sweep)
    stretches = free_stretches(sweep, sweep.cuts, bands)
    require_at_most(len(strips) * (len(stretches) + len(bands)), MOST_FACES, "faces")
    size = norms(sweep.slices_at(np.linspace(0, len(rail), 5)).offsets).max()
    splines, deviation = approximate(
        lambda _, parameters: sweep.slices_at(parameters).poles,
        stretches,
        min(tolerance, max(_RELATIVE_TOLERANCE * size, SAME_POINT)) * _BAND_SHARE,
        continuity=1,
    )
    bands |= {spline.domain[0]: net_of(spline) for spline in splines}
    starts = sorted(bands)
    seams = _seams(sweep, np.array(starts if rail.closed else [*starts, len(rail)], dtype=float))
    farthest = max(np.abs(seam.poles).max() for seam in seams)
    error = sweep.sections.deviation * sweep.magnification
    # Only a constant section has exact arcs, which its splines must meet.
    slack = (
        error * sweep.sections.is_constant
        + EXACT_SPLINE * (2 + sweep.magnification)
        + POLE_ROUNDING * farthest
    )
    ordered = [bands[start] for start in starts]
    return Patches(sweep.sections, seams, ordered, senses(sweep), deviation + error, float(slack))


def _exact_bands(sweep: Sweep) -> dict[float, Band]:
    """By their first parameters, the lines and arcs along which the section moves rigidly."""
    rail = sweep.rail
    if sweep.axes_at is None or rail.free_form.all():
        return {}
    samples = merged(sweep.sample_parameters(1), np.arange(len(rail)) + _IRREGULAR)
    slips = _slips(rail, samples, sweep.axes_at(samples)[1]) * norms(sweep.sections.poles).max()
    bands: dict[float, Band] = {}
    for k in np.flatnonzero(~rail.free_form & (slips <= EXACT_SPLINE / 2)).tolist():
        piece, arc = rail.pieces[k], rail.pieces[k].arc
        if arc is None:
            bands[k] = Shift(piece.end - piece.start)
        elif rail.closed and len(rail) == 1:  # in halves, so that no face meets itself all round
            bands[0] = bands[0.5] = Turn(arc.centre, arc.axis, arc.sweep / 2)
        else:
            bands[k] = Turn(arc.centre, arc.axis, arc.sweep)
    return bands


def _slips(rail: SpaceCurve, samples: Floats, axes: Floats) -> Floats:
    """For each line or arc, how far the axes at its samples are from moving rigidly along it."""
    joints = np.searchsorted(samples, np.arange(len(rail) + 1))
    pieces, rank = ranks(np.diff(joints) + 1)
    firsts = joints[pieces]
    arcs = [piece.arc for piece in rail.pieces]
    normals = np.array([arc.axis if arc else np.zeros(3) for arc in arcs])[pieces]
    spokes = np.array([arc.start - arc.centre if arc else np.zeros(3) for arc in arcs])[pieces]
    # The axes follow the spline that stands for an arc, so the turns are taken from that spline.
    tangents = rail.tangents_at(samples)[firsts + rank]
    turns = np.arctan2(-dots(tangents, spokes), dots(tangents, np.cross(normals, spokes)))
    rigid = axes[firsts] @ Rotation.from_rotvec(-turns[:, None] * normals).as_matrix()
    slips = np.abs(axes[firsts + rank] - rigid).max(axis=(1, 2))
    return np.maximum.reduceat(slips, np.flatnonzero(rank == 0))


def free_stretches(sweep: Sweep, cuts: Floats, exact: Container[float]) -> list[Floats]:
    """The breaks of each band between the `cuts`, but for the pieces that are `exact`."""
    samples = merged(sweep.breaks, sweep.rail.bounds)
    turning = np.interp(samples, sweep.rail.bounds, sweep.rail.turning)
    is_break: Booleans = np.isin(samples, sweep.breaks)
    steps = np.maximum(np.diff(turning) / _LARGEST_FACE_TURN, is_break[1:] / _MOST_FACE_SPANS)
    loads, stretches = np.append(0, steps.cumsum()), []
    for first, last in pairwise(np.searchsorted(samples, cuts).tolist()):
        if int(samples[first]) in exact:
            continue
        ends, count = [first, last], math.ceil(loads[last] - loads[first])
        if count > 1:
            wanted = np.linspace(loads[first], loads[last], count + 1)[1:-1]
            ends = sorted({first, last, *np.searchsorted(loads, wanted).tolist()})
        is_break[ends] = True
        stretches += [samples[a : b + 1][is_break[a : b + 1]] for a, b in pairwise(ends)]
    return stretches


def net_of(spline: SplineCurve) -> Net:
    """Of degree one if every pole of the section moves evenly along a line."""
    poles, ends = spline.poles, np.array(spline.domain)
    if np.abs(poles[1] - poles[0] - (poles[2] - poles[1])).max() < RESOLUTION:
        fractions = (spline.pole_parameters - ends[0]) / (ends[1] - ends[0])
        if (
            np.abs(poles[0] + np.outer(fractions, poles[-1] - poles[0]) - poles).max()
            < RESOLUTION / 2
        ):
            spline = SplineCurve(ends.repeat(2), poles[[0, -1]], 1)
    rows = spline.poles.reshape(len(spline.poles), -1, 3).swapaxes(0, 1)
    return Net(rows, spline.degree, spline.knots)


def _seams(sweep: Sweep, parameters: Floats) -> list[Seam]:
    slices, strips = sweep.slices_at(parameters), sweep.sections.strips
    poles, points = slices.poles, np.ptp(slices.offsets, axis=1).max(axis=1) < EXACT_SPLINE
    if sweep.axes_at is None:
        edges = [[Piece(strip.curve(each)) for strip in strips] for each in poles]
    else:
        origins, axes = sweep.axes_at(parameters)
        pieces = [strip.piece for strip in strips if strip.piece]
        edges = [
            [piece.moved(rows.T, origin) for piece in pieces]
            for origin, rows in zip(origins, axes, strict=True)
        ]
    return [Seam(*row) for row in zip(poles, edges, slices.normals, points.tolist(), strict=True)]


def senses(sweep: Sweep) -> list[bool]:
    slices = sweep.slices_at(np.array([_IRREGULAR * len(sweep.rail)]))
    points = sweep.sections.sampled(slices.offsets)[0]
    areas = [np.cross(points[rows[:-1]], points[rows[1:]]) for rows in sweep.sections.sampling[1]]
    return [
        not closed or bool(dots(area.sum(axis=0), slices.normals[0]) > 0)
        for area, closed in zip(areas, sweep.sections.closed_loops, strict=True)
    ]
