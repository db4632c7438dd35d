"""Pipes and sweeps against OpenCASCADE's makePipeShell: tools/run benchmarks/sweeps.py

The workbench is timed through its console calls, so its time includes reading the rail, the checks
for self-intersection and validity, and the document's recompute. The peer's time includes the same
check of validity: `isValid`, and a positive volume. Along Round Corners it is also timed with
`check(True)`, its only way to find that a solid cuts itself.
"""

import math
import sys
from contextlib import suppress
from functools import partial

import FreeCAD
import numpy as np
import Part
from measure import Report, memory_growth, timed

import ContourWorkbench as contour
from support.documents import polygon, show
from support.mitres import cornered_edges, mitred_pipe_overlaps
from support.rails import random_walk
from support.sweeps import circle, random_rail, rectangle, stand_at_start

RAILS = 60
MITRE = 1  # the transition of makePipeShell that it calls "right corner"
doc = FreeCAD.newDocument()
report = Report("Sweeps")


def long_rail(corners, seed=1):
    frame = show(doc, polygon(random_walk(seed, corners, drift=1), closed=False))
    return contour.make_smooth_corners(frame, 5)


def peer(rail, profile, transition=0):
    """None where it raises."""
    with suppress(Part.OCCError):
        return rail.Shape.makePipeShell([profile.Shape], True, False, transition)
    return None


def is_valid(shape):
    return shape is not None and bool(shape.Solids) and shape.isValid() and shape.Volume > 0


def checked(make, *arguments):
    """The shape if it is valid, or else None."""
    shape = make(*arguments)
    return shape if is_valid(shape) else None


def ours(rail, profile):
    with suppress(contour.ContourError):
        return contour.make_sweep(rail, profile, solid=True).Shape
    return None


def growth():
    small, large = long_rail(50), long_rail(500)
    megabytes = memory_growth(partial(contour.make_pipe, large, 2))
    report.figure("Pipe along 500 corners: memory, MB", megabytes, at_most=1000)
    for name, make in (
        ("Pipe", lambda rail: contour.make_pipe(rail, 2)),
        ("Sweep", lambda rail: ours(rail, stand_at_start(doc, rectangle(3, 2), rail))),
        ("Smooth Corners", lambda rail: contour.make_smooth_corners(rail.Base, 5)),
    ):
        seconds = [timed(partial(make, rail), 2)[0] for rail in (small, large)]
        report.figure(f"{name} along 500 corners: seconds", seconds[1])
        report.figure(f"{name}: 500 corners against 50", seconds[1] / seconds[0], at_most=15)


def upright_peer(rail, profile):
    """The same algorithm with a fixed binormal, which spares it the inflections of a flat rail."""
    builder = Part.BRepOffsetAPI.MakePipeShell(rail.Shape)
    builder.setBiNormalMode(FreeCAD.Vector(0, 0, 1))
    builder.add(profile.Shape)
    builder.build()
    builder.makeSolid()
    return builder.shape()


def speed():
    """In its default mode, the peer raises an error on nearly every long rail of Smooth Corners."""
    zigzag = show(doc, polygon([(30 * k, 25 * (k % 2)) for k in range(52)], closed=False))
    for kind, rail, theirs in (
        ("Round Corners", contour.make_rounded(zigzag, 8), peer),
        ("Smooth Corners", contour.make_smooth_corners(zigzag, 8), upright_peer),
        ("Blended Curve", contour.make_blended_curve(random_walk(1, 50, drift=1)), peer),
    ):
        round_, square = (stand_at_start(doc, each, rail) for each in (circle(1), rectangle(2, 1)))
        for name, profile, make in (
            ("Pipe", round_, partial(contour.make_pipe, rail, 1)),
            ("Sweep", square, partial(contour.make_sweep, rail, square, solid=True)),
        ):
            seconds, shape = timed(partial(checked, theirs, rail, profile))
            assert shape is not None, "the peer failed, so its time would say nothing"
            own, case = timed(make)[0], f"{name} along 50 corners of {kind}"
            if kind == "Round Corners":
                # The peer's exact faces cost it next to nothing, so this compares the checks.
                report.figure(f"{case}: time against the peer with `isValid` alone", own / seconds)
                seconds += timed(partial(shape.check, True), 1)[0]
                case += ", with the peer's `check(True)`"
            report.figure(
                f"{case}: time against the peer ({1000 * seconds:.0f} ms)", own / seconds, at_most=2
            )


