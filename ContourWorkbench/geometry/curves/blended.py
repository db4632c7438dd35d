"""The trigonometrically blended spline: Szilvási-Nagy and Vendel, section 2.

Each segment blends two arcs over the same chord. An arc is held as its *bend*: a vector across the
chord towards the arc, as long as half its sweep. That needs no centre, is zero for a line, and
tells an arc of more than a half circle from the short one.
"""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ..core.arrays import Booleans, Floats, Integers
from ..core.errors import ContourError, Remark, require_at_most, require_one_of
from ..core.tolerances import LARGEST_COORDINATE, RESOLUTION, require_tolerance
from ..core.vectors import across, angles, norms, units
from .approximation import approximate
from .pieces import Arc, Piece, arc_pieces, line_piece

MOST_POINTS = 20_000
TRIGONOMETRIC, LINEAR = "trigonometric", "linear"
DEFAULT_TOLERANCE = 1e-5
ENDS = ("natural", "circular")

_WIDE_BEND = math.radians(150)
"""A wider bend swings far from its chord, and gets a remark."""

_WIDEST_BEND = math.radians(175)
"""A wider bend is refused, because its arc grows without bound."""

_SAME_BEND = 1e-8
"""In radians. Bends that differ by less, apart from rounding, are equal."""


_REVERSAL = math.pi - 1e-6
"""A tangent at a larger angle to its chord points straight back, and fixes no plane for an arc."""


@dataclass(frozen=True, eq=False)
class BlendedCurve:
    """Segment i runs from `points[i]` to the next, and blends the arcs `left[i]` and `right[i]`.

    A closed curve repeats its first point. `linear` gives Wenz's blend, which is only tangent
    continuous.
    """

    points: Floats
    left: Floats
    right: Floats
    linear: bool = False

    @staticmethod
    def with_tangents(points: Floats, tangents: Floats, *, linear: bool = False) -> BlendedCurve:
        """The curve whose arcs have these tangents, one for each point."""
        chords = np.diff(points, axis=0)
        left, right = bends(chords, tangents[:-1]), -bends(chords, tangents[1:])
        # Rounded coordinates tilt the tangents, most of all beside a short chord.
        lengths = np.pad(norms(chords), 1, mode="wrap")
        shortest = np.minimum.reduce([lengths[:-2], lengths[1:-1], lengths[2:]])
        noise = _SAME_BEND + 8 * np.finfo(float).eps * np.abs(points).max() / shortest
        same = norms(left - right) < noise
        left[same] = right[same] = (left + right)[same] / 2
        straight = same & (norms(left) < noise)
        left[straight] = right[straight] = 0
        return BlendedCurve(points, left, right, linear)

    @property
    def exact(self) -> Booleans:
        """Which segments are lines or circular arcs."""
        return (self.left == self.right).all(axis=1)

    def offsets(self, segments: Integers, parameters: Floats) -> Floats:
        """Equation (1), measured from the start of each segment."""
        chords = self.points[segments + 1] - self.points[segments]
        t = parameters[:, None]
        weights = t if self.linear else np.sin(t * np.pi / 2) ** 2
        left, right = (_along(chords, side[segments], t) for side in (self.left, self.right))
        return left + weights * (right - left)

    def pieces(self, tolerance: float = DEFAULT_TOLERANCE) -> tuple[list[Piece], float]:
        """A piece for each segment, and how far the B-splines among them are from the formula."""
        require_tolerance(tolerance)
        lengths, half_sweeps = norms(np.diff(self.points, axis=0)), norms(self.left)
        lines = self.exact & (half_sweeps == 0)
        # The centre of a nearly straight arc is too far away to place its ends accurately.
        arcs = self.exact & (lengths < 2 * LARGEST_COORDINATE * np.sin(half_sweeps))
        blends, circular = np.flatnonzero(~lines & ~arcs), np.flatnonzero(arcs).tolist()
        # Two spans give the right curvature even to a blend that is flatter than the tolerance.
        splines, deviation = approximate(
            lambda which, parameters: self.offsets(blends[which], parameters)[:, None],
            [np.array([0, 0.5, 1])] * len(blends),
            tolerance,
        )
        pieces = dict(zip(circular, arc_pieces([self._arc(i) for i in circular]), strict=True))
        for i, spline in zip(blends.tolist(), splines, strict=True):
            pieces[i] = Piece(spline.with_poles(spline.poles + self.points[i]))
        for i in np.flatnonzero(lines).tolist():
            pieces[i] = line_piece(self.points[i], self.points[i + 1])
        return [pieces[i] for i in range(len(lengths))], deviation

    def loops(self) -> list[Remark]:
        """Where points that nearly double back swing the curve far out. The worst are refused."""
        sizes = np.where(self.exact[:, None], 0, norms(np.stack([self.left, self.right], axis=1)))
        remarks = []
        for segment, side in np.argwhere(sizes > _WIDE_BEND).tolist():
            place = self.points[segment + side]
            remedy = "add a point beside this one, or remove it"
            if sizes[segment, side] > _WIDEST_BEND:
                raise ContourError(f"the points double back here; {remedy}", place)
            message = f"the points nearly double back, so the curve makes a wide loop; {remedy}"
            remarks.append(Remark(message, place))
        return remarks

    def _arc(self, segment: int) -> Arc:
        start, end = self.points[segment : segment + 2]
        half_sweep, outward = float(norms(self.left[segment])), units(self.left[segment])
        centre = (start + end) / 2 - outward * norms(end - start) / 2 / math.tan(half_sweep)
        return Arc(start, centre, units(np.cross(outward, end - start)), 2 * half_sweep)


