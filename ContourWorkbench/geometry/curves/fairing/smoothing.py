"""The global step: all poles move at once, towards the fairest spline within the tolerance.

The spline minimises a roughness plus the squared distances to the original, each span's with a
weight of its own. The weights start high. They fall where the spline is well within the tolerance
and rise where it is not, and so become the multipliers of the constrained problem.
"""

from collections.abc import Callable, Iterator, Sequence
from typing import TypeVar

import numpy as np
from scipy.ndimage import maximum_filter1d
from scipy.sparse import bmat, csr_matrix, diags, identity, kron, vstack
from scipy.sparse.linalg import splu

from ...core.arrays import Floats
from ...core.progress import checkpoint
from ..basis import sparse_rows
from .batten import SAMPLES_PER_SPAN, Batten

ORDERS = (4, 3)
"""Roughness is the integral of a derivative's square. The fourth stands for the jumps of (8.13),
and suits a curve whose curvature changes a lot. The third is better at drawing out a ripple."""

_AIM = 0.9
_FIRST_WEIGHT = 1e4
_RELAXING_ROUNDS = 32
_TIGHTENING_ROUNDS = 12

Smoothed = TypeVar("Smoothed")
"""What a round of smoothing makes: a curve, or a surface's net."""


class Smoother:
    """Smooths some `lines` of poles on one batten, as strongly as their present weights allow.

    `scales` gives for each span the length, in parameters, of the features there. Roughness counts
    relative to it. Otherwise the tightest bend would be eased at the price of ripples around it.
    """

    def __init__(
        self, batten: Batten, order: int, lines: int = 1, scales: Floats | None = None
    ) -> None:
        self._batten = batten
        widths = np.diff(batten.basis.breaks)
        scales = np.ones_like(widths) if scales is None else scales / np.median(scales)
        rows, parameters = _roughness(batten, order)
        unit, stiffness = np.median(widths), scales ** (order - 1.5)
        middles = batten.basis.breaks[:-1] + widths / 2
        self._rows = diags(np.interp(parameters, middles, stiffness) * unit ** (order - 0.5)) @ rows
        start = _FIRST_WEIGHT * stiffness**2 * (widths / unit) ** (1.0 - 2 * order)
        self._weights = np.tile(start, (lines, 1))
        self._gains = np.full_like(self._weights, 3)
        self._rising = np.zeros_like(self._weights, dtype=bool)
        self._at_samples = batten.basis.matrix(batten.samples)
        # Normal equations would square the condition, which is large for a long smooth stretch.
        levers = self._rows @ diags(1.0 - batten.held)
        system = bmat([[diags(1.0 * batten.held), levers.T], [levers, -identity(rows.shape[0])]])
        self._system = kron(identity(lines), system, "csc")

    def smoothed(self, poles: Floats, parameters: Floats) -> Floats:
        """New poles (n, lines, dimension) that at the `parameters` follow the old samples."""
        basis, (count, lines, dimension) = self._batten.basis, poles.shape
        values, columns = basis.rows(parameters)

        def by_line(matrix: csr_matrix) -> Floats:
            product = matrix @ poles.reshape(count, -1)
            return product.reshape(len(product), lines, dimension).swapaxes(0, 1)

        misses = by_line(self._at_samples) - by_line(sparse_rows(values, columns, count))
        weights = np.hstack([self._weights.repeat(SAMPLES_PER_SPAN, axis=1), self._weights[:, -1:]])
        roots, size = np.sqrt(weights / SAMPLES_PER_SPAN)[..., None], self._system.shape[0]
        design = sparse_rows(
            np.vstack(list(roots * values * ~self._batten.held[columns])),
            np.vstack(list(columns + np.arange(0, size, size // lines)[:, None, None])),
            size,
        )
        wanted = (design.T @ (roots * misses).reshape(-1, dimension)).reshape(lines, -1, dimension)
        wanted[:, count:] = -by_line(self._rows)
        change = splu(design.T @ design + self._system).solve(wanted.reshape(size, dimension))
        return poles + change.reshape(wanted.shape)[:, :count].swapaxes(0, 1)

    def adapt(self, errors: Floats, relaxing: bool) -> None:
        """From the errors (lines, spans), as shares of the tolerance."""
        mode = "wrap" if self._batten.basis.periodic else "nearest"
        ratios = maximum_filter1d(errors, 3, mode=mode) / _AIM
        # A weight that has overshot takes smaller steps, and one that keeps going takes larger.
        overshot = (ratios > 1) != self._rising
        self._gains = (self._gains * np.where(overshot, 0.6, 1.25)).clip(0.5, 5)
        self._rising = ratios > 1
        factors = ratios ** (self._gains if relaxing else 6)
        self._weights = np.maximum(self._weights * factors.clip(0.15 if relaxing else 1, 30), 1e-22)


def relaxed(
    smoothers: Sequence[Smoother], attempt: Callable[[], tuple[Smoothed, Sequence[Floats]]]
) -> Iterator[Smoothed]:
    """Ever smoother results within the tolerance.

    `attempt` applies the smoothers, and returns its result and the errors for each of them.
    """
    rounds = _RELAXING_ROUNDS + _TIGHTENING_ROUNDS
    for round_ in range(rounds):
        checkpoint(round_ / rounds)
        result, errors = attempt()
        relaxing = round_ < _RELAXING_ROUNDS
        if max(own.max() for own in errors) <= 1:
            yield result
            if not relaxing:
                return
        for smoother, own in zip(smoothers, errors, strict=True):
            smoother.adapt(own, relaxing)


def _roughness(batten: Batten, order: int) -> tuple[csr_matrix, Floats]:
    """Rows whose squares add up to the roughness, and the parameter at which each one acts."""
    basis, (jumps, owners) = batten.basis, batten.jumps
    rows = [diags(batten.spacings[owners] ** (3.5 - order)) @ jumps]
    parameters = [batten.knots[owners]]
    order = order if len(owners) else min(order, basis.degree)
    if order <= basis.degree:
        widths = np.diff(basis.breaks)
        nodes, weights = np.polynomial.legendre.leggauss(basis.degree - order + 1)
        parameters.append((basis.breaks[:-1, None] + np.outer(widths, nodes + 1) / 2).ravel())
        rows.append(
            diags(np.outer(widths, weights / 2).ravel() ** 0.5) @ basis.matrix(parameters[1], order)
        )
    return vstack(rows, format="csr"), np.concatenate(parameters)
