"""The part that tools/demo builds: a bracket, rounded from a sketch and cut out of sheet."""

import sys
from pathlib import Path

import FreeCAD
import Part
from FreeCAD import Vector
from screenshots.scene import BRACKET, window

import ContourWorkbench as contour
from support.documents import sketch

folder = Path(sys.argv[1])
window.activate()
document = FreeCAD.newDocument("Bracket")
frame = sketch(document, BRACKET)
for x, y, radius in [(12, 12, 4), (76, 11, 4), (24, 42, 10)]:
    frame.addGeometry(Part.Circle(Vector(x, y), Vector(0, 0, 1), radius))

outline = contour.make_rounded(frame, corners={"Vertex1": 8, "Vertex2": 8})
job = contour.make_job(outline, "outside", tool_diameter=3, depth=6, step_down=2)
document.recompute()
contour.export_gcode(job, folder / "bracket.ngc")

window.look("Isometric")
window.screenshot(folder / "bracket.png")
document.saveAs(str(folder / "bracket.FCStd"))
