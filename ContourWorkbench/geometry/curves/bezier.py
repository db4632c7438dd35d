"""Bezier curves of any degree and dimension, in bulk: Lasser I and Sabin 3.2.

`poles` has the shape (..., degree + 1, dimension). The leading axes number the curves, and
parameters broadcast against them: `evaluate(poles[:, None], t)` gives a row of points per curve.
A rational curve is a polynomial one in `homogeneous` coordinates.
"""

from collections.abc import Iterator
from math import comb

import numpy as np
from numpy.typing import ArrayLike

from ..core.arrays import Floats
from ..core.vectors import angles


def bernstein(degree: int, parameters: ArrayLike) -> Floats:
    """The degree + 1 Bernstein polynomials at each parameter, along a new last axis."""
    t, powers = np.asarray(parameters, dtype=float)[..., None], np.arange(degree + 1)
    return _binomials(degree) * t**powers * (1 - t) ** (degree - powers)


def evaluate(poles: Floats, parameters: ArrayLike) -> Floats:
    """The points at these parameters, which run from 0 to 1."""
    *_, apex = _de_casteljau(poles, parameters)
    return apex[..., 0, :]


def split(poles: Floats, parameters: ArrayLike = 0.5) -> tuple[Floats, Floats]:
    """The poles of the part before each parameter, and of the part after it."""
    levels = list(_de_casteljau(poles, parameters))
    before = np.broadcast_arrays(*(level[..., 0, :] for level in levels))
    after = np.broadcast_arrays(*(level[..., -1, :] for level in reversed(levels)))
    return np.stack(before, axis=-2), np.stack(after, axis=-2)


def between(poles: Floats, first: ArrayLike, last: ArrayLike) -> Floats:
    """The poles of the part from one parameter to another; it runs backwards if they do."""
    # Pole k is the blossom with k arguments `last` and all others `first`.
    parts = [evaluate(level, first) for level in _de_casteljau(poles, last)]
    return np.stack(np.broadcast_arrays(*parts), axis=-2)


def derivative(poles: Floats) -> Floats:
    """The poles of the first derivative. They are one fewer, but a constant keeps its one."""
    degree = poles.shape[-2] - 1
    return degree * np.diff(poles, axis=-2) if degree else np.zeros_like(poles)


def derivatives(poles: Floats, parameters: ArrayLike, order: int) -> Floats:
    """The points and their first `order` derivatives, along a new first axis."""
    values = []
    for _ in range(order + 1):
        basis = bernstein(poles.shape[-2] - 1, parameters)
        values.append(np.einsum("...k,...kd->...d", basis, poles))
        poles = derivative(poles)
    return np.stack(values)


def elevate(poles: Floats, degree: int) -> Floats:
    """The same curves with a `degree` that is no lower than theirs."""
    for raised in range(poles.shape[-2], degree + 1):
        fractions = (np.arange(1, raised) / raised)[:, None]
        inner = fractions * poles[..., :-1, :] + (1 - fractions) * poles[..., 1:, :]
        poles = np.concatenate([poles[..., :1, :], inner, poles[..., -1:, :]], axis=-2)
    return poles


def product(first: Floats, second: Floats) -> Floats:
    """The poles of the product of two polynomials, coordinate by coordinate."""
    m, n = first.shape[-2] - 1, second.shape[-2] - 1
    scaled = second * _binomials(n)[:, None]
    *curves, _, dimension = np.broadcast_shapes(first[..., :1, :].shape, scaled.shape)
    total = np.zeros((*curves, m + n + 1, dimension))
    for k, binomial in enumerate(_binomials(m)):
        total[..., k : k + n + 1, :] += binomial * first[..., k : k + 1, :] * scaled
    return total / _binomials(m + n)[:, None]


def leg_turns(legs: Floats) -> Floats:
    """The sum of the angles between each polygon's legs. Its curve turns by no more."""
    return angles(legs[:, :-1], legs[:, 1:]).sum(axis=1)


def homogeneous(poles: Floats, weights: ArrayLike = 1.0) -> Floats:
    """Rows of (w x, w y, ..., w), in which a rational curve or surface is polynomial."""
    extended = np.concatenate([poles, np.ones_like(poles[..., :1])], axis=-1)
    return extended * np.asarray(weights)[..., None]


def projected(points: Floats) -> Floats:
    """The ordinary coordinates of `homogeneous` points."""
    return points[..., :-1] / points[..., -1:]


def projected_derivatives(values: Floats) -> Floats:
    """The derivatives 0, 1, ... of a rational curve, from those of its `homogeneous` form.

    Leibniz's rule for the product of weight and point is solved for the highest derivative.
    """
    products, weights = values[..., :-1], values[..., -1:]
    results: list[Floats] = []
    for order, product in enumerate(products):
        known = sum(comb(order, k) * weights[order - k] * results[k] for k in range(order))
        results.append((product - known) / weights[0])
    return np.stack(results)


def rational_derivatives(poles: Floats, parameters: ArrayLike, order: int) -> Floats:
    """As `derivatives`, in ordinary coordinates, for `homogeneous` poles."""
    return projected_derivatives(derivatives(poles, parameters, order))


def _binomials(degree: int) -> Floats:
    return np.array([comb(degree, k) for k in range(degree + 1)], dtype=float)


def _de_casteljau(poles: Floats, parameters: ArrayLike) -> Iterator[Floats]:
    """The levels of de Casteljau's triangle, from the poles to the one point of the curve."""
    t = np.asarray(parameters, dtype=float)[..., None, None]
    yield poles
    for _ in range(poles.shape[-2] - 1):
        poles = (1 - t) * poles[..., :-1, :] + t * poles[..., 1:, :]
        yield poles
