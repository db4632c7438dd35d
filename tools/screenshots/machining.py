"""Pictures of Offset and of machining: tools/run 1.1 --gui tools/screenshots/machining.py"""

import os
import runpy
import tempfile

import FreeCAD
import Part
from FreeCAD import Vector
from scene import BRACKET, REPOSITORY, save, window

from ContourWorkbench.gui.groups import Group
from support import curves
from support.documents import polygon, show
from support.solids import face_at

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
values = {"side": "outside", "tool_diameter": 6, "thickness": 6, "step_down": 2, "tabs": 4}
for name, value in values.items():
    window.enter(panel, name, value)
panel.preview()
window.look("Isometric")
save("machine-outline")
window.click("Ok")

panel = window.double_click(bracket.Document.MachineOutline)
for name in ("tabs_group", "walls_group"):
    panel.form.findChild(Group, name).set_open(True)
window.enter(panel, "relief", "dogbone")
save("machining-operation")
window.click("Cancel")

block = Part.makeBox(80, 50, 10).cut(Part.makeBox(30, 30, 4, Vector(10, 10, 6)))
block = block.cut([Part.makeCylinder(r, h, Vector(60, 25, 10 - h)) for r, h in ((5, 10), (10, 4))])
part = show(FreeCAD.newDocument("Block"), block, "Block")
panel = window.press("Contour_MachineOutline", face_at(part, 10))
window.enter(panel, "step_down", 2)
window.look("Isometric")
save("machine-solid")
window.click("Cancel")

background = FreeCAD.ParamGet("User parameter:BaseApp/Preferences/View")
background.SetBool("Gradient", False)
background.SetUnsigned("BackgroundColor", 0xFFFFFFFF)
os.chdir(tempfile.mkdtemp())
for name, view in (("plate_with_tabs", "Isometric"), ("engraved_lettering", "Top")):
    runpy.run_path(str(REPOSITORY / "examples" / f"{name}.py"))
    for obj in FreeCAD.ActiveDocument.findObjects("Part::Feature"):
        obj.Visibility = False
    FreeCAD.ActiveDocument.Job.Operations.Group[0].ViewObject.LineWidth = 2
    window.look(view)
    save(name.replace("_", "-"))
