"""The geometry's B-splines as Part's curves and surfaces."""

import numpy as np
import Part

from ...geometry.curves.bspline import SplineCurve, SplineSurface
from ...geometry.curves.multiplicities import distinct_knots
from ..planes import to_vectors


def curve_to_part(curve: SplineCurve) -> Part.BSplineCurve:
    """The same curve with the same parameters. Plane poles get z = 0."""
    knots, repeats, order = distinct_knots(curve.knots, curve.degree, curve.periodic)
    weights = [] if curve.weights is None else [curve.weights[order].tolist()]
    result = Part.BSplineCurve()
    result.buildFromPolesMultsKnots(
        to_vectors(curve.poles[order]), repeats, knots, curve.periodic, curve.degree, *weights
    )
    return result


def surface_to_part(surface: SplineSurface) -> Part.BSplineSurface:
    """The same surface with the same parameters."""
    u, v = map(distinct_knots, surface.knots, surface.degrees, surface.periodic)
    order = np.ix_(u.pole_order, v.pole_order)
    weights = [] if surface.weights is None else [surface.weights[order].tolist()]
    result = Part.BSplineSurface()
    result.buildFromPolesMultsKnots(
        [to_vectors(row) for row in surface.poles[order]],
        u.multiplicities,
        v.multiplicities,
        u.values,
        v.values,
        *surface.periodic,
        *surface.degrees,
        *weights,
    )
    return result
