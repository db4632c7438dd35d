"""Import DXF against FreeCAD's importer."""

import tempfile
from functools import partial
from itertools import pairwise
from pathlib import Path

import FreeCAD
import numpy as np
from measure import Report, memory_growth, timed

import ContourWorkbench as contour
from support.documents import import_dxf


def lines_file(folder, count):
    steps = np.arange(count + 1)
    corners = np.column_stack([steps % 1000, steps // 1000 * 3 + steps % 2]).tolist()
    lines = (
        f"0\nLINE\n8\n0\n10\n{x}\n20\n{y}\n11\n{next_x}\n21\n{next_y}\n"
        for (x, y), (next_x, next_y) in pairwise(corners)
    )
    path = Path(folder, f"{count}.dxf")
    path.write_text(f"0\nSECTION\n2\nENTITIES\n{''.join(lines)}0\nENDSEC\n0\nEOF\n")
    return path


def report_import(report):
    FreeCAD.newDocument()
    with tempfile.TemporaryDirectory() as folder:
        small, large = lines_file(folder, 10_000), lines_file(folder, 100_000)
        times = []
        growth = memory_growth(
            lambda: times.append(timed(partial(contour.import_dxf, large), 1)[0])
        )
        ours, _ = timed(partial(contour.import_dxf, small), repeats=2)
        theirs, _ = timed(partial(import_dxf, FreeCAD.newDocument(), small), repeats=1)
    report.figure("Import of 10,000 lines: seconds", ours)
    report.figure("Import: time / FreeCAD's importer", ours / theirs)
    report.figure("Import: time, 10 × the lines", times[0] / ours, at_most=15)
    report.figure("Import of 100,000 lines: megabytes", growth, at_most=1000)


results = Report("Import DXF")
report_import(results)
results.finish()
