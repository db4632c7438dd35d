"""The one moving frame: axes that travel along a rail, with the third along its tangent.

It is the rotation-minimising frame, turned about the tangent by an angle that depends on the kind.
Within a span, that frame is the shortest rotation from the span's first tangent, corrected by the
area that the tangent has swept on the unit sphere. So it is exact and smooth at every parameter.
"""

from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike
from scipy.interpolate import PchipInterpolator

from ..core.arrays import Booleans, Floats, Integers
from ..core.errors import ContourError
from ..core.tolerances import SWEPT_KINK
from ..core.vectors import across, angles, dots, norms, units
from .parameters import merged
from .space_curve import Integral, SpaceCurve

ROTATION_MINIMISING, FRENET, FIXED_UP = "rotation_minimising", "frenet", "fixed_up"

SHARPEST_MITRE = math.radians(170)
"""At a sharper corner, the mitre would stretch the section over elevenfold."""

_LARGEST_JUMP = math.radians(2)
"""A frame that jumps about the tangent by less is eased over the jump; by more, refused."""

_Law = Callable[[Integers, Floats], Floats]

_CUSP_TURN = 1
"""In radians. Halving leaves a span that turns further only at a cusp."""

_STANDSTILL = 1e6
"""A span stands still at an end where its chord is so many times its speed."""

_ALONG_UP = 1e-3
"""Below this sine between the tangent and the up direction, Y has no clear bearing."""

_SPIN = 2
"""In radians. So large a turn between two samples has passed through the up direction."""

_FAINT_BEND = 1e-3
"""Below this part of the largest curvature, the principal normal is too unsteady to follow."""

NO_TURN = 1e-6
"""In radians. A curvature that would turn the whole rail by less is none."""

_SAME_STATION = 1e-9
"""Samples this close, in proportion to the rail, are the two sides of one joint."""

_AT_START = 1e-9
"""A shorter length from the start of the rail is rounding."""


