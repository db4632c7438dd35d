"""Pictures of drawing, and of To Sketch: tools/run 1.1 --gui tools/screenshots/drawing.py"""

import tempfile

import FreeCAD
import numpy as np
from PIL import Image, ImageDraw
from scene import BRACKET, save, window
from scipy.interpolate import CubicSpline

import ContourWorkbench as contour
from support import mouse
from support.documents import sketch

LEAF = [(-45, -22), (-36, 4), (-14, 22), (16, 26), (48, 24), (34, 4), (18, -14), (-10, -24)]
FLOURISH = [(-44, -12), (-32, -6), (-21, 6), (-17, 17), (-22, 22), (-27, 15), (-27, 0), (-22, -12)]
FLOURISH += [(-13, -14), (-4, -7), (3, 2), (4, 8), (-1, 9), (-3, 1), (2, -10), (12, -12), (21, -3)]
FLOURISH += [(27, 2), (33, -4), (44, -6)]


def pen_stroke() -> np.ndarray:
    """A scan of the flourish, 100 mm wide."""
    stroke = CubicSpline(range(len(FLOURISH)), FLOURISH)(np.linspace(0, len(FLOURISH) - 1, 600))
    paper = Image.new("L", (1000, 600), 235)
    pen = ImageDraw.Draw(paper)
    for x, y in stroke * (10, -10) + (500, 300):
        pen.ellipse((x - 8, y - 8, x + 8, y + 8), fill=150)
    return np.array(paper)


window.activate()

FreeCAD.newDocument("Leaf")
window.double_click(contour.make_arc_spline(LEAF, "through", sharp=[0, 4], closed=True))
mouse.frame(height=100)
mouse.click(LEAF[2])
save("arc-spline")
window.click("Ok")

document = FreeCAD.newDocument("Signature")
image = window.image_plane(document, pen_stroke(), 100, tempfile.mkdtemp())
document.recompute()
window.enter(window.press("Contour_ArcSpline", image), "Method", "through")
mouse.frame(height=100)
for point in FLOURISH[:14]:
    mouse.click(point)
mouse.move(FLOURISH[14])
save("tracing")
window.click("Cancel")

rounded = contour.make_rounded(sketch(FreeCAD.newDocument("Bracket"), BRACKET), 6)
window.double_click(rounded)
mouse.frame((45, 35, 0), 110)
mouse.hold((1.8, 1.8), (8, 8))
save("radius-handles")
mouse.release()
window.click("Ok")

rounded.Corners |= {"Vertex2": "0", "Vertex3": "0"}
rounded.Document.recompute()
window.press("Contour_ToSketch", rounded)
save("to-sketch")
