"""What every feature inherits, shown on Round Corners."""

import inspect
import math
import typing

import Draft
import FreeCAD
import Part
import pytest
from FreeCAD import Placement, Rotation, Vector
from pytest import approx

import ContourWorkbench as contour
from ContourWorkbench.geometry.core.progress import watched_by
from support.documents import SQUARE, polygon, radii, show, sketch

TILTED = Placement(Vector(5, -7, 11), Rotation(Vector(1, 2, 3), 50))
AREA = 100 - (4 - math.pi) * 4  # of the square rounded by 2


def centre(obj):
    return tuple(Part.Face(obj.Shape.Wires[0]).CenterOfMass)


def test_it_follows_the_sources_placement(doc):
    source = sketch(doc, SQUARE)
    rounded = contour.make_rounded(source, 2)
    source.Placement = TILTED
    doc.recompute()
    assert centre(rounded) == approx(tuple(TILTED.multVec(Vector(5, 5))))


def test_it_follows_an_expression(doc):
    rounded = contour.make_rounded(sketch(doc, SQUARE), 1)
    box = doc.addObject("Part::Box", "Box")
    rounded.setExpression("Radius", "Box.Height / 4")
    box.Height = 12
    doc.recompute()
    assert radii(rounded.Shape) == approx([3] * 4)


def test_it_joins_its_sources_container_and_follows_a_foreign_one(doc):
    source, part = sketch(doc, SQUARE), doc.addObject("App::Part", "Part")
    part.addObject(source)
    rounded = contour.make_rounded(source, 2)
    assert rounded in part.Group
    part.removeObject(rounded)
    part.addObject(source)
    for placement in (TILTED, TILTED.inverse()):
        part.Placement = placement
        doc.recompute()
        assert centre(rounded) == approx(tuple(placement.multVec(Vector(5, 5))))


def test_it_can_be_padded_and_extruded(doc):
    source, body = sketch(doc, SQUARE), doc.addObject("PartDesign::Body", "Body")
    source.Placement = TILTED
    body.addObject(source)
    rounded = contour.make_rounded(source, 2)
    pad, extrusion = body.newObject("PartDesign::Pad", "Pad"), doc.addObject("Part::Extrusion", "E")
    pad.Profile, pad.Length = rounded, 3
    extrusion.Base, extrusion.DirMode, extrusion.LengthFwd, extrusion.Solid = (
        rounded,
        "Normal",
        3,
        True,
    )
    doc.recompute()
    assert [pad.Shape.Volume, extrusion.Shape.Volume] == approx([3 * AREA] * 2)


def test_it_undoes_in_one_step_and_copies(doc):
    source = sketch(doc, SQUARE)
    steps = doc.UndoCount
    copy = doc.copyObject(contour.make_rounded(source, 2), False)
    copy.Radius = 3
    doc.recompute()
    assert radii(copy.Shape) == approx([3] * 4) and doc.UndoCount == steps + 1
    doc.removeObject(copy.Name)
    doc.undo()
    assert doc.Objects == [source]
    doc.redo()
    assert radii(doc.Rounded.Shape) == approx([2] * 4) and doc.Rounded.RadiusMode == "length"


def test_a_refusal_leaves_no_trace(doc):
    source = sketch(doc, SQUARE)
    steps = doc.UndoCount
    with pytest.raises(contour.ContourError):
        contour.make_rounded(source, 6)
    assert doc.Objects == [source] and doc.UndoCount == steps
    assert not doc.HasPendingTransaction and FreeCAD.getActiveTransaction() is None


def test_it_is_made_in_its_sources_document(doc):
    source = sketch(doc, SQUARE)
    other = FreeCAD.newDocument("Other")
    assert contour.make_rounded(source).Document is doc and other.Objects == []


def test_a_failure_empties_the_shape_and_names_the_place_in_the_document(doc):
    source = sketch(doc, [(0, 0), (10, 0), (10, 10)], closed=False)
    source.Placement.Base = Vector(100, 0, 7)
    rounded = contour.make_rounded(source, 2)
    rounded.Radius = 11
    doc.recompute()
    assert "Invalid" in rounded.State and rounded.Shape.isNull()
    assert rounded.getStatusString().startswith("Vertex2 (110, 0, 7): radius 11 mm does not fit")
    with pytest.raises(contour.ContourError, match="Rounded: has an error of its own"):
        contour.make_rounded(rounded)


