"""The paper's grey level under uneven light, and whether the ink is darker or lighter.

Light changes gradually and ink abruptly. So the picture is divided at its abrupt changes into
*patches*, and each is ink or paper by how it compares with its rim, not by its own grey level.
"""

from typing import NamedTuple

import numpy as np
from scipy import ndimage

from ..core.arrays import Booleans, Floats

_CELLS_ACROSS = 400
_ABRUPT = 0.2
"""Of the greatest step between neighbouring cells."""
_LEAST_STEP = 0.05
"""A smaller step is the light's, even in a picture that has no greater."""
_WIDEST_LINE = 11
"""In cells. Ink that is wider than this has a patch within it."""
_DARK_AREA = 0.4
_DARK_EDGE = 0.7
"""The paper is dark if so much of the picture's patches, and of those at its edge, is dark."""


class Cells:
    """A grid of squares over a picture."""

    def __init__(self, shape: tuple[int, ...]) -> None:
        self._shape = shape
        self.size = max(2, min(max(shape) // _CELLS_ACROSS, min(shape) // 32))

    def reduced(self, values: Floats, operation: np.ufunc) -> Floats:
        """One value for each cell, such as the greatest."""
        for axis in (1, 0):
            values = operation.reduceat(values, np.arange(0, self._shape[axis], self.size), axis)
        return values

    def spread(self, values: Floats) -> Floats:
        """A value for each pixel, changing evenly between the cells' middles."""
        for axis in (1, 0):
            last = values.shape[axis] - 1
            at = ((np.arange(self._shape[axis]) + 0.5) / self.size - 0.5).clip(0, last)
            below = at.astype(int)
            weights = np.expand_dims((at - below).astype(np.float32), 1 - axis)
            steps = np.diff(values, axis=axis, append=values.take([last], axis))
            values = values.take(below, axis) + weights * steps.take(below, axis)
        return values


class Paper(NamedTuple):
    """The `levels` of the paper in each cell, also beneath the ink."""

    levels: Floats
    is_dark: bool


def paper_of(grey: Floats, cells: Cells, is_dark: bool | None) -> Paper:
    """`is_dark` is found if it is None."""
    tops = cells.reduced(grey, np.maximum)
    bottoms = cells.reduced(grey, np.minimum)
    sides = _patch_sides((tops + bottoms) / 2)
    if is_dark is None:
        edge = np.concatenate([sides[0], sides[-1], sides[:, 0], sides[:, -1]])
        is_dark = _dark_part(sides) > _DARK_AREA and _dark_part(edge) > _DARK_EDGE
    if is_dark:
        return Paper(-_beneath_ink(-bottoms, sides > 0), is_dark)
    return Paper(_beneath_ink(tops, sides < 0), is_dark)


def _patch_sides(levels: Floats) -> Floats:
    """1 in a patch that is lighter than its rim, -1 in a darker one, and 0 between the patches."""
    highs = ndimage.maximum_filter(levels, 3)
    lows = ndimage.minimum_filter(levels, 3)
    steps = highs - lows
    grain = min(3 * float(np.percentile(steps, 20)), 0.6 * float(steps.max()))
    is_abrupt = steps > max(_ABRUPT * float(steps.max()), grain, _LEAST_STEP)
    patches, count = ndimage.label(~is_abrupt)
    is_rim = ndimage.binary_dilation(is_abrupt) & ~is_abrupt
    halfway = (ndimage.maximum_filter(highs, 5) + ndimage.minimum_filter(lows, 5)) / 2
    votes = np.bincount(patches[is_rim], (levels - halfway)[is_rim], count + 1)
    return np.sign(votes)[patches]


def _dark_part(sides: Floats) -> float:
    return float(np.count_nonzero(sides < 0) / max(1, np.count_nonzero(sides)))


def _beneath_ink(tops: Floats, is_ink_patch: Booleans) -> Floats:
    """The level of paper that is lighter than its ink, from the lightest pixel of each cell."""
    levels = ndimage.grey_closing(tops, _WIDEST_LINE)
    is_hidden = ndimage.maximum_filter(is_ink_patch, _WIDEST_LINE)
    if is_hidden.all():
        return np.full_like(tops, tops.max())
    nearest = ndimage.distance_transform_edt(is_hidden, return_distances=False, return_indices=True)
    return ndimage.uniform_filter(np.maximum(levels, levels[tuple(nearest)]), 3)
