"""The convex and concave suitcase corners of Szilvási-Nagy and Vendel, Figures 7 and 8.

Each rounding is one sweep between two rails that lie on neighbouring faces of a prism. The end
legs of the Bezier generator lie in those faces, so the sweep is tangent to them.
"""

import FreeCAD
import Part
from FreeCAD import Vector

import ContourWorkbench as contour

LENGTH, WIDTH, HEIGHT = 60, 40, 24
EDGE_RADIUS, CORNER_RADIUS, TRANSITION = 6, 10, 0.5
TIP_RADIUS = 2 * TRANSITION  # the paper's, equal to the transition, leaves no room for an arc
LEG = 0.5523 * EDGE_RADIUS  # makes the generator a quarter circle, to within 0.03%


def rounded_rectangle(inset, z, radius):
    x, y = LENGTH / 2 - inset, WIDTH / 2 - inset
    corners = [Vector(x, y, z), Vector(-x, y, z), Vector(-x, -y, z), Vector(x, -y, z)]
    frame = Part.show(Part.makePolygon([*corners, corners[0]]), "Rectangle")
    return contour.make_smooth_corners(frame, radius, transition=TRANSITION)


def rounding(level, rise):
    """The faces from the flat at `level` round to the walls, which run up or down by `rise`."""
    way = 1 if rise > 0 else -1
    on_flat = rounded_rectangle(EDGE_RADIUS, level, TIP_RADIUS)
    on_walls = rounded_rectangle(0, level + way * EDGE_RADIUS, CORNER_RADIUS)
    start, end = (
        Vector(LENGTH / 2 - EDGE_RADIUS, 0, level),
        Vector(LENGTH / 2, 0, level + way * EDGE_RADIUS),
    )
    generator = Part.BezierCurve()
    generator.setPoles([start, start + Vector(LEG, 0, 0), end - Vector(0, 0, way * LEG), end])
    profile = Part.show(generator.toShape(), "Generator")
    sweep = contour.make_sweep(on_flat, profile, second_rail=on_walls, tolerance=5e-7)
    wall = Vector(0, 0, rise - way * EDGE_RADIUS)
    faces = [Part.Face(on_flat.Shape), *sweep.Shape.Faces, *on_walls.Shape.extrude(wall).Faces]
    return faces, on_walls.Shape.translated(wall)


def sewn(faces, name):
    shape = Part.Compound(faces)
    shape.sewShape()
    return Part.show(Part.Solid(shape.Shells[0]), name)


document = FreeCAD.newDocument("SuitcaseCorners")

# Figure 7: the top of a case.
faces, rim = rounding(HEIGHT, -HEIGHT)
convex = sewn([*faces, Part.Face(rim)], "Convex")

# Figure 8: the floor of a tray, tangent to the inside of its walls.
faces, rim = rounding(4, HEIGHT - 4)
block = Part.makeBox(LENGTH + 8, WIDTH + 8, HEIGHT, Vector(-LENGTH / 2 - 4, -WIDTH / 2 - 4, 0))
*outside, top = sorted(block.Faces, key=lambda face: face.CenterOfMass.z)
brim = Part.makeFace([top.OuterWire, rim], "Part::FaceMakerBullseye")
concave = sewn([*faces, *outside, brim], "Concave")
concave.Placement.Base = Vector(0, WIDTH + 20, 0)

for obj in document.Objects:
    obj.Visibility = obj in (convex, concave)
document.recompute()
