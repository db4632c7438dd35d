"""Offset against makeOffset2D, and the whole way to a toolpath against the stock Profile."""

import tempfile
from functools import partial
from pathlib import Path

import FreeCAD
import numpy as np
from measure import Report, memory_growth, recompute_time, timed
from stock_profile import profile_operation

import ContourWorkbench as contour
from support import curves, machining
from support.documents import polygon, show

DEPTH = 0.5


def gear(document, spans):
    """Rounded teeth, of lines and arcs in turn. At a distance of 1.5 the inner arcs vanish."""
    steps = np.arange(spans // 2)
    points = (len(steps) * 0.8 + 5 * (steps % 2)) * np.exp(2j * np.pi * steps / len(steps))
    frame = show(document, polygon(list(zip(points.real, points.imag, strict=True))))
    return show(document, contour.make_rounded(frame, 1).Shape.Wires[0])


def report_offsets(report):
    document = FreeCAD.newDocument()
    small, large = gear(document, 2_000), gear(document, 20_000)
    growth = memory_growth(partial(contour.make_offset, large, 1.5))
    ours, offset = timed(partial(contour.make_offset, small, 1.5))
    theirs, _ = timed(partial(small.Shape.makeOffset2D, 1.5), repeats=1)
    tenfold, _ = timed(partial(contour.make_offset, large, 1.5))
    assert offset.Shape.isValid()
    report.figure("2,000 spans, seconds", ours)
    report.figure("2,000 spans, time / makeOffset2D", ours / theirs, at_most=1)
    report.figure("Time, 10 × the spans", tenfold / ours, at_most=15)
    report.figure("20,000 spans, megabytes", growth, at_most=500)


def cut_by(job, shape, diameter):
    """The number of moves at full depth, and their worst error, as rs274 reads the program."""
    with tempfile.TemporaryDirectory() as folder:
        contour.export_gcode(job, Path(folder, "part.ngc"))
        moves = machining.level_moves(machining.moves(Path(folder, "part.ngc")), -DEPTH)
    gaps = machining.distances(machining.cut_points(moves), shape)
    return len(moves), np.abs(gaps - diameter / 2).max()


def report_chain(report, name, wires, diameter):
    document = FreeCAD.newDocument()
    source = show(document, wires)
    job, profile = profile_operation(document, wires, diameter, DEPTH)
    jobs = {"Profile": (job, [profile])}
    for tolerance in (0.001, 0.02):
        job = contour.make_job(
            source, "outside", tool_diameter=diameter, depth=DEPTH, tolerance=tolerance
        )
        (operation,), (model,) = job.Operations.Group, job.Model.Group
        jobs[f"fitted at {tolerance} mm"] = job, [*model.Objects, operation]
    for way, (job, steps) in jobs.items():
        count, error = cut_by(job, source.Shape, diameter)
        seconds = recompute_time(*steps)
        document.recompute()
        report.figure(f"{name}, {way}: seconds", seconds)
        report.figure(f"{name}, {way}: moves", count)
        report.figure(f"{name}, {way}: error, mm", error, at_most=0.002 if "0.001" in way else None)


results, corpus = Report("Offset and Machine Outline"), curves.corpus()
report_offsets(results)
report_chain(results, "Cam", corpus["cam"], 5)
report_chain(results, "Sans text", corpus["sans text"], 0.8)
results.finish()
