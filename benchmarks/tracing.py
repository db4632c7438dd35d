"""Trace against potrace, and the growth of Trace and Centre Line.

It needs Debian's potrace: sudo apt install potrace
"""

import re
import shutil
import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path

import FreeCAD
import numpy as np
from measure import Report, memory_growth, timed

import ContourWorkbench as contour
from support import pictures
from support.pictures import errors, noisy, rendered, saved

TEXT = "Hamburgefonts 482 & Wax"
LINE = (1200, 120)


def rows_of(shape):
    rows = (wire.discretize(Deflection=0.002) for wire in shape.Wires)
    return [np.array([complex(point.x, point.y) for point in row]) for row in rows]


def potrace(path):
    """Its curves as rows of points, and the number of its lines and cubics, at its defaults."""
    command = ["potrace", "--eps", "--cleartext", "--longcoding", "-r", "72", "-u", "1000"]
    text = subprocess.check_output([*command, "-o", "-", path], text=True)
    rows = []
    pieces = 0
    t = np.linspace(0, 1, 30)[1:]
    for numbers, verb in re.findall(r"^([-\d ]+) (moveto|r?lineto|r?curveto)$", text, re.M):
        points = np.array(numbers.split(), dtype=float).view(complex) / 1000
        if verb == "moveto":
            rows.append([points[0]])
            continue
        start = rows[-1][-1]
        points += start * verb.startswith("r")
        pieces += 1
        if len(points) == 3:
            weights = [(1 - t) ** 3, 3 * t * (1 - t) ** 2, 3 * t**2 * (1 - t), t**3]
            points = np.append(start, points) @ weights
        rows[-1].extend(points)
    return [np.array(row) for row in rows], pieces


def report_accuracy(report, folder):
    for font in ("DejaVuSans", "DejaVuSerif", "DejaVuSans-Bold"):
        true = pictures.text_loops(TEXT, 75, font)
        grey = noisy(1 - rendered(true, *LINE))
        shape = contour.make_trace(saved(grey, folder / "text.png"), LINE[0]).Shape
        rms, worst = errors(rows_of(shape), true)
        rows, pieces = potrace(saved(grey, folder / "text.pgm"))
        peer_rms, peer_worst = errors(rows, true)
        report.figure(f"{font}: RMS error, pixels", rms)
        report.figure(f"{font}: RMS error / potrace's", rms / peer_rms, at_most=0.5)
        report.figure(f"{font}: worst error, pixels", worst, at_most=1)
        report.figure(f"{font}: potrace's worst error", peer_worst)
        report.figure(f"{font}: pieces / potrace's {pieces}", len(shape.Edges) / pieces, at_most=1)

    path = pictures.looped_stroke(5)
    grey = pictures.photographed(pictures.penned([path], 2.5, 560, 130))
    shape = contour.make_trace(saved(grey, folder / "pen.png"), 560, centre_line=True).Shape
    report.figure("Looped stroke: wires", len(shape.Wires), at_most=1)
    report.figure("Looped stroke: RMS error", errors(rows_of(shape), [path])[0], at_most=0.3)


def report_growth(report, folder):
    """The page is a photograph of ten lines of text; the strip has one of them."""
    line = rendered(pictures.text_loops(TEXT, 250, at=60 + 70j), 4000, 300).astype(np.float32)
    page = saved(pictures.photographed(np.tile(line, (10, 1))), folder / "page.jpg")
    strip = saved(pictures.photographed(line), folder / "strip.jpg")
    growth = memory_growth(partial(contour.make_trace, page, 400))
    report.figure("12 megapixels: megabytes", growth, at_most=1000)
    for name, centre_line in (("edges", False), ("centre line", True)):
        trace = partial(contour.make_trace, width=400, centre_line=centre_line)
        small, _ = timed(partial(trace, strip), repeats=2)
        large, _ = timed(partial(trace, page), repeats=1)
        report.figure(f"12 megapixels, {name}: seconds", large)
        report.figure(f"Time for 10 × the pixels, {name}", large / small, at_most=15)

    times = []
    for lines in (1, 10):
        text = contour.make_lettering("\n".join([TEXT] * lines), "DejaVu Sans", 10)
        times.append(timed(partial(contour.make_centre_line, text), repeats=1)[0])
    report.figure("Centre Line, 200 letters: seconds", times[1])
    report.figure("Centre Line: time for 10 × the text", times[1] / times[0], at_most=15)


if shutil.which("potrace") is None:
    sys.exit("This benchmark needs potrace: sudo apt install potrace")
results = Report("Trace and Centre Line")
FreeCAD.newDocument()
with tempfile.TemporaryDirectory() as scratch:
    report_growth(results, Path(scratch))
    report_accuracy(results, Path(scratch))
results.finish()