def quality():
    """On rails where the profile fits, the volume must be its area times the length."""
    errors = {ours: [], peer: []}
    fitting = 0
    for seed in range(RAILS):
        rail = random_rail(doc, seed)
        if contour.max_pipe_radius(rail) < 1.2:
            continue
        fitting += 1
        shape, area = (circle(1), math.pi) if seed % 8 < 4 else (rectangle(2, 1), 2)
        profile = stand_at_start(doc, shape, rail)
        for make, found in errors.items():
            solid = make(rail, profile)
            if solid is not None and solid.Solids and solid.isValid():
                found.append(abs(solid.Volume / (area * rail.Shape.Length) - 1))
    rails = [long_rail(50, seed) for seed in range(5)]
    for name, make in (("", ours), (" of the peer", peer)):
        solids = [make(rail, stand_at_start(doc, circle(2), rail)) for rail in rails]
        valid = sum(solid is not None and solid.isValid() for solid in solids)
        report.figure(f"Valid solids{name} on 5 rails of 50 smooth corners", valid)
    report.figure("Random rails on which the profile fits", fitting)
    report.figure("Valid solids, %", 100 * len(errors[ours]) / fitting, at_least=100)
    report.figure("Valid solids of the peer, %", 100 * len(errors[peer]) / fitting)
    report.figure("Largest volume error, %", 100 * max(errors[ours]), at_most=0.1)
    report.figure("Largest volume error of the peer's valid solids, %", 100 * max(errors[peer]))


def corners():
    """Random rails of lines, arcs and splines, on which a brute-force judge finds room."""
    made = {"own": [], "peer": []}
    has_closed_form = []
    seconds = {name: [0.0, 0.0] for name in ("Sweep", "Pipe")}
    for seed in range(RAILS):
        closed = seed % 5 == 4
        edges = cornered_edges(seed, flat=seed % 2 == 0, closed=closed)
        if mitred_pipe_overlaps(edges, closed, partial(np.full_like, fill_value=1.3)):
            continue
        rail = show(doc, Part.Wire(edges))
        name = "Pipe" if seed % 4 < 2 else "Sweep"
        profile = stand_at_start(doc, circle(1) if name == "Pipe" else rectangle(2, 1), rail)
        own, shape = timed(partial(pipe if name == "Pipe" else ours, rail, profile), 1)
        theirs, their_shape = timed(partial(checked, peer, rail, profile, MITRE), 1)
        volume = (math.pi if name == "Pipe" else 2) * rail.Shape.Length
        for maker, solid in (("own", shape), ("peer", their_shape)):
            made[maker].append(abs(solid.Volume / volume - 1) if is_valid(solid) else math.nan)
        # Where true faces meet in a curved mitre, area times length is no closed form.
        is_straight = all(isinstance(edge.Curve, Part.Line) for edge in edges)
        has_closed_form.append(is_straight or seed % 2 == 1)
        if their_shape is not None:
            seconds[name] = np.add(seconds[name], (own, theirs))
        for obj in doc.Objects[::-1]:
            doc.removeObject(obj.Name)
    own, theirs = np.array(made["own"]), np.array(made["peer"])
    report.figure("Random rails with corners on which the profile fits", len(own))
    report.figure("Valid solids on them, %", 100 * np.isfinite(own).mean(), at_least=100)
    report.figure("Valid solids of the peer on them, %", 100 * np.isfinite(theirs).mean())
    own, theirs = (100 * np.nanmax(errors[has_closed_form]) for errors in (own, theirs))
    report.figure("Largest volume error with flat mitres, %", own, at_most=0.1)
    report.figure("The same of the peer's valid solids, %", theirs)
    for name, (own, theirs) in seconds.items():
        report.figure(f"{name} on them: time against the peer", own / theirs, at_most=2)


def pipe(rail, profile):
    with suppress(contour.ContourError):
        return contour.make_pipe(rail, 1).Shape
    return None


def mitre_speed():
    for kind, points in (
        ("a flat polyline", [(30 * k, 25 * (k % 2)) for k in range(52)]),
        ("a polyline in space", random_walk(1, 50, drift=1)),
    ):
        rail = show(doc, polygon(points, closed=False))
        for name, shape, make in (("Pipe", circle(1), pipe), ("Sweep", rectangle(2, 1), ours)):
            profile = stand_at_start(doc, shape, rail)
            seconds, _ = timed(partial(checked, peer, rail, profile, MITRE), 2)
            own, solid = timed(partial(make, rail, profile), 2)
            assert is_valid(solid)
            case = f"{name} along 50 mitres of {kind}: time against the peer"
            report.figure(f"{case} ({1000 * seconds:.0f} ms)", own / seconds, at_most=2)


PARTS = {part.__name__: part for part in (growth, speed, quality, corners, mitre_speed)}
for name in [name for name in PARTS if name in sys.argv] or PARTS:
    PARTS[name]()
report.finish()
