"""V-Carve against FreeCAD's own Vcarve, and how carving and lettering grow with the text."""

import tempfile
from pathlib import Path

import FreeCAD
import numpy as np
import Part
from measure import Report, memory_growth, recompute_time, timed
from shapely.geometry import Polygon
from shapely.ops import unary_union

import ContourWorkbench as contour
from ContourWorkbench.cam.bits import new_bit
from ContourWorkbench.cam.releases import cam_module, post_process
from ContourWorkbench.geometry.programs.cutters import Cutter
from support import curves
from support.carving import chords, heights
from support.documents import show

SERIF = curves.SANS.replace("Sans", "Serif")
DIAMETER = 12
LINE = "Bakery1908"


def stock_carving(faces):
    document = FreeCAD.newDocument()
    job = cam_module("Main.Job").Create("Job", [show(document, faces)])
    job.Stock.ExtZpos, job.Stock.ExtZneg = 0, 10
    controller = job.Tools.Group[0]
    controller.Tool = new_bit(document, Cutter(DIAMETER / 2, angle=np.pi / 2))
    controller.HorizFeed = controller.VertFeed = "600 mm/min"
    operation = cam_module("Op.Vcarve").Create("Vcarve", parentJob=job)
    operation.BaseShapes = job.Model.Group
    operation.Discretize = 0.01
    document.recompute()
    return job, operation


def area_of(face):
    rings = [[point[:2] for point in wire.discretize(Deflection=2e-4)] for wire in face.Wires]
    border, *holes = sorted(rings, key=lambda ring: -Polygon(ring).area)
    return Polygon(border, holes).buffer(0)


def measured(text, faces):
    """The feed moves, the entries, and how much too wide and too narrow the carving is."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "carving.ngc").write_text(text)
        moves = chords(Path(folder, "carving.ngc"))
    area = unary_union([area_of(face) for face in faces.Faces])
    errors = []
    for inset in (0.02, 0.4):
        inner = area.buffer(-inset).boundary
        points = [inner.interpolate(at, normalized=True) for at in np.linspace(0, 1, 4000)]
        depths = -heights(np.array([point.coords[0] for point in points]), moves, DIAMETER, 90)
        errors += list(depths - [area.boundary.distance(point) for point in points])
    feeds = sum(line[:3] in ("G1 ", "G2 ", "G3 ") for line in text.splitlines())
    entries = int(((moves[1:, 6] > 0) & (moves[:-1, 6] == 0)).sum())
    return feeds, entries, max(errors), -min(errors)


def page(lines):
    return contour.make_lettering("\n".join([LINE] * lines), SERIF, 20)


def carved(letters):
    return contour.make_carving(letters, tool_diameter=DIAMETER)


report = Report("V-Carve and Lettering")
document = FreeCAD.newDocument()
carved(page(1))  # loads the libraries
growth = memory_growth(lambda: carved(page(200)))
report.figure("2,000 letters, set and carved: MB", growth, at_most=1000)
FreeCAD.closeDocument(document.Name)

document = FreeCAD.newDocument()
(short_time, short), (long_time, long) = timed(lambda: page(3)), timed(lambda: page(30))
report.figure("Lettering: seconds for 300 letters", long_time)
report.figure("Lettering: time for ten times the text", long_time / short_time, at_most=15)
short_time, long_time = (timed(lambda one=one: carved(one), 1)[0] for one in (short, long))
report.figure("V-Carve: seconds for 300 letters", long_time)
report.figure("V-Carve: time for ten times the text", long_time / short_time, at_most=15)

wires = curves.text("Bakery 1908", SERIF, 163)
faces = Part.makeFace(wires, "Part::FaceMakerBullseye")
job = carved(show(FreeCAD.newDocument(), faces))
(operation,) = job.Operations.Group
fit = recompute_time(*operation.Outline.Objects)


def planned_anew():
    operation.Proxy._planned = None
    operation.touch()
    operation.recompute()


ours = fit + timed(planned_anew)[0]
stock_job, stock_operation = stock_carving(faces)
theirs = recompute_time(stock_operation)
stock = measured(post_process(stock_job, "linuxcnc"), faces)
own = measured(post_process(job, "linuxcnc"), faces)
names = "moves", "entries", "too wide, mm", "too narrow, mm"
for name, figure, peer, limit in zip(names, own, stock, (stock[0], None, 0.01, 0.01), strict=True):
    report.figure(f"V-Carve: {name}", figure, at_most=limit)
    report.figure(f"FreeCAD's Vcarve: {name}", peer)
report.figure("V-Carve: seconds, with the fit", ours)
report.figure(f"Time against FreeCAD's Vcarve ({theirs:.2f} s)", ours / theirs, at_most=1)
report.finish()
