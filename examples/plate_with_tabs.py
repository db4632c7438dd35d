"""Cuts a plate with five holes out of 6 mm sheet, and leaves four tabs to hold it."""

import FreeCAD
import Part
from FreeCAD import Vector

import ContourWorkbench as contour

border = Part.makePolygon([(0, 0, 0), (120, 0, 0), (120, 70, 0), (0, 70, 0), (0, 0, 0)])
window = Part.makePolygon([(35, 20, 0), (85, 20, 0), (75, 50, 0), (45, 50, 0), (35, 20, 0)])
holes = [Part.makeCircle(4, Vector(x, y)) for x in (12, 108) for y in (12, 58)]
drawing = FreeCAD.newDocument("Plate").addObject("Part::Feature", "Drawing")
drawing.Shape = Part.Compound([border, window, *holes])

plate = contour.make_rounded(drawing, 8)
job = contour.make_job(
    plate,
    "outside",
    tool_diameter=4,
    depth=6,
    step_down=2,
    feed=800,
    tabs=4,
    tab_width=6,
    tab_height=3,
)

program = contour.export_gcode(job, "plate.ngc")
print(f"plate.ngc has {len(program.splitlines())} lines")
