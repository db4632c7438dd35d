"""The paper's moving control polygon: Szilvási-Nagy and Vendel, equation (2).

Blending the offsets of all control points is the same as blending the axes that they are measured
in. Axes blended in this way are shorter than one, so the profile shrinks between the joints.
"""

import math

import numpy as np
from numpy.typing import ArrayLike
from scipy.spatial.transform import Rotation

from ...core.arrays import Floats
from ...core.errors import ContourError, Remark
from ...core.tolerances import SWEPT_KINK
from ...core.vectors import across, dots, norms, units
from ...curves.moving_frame import NO_TURN, MovingFrame, corner_error
from ...curves.space_curve import SpaceCurve

BLENDED = "blended"

_COLLAPSED = 0.05
"""A profile that shrinks below this part of its size is refused."""

_SHRUNK = 0.99
"""One that shrinks below this part gets a remark."""

_FAINT_BEND = 1e-5
"""Below this part of the largest curvature, a joint has no Frenet frame of its own."""


class BlendedFrame:
    """Frenet frames at the joints of the rail, blended in between."""

    def __init__(self, rail: SpaceCurve) -> None:
        if rail.kinks.max() > SWEPT_KINK:
            raise corner_error(rail, int(rail.kinks.argmax()))
        self.rail, self.breaks = rail, rail.knots
        self._axes = _joint_frames(rail)

    def at(self, parameters: ArrayLike) -> tuple[Floats, Floats]:
        """The points of the rail, and the blended axes there as rows."""
        pieces = np.floor(parameters).astype(int).clip(0, len(self.rail) - 1)
        weights = np.sin((parameters - pieces) * np.pi / 2)[..., None, None] ** 2
        axes = (1 - weights) * self._axes[pieces] + weights * self._axes[pieces + 1]
        return self.rail.points_at(parameters), axes

    def upright_at(self, parameters: ArrayLike) -> tuple[Floats, Floats]:
        """As `at`, with the nearest axes that are orthonormal."""
        points, axes = self.at(parameters)
        left, _, right = np.linalg.svd(axes)
        return points, left @ right

    def degeneracies(self) -> list[Remark]:
        """Where the profile, seen along the rail, shrinks most. A collapse is an error."""
        parameters = np.linspace(0, len(self.rail), 32 * len(self.rail) + 1)
        points, axes = self.at(parameters)
        tangents = self.rail.tangents_at(parameters)
        seen = across(axes[:, :2], tangents[:, None])
        sizes = np.linalg.svd(seen, compute_uv=False)[:, -1]
        sizes *= dots(np.cross(seen[:, 0], seen[:, 1]), tangents) > 0
        least, place = float(sizes.min()), points[sizes.argmin()]
        remedy = "the rotation-minimising frame keeps its size"
        if least < _COLLAPSED:
            piece = min(int(parameters[sizes.argmin()]), len(self.rail) - 1)
            turn = Rotation.from_matrix(self._axes[piece] @ self._axes[piece + 1].T).magnitude()
            # The frames at the two ends do not show whole turns, as on a helix.
            turning = np.interp([piece, piece + 1], self.rail.bounds, self.rail.turning)
            turn = max(turn, np.ptp(turning))
            raise ContourError(
                f"the blended control polygon collapses here, because the Frenet frame turns by "
                f"{math.degrees(turn):.0f}° within one edge; {remedy}",
                place,
            )
        message = f"the blended control polygon shrinks the profile to {least:.0%} here; {remedy}"
        return [Remark(message, place)] if least < _SHRUNK else []


def _joint_frames(rail: SpaceCurve) -> Floats:
    """The Frenet frame at each joint, as the normal, the binormal and the tangent.

    The end of a line takes the axes of the joint across the transition beside it (section 4). Any
    other joint without curvature keeps its tangent, and takes the nearest joint's normal.
    """
    count = len(rail)
    joints = np.arange(count + 1)
    firsts, spans = np.searchsorted(rail.bounds, joints), len(rail.bounds) - 1
    if rail.closed:
        sides = (
            rail.curvatures_on((firsts - 1) % spans, 1.0),
            rail.curvatures_on(firsts % spans, 0.0),
        )
    else:
        ends = (firsts > 0) * 1.0, (firsts == spans) * 1.0
        sides = (
            rail.curvatures_on((firsts - 1).clip(min=0), ends[0]),
            rail.curvatures_on(firsts.clip(max=spans - 1), ends[1]),
        )
    curvatures = np.where((norms(sides[0]) > norms(sides[1]))[:, None], *sides)
    bent = norms(curvatures) > max(_FAINT_BEND * norms(curvatures).max(), NO_TURN / rail.length)
    if not bent.any():
        return MovingFrame(rail).upright_at(joints)[1]
    tangents = rail.tangents_at(joints)
    known = np.flatnonzero(bent)
    known = np.concatenate([known - count, known, known + count]) if rail.closed else known
    after = np.searchsorted(known, joints).clip(max=len(known) - 1)
    before = (after - 1).clip(min=0)
    lines = np.array([piece.is_line for piece in rail.pieces])
    ends_line, starts_line = (
        np.append(lines[-1] & rail.closed, lines),
        np.append(lines, lines[0] & rail.closed),
    )
    lead = np.abs(joints - known[before]) - np.abs(known[after] - joints)
    nearest = known[np.where((lead > 0) | ((lead == 0) & ends_line), after, before)]
    beside_line = (np.abs(nearest - joints) == 1) & np.where(
        nearest > joints, ends_line, starts_line
    )
    nearest = nearest % count if rail.closed else nearest
    tangents = np.where(beside_line[:, None], tangents[nearest], tangents)
    normals = units(across(curvatures[nearest], tangents))
    return np.stack([normals, np.cross(tangents, normals), tangents], axis=1)
