"""V-Carve, judged by what LinuxCNC's reading of the program leaves of the sheet."""

import math

import FreeCAD
import numpy as np
import Part
import pytest
from FreeCAD import Vector
from pytest import approx
from shapely.geometry import Polygon

import ContourWorkbench as contour
from ContourWorkbench import ContourError
from support import curves, machining, solids
from support.carving import chords, heights
from support.documents import polygon, show

SERIF = curves.SANS.replace("Sans", "Serif")
BAR = [(0, 0), (40, 0), (40, 14), (0, 14)]


def posted(job, folder, **options):
    assert contour.check_job(job) == []
    contour.export_gcode(job, folder / "carving.ngc", **options)
    machining.moves(folder / "carving.ngc")  # both controllers accept it
    return chords(folder / "carving.ngc")


def entries(moves):
    return int(((moves[1:, 6] > 0) & (moves[:-1, 6] == 0)).sum())


def edge_errors(shape, moves, diameter, angle):
    """How much too wide the carving is, judged at points just inside the outline."""
    area = Polygon()
    for wire in shape.Wires:
        ring = Polygon([point[:2] for point in wire.discretize(Deflection=2e-4)]).buffer(0)
        area = area.symmetric_difference(ring)
    inner = area.buffer(-0.03).boundary
    points = [inner.interpolate(at, normalized=True) for at in np.linspace(0, 1, 500)]
    left = heights(np.array([point.coords[0] for point in points]), moves, diameter, angle)
    return -left * math.tan(math.radians(angle / 2)) - [area.boundary.distance(p) for p in points]


@pytest.mark.parametrize(("font", "angle"), [(SERIF, 90), (curves.SANS, 60), (curves.SCRIPT, 120)])
def test_the_carved_edge_of_text_is_within_the_tolerance(doc, tmp_path, font, angle):
    letters = contour.make_lettering("Bak8", font, 20)
    moves = posted(contour.make_carving(letters, tool_diameter=12, tool_angle=angle), tmp_path)
    assert np.abs(edge_errors(letters.Shape, moves, 12, angle)).max() <= 0.01
    faces = Part.makeFace(letters.Shape.Wires, "Part::FaceMakerBullseye").Faces
    assert entries(moves) == len(faces)
    assert " I" in (tmp_path / "carving.ngc").read_text()


def test_a_circle_is_one_plunge(doc, tmp_path):
    dot = show(doc, Part.makeCircle(3, Vector(5, 6)))
    moves = posted(contour.make_carving(dot, tool_diameter=12), tmp_path)
    assert moves[moves[:, 6] > 0][:, 3:6] == approx(np.array([[5, 6, -3]]), abs=1e-3)


def test_a_floor_has_ridges_no_higher_than_stated(doc, tmp_path):
    bar = show(doc, polygon(BAR))
    job = contour.make_carving(bar, tool_diameter=12, flat_depth=2, ridge_height=0.3)
    moves = posted(job, tmp_path)
    floor = heights(np.random.default_rng(1).uniform((2, 2), (38, 12), (600, 2)), moves, 12, 90)
    assert floor.min() >= -2 and -1.8 < floor.max() <= -1.7 + 0.002
    assert entries(moves) == 1 and np.abs(edge_errors(bar.Shape, moves, 12, 90)).max() <= 0.01


def test_an_end_mill_goes_first_and_leaves_the_v_bit_the_corners(doc, tmp_path):
    bar = show(doc, polygon(BAR))
    job = contour.make_carving(bar, tool_diameter=12, flat_depth=2, clearing_diameter=6)
    carving = job.Operations.Group[1]
    for depth in (2, 1.5):
        carving.FlatDepth = depth
        doc.recompute()
        contour.export_gcode(job, tmp_path / "part.ngc", split_tools=True)
        files = {path.read_text().count("V-bit") > 0: path for path in tmp_path.glob("part*")}
        mill, bit = chords(files[False]), chords(files[True])
        points = np.random.default_rng(1).uniform((0, 0), (40, 14), (3000, 2))
        left = np.minimum(heights(points, mill, 6), heights(points, bit, 12, 90))
        ideal = -np.minimum(depth, np.minimum(points, (40, 14) - points).min(axis=1))
        assert (left - ideal).min() >= -0.01 and (left - ideal).max() <= 0.1 + 0.01
        assert np.mean(np.abs(left - ideal) < 0.01) > 0.95
    with_mill = carving.Path.Length
    job.Operations.Group[0].Active = False
    doc.recompute()
    assert carving.Path.Length > 3 * with_mill


