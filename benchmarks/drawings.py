"""The reader: clean drawings against version 0.1's reader, and the growth with messy ones.

The released reader is taken from this repository's history.
"""

import importlib
import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path

import numpy as np
import Part
from FreeCAD import Vector
from measure import Report, memory_growth, timed

from ContourWorkbench.geometry import Outline
from ContourWorkbench.shapes.read.drawing import Drawing
from ContourWorkbench.shapes.read.sources import SourceShape
from ContourWorkbench.shapes.write.wires import outlines_to_shape
from support import REPOSITORY, curves
from support.spoiling import line

RELEASE = "2afaf0c"
PLATE = np.array([0, 30, 30 + 20j, 20j])


def released_reader(folder):
    archive = subprocess.check_output(["git", "-C", REPOSITORY, "archive", RELEASE])
    subprocess.run(["tar", "-x", "-C", folder, "ContourWorkbench"], input=archive, check=True)
    Path(folder, "ContourWorkbench").rename(Path(folder, "released"))
    sys.path.append(folder)
    return importlib.import_module("released.shapes.drawing").Drawing.of


def read(shape):
    return Drawing([SourceShape(shape)])


def with_plane(reader, shape):
    return reader(shape).plane


def cells(count):
    return [40 * complex(*divmod(index, 100)) for index in range(count)]


def clean_drawings():
    turns = np.exp(2j * np.pi * np.arange(10_000) / 10_000)
    wavy = turns * (1000 + 20 * (turns**40).real)
    yield "a border of 10,000 lines", outlines_to_shape([Outline(wavy, closed=True)])
    yield "an open path of 10,000 lines", outlines_to_shape([Outline(wavy[:-99])])
    plates = [Outline(PLATE + at, [0, 0.3, 0, 0.3], closed=True) for at in cells(1000)]
    holes = [Outline.circle(at + 10 + 10j, 4) for at in cells(1000)]
    yield "1,000 plates with arcs and holes", outlines_to_shape(plates + holes)
    yield "lettering", Part.Compound(curves.text("Bakery 1908 " * 6, curves.SANS, 600))
    splines = []
    for at in cells(100):
        points = at + turns[::500] * (15 + 2 * (turns[::500] ** 3).real)
        splines.append(Part.BSplineCurve())
        splines[-1].interpolate([Vector(p.real, p.imag) for p in points], PeriodicFlag=True)
    yield "100 closed splines", Part.Compound([spline.toShape() for spline in splines])


def messy(count):
    """Plates of ten lines each, with gaps, an overshoot, a doubled side, a speck and a copy."""
    edges = []
    for at in cells(count // 10):
        a, b, c, d = PLATE + at
        edges += [line(a + 0.02, b + 0.04), line(b, c), line(c, d + 0.01), line(d, a)]
        edges += [line(b, b + 8j), line(b + 8j, c), line(d + 0.01j, c + 0.01j), line(d - 9j, a)]
        edges += [line(a + 5 + 5j, a + 5.001 + 5j), line(a + 9, a + 14)]
    return Part.Compound(edges)


report = Report("Reading drawings")
large = messy(100_000)
growth = memory_growth(partial(read, large))
report.figure("Memory for 100,000 messy edges, MB", growth, at_most=1000)
seconds, drawing = timed(partial(read, large), 1)
assert [(chain.closed, len(chain)) for chain in drawing.chains] == [(True, 4)] * 10_000
report.figure("Seconds for them", seconds)
report.figure(
    "Against 10,000 messy edges", seconds / timed(partial(read, messy(10_000)))[0], at_most=15
)
del large, drawing

with tempfile.TemporaryDirectory() as folder:
    released = released_reader(folder)
    for name, shape in clean_drawings():
        ours = timed(partial(with_plane, read, shape))[0]
        theirs = timed(partial(with_plane, released, shape))[0]
        report.figure(f"Time against version 0.1: {name}", ours / theirs, at_most=1.2)
report.finish()
