"""Combine, import and export: tools/run 1.1 --gui tools/screenshots/files.py"""

import contextlib
import tempfile
from pathlib import Path

import FreeCAD
import Part
from FreeCAD import Vector
from scene import BRACKET, save, window

import ContourWorkbench as contour
from support import curves
from support.documents import polygon, show

window.activate()
document = FreeCAD.newDocument("Bracket")
plate = show(
    document, Part.Compound([polygon(BRACKET), Part.makeCircle(9, Vector(24, 44))]), "Plate"
)
notches = [Part.makeCircle(7, Vector(*centre)) for centre in ((90, 11), (0, 24), (39, 66))]
panel = window.press("Contour_Combine", plate, show(document, Part.Compound(notches), "Notches"))
window.enter(panel, "Operation", "subtract")
window.look("Top")
save("combine")
window.click("Ok")

document.Combined.Label = "Cut"
lettering = Part.Compound(curves.text("No. 7", curves.SANS, 14))
lettering.translate(Vector(25, 6))
panel = window.press(
    "Contour_ExportOutlines", document.Combined, show(document, lettering, "Engrave")
)
panel.file.line.setText("bracket.dxf")
window.look("Top")
save("export-outlines")
window.click("Cancel")

with tempfile.TemporaryDirectory() as folder:
    path = Path(folder, "bracket.dxf")
    contour.export_outlines([document.Combined, document.Engrave], path)
    path.write_bytes(path.read_bytes().replace(b"$INSUNITS\r\n 70\r\n4", b"$INSUNITS\r\n 70\r\n6"))
    FreeCAD.closeDocument(document.Name)
    FreeCAD.newDocument("Download")
    with contextlib.chdir(folder):
        panel = window.press("Contour_ImportDxf")
        panel.file.line.setText(path.name)
        window.await_preview(panel)
        window.look("Top")
        save("import-dxf")
        window.click("Cancel")
