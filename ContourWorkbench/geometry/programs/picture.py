"""A shaded picture from above of what a program leaves of the stock."""

import os
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import ndimage

from ..core.arrays import Booleans, Floats
from .machining import Machining
from .overview import HeightMap, carve, height_map
from .work import ORDINARY_SLACK, Tab

SURFACE = (236, 208, 160)
SHALLOW_FLOOR = (200, 150, 92)
DEEP_FLOOR = (140, 90, 48)
THROUGH = (24, 26, 34)
TAB = (0, 190, 110)
SCORCH = (110, 60, 25)
NO_STOCK = (255, 255, 255)

_LIGHT = np.array([-1.0, 1.4, 2.0])  # from the back left
_AMBIENT = 0.45
_SMOOTHING = 0.7  # cells; a slope is carved in steps of one
_SMALLEST_TAB = 1 / 250  # as a radius, of the picture's longer side
_NEIGHBOURS = np.ones((3, 3), dtype=bool)


class Picture(NamedTuple):
    """`colours[row, column]` is red, green and blue. Row 0 is the back, at the greatest y.

    `corner` is the picture's top left corner in plan, and `cell` the size of a pixel.
    """

    colours: NDArray[np.uint8]
    corner: complex
    cell: float

    def position_of(self, point: complex) -> tuple[float, float]:
        """How many pixels a point lies from the left, and from the top."""
        offset = (point - self.corner) / self.cell
        return offset.real, -offset.imag

    def save(self, path: str | os.PathLike[str]) -> None:
        """In the format that the name ends with. This needs Pillow."""
        from PIL import Image

        Image.fromarray(self.colours).save(path, optimize=True)


def picture_of(machining: Machining, cells: int = 600) -> Picture:
    """With `cells` pixels along the longer side.

    Floors darken with their depth, slopes are lit from one side, and through cuts, tabs and the
    marks of a beam each have a colour of their own.
    """
    left = height_map(machining, cells)
    has_stock = np.isfinite(left.heights)
    heights = np.where(has_stock, left.heights, left.top)
    through = (heights <= left.bottom + ORDINARY_SLACK) & _may_cut_through(machining)
    through &= heights < left.top
    left = left._replace(heights=heights)
    tabs = [tab for task in machining.tasks for tab in task.intent.tabs if not tab.switched_off]

    colours = _tints(left) * _brightness(left, through)[..., None]
    colours[_scorched(machining, left)] = SCORCH
    colours[through] = THROUGH
    colours[_standing(tabs, left, through)] = TAB
    colours[~has_stock] = NO_STOCK
    corner = left.origin + left.cell * complex(-0.5, len(heights) - 0.5)
    return Picture(colours[::-1].clip(0, 255).round().astype(np.uint8), corner, left.cell)


def _may_cut_through(machining: Machining) -> bool:
    """In a sheet of unknown thickness, a cut-out is taken to go through, and a pocket is not."""
    if machining.stock.thickness_is_known:
        return True
    deepest = machining.moves.lows <= machining.bottom + ORDINARY_SLACK
    tasks = (machining.tasks[rank] for rank in np.unique(machining.moves.tasks[deepest]))
    return any(
        task.cutter.is_beam
        or (task.intent.side in ("outside", "inside") and not task.intent.clears)
        for task in tasks
    )


def _tints(left: HeightMap) -> Floats:
    """Even the shallowest cut differs plainly from the surface."""
    depths = (left.top - left.heights)[..., None]
    fractions = (depths / max(left.top - left.bottom, ORDINARY_SLACK)).clip(0, 1)
    floors = (1 - fractions) * SHALLOW_FLOOR + fractions * DEEP_FLOOR
    return np.where(depths > 0, floors, SURFACE)


def _brightness(left: HeightMap, through: Booleans) -> Floats:
    """1 on a level face and on the surface. The walls of through cuts would only blur them."""
    if min(left.heights.shape) < 2:
        return np.ones(left.heights.shape)
    heights = ndimage.gaussian_filter(np.where(through, left.top, left.heights), _SMOOTHING)
    along_y, along_x = np.gradient(heights, left.cell)
    normals = np.stack([-along_x, -along_y, np.ones(heights.shape)], axis=-1)
    lit = (normals @ _LIGHT).clip(0) / np.linalg.norm(normals, axis=-1) / _LIGHT[2]
    return np.where(left.heights < left.top, _AMBIENT + (1 - _AMBIENT) * lit, 1.0)


def _scorched(machining: Machining, left: HeightMap) -> Booleans:
    """Where a beam marks the surface without cutting it."""
    beams = np.array([task.cutter.is_beam for task in machining.tasks])[machining.moves.tasks]
    marks = left._replace(heights=np.full(left.heights.shape, np.inf))
    for cutter, passage in machining.by_cutter(beams & (machining.moves.lows >= left.top)):
        carve(marks, cutter, passage)
    return np.isfinite(marks.heights)


def _standing(tabs: list[Tab], left: HeightMap, through: Booleans) -> Booleans:
    """What stands of the tabs, each at least as a dot. One that was cut away does not show."""
    standing = np.zeros(through.shape, dtype=bool)
    middles = np.zeros(through.shape, dtype=bool)
    for top in {tab.top for tab in tabs}:
        points = np.array([tab.middle for tab in tabs if tab.top == top])
        places = (points - left.origin) / left.cell
        cells = np.round([places.imag, places.real]).astype(int)
        cells = cells[:, ((cells >= 0) & (cells < np.array(through.shape)[:, None])).all(axis=0)]
        rows, columns = cells[:, ~through[tuple(cells)]]
        middles[rows, columns] = True
        lowered = ~through & (left.heights <= top + ORDINARY_SLACK) & (left.heights < left.top)
        patches, _ = ndimage.label(lowered)
        standing |= lowered & np.isin(patches, patches[rows, columns])
    reach = max(round(_SMALLEST_TAB * max(through.shape)), 1)
    return standing | ndimage.binary_dilation(middles, _NEIGHBOURS, reach)