def test_a_deleted_source(doc):
    source = show(doc, polygon(SQUARE))
    rounded = contour.make_rounded(source)
    doc.removeObject(source.Name)
    doc.recompute()
    assert "Invalid" in rounded.State and rounded.Shape.isNull()
    with pytest.raises(contour.ContourError, match="deleted"):
        contour.make_rounded(source)


@pytest.mark.parametrize("base", [None, [], 5, "Sketch", polygon(SQUARE)])
def test_a_base_that_is_no_object(doc, base):
    with pytest.raises(contour.ContourError):
        contour.make_rounded(base)


def reopened(doc, tmp_path):
    doc.saveAs(str(tmp_path / "newer.FCStd"))
    FreeCAD.closeDocument(doc.Name)
    return FreeCAD.openDocument(str(tmp_path / "newer.FCStd"))


def test_an_object_from_a_newer_release_keeps_its_shape_and_says_why_it_is_invalid(doc, tmp_path):
    source = sketch(doc, SQUARE)
    source.Placement = TILTED
    rounded = contour.make_rounded(source, 2)
    rounded.FormatVersion += 1
    rounded.Warnings = ["from the newer release"]
    doc = reopened(doc, tmp_path)
    rounded = doc.Rounded
    for radius in (3, 99):
        rounded.Radius = radius
        doc.recompute()
        assert "Invalid" in rounded.State and "newer Contour Workbench" in rounded.getStatusString()
        assert radii(rounded.Shape) == approx([2] * 4)
        assert centre(rounded) == approx(tuple(TILTED.multVec(Vector(5, 5))))
    assert rounded.FormatVersion == 3 and rounded.Warnings == ["from the newer release"]


@pytest.mark.parametrize("newer", ["Rounded", "MachinedOutline", "MachineOutline"])
def test_nothing_is_exported_that_rests_on_a_newer_release(doc, tmp_path, newer):
    rounded = contour.make_rounded(sketch(doc, SQUARE), 2)
    job = contour.make_job(rounded, "outside", tool_diameter=3, depth=1)
    doc.recompute()
    contour.export_gcode(job, tmp_path / "known.nc")
    obj = doc.getObject(newer)
    obj.FormatVersion += 1
    obj.purgeTouched()  # as it is after opening
    with pytest.raises(contour.ContourError, match=f"{newer}: was saved by a newer"):
        contour.export_gcode(job, tmp_path / "newer.nc")
    obj.touch()
    doc.recompute()
    assert "Invalid" in obj.State and "newer Contour Workbench" in obj.getStatusString()
    assert doc.MachineOutline.Path.Commands == []  # or FreeCAD's own command would post them
    assert radii(rounded.Shape) == approx([2] * 4)
    with pytest.raises(contour.ContourError, match=f"{newer}: was saved by a newer"):
        contour.export_gcode(job, tmp_path / "newer.nc")
    assert not (tmp_path / "newer.nc").exists()


def test_cancelling_removes_the_new_object(doc):
    def cancel(done):
        raise contour.ContourError("cancelled")

    source = sketch(doc, SQUARE)
    with watched_by(cancel), pytest.raises(contour.ContourError, match="cancelled"):
        contour.make_rounded(source)
    assert doc.Objects == [source]


@pytest.mark.parametrize("kind", ["App::DocumentObjectGroup", "App::Part", "layer"])
def test_a_group_stands_for_the_members_that_it_showed(doc, kind):
    frame, hole = sketch(doc, SQUARE), show(doc, Part.makeCircle(1, Vector(5, 5)))
    hidden = show(doc, Part.makeCircle(20))
    group = Draft.make_layer() if kind == "layer" else doc.addObject(kind, "Group")
    group.Group, hidden.Visibility = [frame, hole, hidden], False
    rounded = contour.make_rounded(group, 2)
    hole.Visibility, rounded.Radius = False, 3
    doc.recompute()
    assert radii(rounded.Shape) == approx([1, 3, 3, 3, 3])


@pytest.mark.parametrize("name", sorted(set(contour.__all__) - {"ContourError"}))
def test_a_console_function_says_what_it_takes(name):
    function = getattr(contour, name)
    hints = typing.get_type_hints(function)
    assert hints.keys() == {*inspect.signature(function).parameters, "return"}
    for hint in hints.values():
        assert typing.Any not in (hint, *typing.get_args(hint))
