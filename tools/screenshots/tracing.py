"""Trace and Centre Line: tools/run 1.1 --gui tools/screenshots/tracing.py"""

import contextlib
import runpy
import tempfile

import FreeCAD
from scene import REPOSITORY, save, window

import ContourWorkbench as contour
from ContourWorkbench.cam.review import review

window.activate()
with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
    job = runpy.run_path(str(REPOSITORY / "examples" / "signature.py"))["job"]
    review(job).picture(1200).save(REPOSITORY / "docs" / "images" / "signature.png")
    FreeCAD.closeDocument(job.Document.Name)

    FreeCAD.newDocument("Signature")
    panel = window.press("Contour_Trace")
    panel.file.line.setText("scrawl.jpg")
    window.enter(panel, "Width", 120)
    window.enter(panel, "CentreLine", True)
    window.look("Top")
    save("trace")
    window.click("Cancel")

FreeCAD.newDocument("Label")
panel = window.press(
    "Contour_CentreLine", contour.make_lettering("Exit &\nLift 4", "DejaVu Sans", 20)
)
panel.obj.ViewObject.LineColor = (0.9, 0.1, 0.1)
window.look("Top")
save("centre-line")
window.click("Cancel")
