"""Pictures whose true outlines are known, and the distance of a trace from those."""

from itertools import pairwise
from pathlib import Path

import numpy as np
from matplotlib import get_data_path
from matplotlib.font_manager import FontProperties
from matplotlib.textpath import TextPath
from PIL import Image
from scipy import ndimage
from scipy.spatial import cKDTree

FONTS = Path(get_data_path()) / "fonts" / "ttf"
FINE = 8


def font(name="DejaVuSans"):
    """Debian's matplotlib uses the system's fonts."""
    return next(p for d in (FONTS, Path("/usr/share/fonts")) for p in d.rglob(f"{name}.ttf"))


def text_loops(text, size, name="DejaVuSans", at=20.3 + 30.6j):
    """Closed rows of complex points."""
    path = TextPath((0, 0), text, size=50 * size, prop=FontProperties(fname=font(name)))
    return [loop @ [1, 1j] / 50 + at for loop in path.to_polygons() if len(loop) > 3]


def rendered(loops, width, height):
    """The part of each pixel that lies within the loops, exact along rows; bottom row first."""
    steps = np.zeros((height * FINE, width + 2))
    for loop in loops:
        for start, end in pairwise(loop):
            low, high = sorted([start.imag, end.imag])
            rows = np.arange(np.ceil(low * FINE - 0.5), np.ceil(high * FINE - 0.5)).astype(int)
            if len(rows):
                rise = end.imag - start.imag
                x = start.real + ((rows + 0.5) / FINE - start.imag) / rise * (end - start).real
                steps[rows, x.astype(int)] += np.sign(rise) * (1 - x % 1)
                steps[rows, x.astype(int) + 1] += np.sign(rise) * (x % 1)
    inside = np.abs(steps.cumsum(axis=1))[:, :width].clip(0, 1)
    return inside.reshape(height, FINE, width).mean(axis=1)


def penned(paths, radius, width, height):
    """The part of each pixel that a round pen covers."""
    points = np.concatenate([dense(path, 0.2) for path in paths])
    x, y = np.meshgrid(np.arange(width) + 0.5, np.arange(height) + 0.5)
    tree = cKDTree(np.column_stack([points.real, points.imag]))
    distances = tree.query(np.dstack([x, y]), distance_upper_bound=radius + 1)[0]
    return (radius + 0.5 - distances).clip(0, 1)


def looped_stroke(loops=3, size=40):
    t = np.linspace(-2.5, 2 * np.pi * (loops - 1) + 2.5, 400 * loops)
    return size * (0.45 * t - np.sin(t) + 1.3 + 1j * (1.3 * np.cos(t) + 1.6))


def noisy(grey, noise=0.02, seed=1):
    return (grey + np.random.default_rng(seed).normal(0, noise, grey.shape)).clip(0, 1)


def photographed(ink, blur=1.0, noise=0.015):
    """Grey ink on paper whose dark corner is darker than halfway to the ink in the light one."""
    y, x = np.meshgrid(*(np.linspace(0, 1, n) for n in ink.shape), indexing="ij")
    shadow = 1 - 0.3 / (1 + np.exp((0.55 - x - 0.2 * y) * 40))
    light = (0.95 - 0.35 * x - 0.15 * (y - 0.4) ** 2) * shadow
    return noisy(light * (1 - 0.75 * ndimage.gaussian_filter(ink, blur)), noise)


def as_image(grey):
    return Image.fromarray(np.round(grey[::-1] * 255).astype(np.uint8))


def saved(grey, path, **options):
    as_image(grey).save(path, **options)
    return path


def dense(points, step=0.05):
    stations = np.append(0, np.cumsum(np.abs(np.diff(points))))
    return np.interp(np.linspace(0, stations[-1], int(stations[-1] / step) + 2), stations, points)


def rows_of(outlines):
    return [outline.polyline(0.002).vertices for outline in outlines]


def errors(found, true):
    """The RMS and the worst distance between two lists of rows of points, measured both ways."""
    first, second = (np.concatenate([dense(row, 0.02) for row in rows]) for rows in (found, true))
    first, second = (np.column_stack([points.real, points.imag]) for points in (first, second))
    distances = np.append(
        cKDTree(first).query(second[::5])[0], cKDTree(second).query(first[::5])[0]
    )
    return float(np.sqrt(np.mean(distances**2))), float(distances.max())
