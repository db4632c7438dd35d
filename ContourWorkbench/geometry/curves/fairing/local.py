"""Kjellander's method and Farin's, repeated at the worst knots: Patrikalakis 8.2.3.

A step acts on a few spans. So every knot that is the worst of its neighbourhood is treated in the
same sweep, and time grows with the length of the spline and not with its square.
"""

from collections.abc import Callable, Iterator

import numpy as np
from scipy.ndimage import maximum_filter1d
from scipy.sparse import diags, identity, vstack
from scipy.sparse.linalg import splu

from ...core.arrays import Floats, Integers
from ...core.errors import ContourError
from ...core.progress import checkpoint
from .. import bezier
from .batten import Batten

Step = Callable[[Floats, Integers], Floats]
"""From the poles and the chosen knots to the new poles."""

Measure = Callable[[Floats], Floats]
"""From poles to how far they have strayed at each sample, as a share of the tolerance."""

_MOST_SWEEPS = 400
_LEAST_GAIN = 1e-3


def kjellander(batten: Batten, poles: Floats, measure: Measure) -> Iterator[Floats]:
    """Each step moves the point at a knot onto the cubic through its neighbours (8.15 to 8.18).

    The spline is then interpolated anew, with the same parameters and end derivatives.
    """
    basis, breaks = batten.basis, batten.basis.breaks
    if basis.degree != 3 or (basis.multiplicities(batten.knots) > 1).any():
        raise ContourError(
            "Kjellander's method needs a cubic spline with simple knots; choose another method"
        )
    if len(batten.knots) == 0:
        return iter([])
    index = np.searchsorted(breaks, batten.knots)
    widths = np.diff(breaks)
    before, spans = batten.knots - widths[index - 1], widths[index - 1] + widths[index]
    after = np.nextafter(breaks[index + 1], -np.inf)
    before = np.where(index > 0, breaks[index - 1], before)
    first, last = basis.matrix(before), basis.matrix(after)
    handles = diags(spans / 3)
    polygon = (
        first,
        first + handles @ basis.matrix(before, 1),
        last - handles @ basis.matrix(after, 1),
        last,
    )
    blends = bezier.bernstein(3, widths[index - 1] / spans).T
    at_knots = basis.matrix(batten.knots)
    moves = sum(diags(blend) @ pole for blend, pole in zip(blends, polygon, strict=True)) - at_knots

    # Each run between corners keeps its end points and end derivatives.
    kept = np.zeros(basis.size, dtype=bool)
    for end in np.setdiff1d(breaks[: -1 if basis.periodic else None], batten.knots):
        pole = max(np.searchsorted(basis.knots, end) - 1, 0)
        near = pole + np.arange(-1, 2)
        kept[near % basis.size if basis.periodic else near.clip(0, basis.size - 1)] = True
    interpolation = splu(vstack([at_knots, identity(basis.size, format="csr")[kept]]).tocsc())

    def step(poles: Floats, chosen: Integers) -> Floats:
        change = np.zeros_like(poles)
        change[chosen] = moves[chosen] @ poles
        return poles + interpolation.solve(change) * ~batten.held[:, None]

    return _repeated(batten, step, poles, measure)


def farin(batten: Batten, poles: Floats, measure: Measure) -> Iterator[Floats]:
    """Each step removes a knot by least squares and inserts it again (8.26 to 8.30).

    That is the least move of the three poles nearest the knot which makes its jump vanish. In this
    form it serves any degree and multiplicity.
    """
    basis, (jumps, owners) = batten.basis, batten.jumps
    outer_first = np.searchsorted(basis.knots, batten.knots) - basis.degree - 1
    outer_last = np.searchsorted(basis.knots, batten.knots, "right") - 1

    def step(poles: Floats, chosen: Integers) -> Floats:
        movable = ~batten.held
        movable[np.append(outer_first[chosen], outer_last[chosen]) % basis.size] = False
        rows = jumps[np.isin(owners, chosen)]
        levers = rows @ diags(movable.astype(float))
        gram = levers @ levers.T
        guard = diags(1e-12 * gram.diagonal() + (gram.diagonal() == 0))
        return poles - levers.T @ splu((gram + guard).tocsc()).solve(rows @ poles)

    return _repeated(batten, step, poles, measure)


LOCAL_METHODS = {"kjellander": kjellander, "farin": farin}


def _repeated(batten: Batten, step: Step, poles: Floats, measure: Measure) -> Iterator[Floats]:
    """The poles now and then, while steps lower the sum of squared jumps within the tolerance."""
    jumps, owners = batten.jumps
    count, window = len(batten.knots), 4 * batten.basis.degree + 3
    mode = "wrap" if batten.basis.periodic else "constant"

    def roughness(poles: Floats) -> Floats:
        squares = ((jumps @ poles) ** 2).sum(axis=1)
        return np.bincount(owners, squares, count).astype(float, copy=False)

    current, stuck = roughness(poles), np.zeros(count, dtype=bool)
    for sweep in range(_MOST_SWEEPS if count else 0):
        checkpoint(sweep / _MOST_SWEEPS)
        ranking = np.where(stuck, 0, current.argsort().argsort() + 1)
        worst = chosen = np.flatnonzero(
            ~stuck & (ranking == maximum_filter1d(ranking, window, mode=mode))
        )
        if len(worst) == 0:
            break
        while len(chosen):
            trial = step(poles, chosen)
            rough, errors = roughness(trial), measure(trial)
            gains = np.bincount(_nearest(batten, chosen, batten.knots), current - rough)
            good = gains > _LEAST_GAIN * current[chosen]
            good[_nearest(batten, chosen, batten.samples[~(errors <= 1)])] = False
            if good.all():
                poles, current = trial, rough
                break
            chosen = chosen[good]
        stuck[worst] = True
        stuck &= ~maximum_filter1d(np.isin(np.arange(count), chosen), 7, mode=mode)
        if sweep % 25 == 0:
            yield poles
    yield poles


def _nearest(batten: Batten, chosen: Integers, parameters: Floats) -> Integers:
    """For each parameter, which of the chosen knots is the fewest spans away."""
    breaks = batten.basis.breaks
    centres = np.searchsorted(breaks, batten.knots[chosen])
    lap = len(breaks) - 1 if batten.basis.periodic else np.inf
    around = np.concatenate([[centres[-1] - lap], centres, [centres[0] + lap]])
    borders = (around[:-1] + around[1:]) / 2
    return (np.searchsorted(borders, np.searchsorted(breaks, parameters)) - 1) % len(chosen)
