"""Pictures of Fit Arcs: tools/run 1.1 --gui tools/screenshots/fit_arcs.py"""

import FreeCAD
from scene import save, window

from support import curves
from support.documents import show

window.activate()
text = show(FreeCAD.newDocument("Sign"), curves.text("a&g", curves.SANS, 90), "Text")
panel = window.press("Contour_FitArcs", text)
window.enter(panel, "Tolerance", 0.05)
window.look("Top")
save("fit-arcs")
