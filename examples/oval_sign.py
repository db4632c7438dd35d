"""An oval sign of 12 mm board: V-carved lettering along its border, cut out with four tabs."""

import FreeCAD
import Part
from FreeCAD import Vector

import ContourWorkbench as contour

FONT = "DejaVu Serif Bold"

oval = FreeCAD.newDocument("Sign").addObject("Part::Feature", "Oval")
oval.Shape = Part.Ellipse(Vector(), 150, 95).toShape()

along_border = {"along": oval, "side": "inside", "offset": 12, "alignment": "centre"}
top = contour.make_lettering("MILL LANE", FONT, 24, spacing=2, **along_border)
bottom = contour.make_lettering("Bread & Cakes", FONT, 17, flip=True, **along_border)
middle = contour.make_lettering("1908", FONT, 36, alignment="centre", offset=-20)

job = contour.make_carving(
    [top, middle, bottom], tool_diameter=12, tool_angle=90, step_down=3, feed=1200, thickness=12
)
contour.make_job(oval, "outside", tool_diameter=6, step_down=4, feed=1500, tabs=4, job=job)

program = contour.export_gcode(job, "sign.ngc")
print(f"sign.ngc has {len(program.splitlines())} lines")
