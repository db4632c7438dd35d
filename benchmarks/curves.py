"""Fit Spline, Fair and Intersections, beside OpenCASCADE's nearest equivalents."""

import FreeCAD
import numpy as np
import Part
from FreeCAD import Vector
from measure import Report, memory_growth, timed

import ContourWorkbench as contour
from ContourWorkbench.geometry.files.point_files import read_points
from support import REPOSITORY, curves
from support.documents import show
from support.lasser import EXAMPLES
from support.splines import farthest_point, interpolated, noisy_parabola, vectors

document = FreeCAD.newDocument()


def wave(count):
    """A hundred points to each of its waves, which differ."""
    x = np.arange(count) / 2
    return np.column_stack([x, 8 * np.sin(x / 8) + 3 * np.sin(x / 11.3), 0 * x])


def point_sets():
    for name in ("ellipse", "airfoil", "cam", "involute"):
        (wire,) = curves.corpus()[name]
        yield name, np.array(wire.Edges[0].discretize(400)[:-8])
    t = np.linspace(0, 6 * np.pi, 400)
    yield "helix", np.column_stack([20 * np.cos(t), 20 * np.sin(t), 3 * t])
    yield "noisy wave", wave(400) + np.random.default_rng(0).uniform(-0.003, 0.003, (400, 3))
    for path in sorted((REPOSITORY.parent / "shared" / "samples").glob("*.dat")):
        yield path.stem, 200 * read_points(path)


def compare_fits(report):
    ours = theirs = 0
    for name, points in point_sets():
        for tolerance in (0.1, 0.01):
            peer = Part.BSplineCurve()
            peer.approximate(Points=vectors(points), DegMin=3, DegMax=3, Tolerance=tolerance)
            deviation = max(farthest_point(points, peer), 1e-6)
            curve = contour.make_spline_fit(points, deviation).Shape.Edges[0].Curve
            assert farthest_point(points, curve) <= deviation + 1e-7
            label = f"{name} at {deviation:.2g} mm: {curve.NbPoles} poles over {peer.NbPoles}"
            report.figure(label, curve.NbPoles / peer.NbPoles, at_most=1)
            ours, theirs = ours + curve.NbPoles, theirs + peer.NbPoles
    report.figure("All fits: poles over those of approximate", ours / theirs, at_most=1)


def compare_methods(report):
    sources = [show(document, noisy_parabola(seed)) for seed in range(10)]
    for method in ("global", "kjellander", "farin"):
        left = sum(
            contour.make_faired(one, 0.08, method=method).InflectionsAfter for one in sources
        )
        target = 0 if method == "global" else None
        report.figure(f"Inflections left in ten noisy parabolas: {method}", left, at_most=target)


def bezier(poles):
    curve = Part.BezierCurve()
    curve.setPoles(vectors(poles))
    return curve.toShape()


def trochoid(count):
    """A wire of cubics that makes a loop every ten edges."""
    t = np.arange(count + 1) * 0.61
    points = np.column_stack([2 * t - 5 * np.sin(t), -5 * np.cos(t)])
    handles = np.column_stack([2 - 5 * np.cos(t), 5 * np.sin(t)]) * 0.61 / 3
    poles = np.stack([points[:-1], (points + handles)[:-1], (points - handles)[1:], points[1:]], 1)
    return Part.Compound([bezier(one) for one in poles]).connectEdgesToWires(False, 1e-7).Wires[0]


def by_distance(wire):
    """Where `distToShape` finds box-filtered pairs to meet, but for their shared ends."""
    edges = wire.Edges
    boxes = np.array([(b.XMin, b.YMin, b.XMax, b.YMax) for b in (e.BoundBox for e in edges)])
    reaches = (boxes[:, None, :2] <= boxes[None, :, 2:] + 1e-7).all(axis=2)
    found = []
    for i, j in zip(*np.nonzero(np.triu(reaches & reaches.T, 1)), strict=True):
        distance, pairs, _ = edges[i].distToShape(edges[j])
        joint = edges[i].valueAt(edges[i].LastParameter) if j == i + 1 else Vector(0, 0, 1)
        found += [point for point, _ in pairs if distance < 1e-7 and (point - joint).Length > 1e-6]
    return found


def misses(expected, points):
    return sum(all((Vector(*row[:2]) - p).Length > 1e-4 for p in points) for row in expected)


def compare_intersections(report):
    def by_contour(*edges):
        return [one.point for one in contour.intersections(*edges) if one.kind == "crossing"]

    def by_section(one, other):
        return [vertex.Point for vertex in one.section(other).Vertexes]

    def by_extrema(one, other):
        distance, pairs, _ = one.distToShape(other)
        return [point for point, _ in pairs if distance < 1e-7]

    pairs = [example for example in EXAMPLES if len(example["curves"]) == 2]
    total = sum(len(example["crossings"]) for example in pairs)
    for name, find in (("ours", by_contour), ("section", by_section), ("distToShape", by_extrema)):
        seconds, found = timed(lambda f=find: [f(*map(bezier, one["curves"])) for one in pairs])
        missed = sum(map(misses, (one["crossings"] for one in pairs), found))
        target = 0 if name == "ours" else None
        report.figure(f"Lasser's pairs, {name}: misses of {total}", missed, at_most=target)
        report.figure(f"Lasser's pairs, {name}: seconds", seconds)

    wire = trochoid(1000)
    (ours, found), (theirs, peers) = (
        timed(lambda: by_contour(wire)),
        timed(lambda: by_distance(wire)),
    )
    report.figure("1,000-edge wire: crossings", len(found))
    report.figure("1,000-edge wire: missed by distToShape", misses(map(tuple, found), peers))
    report.figure("1,000-edge wire: missed by us", misses(map(tuple, peers), found), at_most=0)
    report.figure("1,000-edge wire: time over that of distToShape", ours / theirs, at_most=1)


def scaling(report):
    def rippled(count):
        noise = np.random.default_rng(0).uniform(-0.003, 0.003, (count, 1)) * [0, 1, 0]
        return show(document, interpolated(wave(count) + noise))

    for name, work, make, count in (
        ("Fit Spline, points", contour.make_spline_fit, wave, 10_000),
        ("Fair, poles", contour.make_faired, rippled, 1_000),
        ("Intersections, edges", contour.intersections, trochoid, 2_000),
    ):
        small, large = (
            timed(lambda w=work, s=source: w(s), 1)[0] for source in map(make, (count, 10 * count))
        )
        report.figure(f"{name}: seconds for {10 * count:,}", large)
        report.figure(f"{name}: time for ten times as many", large / small, at_most=15)


report = Report("Splines and intersections")
growth = memory_growth(lambda: contour.make_spline_fit(wave(100_000)))
report.figure("Fit Spline: megabytes for 100,000 points", growth, at_most=1000)
compare_fits(report)
compare_methods(report)
compare_intersections(report)
scaling(report)
report.finish()
