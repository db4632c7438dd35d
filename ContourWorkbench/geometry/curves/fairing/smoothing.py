"""The global step: all poles move at once, towards the fairest spline within the tolerance.

The spline minimises a roughness plus the squared distances to the original, each span's with a
weight of its own. The weights start high. They fall where the spline is well within the tolerance
and rise where it is not, and so become the multipliers of the constrained problem.
"""

from collections.abc import Callable, Iterator, Sequence
from typing import TypeVar

import numpy as np
from scipy.ndimage import maximum_filter1d
from scipy.sparse import bmat, csr_matrix, diags, identity, vstack
from scipy.sparse.linalg import splu

from ...arrays import Floats
from ...progress import checkpoint
from ..basis import sparse_rows
from .batten import SAMPLES_PER_SPAN, Batten

ORDERS = (4, 3)
"""Roughness is the integral of a derivative's square. The fourth stands for the jumps of (8.13),
and suits a curve whose curvature changes a lot. The third is better at drawing out a ripple."""

_AIM = 0.9
_RELAXING_ROUNDS = 32
_TIGHTENING_ROUNDS = 12

Result = TypeVar("Result")


class Smoother:
    """Smooths splines on a batten's knots, as strongly as its present weights allow.

    `scales` gives for each span the length, in parameters, of the features there. Roughness counts
    relative to it. Otherwise the tightest bend would be eased at the price of ripples around it.
    """

    def __init__(self, batten: Batten, order: int, scales: Floats | None = None) -> None:
        self._batten = batten
        widths = np.diff(batten.basis.breaks)
        scales = np.ones_like(widths) if scales is None else scales / np.median(scales)
        rows, places = _roughness(batten, order)
        unit, stiffness = np.median(widths), scales ** (order - 1.5)
        middles = batten.basis.breaks[:-1] + widths / 2
        self._rows = diags(np.interp(places, middles, stiffness) * unit ** (order - 0.5)) @ rows
        self._weights = 1000 * stiffness**2 * (widths / unit) ** (1.0 - 2 * order)
        self._at_samples = batten.basis.matrix(batten.samples)
        # Normal equations would square the condition, which is large for a long smooth stretch.
        levers = self._rows @ diags(1.0 - batten.held)
        self._system = bmat(
            [[diags(1.0 * batten.held), levers.T], [levers, -identity(rows.shape[0])]], "csc"
        )

    def smoothed(self, poles: Floats, parameters: Floats) -> Floats:
        """New poles. At the `parameters` they follow the old spline's points at the samples."""
        basis, free = self._batten.basis, ~self._batten.held
        values, columns = basis.rows(parameters)
        misses = self._at_samples @ poles - sparse_rows(values, columns, basis.size) @ poles
        weights = np.append(self._weights.repeat(SAMPLES_PER_SPAN), self._weights[-1])
        roots = np.sqrt(weights / SAMPLES_PER_SPAN)[:, None]
        design = sparse_rows(roots * values * free[columns], columns, self._system.shape[0])
        wanted = design.T @ (roots * misses)
        wanted[basis.size :] = -(self._rows @ poles)
        return poles + splu(design.T @ design + self._system).solve(wanted)[: basis.size]

    def adapt(self, errors: Floats, relaxing: bool) -> None:
        """From the errors at the samples, as shares of the tolerance."""
        worst = np.maximum.reduceat(errors, np.arange(len(self._weights)) * SAMPLES_PER_SPAN)
        worst = maximum_filter1d(
            worst, 3, mode="wrap" if self._batten.basis.periodic else "nearest"
        )
        factors = (worst / _AIM) ** (3 if relaxing else 6)
        self._weights = np.maximum(self._weights * factors.clip(0.15 if relaxing else 1, 30), 1e-22)


def relaxed(
    smoothers: Sequence[Smoother], attempt: Callable[[], tuple[Result, Sequence[Floats]]]
) -> Iterator[Result]:
    """Ever smoother results within the tolerance.

    `attempt` applies the smoothers, and returns its result and the errors for each of them.
    """
    rounds = _RELAXING_ROUNDS + _TIGHTENING_ROUNDS
    for round_ in range(rounds):
        checkpoint(round_ / rounds)
        result, errors = attempt()
        relaxing = round_ < _RELAXING_ROUNDS
        if errors[0].max() <= 1:
            yield result
            if not relaxing:
                return
        for smoother, own in zip(smoothers, errors, strict=True):
            smoother.adapt(own, relaxing)


def _roughness(batten: Batten, order: int) -> tuple[csr_matrix, Floats]:
    """Rows whose squares add up to the roughness, and the parameter at which each one acts."""
    basis, (jumps, owners) = batten.basis, batten.jumps
    rows = [diags(batten.spacings[owners] ** (3.5 - order)) @ jumps]
    places = [batten.knots[owners]]
    order = order if len(owners) else min(order, basis.degree)
    if order <= basis.degree:
        widths = np.diff(basis.breaks)
        nodes, shares = np.polynomial.legendre.leggauss(basis.degree - order + 1)
        places.append((basis.breaks[:-1, None] + np.outer(widths, nodes + 1) / 2).ravel())
        rows.append(
            diags(np.outer(widths, shares / 2).ravel() ** 0.5) @ basis.matrix(places[1], order)
        )
    return vstack(rows, format="csr"), np.concatenate(places)
