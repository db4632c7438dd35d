"""How much of each pixel is ink, measured between the paper and the ink near it."""

from typing import NamedTuple

import numpy as np
from scipy import ndimage

from ..core.arrays import Complexes, Floats
from ..core.errors import ContourError
from ..core.progress import checkpoint
from .paper import Cells, paper_of

INKS = {"auto": None, "dark": False, "light": True}
"""For each choice of ink, whether the paper is dark."""

_BLUR = 0.55
_STRONG_BLUR = 1.0
"""In pixels. The stronger is for the steps of a one-bit picture, and for a grainy one."""
_GRAINY = 0.02
"""Noise of more than this part of the contrast, after the weaker blur."""
_FAINTEST = 0.06
_ABOVE_NOISE = 10
"""Ink differs from the paper by this part of its level, and by so many standard deviations."""
_DIMMEST_PAPER = 0.05
_PALEST_INK = 0.5
"""Of the usual ink. Anything paler is not taken for a stroke of full strength."""
_INK_REACH = 12
"""In pixels: a line is measured against the strongest ink within this distance."""
_SAMPLES = 200_000
_MEDIAN_DEVIATION = 0.6745
"""Of normal noise, in standard deviations."""


class Coverage(NamedTuple):
    """The `values` of the pixels, and the standard deviation of their `noise`.

    A `stepped` picture has only two grey levels, so it places a border to half a pixel at best.
    """

    values: Floats
    noise: float
    stepped: bool


def coverage_of(grey: Floats, ink: str) -> Coverage:
    """`ink` is one of `INKS`. A blank picture is refused."""
    stepped = bool(((grey == grey.min()) | (grey == grey.max())).all())
    coverage = _measured(grey, ink, _STRONG_BLUR if stepped else _BLUR)
    if coverage.noise > _GRAINY and not stepped:
        coverage = _measured(grey, ink, _STRONG_BLUR)
    return coverage._replace(stepped=stepped)


def coverage_at(values: Floats, points: Complexes) -> Floats:
    """The coverage between the pixels' middles."""
    indices = [points.imag - 0.5, points.real - 0.5]
    return ndimage.map_coordinates(values, indices, order=1, mode="grid-constant")


def _measured(grey: Floats, ink: str, blur: float) -> Coverage:
    values = ndimage.gaussian_filter(grey, blur, output=np.float32)
    checkpoint()
    cells = Cells(grey.shape)
    paper = paper_of(values, cells, INKS[ink])
    if paper.is_dark:
        values -= cells.spread(paper.levels)
    else:
        # Dimmer light darkens paper and ink by the same factor.
        values /= cells.spread(-paper.levels.clip(min=_DIMMEST_PAPER))
        values += 1
    checkpoint()

    # The paper's level came from its extreme pixels, so the usual one lies a little towards ink.
    sample = values.ravel()[:: values.size // _SAMPLES | 1]
    bare = sample[sample <= (sample.min() + values.max()) / 2]
    offset = np.median(bare)
    noise = float(np.median(np.abs(bare - offset))) / _MEDIAN_DEVIATION
    values -= offset
    strongest = float(values.max())
    faintest = max(_FAINTEST, _ABOVE_NOISE * noise)
    if strongest < faintest:
        raise ContourError(
            "the picture is blank, or too faint to tell ink from paper; use one with more contrast"
        )

    usual = float(np.percentile(values[values >= max(faintest, strongest / 3)], 80))
    window = max(5, 2 * (_INK_REACH // cells.size) + 1)
    inks = ndimage.maximum_filter(cells.reduced(values, np.maximum), window)
    inks = inks.clip(min(usual, max(_PALEST_INK * usual, faintest)), usual)
    values /= cells.spread(ndimage.uniform_filter(inks, 3))
    return Coverage(values, noise / usual, stepped=False)
