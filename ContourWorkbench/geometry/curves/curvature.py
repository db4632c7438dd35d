"""Curve interrogation, Patrikalakis 8.2.2: curvature, inflections and jumps of its slope.

Vectors are rows of (x, y, z). A sign needs a `normal`: seen from its tip, a left turn is positive.
A spatial curve has the inflections of its view along that normal.
"""

import numpy as np

from ..core.arrays import Floats, quotient
from ..core.vectors import angles
from . import bezier
from .bspline import SplineCurve

_ROUNDING = 1e-13
"""The relative error of a pole. A bend that so small an error explains has no sign."""

_HALVINGS = 36

_OFF_END = 1e-7
"""At this fraction from an end, a tangent exists even where poles are repeated."""


def view_normal(points: Floats) -> Floats:
    """The unit normal of the plane that fits the points best; its largest component is positive."""
    offsets = points - points.mean(axis=0)
    normal = np.linalg.eigh(offsets.T @ offsets)[1][:, 0]
    return normal * np.sign(normal[np.abs(normal).argmax()])


def view_axes(normal: Floats) -> Floats:
    """Two unit vectors, as rows, at right angles to the normal and to each other."""
    return np.linalg.svd(normal[None])[2][1:]


def curvature_binormals(first: Floats, second: Floats) -> Floats:
    """The binormal times the curvature, from two derivatives; zero where the curve stands still.

    Its length is the curvature, and its product with a normal is the signed curvature (8.14).
    """
    return quotient(np.cross(first, second), _speeds(first) ** 3, 0)


def curvature_slopes(first: Floats, second: Floats, third: Floats) -> Floats:
    """The derivative of `curvature_binormals` by arc length."""
    speeds = _speeds(first)
    acceleration = np.sum(first * second, axis=-1, keepdims=True)
    numerators = np.cross(first, third) * speeds**2 - 3 * np.cross(first, second) * acceleration
    return quotient(numerators, speeds**6, 0)


def derivatives_at_joints(curve: SplineCurve, order: int) -> tuple[Floats, Floats, Floats]:
    """Where the curve's pieces meet, and the `derivatives` just before and just after.

    The joints are the inner breaks and, as the last, the seam of a periodic curve.
    """
    values = bezier.derivatives(curve.beziers(), np.array([[0.0], [1.0]]), order)
    scales = np.diff(curve.breaks)[:, None] ** np.arange(order + 1)[:, None, None, None]
    starts, ends = bezier.projected_derivatives(values / scales).swapaxes(0, 1)
    count = starts.shape[1] - (not curve.periodic)
    return curve.breaks[1 : count + 1], ends[:, :count], np.roll(starts, -1, axis=1)[:, :count]


def slope_jumps(curve: SplineCurve) -> tuple[Floats, Floats]:
    """The parameter of each joint, and how far the slope of curvature jumps there, in 1/mm²."""
    joints, before, after = derivatives_at_joints(curve, 3)
    jumps = curvature_slopes(*after[1:]) - curvature_slopes(*before[1:])
    return joints, np.linalg.norm(jumps, axis=-1)


def joint_turns(curve: SplineCurve) -> tuple[Floats, Floats]:
    """The parameter of each joint, and the angle by which the tangent turns there."""
    pieces = curve.beziers()
    ends = np.array([[_OFF_END], [1 - _OFF_END]])
    leaving, arriving = bezier.rational_derivatives(pieces, ends, 1)[1]
    count = len(pieces) - (not curve.periodic)
    return curve.breaks[1 : count + 1], angles(arriving, np.roll(leaving, -1, axis=0))[:count]


def inflections(curve: SplineCurve, normal: Floats) -> Floats:
    """The parameters, in rising order, at which the signed curvature changes its sign.

    None is missed, however close they lie: the sign is that of a polynomial, whose Bezier pieces
    are halved until their coefficients agree. Across a straight stretch the change is put midway.
    """
    starts, ends = curve.breaks[:-1], curve.breaks[1:]
    turning, noise = _turning_polynomials(curve.beziers(), normal)
    stretches = []
    for _ in range(_HALVINGS):
        left, right = turning.max(axis=(1, 2)) > noise, turning.min(axis=(1, 2)) < -noise
        stretches.append(np.column_stack([starts, ends, left])[left != right])
        mixed = left & right
        if not mixed.any():
            break
        starts, ends, middles = starts[mixed], ends[mixed], (starts + ends)[mixed] / 2
        starts, ends = np.append(starts, middles), np.append(middles, ends)
        turning, noise = np.concatenate(bezier.split(turning[mixed])), np.tile(noise[mixed], 2)
    rows = np.concatenate(stretches)
    rows = rows[rows[:, 0].argsort()]
    first, last = curve.domain
    if curve.periodic:
        rows = np.vstack([rows, rows[:1] + np.array([last - first, last - first, 0])])
    changes = ((rows[:-1, 1] + rows[1:, 0]) / 2)[rows[:-1, 2] != rows[1:, 2]]
    return np.sort(np.where(changes >= last, changes - (last - first), changes))


def _speeds(first: Floats) -> Floats:
    return np.linalg.norm(first, axis=-1, keepdims=True)


def _turning_polynomials(pieces: Floats, normal: Floats) -> tuple[Floats, Floats]:
    """For each homogeneous piece h, det(h, h', h'') in the view; and the size of its rounding.

    The determinant is the signed curvature times the cubes of speed and weight.
    """
    points = bezier.projected(pieces)
    weights = pieces[..., -1] / pieces[..., -1].max(axis=1, keepdims=True)
    view = bezier.homogeneous((points - points[:, :1]) @ view_axes(normal).T, weights)
    first = bezier.derivative(view)
    second = bezier.derivative(first)
    ahead, behind = [1, 2, 0], [2, 0, 1]
    crossed = bezier.product(first[..., ahead], second[..., behind]) - bezier.product(
        first[..., behind], second[..., ahead]
    )
    sizes = np.abs(view[..., :2]).max(axis=(1, 2))
    noise = _ROUNDING * np.abs(points).max(axis=(1, 2)) * sizes * pieces.shape[1] ** 3
    return bezier.product(view, crossed).sum(axis=-1, keepdims=True), noise
