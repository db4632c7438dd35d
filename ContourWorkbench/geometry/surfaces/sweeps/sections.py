"""The cross-section all along a rail, as the poles of B-splines in the moving frame.

This is the generatrix C(t; s) of Patrikalakis 8.3.2.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.interpolate import BSpline
from scipy.optimize import linear_sum_assignment
from scipy.sparse import block_diag, csr_matrix

from ...core.arrays import Floats, Integers
from ...core.errors import ContourError, require_at_most
from ...core.vectors import angles, norms
from ...curves.bspline import SplineCurve
from ...curves.pieces import Piece, approximated_arcs
from ...curves.space_curve import SpaceCurve
from ...outlines.outline import Outline
from .matching import matched_splines
from .transitions import SMOOTH, Transition

MOST_PROFILE_POLES = 5_000
MOST_SECTIONS = 200

_SAMPLE_TURN = 0.12
"""In radians: about how far a section turns from one sample to the next."""

Profile = Sequence[SpaceCurve]
"""The curves of one section: a single one, or for instance a border and its holes."""

_CLOSE_SECTIONS = 8
"""A change over so many times less rail than a neighbouring one gets its own faces, or
OpenCASCADE's few samples of a face would miss it, and give a wrong volume."""

_UNLIKE = 1e6
"""A cost so high that no open curve is paired with a closed one."""

_ARC_SHARES = 10
"""The splines for a constant section's arcs get one of so many shares of the tolerance."""

_MATCHING_SHARES = 4
"""The splines that match several sections get one of so many."""


@dataclass(frozen=True, eq=False)
class Tip:
    """A section that is a single point."""

    point: Floats


@dataclass(frozen=True, eq=False)
class Strip:
    """One edge of the section, which sweeps one row of faces. Its poles are `rows` of all.

    Its knots run from 0 to 1.
    """

    knots: Floats
    degree: int
    rows: slice
    loop: int
    piece: Piece | None
    """The edge itself, if the section is the same everywhere."""

    def curve(self, poles: Floats) -> SplineCurve:
        """The edge in the section with these poles."""
        return SplineCurve(self.knots, poles[self.rows], self.degree)


class Sections:
    """Profiles in the frame's coordinates, standing at rising `stations` on a rail of `length`.

    The first or last may be a point. `between` them, the section changes smoothly, or each of its
    points goes straight. Before the first and after the last, the section stays as it is.
    """

    def __init__(
        self,
        given: Sequence[Profile | Tip],
        stations: Sequence[float] = (0.0,),
        length: float = 1.0,
        closed: bool = False,
        *,
        tolerance: float,
        between: str = SMOOTH,
    ) -> None:
        profiles = [each for each in given if not isinstance(each, Tip)]
        self._between = between
        self.stations, self._length, self._closed = np.array(stations), length, closed
        self.closed_loops = [curve.closed for curve in profiles[0]]
        self.strips: list[Strip] = []
        self.deviation = 0.0
        """How far the splines are from the profiles: at most a quarter of the tolerance."""
        poles: list[Floats] = []
        for loop, curves in enumerate(zip(*_paired(profiles), strict=True)):
            pieces: Sequence[Piece | None]
            if len(curves) == 1:
                own, error = _lean_pieces(curves[0], tolerance / _ARC_SHARES)
                splines, pieces = [piece.spline for piece in own], own
                if len(given) > 1:
                    pieces = [None] * len(own)
            else:
                splines, error = matched_splines(curves, tolerance / _MATCHING_SHARES)
                pieces = [None] * len(splines)
            self.deviation = max(self.deviation, error)
            for spline, piece in zip(splines, pieces, strict=True):
                rows = slice(len(poles), len(poles) + len(spline.poles))
                first, last = spline.domain
                knots = (spline.knots - first) / (last - first)
                self.strips.append(Strip(knots, spline.degree, rows, loop, piece))
                poles.extend(spline.poles)
        require_at_most(len(poles), MOST_PROFILE_POLES, "control points in the profile")
        self.poles = np.array(poles).reshape(len(poles), -1, 3).swapaxes(0, 1)
        """The poles of each of the given sections."""
        self.drawn = self.poles[0]
        """Those of the first that is no point."""
        for number, tip in enumerate(given):
            if isinstance(tip, Tip):
                self.poles = np.insert(self.poles, number, tip.point, axis=0)

    @property
    def is_constant(self) -> bool:
        return len(self.poles) == 1

    def poles_at(self, lengths: Floats) -> Floats:
        """The poles at each length along the rail; a constant section is given only once."""
        if self.is_constant:
            return self.poles
        first, last = self.stations[[0, -1]]
        if self._between == SMOOTH:
            return self._transition(lengths if self._closed else lengths.clip(first, last))
        stations, poles = self.stations, self.poles
        if self._closed:
            stations, poles = np.append(stations, first + self._length), np.r_[poles, poles[:1]]
            lengths = first + (lengths - first) % self._length
        return BSpline(np.pad(stations, 1, mode="edge"), poles, 1)(lengths.clip(*stations[[0, -1]]))

    @property
    def abrupt(self) -> Floats:
        """The stations at which the section's change is so abrupt that faces should end there."""
        if self.is_constant:
            return np.zeros(0)
        if self._between != SMOOTH:
            return self.stations
        gaps = np.diff(np.r_[0, self.stations, self._length])
        close = gaps[1:-1] * _CLOSE_SECTIONS < np.maximum(gaps[:-2], gaps[2:])
        return np.r_[self._transition.eased, self.stations[:-1][close], self.stations[1:][close]]

    @cached_property
    def sampling(self) -> tuple[csr_matrix, list[Integers]]:
        """A matrix from poles to the corners of a close polygon, and each loop's rows in it.

        A closed loop lists its first row again at the end.
        """
        blocks: list[csr_matrix] = []
        loops, count = [], 0
        for loop, closed in enumerate(self.closed_loops):
            own = [self._strip_samples(strip) for strip in self.strips if strip.loop == loop]
            own = [block[:-1] for block in own[:-1]] + [own[-1][:-1] if closed else own[-1]]
            rows = np.arange(count, count + sum(block.shape[0] for block in own))
            loops.append(np.append(rows, count) if closed else rows)
            blocks, count = blocks + own, count + len(rows)
        return block_diag(blocks, format="csr"), loops

    def sampled(self, poles: Floats) -> Floats:
        """The polygons of the sections with these poles, in the shape (sections, corners, 3)."""
        points = self.sampling[0] @ poles.swapaxes(0, 1).reshape(poles.shape[1], -1)
        return points.reshape(len(points), -1, 3).swapaxes(0, 1)

    def outlines(self, poles: Floats) -> list[Outline]:
        """The polygon of each loop of one section, seen along the rail."""
        points = self.sampled(poles[None])[0, :, :2]
        return [
            Outline(points[rows], closed=closed)
            for rows, closed in zip(self.sampling[1], self.closed_loops, strict=True)
        ]

    def _strip_samples(self, strip: Strip) -> csr_matrix:
        breaks = np.unique(strip.knots)
        per_span = 3 if strip.degree == 1 else 48  # a line needs corners once it twists
        at = np.append(np.linspace(breaks[:-1], breaks[1:], per_span, False, axis=1), breaks[-1])
        matrix = csr_matrix(BSpline.design_matrix(at, strip.knots, strip.degree))
        if strip.degree == 1:
            return matrix
        legs = np.diff([matrix @ poles[strip.rows] for poles in self.poles], axis=1)
        turning = angles(legs[:, :-1], legs[:, 1:]).max(axis=0).cumsum()
        progress = turning // _SAMPLE_TURN + np.arange(len(turning)) * 4 // len(turning)
        return matrix[np.r_[0, np.flatnonzero(np.diff(progress, prepend=0)) + 1, len(at) - 1]]

    @cached_property
    def _transition(self) -> Transition:
        return Transition(
            *(self.poles, self.stations, self._length, self._closed),
            corners=self.sampled(self.poles),
            edges=np.vstack([np.c_[rows[:-1], rows[1:]] for rows in self.sampling[1]]),
            lines=[
                (each.rows.start, each.rows.stop - 1) for each in self.strips if each.degree == 1
            ],
        )


