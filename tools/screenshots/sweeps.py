"""Pictures of blended curves and sweeps: tools/run 1.1 --gui tools/screenshots/sweeps.py"""

import runpy

import FreeCAD
from scene import REPOSITORY, save, window

import ContourWorkbench as contour
from support.documents import polygon, show
from support.sweeps import rectangle, stand

POINTS = [(0, 0), (15, 0), (30, 0), (45, 0), (70, 15), (65, 45), (35, 40), (15, 55), (0, 35)]
ROUTE = [(0, 0, 0), (50, 0, 0), (50, 40, 0), (50, 40, 35), (5, 55, 35)]


def photograph(name, view):
    window.look(view)
    save(name)
    window.click("Cancel")
    FreeCAD.closeDocument(FreeCAD.ActiveDocument.Name)


def route(name):
    return show(FreeCAD.newDocument(name), polygon(ROUTE, False), "Route")


window.activate()
window.press("Contour_BlendedCurve", show(FreeCAD.newDocument("Points"), polygon(POINTS, False)))
photograph("blended-curve", "Top")

window.enter(window.press("Contour_SmoothCorners", route("Corners")), "Radius", 12)
photograph("smooth-corners", "Isometric")

panel = window.press("Contour_Pipe", contour.make_smooth_corners(route("Tube"), 12))
window.enter(panel, "Radius", 5)
window.enter(panel, "Wall", 1)
photograph("pipe", "Isometric")

rail = contour.make_smooth_corners(route("Handle"), 15)
rail.Base[0][0].Visibility = False
panel = window.press("Contour_Sweep", rail, stand(rail.Document, rectangle(12, 6)))
window.enter(panel, "Scale", 0.5)
window.enter(panel, "Twist", 180)
photograph("sweep", "Isometric")

runpy.run_path(str(REPOSITORY / "examples" / "suitcase_corners.py"))
window.look("Isometric")
save("suitcase-corners")
