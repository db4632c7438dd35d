"""Machine Outline's own tabs against the Tag dress-up, and its cut round text against Profile."""

import math
import tempfile
from pathlib import Path

import FreeCAD
import numpy as np
import Part
from FreeCAD import Vector
from measure import Report, memory_growth, recompute_time, timed
from stock_profile import profile_operation

import ContourWorkbench as contour
from support import curves, machining
from support.documents import polygon, show

CUT = {"tool_diameter": 3, "depth": 6, "step_down": 2}
TABS = {"tabs": 3, "tab_width": 4, "tab_height": 2}
EVERYTHING = TABS | {"relief": "dogbone", "lead": 2, "finish": 0.3, "ramp_angle": 5}
TEXT_DEPTH = 0.5
TEXT_CUTTER = 0.8


def plates(document, count):
    """Plates of 60 × 40 mm with a hole, 12 mm apart."""
    columns = math.ceil(math.sqrt(count))
    wires = []
    for index in range(count):
        x, y = 72 * (index % columns), 52 * (index // columns)
        wires.append(polygon([(x, y), (x + 60, y), (x + 60, y + 40), (x, y + 40)]))
        wires.append(Part.makeCircle(5, Vector(x + 20, y + 20)))
    return show(document, wires)


def job_time(count, settings, repeats=3):
    """The time to make the whole Job from the drawing, and the Job."""
    source = plates(FreeCAD.newDocument(), count)
    return timed(lambda: contour.make_job(source, "outside", **CUT | settings), repeats)


def report_tabs(report):
    job_time(1, TABS)  # loads CAM
    large = []
    growth = memory_growth(lambda: large.append(job_time(2000, TABS, repeats=1)[0]))
    FreeCAD.closeDocument(FreeCAD.ActiveDocument.Name)

    ours, tabbed = job_time(20, TABS)
    plain, job = job_time(20, {})
    dressing, _ = timed(lambda: contour.add_dressup(job, "tags", count=3, width=4, height=2), 1)
    assert len(tabbed.Operations.Group[0].PlacedTabs) == 60
    report.figure("20 plates with tabs, seconds", ours)
    report.figure(
        "The same with the Tag dress-up / with tabs", (plain + dressing) / ours, at_least=30
    )

    with_tabs = job_time(200, TABS)[0]
    without = job_time(200, {})[0]
    report.figure("200 plates with tabs, seconds", with_tabs)
    report.figure("200 plates, with tabs / without", with_tabs / without, at_most=1.5)
    report.figure("Time, 2,000 plates / 200", large[0] / with_tabs, at_most=15)
    report.figure("2,000 plates, megabytes", growth, at_most=1000)
    few, many = (job_time(count, EVERYTHING, repeats=1)[0] for count in (50, 500))
    report.figure("Time with every setting, 500 plates / 50", many / few, at_most=15)


def cut_by(job, shape):
    """The number of moves at full depth, and their worst error, as rs274 reads the program."""
    with tempfile.TemporaryDirectory() as folder:
        contour.export_gcode(job, Path(folder, "part.ngc"))
        moves = machining.level_moves(machining.moves(Path(folder, "part.ngc")), -TEXT_DEPTH)
    gaps = machining.distances(machining.cut_points(moves), shape)
    return len(moves), np.abs(gaps - TEXT_CUTTER / 2).max()


def report_text(report):
    document = FreeCAD.newDocument()
    wires = curves.corpus()["sans text"]
    source = show(document, wires)
    their_job, profile = profile_operation(document, wires, TEXT_CUTTER, TEXT_DEPTH)
    their_moves, their_error = cut_by(their_job, source.Shape)
    # Printing the program adds up to 0.001 mm to the error of the fit.
    job = contour.make_job(
        source,
        "outside",
        tool_diameter=TEXT_CUTTER,
        depth=TEXT_DEPTH,
        tolerance=their_error - 0.001,
    )
    moves, error = cut_by(job, source.Shape)
    (operation,), (model,) = job.Operations.Group, job.Model.Group
    seconds = recompute_time(*model.Objects, operation)
    report.figure("Sans text, Profile's moves", their_moves)
    report.figure("Sans text, Profile's error, mm", their_error)
    report.figure("Sans text, moves", moves, at_most=their_moves)
    report.figure("Sans text, error, mm", error, at_most=round(their_error, 4))
    report.figure("Sans text, seconds with the fit", seconds)
    report.figure("Sans text, time / Profile", seconds / recompute_time(profile), at_most=0.5)


if __name__ == "__main__":
    results = Report("Tabs and profiles")
    report_tabs(results)
    report_text(results)
    results.finish()
