"""Inputs for fitting and fairing, and their measurement with OpenCASCADE alone."""

import numpy as np
import Part
from FreeCAD import Vector


def vectors(points):
    return [Vector(*point) for point in np.asarray(points).tolist()]


def interpolated(points, closed=False):
    curve = Part.BSplineCurve()
    curve.interpolate(vectors(points), PeriodicFlag=closed)
    return curve.toShape()


def noisy_parabola(seed=0, half_width=50, height=25):
    """A spline through 70 points with ±0.03 mm of noise."""
    x = np.linspace(-1, 1, 70)
    noise = np.random.default_rng(seed).uniform(-0.03, 0.03, 70)
    return interpolated(np.column_stack([half_width * x, height * x**2 + noise]))


def noisy_dome(seed=0, count=14, noise=0.1):
    """A bicubic paraboloid whose poles are out by up to `noise`."""
    knots, random = np.linspace(-50, 50, count), np.random.default_rng(seed)
    places = np.convolve(np.pad(knots, 2, "edge"), [1 / 3] * 3, "valid")
    poles = [
        [Vector(x, y, -0.004 * (x * x + y * y) + random.uniform(-noise, noise)) for y in places]
        for x in places
    ]
    surface, repeats = Part.BSplineSurface(), [4] + [1] * (count - 2) + [4]
    surface.buildFromPolesMultsKnots(
        poles, repeats, repeats, knots.tolist(), knots.tolist(), False, False, 3, 3
    )
    return surface.toShape()


def farthest_point(points, curve):
    """The largest distance of any of the points from a curve."""
    ends = curve.value(curve.FirstParameter), curve.value(curve.LastParameter)
    return max(
        min((point - foot).Length for foot in (curve.value(curve.parameter(point)), *ends))
        for point in vectors(points)
    )


def inflection_count(edge, samples=4000):
    """How often the curvature of an edge in the XY plane changes its sign."""
    parameters = np.linspace(*edge.ParameterRange, samples).tolist()
    signs = np.sign([edge.derivative1At(t).cross(edge.derivative2At(t)).z for t in parameters])
    return int((np.diff(signs[signs != 0]) != 0).sum())
