"""Builds a document that holds every kind of feature. Run as a script, it saves a fixture:

    tools/run 1.0 --gui -m tests.support.every_feature tests/fixtures/format-N-freecad-1.0.FCStd

Save one with 0.20 and one with 1.0 for each new format version, and list their checksums in
tests/test_fixtures.py. A fixture is the record of what users have saved, so none is ever replaced.
"""

import math
import sys
import tempfile
from pathlib import Path

import FreeCAD
import Part
from FreeCAD import Vector

import ContourWorkbench as contour

from .documents import PLATE, line, polygon, show, sketch, vertex_at
from .pictures import looped_stroke, penned, saved

WAVE = [(10 * i, 60 + 8 * math.sin(i)) for i in range(8)]
SPATIAL = [(0, 0, 20), (30, 0, 20), (30, 30, 30), (60, 30, 50)]


def build(doc):
    frame = sketch(doc, PLATE)
    rounded = contour.make_rounded(frame, 4, corners={vertex_at(frame, 0, 40): 9})
    contour.to_sketch(contour.make_offset(rounded, 3))
    contour.make_arc_spline(WAVE, "through", sharp=[3])
    ellipse = show(doc, Part.Ellipse(Vector(30, -30), 25, 10).toShape(), "Ellipse")
    fitted = contour.make_arc_fit(ellipse, 0.05)
    contour.make_combined(frame, show(doc, Part.makeCircle(8), "Bite"), "subtract")

    contour.make_cleaned(show(doc, polygon([(0.05, 0), *PLATE[1:], (0, 0)], closed=False), "Ajar"))
    contour.make_lettering("Ab", "DejaVu Sans", 5, along=ellipse)
    contour.make_centre_line(show(doc, polygon([(0, 80), (30, 80), (30, 84), (0, 84)]), "Bar"))
    with tempfile.TemporaryDirectory() as folder:
        ink = penned([looped_stroke(1, 20)], 2.5, 60, 70)
        trace = contour.make_trace(saved(1 - ink, Path(folder) / "loop.png"), 30)
    trace.File = trace.CopiedFile = ""  # it has its copy, and a fixture names no temporary folder

    blended = contour.make_blended_curve(SPATIAL)
    smooth = contour.make_smooth_corners(show(doc, polygon(SPATIAL, closed=False), "Route"), 8)
    contour.make_curvature(contour.make_faired(contour.make_spline_fit(WAVE, 0.1), 0.2))
    contour.make_intersections(show(doc, polygon([(0, 0), (9, 9), (9, 0), (0, 9)]), "Bow"))

    contour.make_pipe(smooth, 2)
    contour.make_sweep(
        blended, show(doc, polygon([(-1, -1), (1, -1), (0, 2)]), "Profile"), solid=True
    )
    net = [[(5 * j - 2.5 * i, -4 * i, (i * j) % 3) for j in range(i + 1)] for i in range(4)]
    contour.make_triangle_patch([point for row in net for point in row])
    contour.make_lattice_surface(net)
    contour.make_sphere_surface("tetrahedron")

    job = contour.make_job(rounded, "outside", tool_diameter=3, depth=4)
    contour.add_dressup(job, "tags")
    contour.make_job(show(doc, line((5, 5), (20, 5)), "Groove"), tool_diameter=3, depth=1, job=job)
    contour.make_job(fitted, "pocket", tool_diameter=3, depth=1, job=job)
    contour.make_beam_job(rounded, feed=600, power=800, kerf=0.2, lead=2, tabs=2)
    carved = show(doc, polygon([(0, 90), (30, 90), (30, 102), (0, 102)]), "Carved")
    contour.make_carving(carved, tool_diameter=6, flat_depth=1, clearing_diameter=3)
    block = show(doc, Part.makeBox(30, 20, 4, Vector(0, 120, -4)), "Block")
    contour.make_job((block, "Face6"), "outside", tool_diameter=3)
    contour.make_job(rounded, "outside", tool_diameter=3, thickness=4, tabs=3, lead=2, finish=0.3)
    doc.recompute()
    return job


if __name__ == "__main__":
    fixture = Path(sys.argv[1].removesuffix(".FCStd") + ".FCStd")  # FreeCAD would add the suffix
    if fixture.exists():
        sys.exit(f"{fixture} exists, and a fixture is never saved anew.")
    document = FreeCAD.newDocument("EveryFeature")
    build(document)
    document.saveAs(str(fixture))
