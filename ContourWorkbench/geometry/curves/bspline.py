"""B-spline curves and surfaces as values: any degree, rational or not, open or periodic.

Knots are listed with their repeats, as scipy has them: a spline of n poles has n + degree + 1,
and its parameter runs from `knots[degree]` to `knots[n]`. A periodic spline is stored unrolled:
its last `degree` poles repeat the first ones, and its knots go on beyond both ends.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from math import comb

import numpy as np
from numpy.typing import ArrayLike
from scipy.interpolate import BSpline

from ..core.arrays import Floats, Integers
from . import bezier
from .basis import Basis


def clamped_knots(breaks: ArrayLike, degree: int) -> Floats:
    """The knots of a spline that ends at its end poles. Inner `breaks` may repeat."""
    return np.pad(np.asarray(breaks, dtype=float), degree, mode="edge")


def periodic_knots(breaks: ArrayLike, degree: int) -> Floats:
    """The knots of a periodic spline that has one pole for each of the `breaks` but the last.

    The last break is the first again, a period later. All others may repeat.
    """
    values = np.asarray(breaks, dtype=float)
    laps, index = np.divmod(np.arange(-degree, len(values) + degree), len(values) - 1)
    knots = values[index] + laps * (values[-1] - values[0])
    # Rounding must not part the end of the domain from its repeats.
    return np.where((laps == 1) & (values[index] == values[0]), values[-1], knots)


def unrolled(poles: Floats, degree: int, axis: int = 0) -> Floats:
    """One period of poles or weights, followed by the first `degree` of them again."""
    return np.take(poles, np.arange(poles.shape[axis] + degree), axis=axis, mode="wrap")


@dataclass(frozen=True, eq=False)
class SplineCurve:
    """A B-spline curve with `poles` of the shape (n, dimension); `weights` make it rational."""

    knots: Floats
    poles: Floats
    degree: int = 3
    weights: Floats | None = None
    periodic: bool = False

    @staticmethod
    def from_breaks(
        breaks: ArrayLike, poles: Floats, degree: int = 3, *, periodic: bool = False
    ) -> SplineCurve:
        """From the knots within the domain, its ends included, and from poles without repeats."""
        if periodic:
            knots = periodic_knots(breaks, degree)
            return SplineCurve(knots, unrolled(poles, degree), degree, periodic=True)
        return SplineCurve(clamped_knots(breaks, degree), poles, degree)

    @staticmethod
    def from_beziers(pieces: Floats, breaks: ArrayLike | None = None) -> SplineCurve:
        """Bezier curves that follow one another. They meet at the `breaks`, or at 1, 2, ..."""
        count, order, dimension = pieces.shape
        joints = np.arange(count + 1.0) if breaks is None else np.asarray(breaks, dtype=float)
        poles = np.vstack([pieces[:, :-1].reshape(-1, dimension), pieces[-1, -1:]])
        return SplineCurve(clamped_knots(np.repeat(joints, order - 1), 1), poles, order - 1)

    @staticmethod
    def joined(curves: Sequence[SplineCurve]) -> SplineCurve:
        """Curves that follow one another, as one of the highest degree with the same shape."""
        if len(curves) == 1:
            return curves[0]
        degree = max(curve.degree for curve in curves)
        pieces = np.concatenate([bezier.elevate(curve.beziers(), degree) for curve in curves])
        steps = pieces[:-1, -1, -1] / pieces[1:, 0, -1]
        pieces[1:] *= np.cumprod(steps)[:, None, None]
        lengths = np.linalg.norm(np.diff(bezier.projected(pieces), axis=1), axis=2).sum(axis=1)
        breaks = np.append(0, np.cumsum(lengths[lengths > 0]))
        whole = SplineCurve.from_beziers(pieces[lengths > 0], breaks)
        rational = any(curve.weights is not None for curve in curves)
        weights = whole.poles[:, -1] if rational else None
        return replace(whole, poles=bezier.projected(whole.poles), weights=weights)

    def reversed(self) -> SplineCurve:
        """The same curve, run the other way."""
        weights = None if self.weights is None else self.weights[::-1]
        return replace(self, knots=-self.knots[::-1], poles=self.poles[::-1], weights=weights)

    @property
    def domain(self) -> tuple[float, float]:
        return float(self.knots[self.degree]), float(self.knots[len(self.poles)])

    @property
    def basis(self) -> Basis:
        return Basis(self.knots, self.degree, self.periodic)

    @cached_property
    def breaks(self) -> Floats:
        """The distinct knots within the domain, its ends included."""
        return self.basis.breaks

    @property
    def multiplicities(self) -> Integers:
        """How often each of the `breaks` is a knot."""
        return self.basis.multiplicities(self.breaks)

    @property
    def pole_parameters(self) -> Floats:
        """Greville's abscissae: poles that are linear in them give a line at an even speed."""
        return np.convolve(self.knots[1:-1], np.full(self.degree, 1 / self.degree), "valid")

    @property
    def distinct_poles(self) -> Floats:
        """The poles without the repeats of a periodic curve."""
        return self.poles[: -self.degree] if self.periodic else self.poles

    @property
    def homogeneous_poles(self) -> Floats:
        return bezier.homogeneous(self.poles, 1.0 if self.weights is None else self.weights)

    def with_poles(self, poles: Floats) -> SplineCurve:
        """The same knots and weights with other `distinct_poles`."""
        return replace(self, poles=unrolled(poles, self.degree) if self.periodic else poles)

    def points_at(self, parameters: ArrayLike) -> Floats:
        return self.derivatives(parameters, 0)[0]

    def derivatives(self, parameters: ArrayLike, order: int) -> Floats:
        """The points and their first `order` derivatives, along a new first axis.

        At a knot they are those of the piece that starts there. Many parameters should come in
        rising order, since scipy looks for each one's knot from the previous one's.
        """
        values = np.stack([self._function(parameters, nu) for nu in range(order + 1)])
        return values if self.weights is None else bezier.projected_derivatives(values)

    def beziers(self) -> Floats:
        """The pieces between the `breaks`, as Bezier curves in homogeneous coordinates."""
        degree = self.degree
        starts = np.searchsorted(self.knots, self.breaks[:-1], "right") - 1 - degree
        poles = self.homogeneous_poles[starts[:, None] + np.arange(degree + 1)]
        knots = self.knots[starts[:, None] + np.arange(1, 2 * degree + 1)]
        # Boehm's insertion fills each piece's own knots up to the degree: first at its start and
        # then, seen from the other side, at its end.
        for _ in range(2):
            start = knots[:, degree - 1 : degree].copy()
            for level in range(1, degree):
                low, high = knots[:, level - 1 : degree - 1], knots[:, degree : 2 * degree - level]
                fractions = ((start - low) / (high - low))[..., None]
                before, after = poles[:, : degree - level], poles[:, 1 : degree - level + 1]
                poles[:, : degree - level] = before + fractions * (after - before)
            knots[:, :degree] = start
            poles, knots = poles[:, ::-1], -knots[:, ::-1]
        return poles

    @cached_property
    def _function(self) -> BSpline:
        poles = self.poles if self.weights is None else self.homogeneous_poles
        return _scipy_spline(self.knots, poles, self.degree, self.periodic)


