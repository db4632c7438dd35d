"""Fit Arcs against FreeCAD's toBiArcs and its Profile operation, and how it scales."""

import FreeCAD
import numpy as np
from FreeCAD import Vector
from measure import Report, memory_growth, recompute_time, timed
from stock_profile import profile_operation

import ContourWorkbench as contour
from support import curves, judge
from support.documents import show

TEXTS = ("sans text", "script text")
CORNER_ANGLE = 10


def scanned_points(count):
    """A closed outline of seven lobes, with a scatter of a fifth of the tolerance."""
    angles = np.linspace(0, 2 * np.pi, count, endpoint=False)
    radii = 100 + 15 * np.cos(7 * angles) + np.random.default_rng(0).uniform(-0.002, 0.002, count)
    return np.column_stack([radii * np.cos(angles), radii * np.sin(angles)])


def wave(periods):
    """One spline, whose number of pieces grows with its length."""
    x = np.linspace(0, 2 * np.pi * periods, 8 * periods + 1)
    return curves.spline(5 * x, 3 * np.sin(x) + np.sin(0.37 * x))


def new_kinks(source_edges, edges):
    corners = [turn for turn in judge.kinks(source_edges) if turn > CORNER_ANGLE]
    return max(0, len(judge.kinks(edges)) - len(corners))


def fit_time(base, repeats=3, **options):
    return timed(lambda: contour.make_arc_fit(base, **options), repeats)[0]


def profile_time(wires):
    """The time that FreeCAD's Profile operation takes for one pass around the glyphs."""
    _, operation = profile_operation(FreeCAD.newDocument(), wires)
    seconds = recompute_time(operation)
    assert len(operation.Path.Commands) > len(wires)
    return seconds


def report_quality(report, document, corpus):
    sources = {name: show(document, wires) for name, wires in corpus.items()}
    pieces, peers, kinks = {}, {}, 0
    for tolerance in (0.1, 0.01, 0.001):
        worst = 0
        for name, source in sources.items():
            edges = contour.make_arc_fit(source, tolerance).Shape.Edges
            worst = max(worst, judge.deviation(source.Shape.Edges, edges, tolerance))
            kinks += new_kinks(source.Shape.Edges, edges)
            if tolerance == 0.01:
                pieces[name] = len(edges)
                peers[name] = len(curves.builtin_biarcs(corpus[name], tolerance))
        report.figure(
            f"Worst deviation / tolerance, at {tolerance} mm", worst / tolerance, at_most=1
        )
    report.figure("New kinks, at all three tolerances", kinks, at_most=0)
    for name in corpus:
        report.figure(f"Pieces at 0.01 mm, {name} (toBiArcs: {peers[name]})", pieces[name])
    smooth = sum(count for name, count in pieces.items() if name not in TEXTS)
    report.figure("Pieces, the four smooth curves", smooth, at_most=100)
    ratio = sum(pieces[name] for name in TEXTS) / sum(peers[name] for name in TEXTS)
    report.figure("Pieces / toBiArcs, the two texts", ratio, at_most=0.6)


def report_speed(report, document, text):
    once = fit_time(show(document, text))
    report.figure("Sans text, seconds", once)
    peer = profile_time(text)
    report.figure(f"Sans text, time / Profile operation ({peer:.2f} s)", once / peer, at_most=1)
    FreeCAD.setActiveDocument(document.Name)
    rows = [wire.translated(Vector(0, 30 * row, 0)) for row in range(10) for wire in text]
    report.figure("Time, 10 × the text", fit_time(show(document, rows), 1) / once, at_most=15)
    short, long = (fit_time(show(document, wave(periods)), 2) for periods in (30, 300))
    report.figure("Time, 10 × the length of one spline", long / short, at_most=15)
    few, many = (fit_time(scanned_points(count), 2, closed=True) for count in (10_000, 100_000))
    report.figure("100,000 points, seconds", many)
    report.figure("Time, 10 × the points", many / few, at_most=15)


def main():
    report, document = Report("Fit Arcs"), FreeCAD.newDocument()
    points = scanned_points(100_000)
    growth = memory_growth(lambda: contour.make_arc_fit(points, closed=True))
    report.figure("100,000 points, megabytes", growth, at_most=1000)
    corpus = curves.corpus()
    report_speed(report, document, corpus["sans text"])
    report_quality(report, document, corpus)
    report.finish()


main()
