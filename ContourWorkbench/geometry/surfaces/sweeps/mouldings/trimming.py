"""The faces of a moulding, with the edges and vertices that they share.

A face is what the mitres leave of one strip in one band. Going round it, there are the rims at its
back, the path of the strip's end, the rims at its front, and the path of the strip's start. Where
the band has shrunk to nothing, a path is missing.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.spatial import cKDTree

from ....core.arrays import Floats, Integers
from ....core.errors import require_at_most
from ....core.grouping import components
from ....core.progress import tracked
from ....core.tolerances import EXACT_SPLINE
from ....core.vectors import norms
from ....curves.approximation import approximate
from ....curves.pieces import Piece, line_piece
from ...simplest import PoleCurve, SimplestCurve, parameter_range
from ..faces import FaceSurface, face_surface, path_curve, plane_surface
from ..patches import MOST_FACES, POLE_ROUNDING, Band, Seam, Shift, Turn, net_of, senses
from ..sections import Sections, Strip
from .carriers import Bearing, Carrier, Circular, FreeForm, bearing_at
from .layout import Layout
from .moulding import SLACK, Moulding
from .rims import BandRim, rims

_BAND_TOLERANCE = SLACK / 4
"""Mitres are found on the exact surfaces, so the splines must keep close to those."""

_BEHIND, _AHEAD = 1, 2
"""The coordinates of a rim's course that belong to the carriers behind and ahead of it."""


class TrimmedEdge(NamedTuple):
    """A curve between two parameters and two vertices. With no curve, it is a point."""

    curve: SimplestCurve | None
    parameters: tuple[float, float]
    vertices: tuple[int, int]


class FaceSide(NamedTuple):
    """An edge of a face. Its `trace` runs through fractions of the strip and of the band."""

    edge: int
    forwards: bool
    trace: PoleCurve


class TrimmedFace(NamedTuple):
    surface: FaceSurface
    sides: list[FaceSide]
    loop: int


@dataclass(frozen=True)
class Trimmed:
    """As `Patches`, with `seams` at open ends only, and each loop's `rings` of edges there."""

    sections: Sections
    vertices: Floats
    edges: list[TrimmedEdge]
    faces: list[TrimmedFace]
    seams: list[Seam]
    rings: list[list[list[int]]]
    counter_clockwise: list[bool]
    deviation: float
    slack: float

    @property
    def closed(self) -> bool:
        return not self.seams


def trimmed(moulding: Moulding, layout: Layout, tolerance: float) -> Trimmed:
    """The faces of a moulding whose layout fits."""
    return _Trimmer(moulding, layout, tolerance).result()


