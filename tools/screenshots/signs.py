"""Lettering and V-Carve: tools/run 1.1 --gui tools/screenshots/signs.py"""

import contextlib
import runpy
import tempfile

import FreeCAD
import Part
from FreeCAD import Vector
from scene import REPOSITORY, save, window

from ContourWorkbench.cam.review import review
from support.documents import show

window.activate()
document = FreeCAD.newDocument("Sign")
oval = show(document, Part.Ellipse(Vector(), 110, 65).toShape(), "Oval")
panel = window.press("Contour_Lettering", oval)
panel.fields["Text"].widget.setPlainText("The Bakery")
for name, value in {"Font": "DejaVu Serif Bold", "Side": "inside", "Offset": 8}.items():
    window.enter(panel, name, value)
window.look("Top")
save("lettering")
window.click("Ok")

panel = window.press("Contour_VCarve", document.Lettering)
window.look("Top")
save("v-carve")
window.click("Cancel")

with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
    job = runpy.run_path(str(REPOSITORY / "examples" / "oval_sign.py"))["job"]
review(job).picture(1200).save(REPOSITORY / "docs" / "images" / "oval-sign.png")
