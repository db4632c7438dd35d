"""Builds the document objects that tests use as sources."""

import FreeCAD
import Import
import Part
import Sketcher
from FreeCAD import Vector

SQUARE = [(0, 0), (10, 0), (10, 10), (0, 10)]
PLATE = [(0, 0), (60, 0), (60, 20), (35, 20), (35, 40), (0, 40)]


def polygon(points, closed=True):
    vectors = [Vector(*point) for point in points]
    return Part.makePolygon(vectors + vectors[:1] if closed else vectors)


def line(start, end):
    return Part.LineSegment(Vector(*start), Vector(*end)).toShape()


def arc(start, middle, end):
    return Part.Arc(Vector(*start), Vector(*middle), Vector(*end)).toShape()


def show(doc, shape, name="Source"):
    """A plain object that holds a shape, or a compound of a list of them."""
    obj = doc.addObject("Part::Feature", name)
    obj.Shape = Part.Compound(shape) if isinstance(shape, list) else shape
    doc.recompute()
    return obj


def sketch(doc, points, closed=True):
    """A sketch of a polyline whose lines are joined by coincidence constraints."""
    obj = doc.addObject("Sketcher::SketchObject", "Sketch")
    edges = polygon(points, closed).Edges
    obj.addGeometry([Part.LineSegment(*(v.Point for v in edge.Vertexes)) for edge in edges])
    for index in range(len(edges) - (not closed)):
        obj.addConstraint(Sketcher.Constraint("Coincident", index, 2, (index + 1) % len(edges), 1))
    doc.recompute()
    return obj


def vertex_at(obj, *point):
    """The name of the object's first vertex at a point."""
    gaps = [(vertex.Point - Vector(*point)).Length for vertex in obj.Shape.Vertexes]
    assert min(gaps) < 1e-3
    return f"Vertex{gaps.index(min(gaps)) + 1}"


def import_dxf(doc, path):
    """The objects of a DXF drawing, without the block definitions that FreeCAD 1.1 adds."""
    draft = FreeCAD.ParamGet("User parameter:BaseApp/Preferences/Mod/Draft")
    draft.SetBool("dxfUseDraftVisGroups", False)
    before = set(doc.Objects)
    Import.readDXF(str(path), doc.Name)
    doc.recompute()
    added = [obj for obj in doc.Objects if obj not in before and obj.isDerivedFrom("Part::Feature")]
    blocks = [obj for obj in added if obj.Name.startswith("BLOCK_")]
    parts = {part for block in blocks for part in [block, *block.OutListRecursive]}
    return [obj for obj in added if obj not in parts and obj.Shape.Edges]


def radii(shape):
    """The radii of a shape's arcs, from the smallest."""
    return sorted(e.Curve.Radius for e in shape.Edges if isinstance(e.Curve, Part.Circle))
