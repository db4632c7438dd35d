"""A sweep as a function of the rail's parameter, and the patches that approximate it."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from scipy.spatial.transform import Rotation

from ...arrays import Floats
from ...curves.approximation import approximate
from ...curves.blended import require_tolerance
from ...curves.bspline import SplineSurface
from ...curves.chain import Chain
from ...curves.moving_frame import merged
from ...curves.pieces import EXACT, Piece
from ...curves.vectors import norms
from ...errors import Remark, require_at_most
from .sections import Sections

DEFAULT_TOLERANCE = 1e-4
MOST_FACES = 30_000

# OpenCASCADE integrates a face with few points, so a long or winding one gets a wrong volume.
_LARGEST_FACE_TURN = 0.6 * math.pi
_MOST_FACE_SPANS = 16


class Slices(NamedTuple):
    """Cross-sections: their points on the spine, their unit normals, and their poles from there."""

    spine: Floats
    normals: Floats
    offsets: Floats

    @property
    def poles(self) -> Floats:
        return self.spine[:, None] + self.offsets


@dataclass(frozen=True, eq=False)
class Sweep:
    """The surface R(s, t) of Patrikalakis 8.3.2, with the parameter of `rail` as s.

    It is smooth between the `breaks`, and has a continuous derivative between the `cuts`, which
    are among them. `axes_at` is given if one section moves in them, so faces may be exact.
    With `is_square`, all sections lie in the normal planes of the rail.
    """

    rail: Chain
    sections: Sections
    slices_at: Callable[[Floats], Slices]
    cuts: Floats
    breaks: Floats
    axes_at: Callable[[Floats], tuple[Floats, Floats]] | None = None
    is_square: bool = False
    remarks: list[Remark] = field(default_factory=list)

    def stations(self, per_span: int) -> Floats:
        return merged(self.breaks, self.rail.stations(per_span))

    def reach(self) -> float:
        """A little more than the greatest distance of the surface from the spine."""
        stations = self.stations(4)
        batches = np.array_split(stations, 1 + len(stations) // 256)
        sampled = (self.sections.sampled(self.slices_at(batch).offsets) for batch in batches)
        return 1.003 * max(float(norms(points).max()) for points in sampled)


class Carried(NamedTuple):
    """The edges of the section, to be moved along a line or turned along an arc of the rail."""

    edges: list[Piece]
    path: Piece


class Patches(NamedTuple):
    """For each free-form stretch, a surface for each strip; and the exact stretches.

    A surface has the profile along u and the rail along v.
    """

    surfaces: list[list[SplineSurface]]
    carried: list[Carried]
    deviation: float


def patches(sweep: Sweep, tolerance: float = DEFAULT_TOLERANCE) -> Patches:
    """The faces of a sweep. Where a rigid section follows a line or an arc, they are exact."""
    require_tolerance(tolerance)
    strips = sweep.sections.strips
    require_at_most(len(strips) * (len(sweep.cuts) - 1), MOST_FACES, "faces")
    carried = _carried(sweep)
    stations = merged(sweep.breaks, sweep.rail.bounds)
    turning = np.interp(stations, sweep.rail.bounds, sweep.rail.turning)
    is_break, stretches = np.isin(stations, sweep.breaks), []
    for first, last in pairwise(np.searchsorted(stations, sweep.cuts).tolist()):
        if int(stations[first]) not in carried:
            own = slice(first, last + 1)
            stretches += _face_stretches(stations[own], turning[own], is_break[own])
    require_at_most(len(strips) * (len(stretches) + len(carried)), MOST_FACES, "faces")
    # Small work needs a finer tolerance, or its volume and its smoothness would suffer.
    size = norms(sweep.slices_at(np.linspace(0, len(sweep.rail), 5)).offsets).max()
    splines, deviation = approximate(
        lambda _, parameters: sweep.slices_at(parameters).poles,
        stretches,
        max(min(tolerance, 1e-4 * size), min(tolerance, 1e-6)) * 0.7,
        continuity=1,
    )
    nets = [spline.poles.reshape(len(spline.poles), -1, 3).swapaxes(0, 1) for spline in splines]
    surfaces = [
        [
            SplineSurface((strip.knots, along.knots), net[strip.rows], (strip.degree, along.degree))
            for strip in strips
        ]
        for along, net in zip(splines, nets, strict=True)
    ]
    return Patches(surfaces, list(carried.values()), deviation)


def section_edges(sweep: Sweep, parameter: float) -> list[Piece]:
    """The edge of each strip at one parameter; arcs of a rigid section stay arcs."""
    strips, at = sweep.sections.strips, np.array([parameter])
    if sweep.axes_at is not None:
        (origin,), (axes,) = sweep.axes_at(at)
        return [strip.piece.moved(axes.T, origin) for strip in strips if strip.piece]
    poles = sweep.slices_at(at).poles[0]
    return [Piece(strip.curve(poles)) for strip in strips]


def _face_stretches(stations: Floats, turning: Floats, is_break: Floats) -> list[Floats]:
    """The breaks of each face between two cuts."""
    load = np.maximum(
        np.diff(turning) / _LARGEST_FACE_TURN, is_break[1:] / _MOST_FACE_SPANS
    ).cumsum()
    count = math.ceil(load[-1])
    ends = np.searchsorted(load, load[-1] * np.arange(1, count) / count) + 1
    stretches = []
    for first, last in pairwise(sorted({0, *ends.tolist(), len(stations) - 1})):
        inner = stations[first + 1 : last][is_break[first + 1 : last]]
        stretches.append(np.concatenate([[stations[first]], inner, [stations[last]]]))
    return stretches


def _carried(sweep: Sweep) -> dict[int, Carried]:
    """By their numbers, the lines and arcs of the rail along which the section moves rigidly."""
    rail = sweep.rail
    numbers = [k for k, piece in enumerate(rail.pieces) if piece.is_line or piece.arc]
    if sweep.axes_at is None or not numbers:
        return {}
    stations = merged(sweep.stations(2), np.arange(len(rail)) + 0.381966)  # no twist's period
    axes = sweep.axes_at(stations)[1]
    origins = sweep.axes_at(np.array(numbers, dtype=float))[0]
    firsts = np.searchsorted(stations, np.arange(len(rail) + 1))
    size = norms(sweep.sections.poles).max()
    found = {}
    for k, origin in zip(numbers, origins, strict=True):
        path, own = rail.pieces[k], slice(firsts[k], firsts[k + 1] + 1)
        start = rigid = axes[firsts[k]]
        if path.arc:
            turns = np.outer((stations[own] - k) * path.arc.sweep, path.arc.axis)
            rigid = start @ Rotation.from_rotvec(-turns).as_matrix()
        if size * np.abs(axes[own] - rigid).max() < EXACT:
            edges = [s.piece.moved(start.T, origin) for s in sweep.sections.strips if s.piece]
            found[k] = Carried(edges, path)
    return found
