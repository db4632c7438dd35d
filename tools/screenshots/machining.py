"""Pictures of Offset and of machining: tools/run 1.1 --gui tools/screenshots/machining.py"""

import os
import runpy
import tempfile

import FreeCAD
import FreeCADGui
import Part
from FreeCAD import Vector
from scene import BRACKET, REPOSITORY, save, window

from support import curves
from support.documents import polygon, show

WINDOW = [(12, 12), (32, 12), (32, 26), (12, 26)]

window.activate()
lettering = show(FreeCAD.newDocument("Sign"), curves.text("Contour", curves.SCRIPT, 150), "Text")
window.enter(window.press("Contour_Offset", lettering), "Distance", 3)
window.settle(2)
window.look("Top")
save("offset")
window.click("Cancel")

edges = [polygon(BRACKET), polygon(WINDOW), Part.makeCircle(7, Vector(26, 48))]
bracket = show(FreeCAD.newDocument("Bracket"), edges, "Bracket")
panel = window.press("Contour_MachineOutline", bracket)
values = {"side": "outside", "tool_diameter": 6, "step_down": 2, "depth": 6, "ramp_angle": 4}
for name, value in values.items():
    window.enter(panel, name, value)
panel.preview()
window.look("Isometric")
save("machine-outline")
window.click("Ok")

panel = window.press("Contour_ExportGcode")
panel.file.setText("Bracket.nc")
save("export-gcode")
window.click("Cancel")

FreeCADGui.ActiveDocument.setEdit(bracket.Document.MachineOutline, 0)
save("machining-operation")
window.click("Cancel")

background = FreeCAD.ParamGet("User parameter:BaseApp/Preferences/View")
background.SetBool("Gradient", False)
background.SetUnsigned("BackgroundColor", 0xFFFFFFFF)
os.chdir(tempfile.mkdtemp())
for name, view in (("plate_with_tags", "Isometric"), ("engraved_lettering", "Top")):
    runpy.run_path(str(REPOSITORY / "examples" / f"{name}.py"))
    for obj in FreeCAD.ActiveDocument.findObjects("Part::Feature"):
        obj.Visibility = False
    FreeCAD.ActiveDocument.Job.Operations.Group[0].ViewObject.LineWidth = 2
    window.look(view)
    save(name.replace("_", "-"))
