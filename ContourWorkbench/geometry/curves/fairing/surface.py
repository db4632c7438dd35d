"""Fairs a B-spline surface within a tolerance."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ...core.errors import require_at_most
from ...core.tolerances import RESOLUTION
from .. import bezier
from ..bspline import SplineCurve, SplineSurface, unrolled
from ..curvature import view_normal
from ..distances import surface_deviation
from .fairness import Fairness, fairest_first, require_method
from .local import LOCAL_METHODS
from .nets import Nets, combined, net_of

MOST_POLES = 20_000

_JUDGED_CURVES = 7


class FairedSurface(NamedTuple):
    """The `surface` and its two-sided `deviation`. It is the original itself if none is fairer.

    Fairness is that of seven evenly spread parameter lines each way.
    """

    surface: SplineSurface
    deviation: float
    before: Fairness
    after: Fairness


def fair_surface(
    surface: SplineSurface,
    tolerance: float = 0.01,
    *,
    method: str = "global",
    held_rows: int = 0,
    sliding: bool = True,
) -> FairedSurface:
    """The fairest surface that the method finds within the tolerance, on the same knots.

    The corners stay put. One of `held_rows` keeps the boundary, and two keep its tangent planes.
    Without `sliding` the tolerance holds between points of equal parameters, as trimming needs.
    """
    require_method(method)
    require_at_most(surface.poles[..., 0].size, MOST_POLES, "poles")
    normals = [view_normal(line.poles) for line in _lines(surface)]

    def judge(candidate: SplineSurface) -> Fairness:
        return Fairness.together(
            Fairness.of(line, normal)
            for line, normal in zip(_lines(candidate), normals, strict=True)
            if np.ptp(line.poles, axis=0).max() > RESOLUTION
        )

    before, nets = judge(surface), Nets(surface, 0.96 * tolerance, held_rows, sliding)
    found = map(nets.surface, nets.stepped(method) if method in LOCAL_METHODS else nets.smoothed())
    candidates = (one for one in found if one.weights is None or one.weights.min() > 0)
    for faired, after in fairest_first(candidates, judge, before):
        deviation = surface_deviation(surface, faired, sliding=sliding)
        if deviation <= 0.99 * tolerance:
            return FairedSurface(faired, deviation, before, after)
    return FairedSurface(surface, 0.0, before, before)


def _lines(surface: SplineSurface) -> Iterator[SplineCurve]:
    """Evenly spread parameter lines along u, and then along v."""
    for axis in (0, 1):
        (knots, degree, periodic), across = surface.basis(axis), surface.basis(1 - axis)
        parameters = np.linspace(across.breaks[0], across.breaks[-1], _JUDGED_CURVES)
        for row in combined(across.matrix(parameters), net_of(surface).swapaxes(0, 1 - axis)):
            poles = unrolled(row, degree) if periodic else row
            if surface.weights is None:
                yield SplineCurve(knots, poles, degree, None, periodic)
            else:
                yield SplineCurve(knots, bezier.projected(poles), degree, poles[:, -1], periodic)
