"""The manual's walk-throughs, step by step, for tests/gui and tools/screenshots.

Each takes a `User`, an empty document and a folder, and returns what it wrote there.
"""

import FreeCAD
import Part
from FreeCAD import Vector

import ContourWorkbench as contour
from support import solids
from support.documents import show, sketch

BRACKET = [(0, 0), (90, 0), (90, 22), (58, 22), (44, 40), (58, 62), (20, 70), (0, 48)]


def bracket(user, doc, folder):
    drawing = sketch(doc, BRACKET)
    drawing.addGeometry(Part.Circle(Vector(24, 42), Vector(0, 0, 1), 10))
    doc.recompute()

    user.select(drawing)
    user.press("Round Corners")
    user.fill("Radius", 5)
    user.look("walk-bracket-round")
    user.ok()

    user.select(doc.Rounded)
    user.press("Machine Outline")
    user.choose("Side", "Outside")
    user.fill("Tool diameter", 3)
    user.fill("Thickness", 6)
    user.fill("Tabs", 4)
    _set_passes(user)
    user.look("walk-bracket-cut", "Isometric")
    user.ok()
    return export(user, doc, folder / "bracket.nc", "walk-bracket-export")


def body(user, doc, folder):
    part = doc.addObject("PartDesign::Body", "Body")
    solids.add_feature(part, "Pad", solids.rectangle(0, 0, 80, 50), 0, 10)
    solids.add_feature(part, "Pocket", solids.rectangle(10, 10, 30, 30), 10, 4)
    solids.add_feature(part, "Pocket", solids.rectangle(55, 15, 14, 20), 10, 10)
    for member in part.Group:
        member.Visibility = member == part.Tip

    user.select(part)
    user.press("Machine Outline")
    user.choose("Side", "Pocket")
    user.fill("Tool diameter", 6)
    _set_passes(user)
    user.ok()

    user.select(part)
    user.press("Machine Outline")
    user.choose("Side", "Outside")
    user.fill("Tabs", 4)
    user.look("walk-body", "Isometric")
    user.ok()
    return export(user, doc, folder / "part.nc")


def download(user, doc, folder):
    elsewhere = FreeCAD.newDocument("Elsewhere")
    holes = [Part.makeCircle(6, Vector(x, 25, 0)) for x in (20, 80)]
    sample = show(elsewhere, [Part.makePlane(80, 50).OuterWire, *holes], "Cut")
    contour.export_outlines(sample, folder / "download.dxf")
    FreeCAD.closeDocument(elsewhere.Name)
    FreeCAD.setActiveDocument(doc.Name)

    user.press("Import DXF")
    user.fill("File", folder / "download.dxf")
    user.ok()

    user.select(doc.getObjectsByLabel("Cut")[0])
    user.press("Combine")
    user.choose("Operation", "Subtract")
    user.ok()

    user.select(doc.Combined)
    user.press("Machine Outline")
    user.choose("Side", "Outside")
    user.fill("Tool diameter", 3)
    user.fill("Thickness", 6)
    user.fill("Tabs", 4)
    user.ok()
    return export(user, doc, folder / "download.nc")


def carved_sign(user, doc, folder):
    oval = doc.addObject("Sketcher::SketchObject", "Sketch")
    oval.addGeometry(Part.Ellipse(Vector(), 110, 65))
    doc.recompute()

    user.select(oval)
    user.press("Lettering")
    user.fill("Text", "BAKERY")
    user.fill("Height", 18)
    user.choose("Side", "Inside")
    user.fill("Offset", 8)
    user.look("walk-sign-lettering")
    user.ok()

    user.select(doc.Lettering)
    user.press("V-Carve")
    user.fill("Tool diameter", 12)
    user.fill("Tool angle", 90)
    user.ok()

    user.select(oval)
    user.press("Machine Outline")
    user.choose("Side", "Outside")
    user.fill("Tool diameter", 6)
    user.fill("Thickness", 12)
    user.fill("Tabs", 4)
    _set_passes(user)
    user.look("walk-sign-cut", "Isometric")
    user.ok()

    _save(doc, folder)
    user.press("Export G-code")
    user.choose("Post-processor", "grbl")
    user.tick("Split by tool")
    user.fill("File", "sign.nc")
    user.look("walk-sign-export")
    user.ok()
    return sorted(folder.glob("sign-*.nc"))


def export(user, doc, path, picture=None):
    _save(doc, path.parent)
    user.press("Export G-code")
    user.choose("Post-processor", "grbl")
    user.fill("File", path.name)
    if picture:
        user.look(picture, "Isometric")
    user.ok()
    return path


def _save(doc, folder):
    """The program is written beside the document."""
    doc.saveAs(str(folder / f"{doc.Label}.FCStd"))


def _set_passes(user):
    user.unfold("Passes and feeds")
    user.fill("Step down", 2)
    user.fill("Feed", 800)
