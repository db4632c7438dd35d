"""Lattice surfaces, against the time FreeCAD takes just to make and sew as many Bezier faces."""

import FreeCAD
import numpy as np
import Part
from measure import Report, memory_growth, timed

import ContourWorkbench as contour


def hills(triangles_per_side):
    """Rows of 1, 2, 3, ... points on rolling hills. They make the square of that many triangles."""
    rows = []
    for row in range(triangles_per_side + 1):
        x, y = 10 * (np.arange(row + 1) - row / 2), np.full(row + 1, -8.66 * row)
        rows.append(np.c_[x, y, 6 * np.sin(x / 17) * np.cos(y / 23)])
    return rows


def build(rows):
    document = FreeCAD.newDocument()
    shape = contour.make_lattice_surface(rows).Shape
    FreeCAD.closeDocument(document.Name)
    return shape


def quartic_grid(faces_per_side):
    """The poles of a square of biquartic patches that share their sides."""
    steps = 2.5 * np.arange(4 * faces_per_side + 1)
    poles = [[FreeCAD.Vector(x, y, np.sin(x / 17) * np.cos(y / 23)) for y in steps] for x in steps]
    starts = range(0, 4 * faces_per_side, 4)
    return [[row[j : j + 5] for row in poles[i : i + 5]] for i in starts for j in starts]


def make_and_sew(nets):
    faces = []
    for net in nets:
        surface = Part.BezierSurface()
        surface.increase(4, 4)
        for number, row in enumerate(net, 1):
            surface.setPoleRow(number, row)
        faces.append(surface.toShape())
    shell = Part.Compound(faces)
    shell.sewShape()
    return shell


report = Report("Lattice surface")
small, large, nets = hills(32), hills(101), quartic_grid(32)
report.figure("Memory for 1,024 triangles, MB", memory_growth(lambda: build(small)), at_most=500)
report.figure("Memory for 10,201 triangles, MB", memory_growth(lambda: build(large)))
ours, shell = timed(lambda: build(small), repeats=5)
theirs, sewn = timed(lambda: make_and_sew(nets))
tenfold, _ = timed(lambda: build(large), repeats=5)
assert shell.isValid()
assert len(shell.Faces) == len(sewn.Shells[0].Faces) == 1024
report.figure("1,024 triangles, s", ours)
report.figure("Time against making and sewing 1,024 Bezier faces", ours / theirs, at_most=3)
report.figure("Time for ten times the triangles", tenfold / ours, at_most=15)
report.finish()
