"""Pictures of Curvature: tools/run 1.1 --gui tools/screenshots/curvature.py"""

import FreeCAD
import Part
from FreeCAD import Vector
from scene import save, window

import ContourWorkbench as contour
from support.documents import arc, line, show
from support.triangles import lattice_rows

window.activate()
spline = Part.BSplineCurve()
points = [Vector(*point) for point in [(60, 30), (44, 33), (30, 42), (14, 44), (0, 30)]]
spline.interpolate(points, InitialTangent=Vector(-1, 0), FinalTangent=Vector(-0.4, -1))
edges = [line((0, 0), (60, 0)), arc((60, 0), (75, 15), (60, 30)), spline.toShape()]
source = show(FreeCAD.newDocument("Comb"), [*edges, line((0, 30), (0, 0))], "Outline")
window.press("Contour_Curvature", source)
window.look("Top")
save("curvature-comb")
window.click("Cancel")

FreeCAD.newDocument("Maps")
rows = lattice_rows([3, 4, 5, 4, 3])
rows[2][2, 2], rows[1][1, 2], rows[4][1, 2] = 18, 6, 6
hill = contour.make_lattice_surface(rows)
hill.ViewObject.ShowNet = False
panel = window.press("Contour_Curvature", hill)
window.enter(panel, "Density", 300)
window.look("Isometric")
for display in ("gaussian", "inflections", "reflections"):
    window.enter(panel, "Display", display)
    save(f"curvature-{display}")
