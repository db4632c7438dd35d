"""Where on a rail a profile belongs, and how it is stood up there."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from ...core.arrays import Floats
from ...core.errors import ContourError, Remark
from ...core.tolerances import SAME_POINT
from ...core.vectors import across, angles, dots, norms, units
from ...curves.curvature import view_normal
from ...curves.moving_frame import perpendiculars
from ...curves.parameters import narrowed
from ...curves.space_curve import SpaceCurve
from .sections import Profile, even_points

AUTO, AS_DRAWN, CENTRED = "auto", "as_drawn", "centred"
ALIGNMENTS = (AUTO, AS_DRAWN, CENTRED)

_NEARLY_SQUARE = math.cos(math.radians(10))
"""A rail that cuts the profile's plane so squarely may seat it even from afar."""

_WORTH_MENTIONING = math.radians(0.5)
"""A profile that is turned further to stand square gets a remark."""


_PARALLEL = 1e-6
"""Below this sine, a straight profile lies along the tangent."""

_EDGE_ON = 1e-9
"""Below this cosine, only rounding would choose the side of a normal."""

_IN_PLANE = 1e-5
"""In radii of the profile. A point of the rail this near its plane lies in it."""

_GRAZING = 0.1
"""Below this cosine, the rail runs along the profile's plane rather than through it."""

_SQUARENESS_BONUS = 1e-3
"""In radii of the profile. Of seats that are equally near, it favours the squarest."""

_JUST_BEFORE = 1e-11
"""A step of the parameter back from a joint, onto the piece that ends there."""


@dataclass(frozen=True, eq=False)
class Figure:
    """A profile with its centre, its radius about that, and the plane that fits it best.

    A straight profile lies in many planes, and has a `direction` instead.
    """

    profile: Profile
    centre: Floats
    radius: float
    normal: Floats
    direction: Floats | None
    is_flat: bool

    @staticmethod
    def of(profile: Profile) -> Figure:
        points = np.vstack([even_points(curve) for curve in profile])
        centre = np.average(points, axis=0, weights=np.repeat([c.length for c in profile], 64))
        poles = np.vstack([piece.spline.poles for curve in profile for piece in curve.pieces])
        normal, offsets = view_normal(poles), poles - poles[0]
        direction = units(offsets[norms(offsets).argmax()])
        straight = norms(across(offsets, direction)).max() < SAME_POINT
        radius = float(norms(points - centre).max())
        flat = np.ptp(offsets @ normal) < SAME_POINT
        return Figure(profile, centre, radius, normal, direction if straight else None, bool(flat))

    def normal_towards(self, tangent: Floats) -> Floats:
        """The normal on the side of the tangent, and for a straight profile the nearest to it."""
        if self.direction is not None:
            normal = across(tangent, self.direction)
            return units(normal) if norms(normal) > _PARALLEL else perpendiculars(self.direction)
        return self.normal * (-1 if self.normal @ tangent < -_EDGE_ON else 1)

    def seat_on(self, rail: SpaceCurve) -> float | None:
        """The parameter at which the rail passes through the profile's plane, if it belongs there.

        It does if the rail passes near it, or squarely and no nearer anywhere else.
        """
        nearest = nearest_parameter(rail, self.centre)
        normal = self.normal_towards(rail.tangents_at(nearest))
        seats = _plane_crossings(rail, self.centre, normal, _IN_PLANE * self.radius + SAME_POINT)
        distances = norms(rail.points_at(seats) - self.centre)
        squareness = np.abs(rail.tangents_at(seats) @ normal)
        least = norms(rail.points_at(nearest) - self.centre)
        at_end = np.isin(seats, [0, len(rail)])
        near = (distances < 2 * self.radius) & ((squareness > _GRAZING) | at_end)
        fits = near | ((squareness > _NEARLY_SQUARE) & (at_end | (distances < least + self.radius)))
        if not fits.any():
            return None
        return float(
            seats[
                np.where(
                    fits, distances - _SQUARENESS_BONUS * self.radius * squareness, np.inf
                ).argmin()
            ]
        )


def nearest_parameter(rail: SpaceCurve, point: Floats) -> float:
    def distances(trials: Floats) -> Floats:
        return norms(rail.points_at(trials) - point)

    points = rail.points_at(rail.bounds)
    gaps, lengths = norms(points - point), 1.1 * norms(np.diff(points, axis=0))
    spans = np.flatnonzero(gaps[:-1] + gaps[1:] - lengths <= 2 * gaps.min())
    parameters, least = narrowed(distances, rail.bounds[spans], rail.bounds[spans + 1], 16)
    return float(parameters[least.argmin()])


def _plane_crossings(rail: SpaceCurve, point: Floats, normal: Floats, slack: float) -> Floats:
    """Where the rail cuts the plane; a joint that lies in it counts once for each side."""
    samples = rail.sample_parameters(4)
    heights = (rail.points_at(samples) - point) @ normal
    heights[np.abs(heights) < slack] = 0
    touching = samples[heights == 0]
    inner_joints = touching[(touching % 1 == 0) & (touching > 0)]
    changes = np.flatnonzero(heights[:-1] * heights[1:] < 0)
    distances = norms(rail.points_at(samples[changes]) - point)
    changes = changes[distances.argsort()[:32]]
    cuts = narrowed(
        lambda trials: np.abs((rail.points_at(trials) - point) @ normal),
        *(samples[changes], samples[changes + 1]),
        rounds=20 if len(changes) else 1,
    )[0]
    return np.concatenate([touching, inner_joints - _JUST_BEFORE, cuts])


@dataclass(frozen=True, eq=False)
class Standing:
    """A profile in the coordinates of a frame, the normal of its plane, and what was done."""

    profile: Profile
    normal: Floats
    remarks: list[Remark]


def stood(figure: Figure, origin: Floats, axes: Floats, seated: bool, alignment: str) -> Standing:
    """The profile in a frame. One that is not `seated` there has its centre brought to the origin.

    Unless it is wanted as drawn, a flat profile is turned square to the rail the shortest way.
    """
    normal, remarks = figure.normal_towards(axes[2]), []
    pivot = origin if seated and alignment != CENTRED else figure.centre
    tilt, matrix = float(angles(normal, axes[2])), axes
    if not seated and alignment == AS_DRAWN:
        raise ContourError(
            "the rail does not pass through the plane of this profile near it; "
            "move the profile onto the rail, or let it be aligned automatically",
            figure.centre,
        )
    if not seated or (alignment != AS_DRAWN and figure.is_flat):
        # Two reflections make the shortest rotation from the normal to the tangent.
        bisector = units(normal + axes[2])
        for mirror in (axes[2], bisector):
            matrix = matrix - 2 * np.outer(matrix @ mirror, mirror)
        pivot = pivot + normal * dots(figure.centre - pivot, normal) * figure.is_flat
        if not seated and alignment == AUTO:
            remarks.append(Remark("the profile is not on the rail, so it was centred here", origin))
        elif tilt > _WORTH_MENTIONING and alignment == AUTO:
            turn = f"{math.degrees(tilt):.3g}°"
            remarks.append(Remark(f"the profile was turned by {turn} to stand square", origin))
    local = [curve.moved(matrix, -matrix @ pivot) for curve in figure.profile]
    return Standing(local, matrix @ normal if figure.is_flat else np.eye(3)[2], remarks)