def test_an_end_mill_may_come_later_but_not_leave_the_job(doc):
    bar = show(doc, polygon(BAR))
    job = contour.make_carving(bar, tool_diameter=12, flat_depth=2, clearing_diameter=6)
    floor, carving = job.Operations.Group
    with_mill = carving.Path.Length
    job.Operations.Group = [carving, floor]
    carving.touch()
    doc.recompute()
    assert carving.Path.Length == approx(with_mill) and contour.check_job(job) == []
    job.Operations.Group = [carving]
    doc.recompute()
    assert carving.Path.Length > 3 * with_mill


def test_an_end_mill_without_a_floor_is_not_asked_for(doc, tmp_path):
    dot = show(doc, Part.makeCircle(3))
    job = contour.make_carving(dot, tool_diameter=12, clearing_diameter=6)
    text = contour.export_gcode(job, tmp_path / "dot.ngc", split_tools=True)
    assert [path.name for path in tmp_path.glob("dot*")] == ["dot.ngc"] and text.count("M6") == 1
    doc.VCarve.Active = False
    doc.recompute()
    assert "no active operation" in contour.check_job(job)[0].message


def test_edges_of_a_solid_bring_its_top_and_thickness_and_a_floor_is_refused(doc, tmp_path):
    recess = Part.makeCylinder(4, 2, Vector(15, 10, 3))
    block = show(doc, Part.makeBox(30, 20, 5).cut(recess))
    with pytest.raises(ContourError, match="a floor below the top"):
        contour.make_carving(solids.face_at(block, 3), tool_diameter=12)
    rim = solids.edge_through(block, 19, 10, 5)
    with pytest.raises(ContourError, match="in stock of 5 mm"):
        contour.make_carving(rim, tool_diameter=12, tool_angle=60)
    moves = posted(contour.make_carving(rim, tool_diameter=12), tmp_path)
    assert moves[moves[:, 6] > 0][:, 3:6] == approx(np.array([[15, 10, 1]]), abs=1e-3)


@pytest.mark.parametrize(("depth", "x", "warnings"), [(3, 20, 0), (2, 20, 1), (3, 39, 1)])
def test_only_a_pocket_s_floor_is_carved_without_a_warning(doc, depth, x, warnings):
    job = contour.make_job(show(doc, polygon(BAR)), "pocket", tool_diameter=6, depth=depth)
    contour.make_carving(show(doc, Part.makeCircle(2, Vector(x, 7, -3))), tool_diameter=12, job=job)
    assert len(doc.VCarve.Warnings) == warnings


def test_the_thickness_can_be_given_later(doc):
    job = contour.make_carving(show(doc, Part.makeCircle(3)), tool_diameter=12)
    with pytest.raises(ContourError, match="in stock of 2 mm"):
        contour.edit_operation(doc.VCarve, thickness=2)
    for given, thickness in ((9, 9), (None, 3)):
        contour.edit_operation(doc.VCarve, thickness=given)
        assert job.Stock.Shape.BoundBox.ZLength == approx(thickness, abs=0.01)