def blended_curve(
    points: Floats,
    *,
    closed: bool = False,
    ends: str = "natural",
    start_tangent: ArrayLike | None = None,
    end_tangent: ArrayLike | None = None,
    linear: bool = False,
) -> BlendedCurve:
    """The curve through points in space; a closed one does not repeat its first.

    An end without a tangent is "natural", with no curvature, or "circular", on the circle through
    the last three points.
    """
    require_at_most(len(points), MOST_POINTS, "points")
    require_one_of(ends, ENDS, "ends")
    if len(points) < 2 + closed:
        kind = "a closed curve needs three" if closed else "a curve needs two"
        raise ContourError(f"{kind} different points, not {len(points)}; add more")
    path = np.vstack([points, points[:1]]) if closed else points
    chords = np.diff(path, axis=0)
    if norms(chords).min() < RESOLUTION:
        raise ContourError("this point comes twice; remove one", path[norms(chords).argmin()])
    tangents = circle_tangents(path, closed=closed)
    for end, inner, given in ((0, 1, start_tangent), (-1, -2, end_tangent)):
        if given is not None:
            tangents[end] = _end_tangent(given, closed, path[end])
        elif ends == "circular" and not closed:
            tangents[end] = tangents[inner] - 2 * across(tangents[inner], units(chords[end]))
    for ends_of_chords in (slice(None, -1), slice(1, None)):
        reversal = angles(tangents[ends_of_chords], chords) > _REVERSAL
        reversal |= ~tangents[ends_of_chords].any(axis=1)
        if reversal.any():
            message = "the curve would double back here; add a point beside this one, or remove it"
            raise ContourError(message, path[ends_of_chords][reversal.argmax()])
    return BlendedCurve.with_tangents(path, tangents, linear=linear)


def circle_tangents(points: Floats, *, closed: bool) -> Floats:
    """At each point, the unit tangent of the circle through it and its two neighbours.

    Open ends get their chord, as the paper's natural end condition implies.
    """
    chords = np.diff(points, axis=0)
    before = np.vstack([chords[-1 if closed else 0], chords])
    after = np.vstack([chords, chords[0 if closed else -1]])
    return units(norms(after)[:, None] ** 2 * before + norms(before)[:, None] ** 2 * after)


def bends(chords: Floats, tangents: Floats) -> Floats:
    """The arcs that leave along the tangents and end at the tips of the chords."""
    return angles(tangents, chords)[:, None] * units(across(tangents, units(chords)))


def _end_tangent(given: ArrayLike, closed: bool, place: Floats) -> Floats:
    if closed:
        raise ContourError("a closed curve has no ends; clear its end tangents", place)
    tangent = np.asarray(given, dtype=float)
    if tangent.shape != (3,) or not 0 < norms(tangent) < math.inf:
        raise ContourError("an end tangent must be a direction (x, y, z) other than zero", place)
    return units(tangent)


def _along(chords: Floats, bend: Floats, t: Floats) -> Floats:
    half_sweeps = norms(bend)[:, None]
    reach = t * np.sinc(t * half_sweeps / np.pi) / np.sinc(half_sweeps / np.pi)
    turn = (1 - t) * half_sweeps
    return reach * (np.cos(turn) * chords + np.sin(turn) * norms(chords)[:, None] * units(bend))
