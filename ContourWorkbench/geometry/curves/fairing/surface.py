"""Fairs a B-spline surface by the rows and columns of its net: Patrikalakis 8.2.4.

All rows take the same steps, as one spline of many coordinates. Rows faired each on its own would
each go their own way, and roughen the columns.
"""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_matrix

from ...arrays import RESOLUTION, Floats
from ...errors import require_at_most
from .. import bezier
from ..bspline import SplineCurve, SplineSurface, unrolled
from ..curvature import view_normal
from ..vectors import norms
from .batten import Batten, held_poles
from .fairness import Fairness, fairest_first, require_method
from .local import LOCAL_METHODS
from .smoothing import ORDERS, Smoother, relaxed

MOST_POLES = 40_000

_PASSES = ((0, 0.8), (1, 0.96), (0, 0.96))
"""For the local methods: each pass's direction, and the share of the tolerance it may use up."""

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
    require_method(method)
    require_at_most(surface.poles[..., 0].size, MOST_POLES, "poles")
    normals = [view_normal(line.poles) for line in _lines(surface)]

    def judge(candidate: SplineSurface) -> Fairness:
        return Fairness.together(
            Fairness.of(line, normal)
            for line, normal in zip(_lines(candidate), normals, strict=True)
            if np.ptp(line.poles, axis=0).max() > RESOLUTION
        )

    before, nets = judge(surface), _Nets(surface, held_rows)
    found = nets.stepped(method, tolerance) if method in LOCAL_METHODS else nets.smoothed(tolerance)
    for faired, after in fairest_first(map(nets.surface, found), judge, before):
        deviation = _deviation(surface, faired)
        if deviation <= 0.99 * tolerance:
            return FairedSurface(faired, deviation, before, after)
    return FairedSurface(surface, 0.0, before, before)


class _Nets:
    """Makes other nets of distinct poles for a surface, and measures how far they stray."""

    def __init__(self, surface: SplineSurface, held_rows: int) -> None:
        self._surface, self._net = surface, _net(surface)
        self._battens: list[Batten] = []
        self._moving: list[slice] = []
        for axis in (0, 1):
            basis, rows = surface.basis(axis), self._net.swapaxes(0, axis)
            # A surface that closes without being periodic must stay smooth at its seam.
            closes = bool(np.abs(rows[0] - rows[-1]).max() <= RESOLUTION)
            held = held_poles(basis, max(held_rows, 1 + closes), beside_corners=1)
            self._battens.append(Batten(basis, held))
            inner = slice(held_rows, -held_rows or None)
            self._moving.insert(0, slice(None) if basis.periodic else inner)
        self._values = [batten.basis.matrix(batten.samples) for batten in self._battens]
        self._points = self._grid(self._net)

    def smoothed(self, tolerance: float) -> Iterator[Floats]:
        """Rows and columns are smoothed together, so that they share the tolerance evenly."""
        for order in ORDERS:
            smoothers = [Smoother(batten, order) for batten in self._battens]
            yield from _some(
                relaxed(smoothers, partial(self._attempt, smoothers, 0.96 * tolerance))
            )

    def stepped(self, method: str, tolerance: float) -> Iterator[Floats]:
        net = self._net
        for axis, share in _PASSES:
            start = net
            measure = partial(self._row_errors, start, axis, share * tolerance)
            steps = LOCAL_METHODS[method](self._battens[axis], self._rows(start, axis), measure)
            for rows in _some(steps):
                net = self._with_rows(start, axis, rows)
                yield net

    def surface(self, net: Floats) -> SplineSurface:
        for axis in np.flatnonzero(self._surface.periodic):
            net = unrolled(net, self._surface.degrees[axis], int(axis))
        if self._surface.weights is None:
            return replace(self._surface, poles=net)
        return replace(self._surface, poles=bezier.projected(net), weights=net[..., -1])

    def _attempt(self, smoothers: list[Smoother], tolerance: float) -> tuple[Floats, list[Floats]]:
        net = self._net
        for axis, smoother in enumerate(smoothers):
            rows = smoother.smoothed(self._rows(net, axis), self._battens[axis].samples)
            net = self._with_rows(net, axis, rows)
        errors = norms(self._grid(net) - self._points) / tolerance
        return net, [errors.max(axis=1), errors.max(axis=0)]

    def _row_errors(self, net: Floats, axis: int, tolerance: float, rows: Floats) -> Floats:
        points = self._grid(self._with_rows(net, axis, rows))
        return norms(points - self._points).max(axis=1 - axis) / tolerance

    def _rows(self, net: Floats, axis: int) -> Floats:
        """The lines of poles that run along the axis, but for the held ones, side by side."""
        rows = net.swapaxes(0, axis)[:, self._moving[axis]]
        return rows.reshape(len(rows), rows[0].size)

    def _with_rows(self, net: Floats, axis: int, rows: Floats) -> Floats:
        net = net.copy()
        moving = net.swapaxes(0, axis)[:, self._moving[axis]]
        moving[:] = rows.reshape(moving.shape)
        return net

    def _grid(self, net: Floats) -> Floats:
        for values in self._values:
            net = _combined(values, net).swapaxes(0, 1)
        return net if self._surface.weights is None else bezier.projected(net)


def _some(nets: Iterable[Floats]) -> list[Floats]:
    """Every third one, up to the last: judging a surface takes longer than making it."""
    return list(nets)[::-3][::-1]


def _combined(matrix: csr_matrix, net: Floats) -> Floats:
    return (matrix @ net.reshape(len(net), -1)).reshape(-1, *net.shape[1:])


def _net(surface: SplineSurface) -> Floats:
    """The distinct poles; homogeneous if the surface is rational."""
    net = surface.poles
    if surface.weights is not None:
        net = bezier.homogeneous(net, surface.weights)
    return net[: surface.basis(0).size, : surface.basis(1).size]


def _lines(surface: SplineSurface) -> Iterator[SplineCurve]:
    """Evenly spread parameter lines along u, and then along v."""
    for axis in (0, 1):
        (knots, degree, periodic), across = surface.basis(axis), surface.basis(1 - axis)
        places = np.linspace(across.breaks[0], across.breaks[-1], _JUDGED_CURVES)
        for row in _combined(across.matrix(places), _net(surface).swapaxes(0, 1 - axis)):
            poles = unrolled(row, degree) if periodic else row
            if surface.weights is None:
                yield SplineCurve(knots, poles, degree, None, periodic)
            else:
                yield SplineCurve(knots, bezier.projected(poles), degree, poles[:, -1], periodic)


def _deviation(first: SplineSurface, second: SplineSurface) -> float:
    if second.weights is not None and second.weights.min() <= 0:
        return np.inf
    u, v = (first.basis(axis).samples(max(12, 200 // len(first.breaks(axis)))) for axis in (0, 1))
    strips = np.array_split(u, 1 + len(u) * len(v) // 500_000)
    return max(float(norms(first.grid(s, v) - second.grid(s, v)).max()) for s in strips)
