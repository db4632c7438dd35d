"""Input beyond the sizes in docs/limits.md is refused at once, under a cap on memory."""

import resource
import tempfile
from functools import partial
from pathlib import Path

import FreeCAD
import numpy as np
import Part
from measure import Report, memory_growth, timed

import ContourWorkbench as contour
from ContourWorkbench import geometry
from support.documents import PLATE, line, polygon, show

CAP = 6 * 2**30  # bytes of address space, most of which FreeCAD and the inputs take
document = FreeCAD.newDocument()


def spiral(count):
    angles = np.sqrt(np.arange(1, count + 1))
    return np.column_stack([3 * angles * np.cos(angles), 3 * angles * np.sin(angles)])


def zigzag(edges):
    return show(document, polygon([(5 * k, 4 * (k % 2)) for k in range(edges + 1)], closed=False))


def spline(poles):
    curve = Part.BSplineCurve()
    curve.buildFromPoles([FreeCAD.Vector(k, k % 3) for k in range(poles)])
    return show(document, curve.toShape())


def point_file(lines):
    path = Path(tempfile.mkdtemp(), "points.csv")
    path.write_text("1,2\n" * lines)
    return path


def refusals():
    plate, rail = show(document, polygon(PLATE)), show(document, line((0, 0, 0), (0, 0, 90)))
    yield "Edges of a drawing", partial(contour.make_rounded, zigzag(200_001))
    yield "A list of points", partial(contour.make_arc_fit, spiral(1_000_001))
    yield "A point file", partial(contour.make_arc_fit, point_file(1_000_001))
    yield "Outline text", partial(geometry.parse_outlines, " " * 100_000_001)
    yield "Arc Spline", partial(contour.make_arc_spline, spiral(20_001))
    yield "Offset", partial(contour.make_offset, zigzag(100_001), 1)
    yield "To Sketch", partial(contour.to_sketch, zigzag(1_201))
    yield "Blended Curve", partial(contour.make_blended_curve, spiral(20_001))
    yield "Smooth Corners", partial(contour.make_smooth_corners, zigzag(3_002))
    yield "Fit Spline", partial(contour.make_spline_fit, spiral(500_001))
    yield "Fair", partial(contour.make_faired, spline(100_001))
    long = zigzag(20_001)
    yield "Pipe", partial(contour.make_pipe, long, 1)
    yield "Sweep", partial(contour.make_sweep, rail, plate, scale=[1] * 201)
    yield "Bezier triangle", partial(contour.make_triangle_patch, spiral(378))
    yield "Lattice surface", partial(contour.make_lattice_surface, [spiral(101)] * 101)
    yield "Curvature", partial(contour.make_curvature, long)
    yield "Intersections", partial(contour.intersections, spline(200_010))
    cut = {"tool_diameter": 3, "depth": 5_000, "step_down": 0.002}
    yield "Machine Outline", partial(contour.make_job, plate, **cut)


def refuse(call):
    try:
        call()
    except contour.ContourError as error:
        assert "limit" in str(error), error
    else:
        raise AssertionError("the input was accepted")


resource.setrlimit(resource.RLIMIT_AS, (CAP, CAP))
report = Report("Refusing oversized input")
for name, oversized in refusals():
    growth = memory_growth(partial(refuse, oversized))
    report.figure(f"{name}, seconds", timed(partial(refuse, oversized), 1)[0], at_most=2)
    report.figure(f"{name}, megabytes", growth, at_most=300)
report.finish()
