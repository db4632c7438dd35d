"""Closes the corner of a box, where three rounded edges meet, with a tangent triangular patch."""

import FreeCAD
import Part

import ContourWorkbench as contour

box = Part.makeBox(40, 30, 20)
corner = max(box.Vertexes, key=lambda vertex: vertex.Point.Length)
rounded = box.makeFillet(8, box.ancestorsOfType(corner, Part.Edge))

# Leave out the piece of a ball that FreeCAD puts in the corner.
faces = [face for face in rounded.Faces if not isinstance(face.Surface, Part.Sphere)]
open_box = FreeCAD.newDocument("BoxCorner").addObject("Part::Feature", "OpenBox")
open_box.Shape = Part.Shell(faces)

closed = contour.make_triangle_patch(open_box, sew=True)

assert closed.Shape.ShapeType == "Solid"
assert closed.Shape.isValid()
print(f"volume {closed.Shape.Volume:.0f} mm³, largest crease {closed.Crease.Value:.6f}°")
