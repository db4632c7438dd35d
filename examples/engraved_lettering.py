"""Engraves the outline of script lettering. The font is Debian's fonts-dancingscript."""

import FreeCAD
import Part

import ContourWorkbench as contour

FONT = "/usr/share/fonts/opentype/dancingscript/DancingScript-Regular.otf"

glyphs = Part.makeWireString("Contour", FONT, 20, 0)
letters = Part.Compound([wire for glyph in glyphs for wire in glyph])
letters.scale(150 / letters.BoundBox.XLength)
text = FreeCAD.newDocument("Lettering").addObject("Part::Feature", "Text")
text.Shape = letters

arcs = contour.make_arc_fit(text, 0.02)
# The letters overlap. An offset unites them, so that no groove crosses a stroke.
outline = contour.make_offset(arcs, 0.3)
job = contour.make_job(outline, "on", tool_diameter=0.6, depth=0.3, feed=300)

program = contour.export_gcode(job, "lettering.ngc", post="grbl")
print(f"{arcs.Pieces} lines and arcs; lettering.ngc has {len(program.splitlines())} lines")
