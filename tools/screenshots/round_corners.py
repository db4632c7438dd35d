"""Pictures of Round Corners: tools/run 1.1 --gui tools/screenshots/round_corners.py"""

import FreeCAD
from scene import BRACKET, save, window

from support.documents import sketch

window.activate()
panel = window.press("Contour_RoundCorners", sketch(FreeCAD.newDocument("Bracket"), BRACKET))
panel.change("Corners", {"Vertex1": "5 mm", "Vertex2": "5 mm", "Vertex3": "join_back"})
panel.preview()
panel.table.selectRow(2)
window.look("Top")
save("round-corners")
