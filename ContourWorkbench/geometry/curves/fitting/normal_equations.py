"""One least-squares solve for the poles of a spline: Patrikalakis (8.5) to (8.11).

An error along the curve may weigh less than one across it. That couples the three coordinates, so
the normal matrix has a 3 × 3 block for each pair of poles. It is banded, because a point depends
on only degree + 1 poles.
"""

import numpy as np
from scipy.linalg import solveh_banded

from ...core.arrays import Booleans, Floats, Integers
from ...core.vectors import dots, units
from ..basis import sparse_rows
from ..bspline import SplineCurve

_RIDGE = 1e-13
"""The diagonal grows by this much of itself, so that rounding cannot make the matrix indefinite."""


def solve_poles(
    curve: SplineCurve,
    free: Booleans,
    points: Floats,
    parameters: Floats,
    weights: Floats,
    along: Floats,
) -> SplineCurve:
    """The curve with its `free` poles moved so that at the `parameters` it is nearest the `points`.

    Each squared error counts by its weight, and its part along the curve by `along` times that.
    """
    on_curve, velocities = curve.derivatives(parameters, 1)
    metrics = _metrics(units(velocities), weights, along)
    values, poles = curve.basis.rows(parameters)
    # The unknowns are the poles' moves, so a fixed pole simply drops out of the equations.
    values = values * free[poles]
    slots = _slots(len(curve.distinct_poles), curve.periodic)

    pulls = dots(metrics, (points - on_curve)[:, None])
    right_sides = sparse_rows(values, slots[poles], len(slots)).T @ pulls
    bands = _scalar_bands(_block_bands(values, poles[:, 0], slots, metrics))
    moves = solveh_banded(bands, right_sides.ravel(), lower=True, check_finite=False)
    return curve.with_poles(curve.distinct_poles + moves.reshape(-1, 3)[slots])


def _metrics(tangents: Floats, weights: Floats, along: Floats) -> Floats:
    """For each point the matrix M by which an error e costs eᵀ M e.

    M = weight (I + (along − 1) t tᵀ), since t tᵀ picks out the part of e along the tangent t.
    """
    discounts = weights * (along - 1)
    metrics = np.einsum("ni,nj->nij", discounts[:, None] * tangents, tangents)
    diagonals = np.einsum("nii->ni", metrics)  # a view
    diagonals += weights[:, None]
    return metrics


def _slots(count: int, periodic: bool) -> Integers:
    """The position of each pole among the unknowns.

    The last poles of a periodic curve act together with the first. Taken alternately from both
    ends, they stay neighbours, and the matrix stays banded.
    """
    poles = np.arange(count)
    if not periodic:
        return poles
    return np.minimum(2 * poles, 2 * (count - poles) - 1)


def _block_bands(values: Floats, first_poles: Integers, slots: Integers, metrics: Floats) -> Floats:
    """The lower half of the normal matrix (8.10): item [d, s] is the block of slots s + d and s.

    Each row of `values` holds a point's basis functions, from one of the `first_poles` on.
    """
    count = len(slots)
    width = values.shape[1]
    # A point adds its metric, times the product of two basis functions, to each pair of its poles.
    one, other = np.tril_indices(width)
    products = values.take(one, axis=1) * values.take(other, axis=1)

    # All points of a span add to the same blocks, so those are worked out span by span.
    span_poles = np.arange(first_poles.max() + 1)[:, None] + np.arange(width)
    span_slots = slots[span_poles % count]
    columns = np.minimum(span_slots[:, one], span_slots[:, other])
    bands = np.abs(span_slots[:, one] - span_slots[:, other])
    band_count = int(bands.max()) + 1
    # A sparse matrix takes 32-bit indices in this order without copying them.
    span_blocks = np.ascontiguousarray(bands * count + columns, dtype=np.int32)
    additions = sparse_rows(products, span_blocks.take(first_poles, axis=0), band_count * count)
    blocks = (additions.T @ metrics.reshape(-1, 9)).reshape(band_count, count, 3, 3)

    # A pole that nothing acts on gets the equation "move = 0".
    traces = np.trace(blocks[0], axis1=1, axis2=2)
    blocks[0] += np.where(traces > 0, _RIDGE * traces, 1)[:, None, None] * np.eye(3)
    return blocks


def _scalar_bands(blocks: Floats) -> Floats:
    """Bands of 3 × 3 blocks as the lower bands of numbers that `solveh_banded` takes."""
    band_count, count = blocks.shape[:2]
    # Entry (row, column) of a block in band d lies in band 3 d + row − column. For the diagonal
    # blocks that goes down to −2: two spare bands take those entries, which symmetry repeats.
    spare = 2
    bands = np.zeros((spare + 3 * band_count, count, 3))
    for row, column in np.ndindex(3, 3):
        bands[spare + row - column :: 3][:band_count, :, column] = blocks[:, :, row, column]
    return bands[spare:].reshape(3 * band_count, -1)
