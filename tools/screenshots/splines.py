"""Pictures of Fit Spline, Fair and Intersections: tools/run 1.1 --gui tools/screenshots/splines.py

The picture of Fair is made only if ../shared/samples has the airfoils.
"""

import FreeCAD
import FreeCADGui
import numpy as np
import Part
from FreeCAD import Vector
from PySide import QtGui
from scene import REPOSITORY, save, window

import ContourWorkbench as contour
from ContourWorkbench.geometry.files.point_files import read_points
from support import mouse
from support.documents import line, show
from support.splines import interpolated, vectors

AIRFOILS = {"e387": "Eppler 387", "clarky": "Clark Y", "s1223": "Selig 1223"}
SAMPLES = REPOSITORY.parent / "shared" / "samples"


def fit_spline() -> None:
    angles = np.linspace(0, 2 * np.pi, 44, endpoint=False)
    x, y = -45 * np.cos(angles), 38 * np.sin(angles) * np.sin(angles / 2)
    drop = np.column_stack([x, y + 7 * np.sin(x / 14), 0 * x])
    drop[:, :2] += np.random.default_rng(0).uniform(-0.05, 0.05, (len(drop), 2))
    points = Part.Compound([Part.Vertex(point) for point in vectors(drop)])
    scan = show(FreeCAD.newDocument("Scan"), points, "Points")
    panel = window.press("Contour_FitSpline", scan)
    window.enter(panel, "Tolerance", 0.15)
    window.enter(panel, "Closed", True)
    window.look("Top")
    save("fit-spline")
    window.click("Ok")


def fair() -> None:
    document = FreeCAD.newDocument("Airfoils")
    for row, (name, title) in enumerate(AIRFOILS.items()):
        points = 200 * read_points(SAMPLES / f"{name}.dat")
        before, after = (contour.make_spline_fit(points, 0.002) for _ in range(2))
        before.Placement.Base, after.Placement.Base = (Vector(x, -135 * row) for x in (0, 300))
        after = contour.make_faired(after, 0.05)
        for curve, state in ((before, "before"), (after, "after")):
            curve.Label = f"{title}, {state}"
            contour.make_curvature(curve, density=120, scale=35)
            label = document.addObject("App::Annotation", "Label")
            label.LabelText = curve.Label
            label.Position = Vector(curve.Shape.BoundBox.XMin + 40, -135 * row - 32)
            label.ViewObject.FontSize, label.ViewObject.TextColor = 15, (1.0, 1.0, 0.6)
    window.double_click(after)
    FreeCADGui.getMainWindow().findChild(QtGui.QDockWidget, "Model").hide()
    window.settle(0.2)
    mouse.frame((235, -143, 0), height=450)
    save("fair")
    window.click("Cancel")


def intersections() -> None:
    t = np.linspace(-2.4, 15, 200)
    loops = interpolated(np.column_stack([1 + 6 * t - 14 * np.sin(t), -14 * np.cos(t), 0 * t]))
    cusp = Part.BezierCurve()
    cusp.setPoles(vectors([(0, 22), (30, 52), (0, 52), (30, 22)]))
    edges = [loops, cusp.toShape(), Part.makeCircle(11, Vector(50, 33))]
    edges += [line((38, 22), (80, 22)), line((68, 22), (92, 22)), line((88, 44), (86, -4))]
    drawing = show(FreeCAD.newDocument("Check"), edges, "Drawing")
    panel = window.press("Contour_Intersections", drawing)
    panel.list.setCurrentRow(3)
    window.look("Top")
    save("intersections")
    window.click("Ok")


window.activate()
fit_spline()
intersections()
if all((SAMPLES / f"{name}.dat").exists() for name in AIRFOILS):
    fair()