class MovingFrame:
    """Axes are the rows X, Y, Z of a matrix. How X starts about the tangent is arbitrary.

    On a closed rail, the twist that would be left at the seam is spread evenly over the length, or
    over the pieces marked as `twistable`.
    """

    def __init__(
        self,
        rail: SpaceCurve,
        kind: str = ROTATION_MINIMISING,
        up: ArrayLike = (0, 0, 1),
        twistable: Booleans | None = None,
    ) -> None:
        self.rail, self.breaks = rail, rail.knots
        """The parameters at which a derivative of the axes may jump."""
        self._require_tangents()
        spans = np.arange(len(rail.bounds) - 1)
        self._tangents = self._tangents_on(spans, 0.0)
        self._normals = perpendiculars(self._tangents)
        self._areas = Integral(rail, self._area_rates)
        ends, following = self._tangents_on(spans, 1.0), np.roll(self._tangents, -1, axis=0)
        carried = transported(self._normals, self._tangents, ends)[: None if rail.closed else -1]
        carried = transported(carried, ends[: len(carried)], following[: len(carried)])
        steps = _turns(np.roll(self._normals, -1, axis=0)[: len(carried)], carried, following)
        self._offsets = np.append(0, steps.cumsum())
        left_over = _wrapped(self._offsets[-1] + self._areas.totals[-1]) if rail.closed else 0.0
        self._law: _Law
        if kind == FIXED_UP:
            self._law = self._up_law(np.asarray(up, dtype=float))
        elif kind == FRENET:
            self._law = self._frenet_law(float(left_over))
        else:
            self._law = self._closing_law(float(left_over), twistable)

    def upright_at(self, parameters: ArrayLike) -> tuple[Floats, Floats]:
        """The points of the rail, and orthonormal axes there."""
        spans, fractions = self.rail.locate(parameters)
        return self._axes_on(spans, fractions, self._law(spans, fractions))

    def untwisted_at(self, parameters: ArrayLike) -> Floats:
        """The axes of the plain rotation-minimising frame."""
        return self._axes_on(*self.rail.locate(parameters), 0)[1]

    def at(self, parameters: ArrayLike) -> tuple[Floats, Floats]:
        """As `upright_at`, but continuous where the rail has a slight kink.

        There X and Y are sheared along the tangent into the plane of the mitre. The shear fades
        linearly towards the next joint, which on a line changes nothing of what is swept.
        """
        points, axes = self.upright_at(parameters)
        before, after = self.rail.joint_tangents
        pieces = np.floor(parameters).astype(int).clip(0, len(self.rail) - 1)
        t = (parameters - pieces)[..., None]
        slopes = (after - before) / (1 + dots(after, before))[:, None]
        slopes[self.rail.kinks > SWEPT_KINK] = 0
        shear = (1 - t) * slopes[pieces] - t * slopes[pieces + 1]
        axes[..., :2, :] += (axes[..., :2, :] @ shear[..., None]) * axes[..., 2:, :]
        axes[..., 2, :] = units(np.cross(axes[..., 0, :], axes[..., 1, :]))
        return points, axes

    def _require_tangents(self) -> None:
        rail = self.rail
        spans, fractions = rail.samples(2)
        points, velocities = rail.on_spans(spans, fractions, 1)
        cusps = angles(velocities[::2], velocities[1::2]) > _CUSP_TURN
        cusps |= (norms(velocities).reshape(-1, 2).min(axis=1) * _STANDSTILL) <= norms(
            points[1::2] - points[::2]
        )
        if cusps.any():
            raise ContourError(
                "the rail has a cusp or stands still here, so the largest size that fits is 0; "
                "part its coinciding control points, or use Fit Spline",
                points[2 * cusps.argmax()],
            )
        if rail.kinks.max() > SHARPEST_MITRE:
            raise corner_error(rail, int(rail.kinks.argmax()))

    def _tangents_on(self, spans: Integers, fractions: ArrayLike) -> Floats:
        return units(self.rail.on_spans(spans, fractions, 1)[1])

    def _area_rates(self, spans: Integers, fractions: Floats) -> Floats:
        _, first, second = self.rail.on_spans(spans, fractions, 2)
        starts, speeds = self._tangents[spans], norms(first)
        return dots(starts, np.cross(first, second)) / (speeds * (speeds + dots(starts, first)))

    def _axes_on(
        self, spans: Integers, fractions: Floats, extra: Floats | float
    ) -> tuple[Floats, Floats]:
        points, first = self.rail.on_spans(spans, fractions, 1)
        z = units(first)
        normals = transported(self._normals[spans], self._tangents[spans], z)
        turns = (self._offsets[spans] + self._areas(spans, fractions) + extra)[..., None]
        x = np.cos(turns) * normals + np.sin(turns) * np.cross(z, normals)
        return points, np.stack([x, np.cross(z, x), z], axis=-2)

    def _bearings(self, vectors: Floats, spans: Integers, fractions: Floats) -> Floats:
        """The angle of each vector about the tangent, from the rotation-minimising X."""
        axes = self._axes_on(spans, fractions, 0)[1]
        return np.arctan2(dots(vectors, axes[..., 1, :]), dots(vectors, axes[..., 0, :]))

    def _lengths_on(self, spans: Integers, fractions: Floats) -> Floats:
        return self.rail.lengths_at(self.rail.parameters_on(spans, fractions))

    def _closing_law(self, left_over: float, twistable: Booleans | None) -> _Law:
        if left_over == 0:
            return lambda spans, fractions: np.zeros(())
        joints = self.rail.lengths_at(np.arange(len(self.rail) + 1))
        weights = np.diff(joints) * (1 if twistable is None or not twistable.any() else twistable)
        turns = -left_over * np.append(0, weights.cumsum()) / weights.sum()
        return lambda spans, fractions: np.interp(self._lengths_on(spans, fractions), joints, turns)

    def _up_law(self, up: Floats) -> _Law:
        """Keeps Y as near to `up` as it can be."""
        if up.shape != (3,) or not 0 < norms(up) < math.inf:
            raise ContourError("the up direction must be a vector (x, y, z) other than zero")
        rail, up = self.rail, units(up)
        spans, fractions = rail.samples(9)
        points, first = rail.on_spans(spans, fractions, 1)
        uprights = across(up, units(first))
        steps = _wrapped(np.diff(self._bearings(up, spans, fractions)))
        upright = (norms(uprights) < _ALONG_UP) | (np.abs(np.append(steps, 0)) > _SPIN)
        if upright.any():
            raise ContourError(
                "the rail runs along the up direction here, so the profile would spin; "
                "choose another up direction, or the rotation-minimising frame",
                points[upright.argmax()],
            )
        lasts = np.searchsorted(rail.bounds, np.arange(1, len(rail) + 1)) - 1
        ones = np.ones(len(lasts))
        ends = self._axes_on(lasts, ones, self._bearings(up, lasts, ones))[1]
        after = rail.joint_tangents[1][1:]
        jumps = _turns(transported(ends[:, 0], ends[:, 2], after), across(up, after), after)
        self._require_no_jump(jumps, np.arange(1.0, len(rail) + 1), "fixed up")

        def law(spans: Integers, fractions: Floats) -> Floats:
            pieces = rail.bounds[spans].astype(int)
            eased = jumps[pieces] * (rail.parameters_on(spans, fractions) - pieces)
            return self._bearings(up, spans, fractions) + eased - math.pi / 2

        return law

    def _frenet_law(self, left_over: float) -> _Law:
        """Keeps X along the principal normal or against it, so that an inflection flips nothing.

        The angle is interpolated, which also carries it over straight stretches.
        """
        rail = self.rail
        spans, fractions = rail.samples(4)
        curvatures = rail.curvatures_on(spans, fractions)
        bent = norms(curvatures) > max(_FAINT_BEND * norms(curvatures).max(), NO_TURN / rail.length)
        if not bent.any():
            return self._closing_law(left_over, None)
        spans, fractions = spans[bent], fractions[bent]
        parameters, lengths = (
            rail.parameters_on(spans, fractions),
            self._lengths_on(spans, fractions),
        )
        bearings = self._bearings(curvatures[bent], spans, fractions)
        if rail.closed:  # a lap before and a lap after make the interpolation periodic
            laps = np.repeat([-1, 0, 1], len(bearings))
            parameters, lengths = np.tile(parameters, 3), np.tile(lengths, 3) + laps * rail.length
            bearings = np.tile(bearings, 3) - laps * left_over
        bearings = np.unwrap(bearings, period=math.pi)
        distinct = np.append(True, np.diff(lengths) > _SAME_STATION * rail.length)
        self._require_no_jump(np.diff(bearings)[~distinct[1:]], parameters[~distinct], "Frenet")
        self.breaks = merged(self.breaks, parameters)
        # Level ends let the angle stay as it is along the straight ends of the rail.
        lengths, bearings = lengths[distinct], bearings[distinct]
        ends = [lengths[0] - rail.length, *lengths, lengths[-1] + rail.length]
        curve = PchipInterpolator(ends, np.pad(bearings, 1, mode="edge"))
        if (
            not rail.closed
            and lengths[0] < _AT_START
            and lengths[-1] > rail.length * (1 - _SAME_STATION)
        ):
            curve = PchipInterpolator(lengths, bearings)
        rest = _wrapped(curve(rail.length) - curve(0) + left_over) if rail.closed else 0.0
        closing = self._closing_law(float(rest), None)
        return lambda spans, fractions: curve(self._lengths_on(spans, fractions)) + closing(
            spans, fractions
        )

    def _require_no_jump(self, jumps: Floats, parameters: Floats, name: str) -> None:
        if np.abs(jumps).max(initial=0) > _LARGEST_JUMP:
            worst = np.abs(jumps).argmax()
            raise ContourError(
                f"the {name} frame jumps by {abs(math.degrees(jumps[worst])):.0f}° here; "
                "use the rotation-minimising frame, or a rail from Smooth Corners",
                self.rail.points_at(parameters[worst]),
            )


def corner_error(rail: SpaceCurve, joint: int) -> ContourError:
    return ContourError(
        f"the rail has a corner of {math.degrees(rail.kinks[joint]):.3g}° here, so the largest "
        "size that fits is 0; round it with Smooth Corners or Round Corners",
        rail.points_at(joint),
    )


def transported(vectors: Floats, old: Floats, new: Floats) -> Floats:
    """Vectors across the unit vectors `old`, after the shortest rotation from those to `new`."""
    return vectors - (dots(vectors, new) / (1 + dots(old, new)))[..., None] * (old + new)


def perpendiculars(directions: Floats) -> Floats:
    """Some unit vector across each of these unit vectors."""
    return units(across(np.eye(3)[np.abs(directions).argmin(axis=-1)], directions))


def _turns(first: Floats, second: Floats, axes: Floats) -> Floats:
    return np.arctan2(dots(np.cross(first, second), axes[: len(first)]), dots(first, second))


def _wrapped(turns: ArrayLike) -> Floats:
    return (np.asarray(turns) + math.pi) % math.tau - math.pi
