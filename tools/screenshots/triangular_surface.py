"""Pictures of Triangular Surface: tools/run 1.1 --gui tools/screenshots/triangular_surface.py"""

import FreeCAD
import FreeCADGui
import numpy as np
from scene import save, window

import ContourWorkbench as contour
from support.documents import show
from support.triangles import lattice_rows, open_corner

window.activate()
shell = open_corner(radius=8)
shell.rotate(FreeCAD.Vector(), FreeCAD.Vector(0, 0, 1), -90)
window.press("Contour_TriangularSurface", show(FreeCAD.newDocument("Corner"), shell, "OpenBox"))
window.look("Isometric")
save("triangular-fill")
window.click("Cancel")

FreeCAD.newDocument("Nets")
rows = lattice_rows([3, 4, 5, 4, 3])
rows[2][2, 2], rows[1][1, 2], rows[4][1, 2] = 22, 8, 8
lattice = contour.make_lattice_surface(rows)
points = np.array(contour.make_sphere_surface(radius=17).Points)
FreeCAD.ActiveDocument.removeObject("SphereSurface")
points[-1] *= 1.6
contour.make_sphere_surface(points=points + np.array([48, 22, 0]))
window.double_click(lattice)
window.look("Isometric")
FreeCADGui.ActiveDocument.ActiveView.getCameraNode().scaleHeight(0.8)
save("triangular-nets")
