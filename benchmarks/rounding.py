"""Round Corners against Draft's filletWire, each from a Part wire to a Part wire."""

from functools import partial

import DraftGeomUtils
import FreeCAD
import numpy as np
import Part
from measure import Report, memory_growth, timed

import ContourWorkbench as contour
from support.documents import polygon, radii, show

RADIUS = 1.0


def gear(corners: int) -> Part.Wire:
    """A closed zigzag whose edges are about 7 mm long, however many there are."""
    steps = np.arange(corners)
    points = (corners * 0.8 + 5 * (steps % 2)) * np.exp(2j * np.pi * steps / corners)
    return polygon(list(zip(points.real, points.imag, strict=True)))


document = FreeCAD.newDocument()
small, large = (show(document, gear(corners)) for corners in (1_000, 10_000))
contour.make_rounded(show(document, gear(10)))  # loads the libraries

report = Report("Round Corners")
growth = memory_growth(lambda: contour.make_rounded(large, RADIUS))
ours, rounded = timed(lambda: contour.make_rounded(large, RADIUS))
fair, _ = timed(lambda: contour.make_rounded(large))
tenth, _ = timed(lambda: contour.make_rounded(small, RADIUS))
theirs, wire = timed(lambda: DraftGeomUtils.filletWire(large.Shape, RADIUS), repeats=1)
report.figure("Corners rounded, of 10,000", len(radii(rounded.Shape)), at_least=10_000)
report.figure("The same by filletWire", len(radii(wire)))
report.figure("Seconds for 10,000 corners", ours)
report.figure("The same by fair share", fair)
report.figure("The same by filletWire", theirs)
report.figure("Times as fast as filletWire", theirs / ours, at_least=20)
report.figure("Time for ten times the corners", ours / tenth, at_most=15)
report.figure("Memory growth, MB", growth, at_most=300)
for corners in (10, 30, 100):
    few = show(document, gear(corners))
    theirs, _ = timed(partial(DraftGeomUtils.filletWire, few.Shape, RADIUS), repeats=9)
    made, _ = timed(partial(contour.make_rounded, few, RADIUS), repeats=9)
    report.figure(f"Milliseconds for {corners} corners", 1000 * made)
    least = 1 if corners >= 30 else None
    report.figure(f"Times as fast as filletWire, {corners} corners", theirs / made, at_least=least)
report.finish()
