"""Export G-code with its check, against making the Job, and as the number of moves grows."""

import tempfile
from pathlib import Path

import FreeCAD
import Part
from FreeCAD import Vector
from measure import Report, memory_growth, timed

import ContourWorkbench as contour
from support.documents import polygon, show

PLATES = 200


def sheet(document, count):
    wires = []
    for index in range(count):
        x, y = 50 * (index % 20), 40 * (index // 20)
        wires.append(polygon([(x, y), (x + 40, y), (x + 40, y + 30), (x, y + 30)]))
        wires += [Part.makeCircle(4, Vector(x + at, y + 15)) for at in (10, 30)]
    return show(document, Part.Compound(wires))


def cut_out(source, passes):
    sizes = {"tool_diameter": 3, "depth": 6, "thickness": 6, "step_down": 6 / passes}
    return contour.make_job(source, "outside", tabs=3, **sizes)


def export(job):
    with tempfile.TemporaryDirectory() as folder:
        return contour.export_gcode(job, Path(folder, "sheet.nc")).count("\nG")


def main():
    report = Report("Export G-code")
    document = FreeCAD.newDocument()
    source = sheet(document, PLATES)
    cut_out(sheet(document, 1), 1)  # imports CAM
    making, job = timed(lambda: cut_out(source, 2), 1)
    exporting, moves = timed(lambda: export(job), 1)
    report.figure(f"Seconds for {PLATES} plates, {moves:,} moves", exporting)
    report.figure("The same, against making the Job", exporting / making, at_most=2)
    tenth = cut_out(source, 18)
    short, few = timed(lambda: export(tenth), 1)
    large = cut_out(source, 180)
    outcome = []
    growth = memory_growth(lambda: outcome.extend(timed(lambda: export(large), 1)))
    long, many = outcome
    report.figure(f"Seconds for {many:,} moves", long)
    report.figure("Time for ten times the moves", long / short * (10 * few / many), at_most=15)
    report.figure("Megabytes for a million moves", growth * 1e6 / many, at_most=1000)
    report.finish()


main()
