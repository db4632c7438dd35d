"""Kramer's Figure 15: a signature, copied from a picture into vee-bottomed grooves.

The scrawl is made up, and is drawn here as a phone would photograph it.
"""

import FreeCAD
import numpy as np
from PIL import Image, ImageDraw, ImageFilter
from scipy.interpolate import CubicSpline

import ContourWorkbench as contour

# Points that the pen passes, as x + iy in mm on a slip of 120 × 50 mm.
CAPITAL = [8 + 17j, 19 + 24j, 28 + 37j, 27 + 44j, 21 + 39j, 19 + 24j, 15 + 12j, 10 + 10j, 12 + 14j]
CAPITAL += [21 + 13j, 28 + 13j]
NAME = [31 + 17j, 38 + 21j, 41 + 26j, 38 + 27j, 37 + 20j, 42 + 16j, 50 + 23j, 57 + 37j, 55 + 42j]
NAME += [52 + 35j, 52 + 19j, 57 + 17j, 63 + 25j, 66 + 23j, 67 + 17j, 72 + 19j, 77 + 26j, 79 + 22j]
NAME += [77 + 10j, 72 + 4j, 71 + 9j, 81 + 17j, 90 + 24j, 91 + 28j, 87 + 26j, 89 + 18j, 98 + 17j]
NAME += [112 + 26j]
DASH = [44 + 30j, 56 + 31j, 72 + 34j]
DOT = [79 + 32j, 79.1 + 32j]
PIXELS_PER_MM = 10
FINER = 3


def photograph(path: str) -> None:
    size = np.array([120, 50]) * PIXELS_PER_MM
    ink = Image.new("L", tuple(size * FINER))
    pen = ImageDraw.Draw(ink)
    radius = 0.4 * PIXELS_PER_MM * FINER
    for stroke in (CAPITAL, NAME, DASH, DOT):
        steps = np.append(0, np.cumsum(np.sqrt(np.abs(np.diff(stroke)))))
        points = CubicSpline(steps, stroke)(np.linspace(0, steps[-1], 200 * len(stroke)))
        for point in (points.conj() + 50j) * PIXELS_PER_MM * FINER:
            x, y = point.real, point.imag
            pen.ellipse((x - radius, y - radius, x + radius, y + radius), fill=255)
    covered = np.array(ink.reduce(FINER).filter(ImageFilter.GaussianBlur(0.8))) / 255
    light = np.outer(np.linspace(1, 0.8, size[1]), np.linspace(240, 130, size[0]))
    grey = light * (1 - 0.75 * covered) + np.random.default_rng(15).normal(0, 3, covered.shape)
    Image.fromarray(grey.clip(0, 255).astype(np.uint8)).save(path, quality=85)


photograph("scrawl.jpg")
FreeCAD.newDocument("Signature")
strokes = contour.make_trace("scrawl.jpg", width=120, centre_line=True)
job = contour.make_job(strokes, "on", tool="60degree_Vbit", depth=0.7, feed=300, thickness=6)

program = contour.export_gcode(job, "signature.ngc")
print(f"{len(strokes.Shape.Wires)} grooves; signature.ngc has {len(program.splitlines())} lines")
