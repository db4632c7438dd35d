"""Pictures of Clean Up: tools/run 1.1 --gui tools/screenshots/clean_up.py"""

import FreeCAD
import Part
from FreeCAD import Vector
from scene import BRACKET, save, window

from support.documents import line, polygon, show

window.activate()
edges = [
    polygon([(0.05, 0), *BRACKET[1:5]], closed=False),
    polygon([(57.96, 62.02), *BRACKET[5:], (0, -0.04)], closed=False),
    line((30, 0), (70, 0)),
    line((20, 55), (20.02, 55)),
    line((70, 8), (70, 32)),
    Part.makeCircle(9, Vector(22, 26)),
    Part.makeCircle(9, Vector(22.02, 26)),
]
window.press("Contour_CleanUp", show(FreeCAD.newDocument("Bracket"), edges, "Drawing"))
window.look("Top")
save("clean-up")