def require_alike(profiles: Sequence[Profile]) -> None:
    """Refuse sections that cannot be turned into one another."""
    if not profiles or not all(profiles):
        raise ContourError("a sweep needs a profile; select a sketch or a wire")
    require_at_most(len(profiles), MOST_SECTIONS, "sections")
    kinds = [sorted(curve.closed for curve in profile) for profile in profiles]
    for profile, kind in zip(profiles, kinds, strict=True):
        if kind != kinds[0]:
            raise ContourError(
                f"this section has {sum(kind)} closed and {kind.count(False)} open curves, but the "
                f"first has {sum(kinds[0])} and {kinds[0].count(False)}; draw them alike",
                profile[0].pieces[0].start,
            )


def _lean_pieces(curve: SpaceCurve, tolerance: float) -> tuple[list[Piece], float]:
    """With no more poles on the arcs than the tolerance needs, as every face repeats them."""
    arcs, error = approximated_arcs([piece.arc for piece in curve.pieces if piece.arc], tolerance)
    return [arcs.pop(0) if piece.arc else piece for piece in curve.pieces], error


def _paired(profiles: Sequence[Profile]) -> list[Profile]:
    """Each profile with its curves in the order of their likes in the profile before."""
    ordered = [profiles[0]]
    for profile in profiles[1:]:
        costs = norms(_traits(ordered[-1])[:, None] - _traits(profile))
        ordered.append([profile[k] for k in linear_sum_assignment(costs)[1]])
    return ordered


def _traits(profile: Profile) -> Floats:
    """Each curve's centre and size, relative to the whole profile, and whether it is closed."""
    points = np.array([even_points(curve) for curve in profile])
    centres = points.mean(axis=1)
    sizes = norms(points - centres[:, None]).max(axis=1)
    traits = np.column_stack([centres - centres[sizes.argmax()], sizes]) / sizes.max()
    return np.column_stack([traits, [_UNLIKE * curve.closed for curve in profile]])


def even_points(curve: SpaceCurve, count: int = 64) -> Floats:
    """The middles of `count` parts of equal length."""
    return curve.points_at(curve.parameters_at((np.arange(count) + 0.5) / count * curve.length))
