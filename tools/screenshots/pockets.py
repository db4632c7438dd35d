"""Pictures of a pocket and a plasma cut: tools/run 1.1 --gui tools/screenshots/pockets.py"""

import FreeCAD
import Part
from FreeCAD import Vector
from scene import BRACKET, save, window

import ContourWorkbench as contour
from support.documents import polygon, show

window.activate()
edges = [polygon(BRACKET), Part.makeCircle(7, Vector(26, 44))]
tray = show(FreeCAD.newDocument("Tray"), edges, "Tray")
contour.make_job(tray, "pocket", tool_diameter=4, depth=2, step_over=75, ramp_angle=5)
window.look("Top")
save("pocket")

panel = window.press("Contour_LaserAndPlasma", show(FreeCAD.newDocument("Bracket"), edges, "Plate"))
for name, value in {"machine": "plasma", "tabs": 3}.items():
    window.enter(panel, name, value)
panel.preview()
window.look("Top")
save("laser-and-plasma")
window.click("Cancel")