def test_a_carving_is_edited_and_follows_its_text(doc, tmp_path):
    letters = contour.make_lettering("I", curves.SANS, 60)
    job = contour.make_carving(letters, tool_diameter=12)
    (carving,) = job.Operations.Group
    assert carving.Depth.Value == approx(60 * 202 / 1493 / 2, abs=0.01)
    contour.edit_operation(carving, tool_angle=60, flat_depth=3, clearing_diameter=3, feed=900)
    assert [one.Name for one in job.Operations.Group] == ["CarvingFloor", "VCarve"]
    assert len(job.Tools.Group) == 2
    contour.edit_operation(carving, clearing_diameter=None, ridge_height=1)
    letters.Text = "LT"
    doc.recompute()
    moves = posted(job, tmp_path)
    assert len(job.Tools.Group) == 1 and moves[:, 5].min() == approx(-3)
    assert moves[:, 6].max() == approx(900)
    assert np.abs(edge_errors(letters.Shape, moves, 12, 60)).max() <= 0.01


def test_it_shares_a_job_with_a_cut_out_and_reopens(doc, tmp_path):
    letters = contour.make_lettering("Oh", curves.SANS, 30)
    job = contour.make_carving(letters, tool_diameter=12, thickness=6, step_down=1)
    plate = show(doc, polygon([(-9, -9), (80, -9), (80, 45), (-9, 45)]))
    contour.make_job(plate, "outside", tool_diameter=6, tabs=4, job=job)
    text = contour.export_gcode(job, tmp_path / "sign.ngc")
    doc.saveCopy(str(tmp_path / "sign.FCStd"))
    opened = FreeCAD.openDocument(str(tmp_path / "sign.FCStd"))
    try:
        opened.Lettering.touch()
        opened.recompute()
        again = contour.export_gcode(opened.Job, tmp_path / "again.ngc")
        assert again.count("\nG") == text.count("\nG")
    finally:
        FreeCAD.closeDocument(opened.Name)


def test_the_check_knows_the_cone(doc, tmp_path):
    job = contour.make_carving(
        show(doc, polygon([(0, 0), (30, 0), (30, 6), (0, 6)])), tool_diameter=12
    )
    (carving,) = job.Operations.Group
    path = carving.Path
    commands = path.Commands
    deepest = next(one for one in commands if one.Name == "G1" and one.Parameters["Z"] < -2.9)
    deepest.Parameters = deepest.Parameters | {"Y": 3.2}
    path.Commands = commands
    carving.Path = path
    for obj in doc.Objects:
        obj.purgeTouched()
    assert [finding.is_fault for finding in contour.check_job(job)] == [True]


def test_a_bit_of_the_library_serves(doc, tmp_path):
    from ContourWorkbench.cam.bits import library_bits

    bit = next(bit for bit in library_bits() if bit.kind == "vbit")
    job = contour.make_carving(show(doc, Part.makeCircle(2)), tool=bit.name)
    tool = job.Tools.Group[0].Tool
    flare = math.tan(math.radians(float(tool.CuttingEdgeAngle) / 2))
    depth = (2 - float(tool.TipDiameter) / 2) / flare
    assert posted(job, tmp_path)[:, 5].min() == approx(-depth, abs=1e-3)


def test_an_end_mill_swapped_in_is_refused(doc, tmp_path):
    job = contour.make_job(show(doc, polygon(BAR)), tool_diameter=3, depth=1)
    with pytest.raises(ContourError, match="is no V-bit"):
        contour.make_carving(show(doc, polygon(BAR)), tool=job.Tools.Group[0], job=job)


@pytest.mark.parametrize(
    ("closed", "settings", "message"),
    [
        (False, {}, "is open.*cut on it"),
        (True, {"thickness": 5}, r"would be (6|5\.99\d*) mm deep, in stock of 5 mm.*flat_depth"),
        (True, {"tool_angle": 180}, "tool_angle"),
        (True, {"tip_diameter": 12}, "tip_diameter"),
        (True, {"flat_depth": 0}, "flat_depth"),
        (True, {"clearing_diameter": -1}, "clearing_diameter"),
        (True, {"ridge_height": 0}, "ridge_height"),
        (True, {"tolerance": 0}, "tolerance"),
    ],
)
def test_what_cannot_be_carved_is_named_and_leaves_nothing(doc, closed, settings, message):
    source = show(doc, polygon(BAR, closed))
    with pytest.raises(ContourError, match=message):
        contour.make_carving(source, tool_diameter=12, **settings)
    assert doc.Objects == [source]
