"""Pockets of exact rings against FreeCAD's own Pocket, and how their time grows."""

import tempfile
from pathlib import Path

import FreeCAD
import numpy as np
import Part
from measure import Report, memory_growth, timed

import ContourWorkbench as contour
from ContourWorkbench.cam.releases import cam_module, post_process
from support import curves, machining
from support.documents import polygon, show

DEPTH = 0.5
DIAMETER = 2


def stock_pocket(wires):
    """FreeCAD's Pocket of the faces within the wires, in offsets, and what it recomputes."""
    document = FreeCAD.newDocument()
    faces = Part.makeFace(wires.Wires, "Part::FaceMakerBullseye")
    job = cam_module("Main.Job").Create("Job", [show(document, faces)])
    controller = job.Tools.Group[0]
    controller.Tool.Diameter = DIAMETER
    controller.HorizFeed = controller.VertFeed = "600 mm/min"
    operation = cam_module("Op.PocketShape").Create("Pocket", parentJob=job)
    operation.Base = [(job.Model.Group[0], [f"Face{n + 1}" for n in range(len(faces.Faces))])]
    pattern = "ClearingPattern" if hasattr(operation, "ClearingPattern") else "OffsetPattern"
    setattr(operation, pattern, "Offset")
    for name, value in {"StartDepth": 0, "FinalDepth": -DEPTH, "StepDown": 10}.items():
        operation.setExpression(name, None)
        setattr(operation, name, value)
    operation.StepOver = 50
    document.recompute()
    return job, [operation]


def our_pocket(shape, diameter=DIAMETER, **settings):
    """The Job, and what it recomputes after an edit of the drawing: the fit comes first."""
    source = show(FreeCAD.newDocument(), shape)
    job = contour.make_job(source, "pocket", tool_diameter=diameter, depth=DEPTH, **settings)
    (operation,), (model,) = job.Operations.Group, job.Model.Group
    return job, [*model.Objects, model, operation]


def planning_time(steps):
    """For one recompute of each step. Our operation forgets the plan that it would use again."""

    def recompute():
        steps[-1].Proxy._planned = None
        for obj in steps:
            obj.touch()
            obj.recompute()

    return timed(recompute, repeats=2)[0]


def seconds_for(shape, **settings):
    return planning_time(our_pocket(shape, **settings)[1])


def report_program(report, name, job, wires, *, ours):
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "part.ngc")
        if ours:
            contour.export_gcode(job, file)
        else:
            file.write_text(post_process(job, "linuxcnc"))
        moves = machining.moves(file)
    entries = sum(move.points[0, 2] >= 0 > move.points[-1, 2] for move in moves)
    bite = DIAMETER / 2 - machining.distances(machining.cut_points(moves), wires).min()
    areas = len(Part.makeFace(wires.Wires, "Part::FaceMakerBullseye").Faces)
    report.figure(f"{name}: moves at depth", len(machining.level_moves(moves, -DEPTH)))
    report.figure(f"{name}: entries", entries, at_most=areas if ours else None)
    report.figure(f"{name}: into the wall, mm", bite, at_most=0.002 if ours else None)


def copies(shape, count, step):
    return Part.Compound([shape.translated(step * index) for index in range(count)])


def wavy_polyline(count):
    angles = np.linspace(0, 2 * np.pi, count, endpoint=False)
    points = (50 + 8 * np.sin(5 * angles)) * np.exp(1j * angles)
    return polygon(list(zip(points.real, points.imag, strict=True)))


def plate_with_islands(rows, columns):
    corners = [(0, 0), (15 * columns, 0), (15 * columns, 15 * rows), (0, 15 * rows)]
    middles = (FreeCAD.Vector(15 * x + 7, 15 * y + 7) for x, y in np.ndindex(columns, rows))
    return Part.Compound([polygon(corners), *(Part.makeCircle(2, middle) for middle in middles)])


results = Report("Pockets")
text = Part.Compound(curves.text("Workshop 24", curves.SANS, 400))
page = copies(text, 10, FreeCAD.Vector(0, 70))
results.figure(
    "Ten times the text, megabytes", memory_growth(lambda: our_pocket(page)), at_most=500
)
times = {}
for planner, (job, steps) in {"Pocket": stock_pocket(text), "Rings": our_pocket(text)}.items():
    report_program(results, planner, job, text, ours=planner == "Rings")
    times[planner] = planning_time(steps)
    results.figure(f"{planner}: seconds", times[planner])
results.figure("Time / Pocket", times["Rings"] / times["Pocket"], at_most=0.5)
results.figure("Time, 10 × the text", seconds_for(page) / times["Rings"], at_most=15)
few, many = (seconds_for(plate_with_islands(rows, 10), step_over=80) for rows in (3, 30))
results.figure("Time, 300 islands / 30", many / few, at_most=15)
results.figure("A polyline of 1,500 lines, seconds", seconds_for(wavy_polyline(1500), diameter=6))
results.finish()