@dataclass(frozen=True, eq=False)
class SplineSurface:
    """A B-spline surface with `poles` of the shape (along u, along v, 3).

    `knots`, `degrees` and `periodic` are pairs, for u and for v. `weights` make it rational.
    """

    knots: tuple[Floats, Floats]
    poles: Floats
    degrees: tuple[int, int] = (3, 3)
    weights: Floats | None = None
    periodic: tuple[bool, bool] = (False, False)

    def basis(self, axis: int) -> Basis:
        """That of u (0) or of v (1)."""
        return Basis(self.knots[axis], self.degrees[axis], self.periodic[axis])

    def breaks(self, axis: int) -> Floats:
        """The distinct knots within the domain of u (0) or v (1), its ends included."""
        return self.basis(axis).breaks

    def partials(self, u: Floats, v: Floats) -> Floats:
        """At pairs of parameters: the points, and the derivatives by u and by v, stacked."""
        poles = self.poles if self.weights is None else bezier.homogeneous(self.poles, self.weights)
        (by_u, rows), (by_v, columns) = self.basis(0).rows(u), self.basis(1).rows(v)
        patches = poles[rows[:, :, None], columns[:, None, :]]
        along_v = np.einsum("ni,nijd->njd", by_u, patches)
        across = np.einsum("ni,nijd->njd", self.basis(0).rows(u, 1)[0], patches)
        factors = (by_v, along_v), (by_v, across), (self.basis(1).rows(v, 1)[0], along_v)
        values = np.array([np.einsum("nj,njd->nd", *pair) for pair in factors])
        if self.weights is None:
            return values
        points = bezier.projected(values[0])
        slopes = (values[1:, :, :-1] - values[1:, :, -1:] * points) / values[0, :, -1:]
        return np.array([points, *slopes])

    def grid(self, u: Floats, v: Floats) -> Floats:
        """The points for every u with every v, in the shape (len(u), len(v), 3)."""
        return self.grid_derivatives(u, v, 0)[0, 0]

    def grid_derivatives(self, u: Floats, v: Floats, order: int) -> Floats:
        """On the `grid`: entry [i, j] is the derivative i times by u and j times by v."""
        poles = self.poles if self.weights is None else bezier.homogeneous(self.poles, self.weights)
        along_u = _scipy_spline(self.knots[0], poles, self.degrees[0], self.periodic[0])
        values = np.empty((order + 1, order + 1, len(u), len(v), poles.shape[-1]))
        for i in range(order + 1):
            rows = along_u(u, i).swapaxes(0, 1)
            along_v = _scipy_spline(self.knots[1], rows, self.degrees[1], self.periodic[1])
            for j in range(order + 1):
                values[i, j] = along_v(v, j).swapaxes(0, 1)
        return values if self.weights is None else _projected_partials(values)


def _scipy_spline(knots: Floats, poles: Floats, degree: int, periodic: bool) -> BSpline:
    return BSpline.construct_fast(
        np.ascontiguousarray(knots, dtype=float),
        np.ascontiguousarray(poles, dtype=float),
        degree,
        "periodic" if periodic else True,
    )


def _projected_partials(values: Floats) -> Floats:
    """As `bezier.projected_derivatives`, with Leibniz's rule in two variables."""
    results, weights = values[..., :-1].copy(), values[..., -1:]
    for i, j in np.ndindex(*values.shape[:2]):
        for k, m in list(np.ndindex(i + 1, j + 1))[:-1]:
            results[i, j] -= comb(i, k) * comb(j, m) * weights[i - k, j - m] * results[k, m]
        results[i, j] /= weights[0, 0]
    return results
