"""Combine against OpenCASCADE's booleans on faces."""

from functools import partial

import FreeCAD
import numpy as np
import Part
from measure import Report, memory_growth, timed

import ContourWorkbench as contour
from ContourWorkbench import geometry
from ContourWorkbench.shapes.write.wires import outlines_to_shape
from support.documents import show

PEERS = {"union": "fuse", "subtract": "cut", "intersect": "common"}


def gear(spans):
    """Rounded teeth, of lines and arcs in turn."""
    steps = np.arange(spans // 2)
    points = (len(steps) * 0.8 + 5 * (steps % 2)) * np.exp(2j * np.pi * steps / len(steps))
    return geometry.round_corners(geometry.Outline(points, closed=True), 1)


def pairs(spans):
    one = gear(spans)
    return {
        "side by side": (one, one.translated((spans * 0.3, 1))),
        "every tooth crossing": (one, one.rotated(2.6 * np.pi / spans)),
    }


def objects(document, outlines):
    return [show(document, outlines_to_shape([outline])) for outline in outlines]


def report_combine(report):
    document = FreeCAD.newDocument()
    large = {name: objects(document, pair) for name, pair in pairs(20_000).items()}
    growth = memory_growth(partial(contour.make_combined, *large["every tooth crossing"]))
    report.figure("2 × 20,000 spans, megabytes", growth, at_most=500)
    for name, pair in pairs(2_000).items():
        sources = objects(document, pair)
        first, second = (Part.Face(source.Shape) for source in sources)
        # OpenCASCADE takes so long where every tooth crosses that one operation must do.
        for operation, peer in list(PEERS.items())[0 if name == "side by side" else 2 :]:
            ours, result = timed(partial(contour.make_combined, *sources, operation), repeats=2)
            theirs, faces = timed(partial(getattr(first, peer), second), repeats=1)
            borders = enclosed_area(result.Shape)
            assert abs(borders - faces.Area) < 1e-6 * first.Area
            report.figure(f"{name}, {operation}: seconds", ours)
            report.figure(f"{name}, {operation}: time / {peer}", ours / theirs, at_most=1)
        tenfold, _ = timed(partial(contour.make_combined, *large[name], "intersect"), repeats=1)
        report.figure(f"{name}: time, 10 × the spans", tenfold / ours, at_most=15)


def enclosed_area(shape):
    """None of these results has a hole."""
    return sum(Part.Face(wire).Area for wire in shape.Wires)


results = Report("Combine")
report_combine(results)
results.finish()
