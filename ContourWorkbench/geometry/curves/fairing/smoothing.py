"""The global step: all poles move at once, towards the fairest spline within the tolerance.

The spline minimises a roughness plus the squared distances to the original, each span's with a
weight of its own. The weights start high. They fall where the spline is well within the tolerance
and rise where it is not, and so become the multipliers of the constrained problem.
"""

from collections.abc import Iterator

import numpy as np
from scipy.ndimage import maximum_filter1d
from scipy.sparse import bmat, csr_matrix, diags, identity, vstack
from scipy.sparse.linalg import splu

from ...arrays import Floats
from ...progress import checkpoint
from .batten import SAMPLES_PER_SPAN, Batten

_AIM = 0.92
_RELAXING_ROUNDS = 30
_TIGHTENING_ROUNDS = 12


def smoothing(batten: Batten) -> Iterator[Floats]:
    """Ever smoother poles within the tolerance, for two kinds of roughness in turn.

    The jumps of (8.13) suit a curve whose curvature changes a lot. The third derivative itself is
    better at drawing out a ripple.
    """
    if batten.held.all():
        return
    basis, (jumps, owners) = batten.basis, batten.jumps
    breaks, order = basis.breaks, min(3, basis.degree)
    widths = np.diff(breaks)
    if len(owners):
        yield from _relaxed(batten, diags(batten.spacings[owners] ** -0.5) @ jumps, 4)
    nodes, shares = np.polynomial.legendre.leggauss(basis.degree - order + 1)
    places = (breaks[:-1, None] + widths[:, None] * (nodes + 1) / 2).ravel()
    bending = diags(np.sqrt(np.outer(widths, shares / 2).ravel())) @ basis.matrix(places, order)
    if basis.degree > 3 or len(owners) > len(batten.knots):
        bending = vstack([bending, diags(batten.spacings[owners] ** (3.5 - order)) @ jumps])
    yield from _relaxed(batten, bending, order)


def _relaxed(batten: Batten, roughness: csr_matrix, order: int) -> Iterator[Floats]:
    """The squares of the rows of `roughness` add up to the integral of that derivative's square."""
    basis, free = batten.basis, ~batten.held
    widths = np.diff(basis.breaks)
    unit = np.median(widths)
    roughness = roughness.tocsr() * unit ** (order - 0.5)
    weights = 30 * (widths / unit) ** (1.0 - 2 * order)
    span = (np.arange(len(batten.samples)) // SAMPLES_PER_SPAN).clip(max=len(widths) - 1)
    parameters, levers = batten.samples, roughness[:, free]
    targets = basis.matrix(parameters) @ batten.poles
    rounds = _RELAXING_ROUNDS + _TIGHTENING_ROUNDS
    for round_ in range(rounds):
        checkpoint(round_ / rounds)
        values = basis.matrix(parameters)
        weighted = values[:, free].T @ diags(weights[span] / SAMPLES_PER_SPAN)
        # Normal equations would square the condition, which is large for a long smooth stretch.
        system = bmat([[weighted @ values[:, free], levers.T], [levers, -identity(levers.shape[0])]])
        wanted = np.vstack([weighted @ (targets - values @ batten.poles), -roughness @ batten.poles])
        poles = batten.poles.copy()
        poles[free] += splu(system.tocsc()).solve(wanted)[: free.sum()]
        parameters, errors = batten.measure(poles, parameters)
        worst = np.maximum.reduceat(errors, np.arange(len(widths)) * SAMPLES_PER_SPAN)
        relaxing = round_ < _RELAXING_ROUNDS
        if worst.max() <= 1:
            yield poles
            if not relaxing:
                return
        worst = maximum_filter1d(worst, 3, mode="wrap" if basis.periodic else "nearest")
        factors = ((worst / _AIM) ** (2 if relaxing else 6)).clip(0.15 if relaxing else 1, 30)
        weights = np.maximum(weights * factors, 1e-22)
