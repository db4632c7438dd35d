"""Parameters along a curve: merging sets of them, and searching between them for a minimum."""

from collections.abc import Callable

import numpy as np

from ..core.arrays import Floats

SAME_PARAMETER = 1e-6
"""Parameters of a rail that are closer are one; a span between them would be a sliver."""


def merged(parameters: Floats, others: Floats, gap: float = SAME_PARAMETER) -> Floats:
    """Sorted `parameters`, joined by those `others` that keep more than a `gap` from the rest."""
    others = np.sort(others)
    others = others[np.diff(others, prepend=-np.inf) > gap]
    crowded = np.searchsorted(parameters, others - gap) < np.searchsorted(parameters, others + gap)
    return np.union1d(parameters, others[~crowded])


def narrowed(
    function: Callable[[Floats], Floats], lows: Floats, highs: Floats, rounds: int
) -> tuple[Floats, Floats]:
    """Where a function is least in each bracket, and its values there.

    It is given a row of trials for each bracket. A round makes the brackets four times narrower.
    """
    rows, fractions = np.arange(len(lows)), np.linspace(0, 1, 9)
    for _ in range(rounds):
        trials = np.outer(lows, 1 - fractions) + np.outer(highs, fractions)
        values = function(trials)
        best = values.argmin(axis=1)
        lows, highs = trials[rows, (best - 1).clip(min=0)], trials[rows, (best + 1).clip(max=8)]
    return trials[rows, best], values[rows, best]