class _Trimmer:
    def __init__(self, moulding: Moulding, layout: Layout, tolerance: float) -> None:
        self._moulding = moulding
        self._ends = layout.ends
        self._strips = moulding.sections.strips
        junctions = [*layout.junctions(), *layout.ends]
        require_at_most(len(junctions) * len(self._strips), MOST_FACES, "faces")
        self._rims: list[BandRim] = []
        self._backs: dict[tuple[Carrier, Strip], list[int]] = defaultdict(list)
        self._fronts: dict[tuple[Carrier, Strip], list[int]] = defaultdict(list)
        for junction in tracked(junctions):
            for strip in self._strips:
                for rim in rims(moulding, junction, strip):
                    if junction not in layout.ends[1:]:
                        self._backs[junction.front, strip].append(len(self._rims))
                    if junction not in layout.ends[:1]:
                        self._fronts[junction.back, strip].append(len(self._rims))
                    self._rims.append(rim)
        carriers = list(dict.fromkeys(carrier for carrier, _ in self._backs))
        self._bands, band_error = _bands(moulding, carriers, min(tolerance, _BAND_TOLERANCE))
        self._deviation = band_error + moulding.sections.deviation
        ends = np.vstack([rim.ends for rim in self._rims])
        labels = components(
            len(ends), *cKDTree(ends).query_pairs(4 * SLACK, output_type="ndarray").T
        )
        self._vertices = ends[np.unique(labels, return_index=True)[1]]
        spread = float(norms(ends - self._vertices[labels]).max())
        self._gap = spread + max(rim.error for rim in self._rims) + layout.gap
        self._edges = [
            TrimmedEdge(rim.curve, rim.parameters, (start, end))
            for rim, (start, end) in zip(self._rims, labels.reshape(-1, 2).tolist(), strict=True)
        ]
        self._paths: dict[tuple[Carrier, int, int], tuple[int, Floats]] = {}

    def result(self) -> Trimmed:
        moulding, sections = self._moulding, self._moulding.sections
        faces = [
            self._face(carrier, strip, back, front)
            for carrier, strip in tracked(list(self._backs))
            for back, front in zip(
                self._runs(self._backs[carrier, strip]),
                self._runs(self._fronts[carrier, strip]),
                strict=False,
            )
        ]
        seams = []
        for end in self._ends:
            bearing = bearing_at(end.back, end.joints[0].start[0])
            ahead = moulding.directions(bearing.tangents[0])
            seams.append(Seam(moulding.placed(bearing, sections.poles[0]), [], ahead, False))
        # The rims of the ends came last, and have one edge for each strip.
        count = len(self._strips)
        firsts = [len(self._rims) - count * k for k in range(len(seams), 0, -1)]
        rings = [
            [[first + k for k in range(count) if self._strips[k].loop == loop] for first in firsts]
            for loop in range(len(sections.closed_loops))
        ]
        far = POLE_ROUNDING * float(np.abs(self._vertices).max())
        slack = self._deviation + self._gap + 3 * EXACT_SPLINE + far
        return Trimmed(
            *(sections, self._vertices, self._edges, faces, seams, rings),
            counter_clockwise=senses(moulding.sweep),
            deviation=self._deviation,
            slack=slack,
        )

    def _runs(self, numbers: list[int]) -> list[list[int]]:
        """The rims at one end of a band, in order along the strip, grouped where they connect."""
        runs: list[list[int]] = []
        for number in sorted(numbers, key=lambda number: self._rims[number].course.poles[0, 0]):
            if runs and self._edges[runs[-1][-1]].vertices[1] == self._edges[number].vertices[0]:
                runs[-1].append(number)
            else:
                runs.append([number])
        return runs

    def _face(
        self, carrier: Carrier, strip: Strip, back: list[int], front: list[int]
    ) -> TrimmedFace:
        backs = [self._rim_side(number, _AHEAD, True) for number in back]
        fronts = [self._rim_side(number, _BEHIND, False) for number in front]
        middle = (backs[0].trace.poles[0, 0] + backs[-1].trace.poles[-1, 0]) / 2
        surface = self._surface(carrier, strip, float(middle))
        first = self._path_sides(carrier, strip, surface, backs[0], fronts[0], 0)
        last = self._path_sides(carrier, strip, surface, backs[-1], fronts[-1], -1)
        return TrimmedFace(surface, [*backs, *last, *fronts[::-1], *first], strip.loop)

    def _rim_side(self, number: int, column: int, forwards: bool) -> FaceSide:
        course = self._rims[number].course
        return FaceSide(number, forwards, course._replace(poles=course.poles[:, [0, column]]))

    def _path_sides(
        self,
        carrier: Carrier,
        strip: Strip,
        surface: FaceSurface,
        back: FaceSide,
        front: FaceSide,
        end: int,
    ) -> list[FaceSide]:
        """The side between the starts of two rims, if `end` is 0, or between their ends if -1."""
        start, stop = (self._edges[side.edge].vertices[end] for side in (back, front))
        corners = np.array([side.trace.poles[end] for side in (back, front)])
        if start == stop:
            is_apex = isinstance(self._bands[carrier], Turn) and not surface.is_plane
            if not is_apex or np.ptp(corners[:, 1]) * carrier.length < 4 * SLACK:
                return []
            number = len(self._edges)
            self._edges.append(TrimmedEdge(None, (0, 1), (start, stop)))
        else:
            if (carrier, start, stop) not in self._paths:
                self._paths[carrier, start, stop] = len(self._edges), corners[:, 1].copy()
                row = strip.rows.stop - 1 if end else strip.rows.start
                self._edges.append(self._path(carrier, row, corners[:, 1], (start, stop)))
            number, corners[:, 1] = self._paths[carrier, start, stop]
        knots = np.repeat(self._edges[number].parameters, 2)
        return [FaceSide(number, bool(end), PoleCurve(corners, 1, knots))]

    def _path(
        self, carrier: Carrier, row: int, fractions: Floats, vertices: tuple[int, int]
    ) -> TrimmedEdge:
        pole = self._moulding.sections.poles[0, row : row + 1]
        start = self._moulding.placed(bearing_at(carrier, 0), pole)[0]
        curve = path_curve(self._bands[carrier], start, row)
        low, high = parameter_range(curve)
        first, last = (low + (high - low) * fractions).tolist()
        return TrimmedEdge(curve, (first, last), vertices)

    def _surface(self, carrier: Carrier, strip: Strip, middle: float) -> FaceSurface:
        """For a face that holds the fraction `middle` of its strip."""
        assert strip.piece is not None
        band, bearing = self._bands[carrier], bearing_at(carrier, 0)
        piece: Piece = self._moulding.placed_piece(bearing, strip.piece)
        if not piece.is_line:
            return face_surface(band, strip, piece)
        # The start of the line may lie beyond the centre of the bend, where all is inside out.
        step = piece.end - piece.start
        inside = piece.start + middle * step
        surface = face_surface(band, strip, line_piece(inside, inside + step))
        if surface.is_plane:
            ahead = self._moulding.directions(bearing.tangents[0])
            return plane_surface(inside, np.cross(step, ahead))
        if isinstance(band, Turn):
            return surface._replace(origin=surface.origin - middle * surface.across)
        return surface


def _bands(
    moulding: Moulding, carriers: Sequence[Carrier], tolerance: float
) -> tuple[dict[Carrier, Band], float]:
    """The band that each carrier's whole section sweeps, and how far the splines are from them."""
    bands: dict[Carrier, Band] = {}
    for carrier in carriers:
        if isinstance(carrier, Circular) and carrier.curvature:
            centre = moulding.lifted(carrier.start + 1j * carrier.tangent / carrier.curvature)
            angle = carrier.curvature * carrier.length
            bands[carrier] = Turn(centre, moulding.normal * np.sign(angle), abs(angle))
        elif isinstance(carrier, Circular):
            bands[carrier] = Shift(moulding.directions(carrier.tangent * carrier.length))
    free = [carrier for carrier in carriers if isinstance(carrier, FreeForm)]
    section = moulding.sections.poles[0]

    def poles(owners: Integers, fractions: Floats) -> Floats:
        values = np.empty((len(owners), *section.shape))
        for owner in np.unique(owners):
            own = owners == owner
            bearing: Bearing = free[owner].at(fractions[own, None])
            values[own] = moulding.placed(bearing, section)
        return values

    stretches = [carrier.break_fractions for carrier in free]
    splines, deviation = approximate(poles, stretches, tolerance, continuity=1)
    return bands | dict(zip(free, map(net_of, splines), strict=True)), deviation
