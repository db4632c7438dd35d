"""Other control nets for a surface, made by fairing its rows and columns: Patrikalakis 8.2.4."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
from scipy.ndimage import maximum_filter1d
from scipy.sparse import csr_matrix

from ...core.arrays import Floats
from ...core.tolerances import RESOLUTION
from ...core.vectors import across, dots, norms, units
from .. import bezier
from ..bspline import SplineSurface, unrolled
from .batten import Batten, held_poles, worst_by_span
from .local import LOCAL_METHODS
from .smoothing import ORDERS, Smoother, relaxed

_PASSES = ((0, 0.8), (1, 1.0), (0, 1.0))
"""For the local methods: each pass's direction, and the share of the tolerance it may use up."""

_SLIDING = 0.1
"""How much a move within the surface counts, beside one along its normal."""


class Nets:
    """Makes nets of distinct poles within the tolerance of a surface.

    `held_rows` at each boundary stay put. With `sliding`, points may also move within the surface.
    """

    def __init__(
        self, surface: SplineSurface, tolerance: float, held_rows: int, sliding: bool
    ) -> None:
        self._surface, self._net, self._tolerance = surface, net_of(surface), tolerance
        self._battens: list[Batten] = []
        self._moving: list[slice] = []
        self._in_step: list[bool] = []
        for axis in (0, 1):
            basis, rows = surface.basis(axis), self._net.swapaxes(0, axis)
            # A seam or a crease stays smooth only if the rows around it all take the same steps.
            closes = bool(np.abs(rows[0] - rows[-1]).max() <= RESOLUTION)
            self._in_step.insert(0, closes or bool(held_poles(basis, 0).any()))
            held = held_poles(basis, max(held_rows, 1 + closes), beside_corners=1)
            self._battens.append(Batten(basis, held))
            inner = slice(held_rows, -held_rows or None)
            self._moving.insert(0, slice(None) if basis.periodic else inner)
        u, v = (batten.samples for batten in self._battens)
        self._values = [batten.basis.matrix(batten.samples) for batten in self._battens]
        (self._points, self._by_v), (self._by_u, _) = surface.grid_derivatives(u, v, 1)
        self._normals = units(np.cross(self._by_u, self._by_v)) if sliding else None

    def smoothed(self) -> Iterator[Floats]:
        """Rows and columns are smoothed together, so that they share the tolerance evenly."""
        counts = [self._lines(self._net, axis).shape[1] for axis in (0, 1)]
        for order in ORDERS if all(counts) else ():
            smoothers = list(map(Smoother, self._battens, [order, order], counts))
            yield from _some(relaxed(smoothers, partial(self._attempt, smoothers)))

    def stepped(self, method: str) -> Iterator[Floats]:
        """All rows take the same steps, as one spline of many coordinates."""
        net = self._net
        for axis, share in _PASSES:
            start, lines = net, self._lines(net, axis)
            measure = partial(self._row_errors, start, axis, share)
            side_by_side = lines.reshape(len(lines), lines[0].size)
            for rows in _some(LOCAL_METHODS[method](self._battens[axis], side_by_side, measure)):
                net = self._with_lines(start, axis, rows)
                yield net

    def surface(self, net: Floats) -> SplineSurface:
        for axis in np.flatnonzero(self._surface.periodic):
            net = unrolled(net, self._surface.degrees[axis], int(axis))
        if self._surface.weights is None:
            return replace(self._surface, poles=net)
        return replace(self._surface, poles=bezier.projected(net), weights=net[..., -1])

    def _attempt(self, smoothers: list[Smoother]) -> tuple[Floats, list[Floats]]:
        net = self._net
        for axis, smoother in enumerate(smoothers):
            lines = smoother.smoothed(self._lines(net, axis), self._battens[axis].samples)
            net = self._with_lines(net, axis, lines)
        cells = worst_by_span(worst_by_span(self._errors(net), 0), 1)
        return net, [self._by_line(cells.T, 0), self._by_line(cells, 1)]

    def _by_line(self, cells: Floats, axis: int) -> Floats:
        """For each line along the axis, the errors of the cells that it passes."""
        basis = self._battens[1 - axis].basis
        parameters, (first, last) = basis.greville[self._moving[axis]], basis.breaks[[0, -1]]
        if basis.periodic:
            parameters = first + (parameters - first) % (last - first)
        reach = 2 * len(cells) if self._in_step[axis] else 3
        cells = maximum_filter1d(cells, reach, axis=0, mode="wrap" if basis.periodic else "nearest")
        return cells[np.searchsorted(basis.breaks[1:-1], parameters)]

    def _row_errors(self, net: Floats, axis: int, share: float, rows: Floats) -> Floats:
        return self._errors(self._with_lines(net, axis, rows)).max(axis=1 - axis) / share

    def _errors(self, net: Floats) -> Floats:
        """At the samples, as shares of the tolerance."""
        for values in self._values:
            net = combined(values, net).swapaxes(0, 1)
        moves = (net if self._surface.weights is None else bezier.projected(net)) - self._points
        if self._normals is None:
            return norms(moves) / self._tolerance
        errors = np.hypot(dots(moves, self._normals), _SLIDING * norms(moves))
        # A boundary can slide only along itself.
        rims: list[Any] = [np.s_[[0, -1], :], np.s_[:, [0, -1]]]
        for axis, rim in enumerate(rims):
            if not self._surface.periodic[axis]:
                along = units((self._by_v, self._by_u)[axis][rim])
                errors[rim] = np.maximum(errors[rim], norms(across(moves[rim], along)))
        return errors / self._tolerance

    def _lines(self, net: Floats, axis: int) -> Floats:
        """A view of the lines of poles that run along the axis, but for the held ones."""
        return net.swapaxes(0, axis)[:, self._moving[axis]]

    def _with_lines(self, net: Floats, axis: int, lines: Floats) -> Floats:
        net = net.copy()
        moving = self._lines(net, axis)
        moving[:] = lines.reshape(moving.shape)
        return net


def net_of(surface: SplineSurface) -> Floats:
    """The distinct poles; homogeneous if the surface is rational."""
    net = surface.poles
    if surface.weights is not None:
        net = bezier.homogeneous(net, surface.weights)
    return net[: surface.basis(0).size, : surface.basis(1).size]


def combined(matrix: csr_matrix, net: Floats) -> Floats:
    """The product of a matrix with the net's first axis."""
    return (matrix @ net.reshape(len(net), -1)).reshape(-1, *net.shape[1:])


def _some(nets: Iterable[Floats]) -> list[Floats]:
    """Every third one, up to the last: judging a surface takes longer than making it."""
    return list(nets)[::-3][::-1]
