"""Fairs a B-spline surface by the rows and columns of its net: Patrikalakis 8.2.4.

All rows take the same steps, as one spline of many coordinates. Rows faired each on its own would
each go their own way, and roughen the columns.
"""

from dataclasses import replace
from functools import partial
from itertools import islice
from typing import NamedTuple

import numpy as np

from ...arrays import RESOLUTION, Floats
from ...errors import require_at_most
from .. import bezier
from ..bspline import SplineCurve, SplineSurface, unrolled
from ..curvature import view_normal
from ..vectors import norms
from .batten import SAMPLES_PER_SPAN, Batten, held_poles
from .fairness import Fairness, fairest_first, method_named

MOST_POLES = 40_000

_PASSES = ((0, 0.55), (1, 0.7), (0, 0.85), (1, 0.96))
"""The direction of each pass, and the share of the tolerance that may be used up by its end."""

_JUDGED_CURVES = 7


class FairedSurface(NamedTuple):
    """The `surface`, which is the original itself if none is fairer.

    `deviation` is the largest distance between points of equal parameters, and so no less than the
    true one. Fairness is that of seven evenly spread parameter lines each way.
    """

    surface: SplineSurface
    deviation: float
    before: Fairness
    after: Fairness


def fair_surface(
    surface: SplineSurface, tolerance: float = 0.01, *, method: str = "global", held_rows: int = 0
) -> FairedSurface:
    """The fairest surface that the method finds within the tolerance, on the same knots.

    The corners stay put. One of `held_rows` keeps the boundary, and two keep its tangent planes.
    """
    steps = method_named(method)
    require_at_most(surface.poles[..., 0].size, MOST_POLES, "poles")
    normals = [[view_normal(line.poles) for line in _lines(surface, axis)] for axis in (0, 1)]

    def judge(candidate: SplineSurface, axes: tuple[int, ...] = (0, 1)) -> Fairness:
        return Fairness.together(
            Fairness.of(line, normal)
            for axis in axes
            for line, normal in zip(_lines(candidate, axis), normals[axis], strict=True)
            if np.ptp(line.poles, axis=0).max() > RESOLUTION
        )

    faired = surface
    for axis, share in _PASSES:
        rows = _Rows(faired, axis, held_rows)
        found = list(steps(rows.batten(surface, share * tolerance)))
        candidates = map(rows.surface, islice(reversed(found), 0, None, 1 + len(found) // 8))
        along = partial(judge, axes=(axis,))
        for candidate, _ in fairest_first(candidates, along, along(faired)):
            if _deviation(surface, candidate) <= 0.99 * tolerance:
                faired = candidate
                break
    before, after = judge(surface), judge(faired)
    if not after.improves_on(before):
        return FairedSurface(surface, 0.0, before, before)
    return FairedSurface(faired, _deviation(surface, faired), before, after)


class _Rows:
    """The lines of poles that run along one axis, but for the held ones, side by side."""

    def __init__(self, surface: SplineSurface, axis: int, held_rows: int) -> None:
        self._surface, self._axis, self._held_rows = surface, axis, held_rows
        self._basis, self._across = surface.basis(axis), surface.basis(1 - axis)
        self._net = _net(surface, axis)
        self._moving = np.ones(self._across.size, dtype=bool)
        if held_rows and not self._across.periodic:
            self._moving[:held_rows] = self._moving[-held_rows:] = False

    def batten(self, original: SplineSurface, tolerance: float) -> Batten:
        along = self._basis.matrix(self._basis.samples(SAMPLES_PER_SPAN))
        across = self._across.matrix(self._across.samples(4))

        def points(net: Floats) -> Floats:
            for matrix in (along, across):
                rows = matrix @ net.reshape(len(net), -1)
                net = rows.reshape(len(rows), -1, net.shape[2]).swapaxes(0, 1)
            return net if original.weights is None else bezier.projected(net)

        reference = points(_net(original, self._axis))

        def measure(poles: Floats, parameters: Floats) -> tuple[Floats, Floats]:
            return parameters, norms(points(self._whole(poles)) - reference).max(axis=1) / tolerance

        # A surface that closes without being periodic must stay smooth at its seam.
        closes = np.abs(self._net[0] - self._net[-1]).max() <= RESOLUTION
        held = held_poles(self._basis, max(self._held_rows, 1 + closes), beside_corners=1)
        held |= not self._moving.any()
        poles = self._net[:, self._moving].reshape(len(self._net), -1)
        return Batten(self._basis, poles, held, measure)

    def surface(self, poles: Floats) -> SplineSurface:
        net = self._whole(poles).swapaxes(0, self._axis)
        for axis in np.flatnonzero(self._surface.periodic):
            net = unrolled(net, self._surface.degrees[axis], int(axis))
        if self._surface.weights is None:
            return replace(self._surface, poles=net)
        return replace(self._surface, poles=bezier.projected(net), weights=net[..., -1])

    def _whole(self, poles: Floats) -> Floats:
        net = self._net.copy()
        net[:, self._moving] = poles.reshape(len(net), -1, net.shape[2])
        return net


def _net(surface: SplineSurface, axis: int) -> Floats:
    """The distinct poles with that axis first; homogeneous if the surface is rational."""
    net = surface.poles
    if surface.weights is not None:
        net = bezier.homogeneous(net, surface.weights)
    return net[: surface.basis(0).size, : surface.basis(1).size].swapaxes(0, axis)


def _lines(surface: SplineSurface, axis: int) -> list[SplineCurve]:
    """Evenly spread parameter lines that run along the axis."""
    basis, across = surface.basis(axis), surface.basis(1 - axis)
    net = _net(surface, 1 - axis)
    places = np.linspace(*across.breaks[[0, -1]], _JUDGED_CURVES)
    rows = (across.matrix(places) @ net.reshape(len(net), -1)).reshape(-1, *net.shape[1:])
    if basis.periodic:
        rows = unrolled(rows, basis.degree, 1)
    if surface.weights is None:
        return [SplineCurve(basis.knots, row, basis.degree, None, basis.periodic) for row in rows]
    return [
        SplineCurve(basis.knots, bezier.projected(row), basis.degree, row[:, -1], basis.periodic)
        for row in rows
    ]


def _deviation(first: SplineSurface, second: SplineSurface) -> float:
    if second.weights is not None and second.weights.min() <= 0:
        return np.inf
    u, v = (
        first.basis(axis).samples(max(12, 200 // len(first.breaks(axis)))) for axis in (0, 1)
    )
    strips = np.array_split(u, 1 + len(u) * len(v) // 500_000)
    return max(float(norms(first.grid(s, v) - second.grid(s, v)).max()) for s in strips)
