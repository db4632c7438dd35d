"""Linear equations for the motions of all joints of a batch.

A piece depends on its two joints alone, so the equations are banded, as with Sabin's local
perturbations, and all the runs of a drawing are solved as one system.
"""

import numpy as np
from scipy.linalg import cho_solve_banded, cholesky_banded

from ...core.arrays import Floats, Integers
from .arc_runs import BatchLayout


class JointEquations:
    """Three unknowns for each joint: its motions along and across the run, and its turn.

    Those that an anchor fixes are left out, and the two ends of a cyclic run share theirs.
    """

    def __init__(self, layout: BatchLayout, *, tangent: bool) -> None:
        unknowns = _numbered_unknowns(layout, tangent)
        self._unknowns, self._size = unknowns, int(unknowns.max()) + 1
        self._columns = np.hstack([unknowns[layout.tails], unknowns[layout.heads]])
        rows, columns = np.broadcast_arrays(self._columns[:, :, None], self._columns[:, None, :])
        self._entries = (columns >= 0) & (rows >= columns)
        diagonals = (rows - columns)[self._entries]
        self._bands = int(diagonals.max(initial=0)) + 1
        self._slots = diagonals * self._size + columns[self._entries]
        self._factor = np.empty(0)

    def factorise(self, matrices: Floats) -> None:
        """Take as the matrix the sum of a positive semidefinite (6, 6) one for each piece."""
        if self._size:
            bands = np.bincount(self._slots, matrices[self._entries], self._bands * self._size)
            # This outweighs rounding, so that no run can make the whole batch indefinite.
            bands[: self._size] = bands[: self._size] * (1 + 1e-13) + 1e-30
            self._factor = cholesky_banded(bands.reshape(self._bands, -1), lower=True)

    def solve(self, sides: Floats) -> Floats:
        """A row of three motions for each joint, from six right-hand sides for each piece."""
        solution = np.zeros(self._size + 1)
        if self._size:
            totals = np.bincount(self._columns.ravel() + 1, sides.ravel(), self._size + 1)[1:]
            solution[:-1] = cho_solve_banded((self._factor, True), totals, check_finite=False)
        return solution[self._unknowns]


def _numbered_unknowns(layout: BatchLayout, tangent: bool) -> Integers:
    """For each joint the indices of its three unknowns, with -1 for those that are fixed."""
    owners, firsts, lasts, cyclic = layout.joint_owners, layout.firsts, layout.lasts, layout.cyclic
    free = np.ones((len(owners), 3), dtype=bool)
    free[lasts, :2] = free[firsts[~cyclic], :2] = False
    # Without tangency only the differences of the headings count, so the first one is fixed.
    free[firsts, 2] = [tangent and stretch.start.tangent is None for stretch in layout.stretches]
    free[lasts, 2] = [
        s.end.tangent is None and not (tangent and s.cyclic) for s in layout.stretches
    ]

    # Taking a cyclic run's joints from both ends in turn keeps the seam within the band.
    ahead, behind = np.arange(len(owners)) - firsts[owners], lasts[owners] - np.arange(len(owners))
    order = np.lexsort([np.where(cyclic[owners], np.minimum(ahead, behind), ahead), owners])
    unknowns = np.empty(free.shape, dtype=int)
    unknowns[order] = np.where(free[order], np.cumsum(free[order]).reshape(-1, 3) - 1, -1)
    shared = slice(3 if tangent else 2)
    unknowns[lasts[cyclic], shared] = unknowns[firsts[cyclic], shared]
    return unknowns
