"""The kinds of curve and surface that a CAD kernel holds exactly, with its parameters.

These are plain values, to be written out. All directions are unit vectors.
"""

from typing import NamedTuple

from ..core.arrays import Floats


class Axes(NamedTuple):
    """A right-handed system. Angles run about `z`, from `x` towards `y`."""

    origin: Floats
    z: Floats
    x: Floats
    y: Floats


class LineCurve(NamedTuple):
    """Its parameter is the length from the start."""

    start: Floats
    direction: Floats
    length: float


class CircleCurve(NamedTuple):
    """Its parameter is the angle, from 0 to `sweep`."""

    axes: Axes
    radius: float
    sweep: float


class PoleCurve(NamedTuple):
    """A clamped B-spline without weights."""

    poles: Floats
    degree: int
    knots: Floats


SimplestCurve = LineCurve | CircleCurve | PoleCurve


def parameter_range(curve: SimplestCurve) -> tuple[float, float]:
    if isinstance(curve, PoleCurve):
        return float(curve.knots[0]), float(curve.knots[-1])
    return 0.0, curve.length if isinstance(curve, LineCurve) else curve.sweep


class PlaneSurface(NamedTuple):
    axes: Axes


class CylinderSurface(NamedTuple):
    """u is the angle, and v the height."""

    axes: Axes
    radius: float


class ConeSurface(NamedTuple):
    """u is the angle, and v the length along the slope from the circle of this `radius`."""

    axes: Axes
    radius: float
    half_angle: float


class TorusSurface(NamedTuple):
    """u is the angle about the axis, and v that about the tube, from its outside towards `z`."""

    axes: Axes
    major_radius: float
    minor_radius: float


class ExtrudedSurface(NamedTuple):
    """u is the curve's parameter, and v the length along the direction."""

    curve: SimplestCurve
    direction: Floats


class RevolvedSurface(NamedTuple):
    """u is the angle about the axis, and v the curve's parameter."""

    curve: SimplestCurve
    centre: Floats
    axis: Floats


class PoleSurface(NamedTuple):
    """A clamped B-spline surface without weights."""

    poles: Floats
    degrees: tuple[int, int]
    knots: tuple[Floats, Floats]


SimplestSurface = (
    PlaneSurface
    | CylinderSurface
    | ConeSurface
    | TorusSurface
    | ExtrudedSurface
    | RevolvedSurface
    | PoleSurface
)
