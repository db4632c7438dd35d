"""The whole trace: from grey levels to lines and arcs."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..centre_lines.lines import centre_lines
from ..core.arrays import Floats
from ..core.errors import Remark
from ..core.progress import tracked
from ..outlines.crossings import outline_intersections
from ..outlines.fitting.fit import FittedOutlines
from ..outlines.fitting.marked import MarkedRow, fitted_rows
from ..outlines.outline import Outline
from ..outlines.regions.combining import drawn_region
from ..outlines.regions.nesting import oriented
from .borders import Borders, borders_of
from .coverage import Coverage, coverage_of
from .sharpening import Blurred, evenly_sampled, sharpened, unsharpened

_TOLERANCE_PER_SOFTNESS = 0.18
_TOLERANCE_PER_NOISE = 8
"""Noise moves a border by 2.5 × itself × the softness, and seldom by three times that."""
_STEPPED_TOLERANCE = 0.45
_LEAST_TURN = math.radians(22)
_LEAST_STEPPED_TURN = math.radians(40)
_FINEST_TOLERANCE = 0.02
"""In pixels. A closer fit would follow nothing but the grid."""
_CLOSER = 0.25
_INKED_EDGE = 0.3


@dataclass(frozen=True)
class TraceOptions:
    """`threshold` is a coverage. `speck` and `tolerance` are in mm, and zero chooses them."""

    centre_line: bool = False
    threshold: float = 0.5
    ink: str = "auto"
    speck: float = 0.0
    tolerance: float = 0.0


class TracedPicture(NamedTuple):
    """`deviation` is from the borders or centre lines as found; `specks` counts those dropped."""

    outlines: list[Outline]
    deviation: float
    specks: int
    remarks: list[Remark]


def traced(grey: Floats, size: complex, options: TraceOptions) -> TracedPicture:
    """The ink of a picture that reaches from the origin to `size`, in mm.

    The borders cross nowhere, and have the ink on their left.
    """
    pixel = size.real / grey.shape[1]
    stretch = size.imag / grey.shape[0] / pixel
    coverage = coverage_of(grey, options.ink)
    borders = borders_of(coverage.values, options.threshold, options.speck / pixel)
    suited = _suited_tolerance(coverage, borders)
    tolerance = max(options.tolerance / pixel, _FINEST_TOLERANCE) if options.tolerance else suited
    least_turn = _LEAST_STEPPED_TURN if coverage.stepped else _LEAST_TURN
    blurred = Blurred(coverage.values, borders.softness, least_turn)
    if options.centre_line:
        fit = centre_lines(_fitted(borders, blurred, stretch, suited).outlines, tolerance)
    else:
        fit = _fitted(borders, blurred, stretch, tolerance)
    outlines = [outline.scaled(pixel) for outline in fit.outlines]
    remarks = _edge_remarks(coverage.values, options.threshold)
    return TracedPicture(outlines, fit.deviation * pixel, borders.specks, remarks)


def _suited_tolerance(coverage: Coverage, borders: Borders) -> float:
    """What the picture can tell, so that the fit does not follow its grain."""
    if coverage.stepped:
        return _STEPPED_TOLERANCE
    return borders.softness * max(_TOLERANCE_PER_SOFTNESS, _TOLERANCE_PER_NOISE * coverage.noise)


def _fitted(borders: Borders, blurred: Blurred, stretch: float, tolerance: float) -> FittedOutlines:
    def stretched(row: MarkedRow) -> MarkedRow:
        return row._replace(points=row.points.real + 1j * stretch * row.points.imag)

    samples = [evenly_sampled(loop, blurred.softness) for loop in borders.loops]
    fit = fitted_rows([stretched(sharpened(own, blurred)) for own in tracked(samples)], tolerance)
    outlines = list(fit.outlines)
    found = outline_intersections(outlines)
    tangled = np.union1d(found.first, found.second).tolist()
    if not tangled:
        return FittedOutlines(oriented(outlines), fit.deviation, [])

    # A rebuilt corner, or the fit, has reached across a narrow gap.
    rows = [stretched(unsharpened(samples[index])) for index in tangled]
    closer = fitted_rows(rows, max(_FINEST_TOLERANCE, _CLOSER * tolerance))
    for index, outline in zip(tangled, closer.outlines, strict=True):
        outlines[index] = outline
    return FittedOutlines(drawn_region(outlines), max(fit.deviation, closer.deviation), [])


def _edge_remarks(coverage: Floats, threshold: float) -> list[Remark]:
    edge = np.concatenate([coverage[0], coverage[-1], coverage[:, 0], coverage[:, -1]])
    if np.mean(edge > threshold) < _INKED_EDGE:
        return []
    message = (
        "much of the picture's edge was taken for ink; if that is the table, crop the picture to "
        "the page, and if it is the paper, choose the other ink"
    )
    return [Remark(message)]
