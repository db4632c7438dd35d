"""Distances from points to B-spline curves, and between two curves or two surfaces."""

import numpy as np
from scipy.spatial import cKDTree

from ..core.arrays import Floats, Integers, quotient
from ..core.progress import checkpoint
from ..core.tolerances import RESOLUTION
from ..core.vectors import dots, norms
from .bspline import SplineCurve, SplineSurface

_LEAST_PER_SPAN = 24
_LEAST_SAMPLES = 2_000
_POINTS_AT_ONCE = 50_000
_SUSPECTS_AT_ONCE = 100


def feet(
    curve: SplineCurve, points: Floats, parameters: Floats, limits: Floats, steps: int = 3
) -> tuple[Floats, Floats]:
    """The parameters nearest to the points, by Newton's method from a guess; and the distances.

    `limits` holds the lowest and highest parameters. No distance is smaller than the true one.
    """
    best = parameters
    least: Floats = np.full(len(points), np.inf)
    for _ in range(steps):
        on_curve, tangents = curve.derivatives(parameters, 1)
        offsets = points - on_curve
        distances = norms(offsets)
        closer = distances < least
        best, least = np.where(closer, parameters, best), np.where(closer, distances, least)
        ahead = parameters + quotient(dots(offsets, tangents), dots(tangents, tangents), 0)
        parameters = np.where(closer, ahead.clip(*limits), (parameters + best) / 2)
    distances = norms(points - curve.points_at(parameters))
    return np.where(distances < least, parameters, best), np.fmin(distances, least)


def curve_deviation(first: SplineCurve, second: SplineCurve) -> float:
    """The two-sided distance between curves that follow one another closely."""
    return max(_farthest(first, second), _farthest(second, first))


def surface_deviation(first: SplineSurface, second: SplineSurface, *, sliding: bool) -> float:
    """The two-sided distance between surfaces on the same knots.

    Without `sliding` it is that between points of equal parameters, which is no smaller.
    """
    u, v = (first.basis(axis).samples(max(12, 200 // len(first.breaks(axis)))) for axis in (0, 1))
    worst = 0.0
    for strip in np.array_split(u, 1 + len(u) * len(v) // _POINTS_AT_ONCE):
        checkpoint()
        grids = first.grid(strip, v), second.grid(strip, v)
        apart = norms(grids[0] - grids[1])
        if not sliding:
            worst = max(worst, float(apart.max()))
            continue
        for points, other in zip(grids, (second, first), strict=True):
            i, j = np.nonzero(apart > worst)
            if len(i):
                worst = max(worst, _farthest_from(other, points[i, j], strip[i], v[j]))
    return worst


def _farthest_from(surface: SplineSurface, points: Floats, u: Floats, v: Floats) -> float:
    """The largest distance of the points, by Newton's method on u and v in turn."""
    parameters, least = [u, v], np.full(len(points), np.inf)
    for step in range(6):
        feet, *tangents = surface.partials(*parameters)
        least = np.minimum(least, norms(points - feet))
        axis, tangent = step % 2, tangents[step % 2]
        ahead = parameters[axis] + quotient(dots(points - feet, tangent), dots(tangent, tangent), 0)
        bounds = (-np.inf, np.inf) if surface.periodic[axis] else surface.breaks(axis)[[0, -1]]
        parameters[axis] = ahead.clip(*bounds)
    return float(least.max())


def _samples(curve: SplineCurve, other: SplineCurve) -> Floats:
    total = max(_LEAST_SAMPLES, _LEAST_PER_SPAN * len(curve.breaks), 4 * len(other.breaks))
    return curve.basis.samples(total // len(curve.breaks))


def _farthest(source: SplineCurve, target: SplineCurve) -> float:
    """The largest distance of the source's samples from the target, which is cut into cells."""
    points, cuts = source.points_at(_samples(source, target)), _samples(target, source)
    middles, ends = (cuts[:-1] + cuts[1:]) / 2, target.points_at(cuts)
    centres = target.points_at(middles)
    radii = 1.1 * np.maximum(norms(ends[:-1] - centres), norms(ends[1:] - centres))
    tree = cKDTree(centres)
    least = np.full(len(points), np.inf)

    def try_cells(rows: Integers, cells: Integers, around: int, steps: int) -> None:
        order = cells.argsort()
        rows, cells = rows[order], cells[order]
        limits = cuts[np.array([cells - around, cells + 1 + around]).clip(0, len(middles))]
        np.minimum.at(least, rows, feet(target, points[rows], middles[cells], limits, steps)[1])

    try_cells(np.arange(len(points)), tree.query(points)[1], around=1, steps=3)
    # The nearest centre may lie on another branch, as at a thin trailing edge. So the points that
    # seem farthest try every cell that could be nearer, until one of them stays as far as any.
    sure = np.zeros(len(points), dtype=bool)
    while least.max() > 1.001 * least[sure].max(initial=0) + RESOLUTION / 100:
        checkpoint()
        rows = np.argpartition(np.where(sure, 1, -least), _SUSPECTS_AT_ONCE)[:_SUSPECTS_AT_ONCE]
        sure[rows] = True
        balls = tree.query_ball_point(points[rows], least[rows] + radii.max())
        rows, cells = rows.repeat(list(map(len, balls))), np.concatenate(balls).astype(int)
        near = norms(points[rows] - centres[cells]) <= least[rows] + radii[cells]
        try_cells(rows[near], cells[near], around=0, steps=10)
    return float(least.max())
