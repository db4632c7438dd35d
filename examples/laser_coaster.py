"""Scores a star on a round coaster, and cuts it out with a laser that runs grbl."""

import cmath

import FreeCAD
import Part
from FreeCAD import Vector

import ContourWorkbench as contour

document = FreeCAD.newDocument("Coaster")
tips = [50 + 50j + cmath.rect(30, cmath.pi / 2 + step * 0.8 * cmath.pi) for step in range(5)]
star = document.addObject("Part::Feature", "Star")
star.Shape = Part.makePolygon([Vector(tip.real, tip.imag) for tip in [*tips, tips[0]]])
coaster = document.addObject("Part::Feature", "Coaster")
coaster.Shape = Part.Compound(
    [Part.makeCircle(45, Vector(50, 50)), Part.makeCircle(2.5, Vector(50, 88))]
)

job = contour.make_beam_job(star, "on", feed=3000, power=250)
contour.make_beam_job(coaster, feed=300, power=1000, kerf=0.2, passes=2, tabs=3, job=job)

program = contour.export_gcode(job, "coaster.nc", "grbl")
print(f"coaster.nc has {len(program.splitlines())} lines")
