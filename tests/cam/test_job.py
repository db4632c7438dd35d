import FreeCAD
import numpy as np
import Part
import pytest
from FreeCAD import Placement, Rotation, Vector

import ContourWorkbench as contour
from ContourWorkbench.cam.releases import cam_module
from support import curves, sample
from support.documents import PLATE, arc, import_dxf, line, polygon, show, sketch, vertex_at
from support.machining import (
    cut_points,
    distances,
    level_moves,
    lowest_sideways_rapid,
    plate,
    signed_area,
)


def hole():
    return Part.makeCircle(8, Vector(30, 20))


def test_a_plate_is_cut_out_after_its_hole_at_the_asked_feeds(doc, run):
    source = show(doc, plate(hole()))
    job = contour.make_job(
        source, "outside", tool_diameter="0.25 in", depth=5, step_down=2, feed=900
    )
    for post, inches in (("linuxcnc", False), ("grbl", False), ("grbl", True), ("linuxcnc", True)):
        found = run(job, post, inches=inches)
        error = np.abs(distances(cut_points(found), source.Shape) - 3.175).max()
        assert error < (0.004 if inches else 0.002)
        assert [len(level_moves(found, z)) for z in (-2, -4, -5)] == [10] * 3
        floor = level_moves(found, -5)
        assert signed_area(floor[:2]) == pytest.approx(np.pi * 4.825**2, rel=0.01)
        assert signed_area(floor[2:]) < -2400
        assert [move.feed for move in floor] == pytest.approx([900] * 10, abs=0.01)
        assert lowest_sideways_rapid(found) > 3
    stock = job.Stock.Shape.BoundBox
    assert (stock.ZMin, stock.ZMax) == pytest.approx((-5, 0))
    assert stock.XMin < -6.35


def test_open_wires_and_a_lone_arc_are_cut_on_the_asked_side_and_in_the_asked_direction(doc, run):
    source = show(doc, [line((30, 0), (0, 0)), arc((0, 20), (10, 30), (20, 20))])
    job = contour.make_job(source, "left", tool_diameter=2, depth=1)
    (operation,) = job.Operations.Group
    for side, direction, ends in [
        ("left", "auto", [(-1, 20, 21, 20), (30, -1, 0, -1)]),
        ("left", "conventional", [(0, -1, 30, -1), (21, 20, -1, 20)]),
        ("right", "auto", [(1, 20, 19, 20), (30, 1, 0, 1)]),
        ("right", "climb", [(0, 1, 30, 1), (19, 20, 1, 20)]),
        ("on", "auto", [(0, 20, 20, 20), (30, 0, 0, 0)]),
    ]:
        operation.CutSide, operation.CutDirection = side, direction
        doc.recompute()
        cuts = level_moves(run(job), -1)
        assert sorted(tuple(move.points[[0, -1], :2].ravel().round(3)) for move in cuts) == ends


def test_one_span_is_one_move_but_flat_tiny_and_full_arcs_are_made_safe(doc, run):
    flat = Part.makeCircle(2e6, Vector(0, -2e6), Vector(0, 0, 1), 90, 90 + np.degrees(1e-5))
    tiny = Part.makeCircle(1e-4, Vector(5, 5), Vector(0, 0, 1), 0, 200)
    nearly_full = Part.makeCircle(4, Vector(30, 50), Vector(0, 0, 1), 0, 359.999)
    source = show(doc, [flat, nearly_full, hole()])
    bent = [line((0, 5), (5.0001, 5)), tiny]
    job = contour.make_job([source, show(doc, bent)], tool_diameter=1, depth=1)
    for inches in (False, True):
        kinds = [move.kind for move in level_moves(run(job, "grbl", inches=inches), -1)]
        assert kinds.count("arc") == 4
        assert kinds.count("line") >= 2


def test_the_toolpath_follows_its_source_through_edits_moves_and_containers(doc, run):
    source, part = sketch(doc, PLATE), doc.addObject("App::Part")
    part.addObject(source)
    job = contour.make_job(source, "outside", tool_diameter=4, depth=2)
    source.addGeometry(Part.Circle(Vector(15, 15), Vector(0, 0, 1), 6))
    source.Placement = Placement(Vector(100, 0, 30), Rotation(Vector(0, 0, 1), 30))
    for lift in (0, -50):
        part.Placement = Placement(Vector(0, 7, lift), Rotation())
        doc.recompute()
        found, shape = run(job), source.Shape.copy()
        shape.Placement = source.getGlobalPlacement()
        floor = np.vstack([move.points for move in level_moves(found, 28 + lift)])
        assert np.abs(distances(floor, shape) - 2).max() < 0.002
        assert sum(move.kind == "line" and not np.ptp(move.points[:, 0]) for move in found) == 2
        assert lowest_sideways_rapid(found) == pytest.approx(35 + lift)


def test_varying_depth_and_ramps_are_helical(doc, run):
    source = show(doc, arc((10, 0), (0, 10), (-10, 0)))
    job = contour.make_job(source, tool_diameter=6, depth=1, end_depth=3)
    (helix,) = (move for move in run(job) if move.kind == "arc")
    assert helix.points[[0, -1]] == pytest.approx(np.array([[10, 0, -1], [-10, 0, -3]]))

    job = contour.make_job(show(doc, hole()), "inside", tool_diameter=6, depth=4, ramp_angle=3)
    found = run(job, "grbl")
    below = [move for move in found if move.kind != "rapid" and move.points[-1, 2] < 0]
    assert {move.kind for move in below} == {"arc"}
    steps = np.vstack([np.diff(move.points, axis=0) for move in below])
    assert np.degrees(-steps[:, 2] / np.hypot(*steps[:, :2].T)).max() == pytest.approx(3, abs=0.05)


def test_depths_stay_with_their_vertices(doc, run):
    source = show(doc, polygon([(0, 0), (10, 0), (30, 0), (30, 20)], closed=False))
    depths = {vertex_at(source, 10, 0, 0): 3}
    job = contour.make_job(source, tool_diameter=6, depth=1, depths=depths)
    source.Shape = polygon([(-5, 0), (0, 0), (10, 0), (30, 0), (30, 20)], closed=False)
    doc.recompute()
    ends = {tuple(move.points[-1]) for move in run(job)}
    assert {(-5, 0, -1), (10, 0, -3), (30, 0, -2), (30, 20, -1)} <= ends


def test_places_out_of_reach_are_shown(doc):
    source = show(doc, plate(Part.makeCircle(2, Vector(30, 20))))
    (operation,) = contour.make_job(source, "outside", tool_diameter=6, depth=1).Operations.Group
    (warning,) = operation.Warnings
    assert "too large for this outline" in warning
    assert operation.Unreached.Length == pytest.approx(4 * np.pi)


def test_a_pocket_is_cleared_round_its_island_and_follows_new_faces(doc, run):
    source = show(doc, plate(hole()))
    job = contour.make_job(source, "pocket", tool_diameter=6, depth=3, step_down=2, allowance=0.5)
    assert isinstance(job.Operations.Group[0].Proxy, cam_module("Op.PocketShape").ObjectPocket)
    source.Shape = plate(hole(), Part.makeCircle(10, Vector(90, 20)))
    doc.recompute()
    found = run(job)
    points = cut_points(found)
    assert points[:, 2].min() == pytest.approx(-3)
    assert distances(points, source.Shape).min() == pytest.approx(3.5, abs=0.004)
    assert lowest_sideways_rapid(found) >= 3
    floor = np.vstack([move.points for move in level_moves(found, -3)])[:, :2] @ [1, 1j]
    grid = np.add.outer(np.arange(2, 59), 1j * np.arange(2, 39)).ravel()
    wanted = np.append(grid[np.abs(grid - 30 - 20j) > 8.6], 90 + 20j)
    assert np.abs(wanted[:, None] - floor).min(axis=1).max() < 3.02
    assert np.abs(floor - 30 - 20j).min() > 11.4
    wall = [
        m
        for m in level_moves(found, -3)
        if abs(np.hypot(*(m.points[1, :2] - [90, 20])) - 6.5) < 0.1
    ]
    assert signed_area(wall) > 0


def test_an_operation_joins_a_job_with_another_tool(doc, run, tmp_path):
    job = contour.make_job(show(doc, hole()), "inside", tool_diameter=3, depth=1)
    other = FreeCAD.newDocument("Other")
    outer = show(doc, plate())
    assert contour.make_job(outer, "outside", tool_diameter=6, depth=4, job=job) is job
    contour.make_job(outer, "outside", tool_diameter=6, depth=4, allowance=-0.1, job=job)
    assert (FreeCAD.ActiveDocument, other.Objects) == (other, [])
    assert [entry.ToolController.ToolNumber for entry in job.Operations.Group] == [1, 2, 2]
    points = np.vstack([move.points for move in level_moves(run(job), -4)])
    assert set(distances(points, outer.Shape).round(2)) == {3, 2.9}
    with pytest.raises(contour.ContourError, match="no tool change"):
        contour.export_gcode(job, tmp_path / "two.nc", "grbl")


def test_a_job_undoes_in_one_step_and_reopens(doc, run, tmp_path):
    source = show(doc, plate())
    contour.make_job(source, "inside", tool_diameter=6, depth=1)
    doc.saveAs(str(tmp_path / "job.FCStd"))
    doc.undo()
    assert doc.Objects == [source]
    FreeCAD.closeDocument(doc.Name)
    reopened = FreeCAD.openDocument(str(tmp_path / "job.FCStd"))
    reopened.MachineOutline.Depth = 2
    reopened.recompute()
    assert cut_points(run(reopened.Job))[:, 2].min() == -2


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"side": "middle"}, "side must be"),
        ({"depth": -1}, "depth must be"),
        ({"tool_diameter": "3 kg"}, "tool_diameter must be"),
        ({"feed": 0}, "feed must be"),
        ({"side": "inside", "tool_diameter": 50}, "fits nowhere"),
        ({"side": "pocket", "tool_diameter": 50}, "fits nowhere"),
        ({"depths": {"Vertex99": 1}}, "Vertex99"),
    ],
)
def test_bad_input_leaves_the_document_as_it_was(doc, arguments, message):
    source = show(doc, plate())
    with pytest.raises(contour.ContourError, match=message):
        contour.make_job(source, **{"tool_diameter": 3, "depth": 1} | arguments)
    assert doc.Objects == [source]


@pytest.mark.parametrize(
    "name", ["wrench.dxf", "125_cycloidal.DXF", "cam", "sans text", "script text"]
)
def test_drawings_are_cut_within_two_microns_of_the_radius(doc, run, name):
    if name.lower().endswith(".dxf"):
        sources = import_dxf(doc, sample(name))
    else:
        sources = [show(doc, curves.corpus()[name])]
    shape = Part.Compound([source.Shape for source in sources])
    diameter = round(shape.BoundBox.DiagonalLength / 100, 3)
    job = contour.make_job(sources, "outside", tool_diameter=diameter, depth=0.02)
    points = cut_points(run(job, "grbl"))
    allowed = np.full(len(points), 0.002)
    # After 1.1, FreeCAD draws one glyph with an edge of 0.005 mm, which is left out as a speck.
    for speck in (edge for edge in shape.Edges if 0.001 < edge.Length < 0.01):
        beside = np.linalg.norm(points - tuple(speck.Vertexes[0].Point), axis=1) < diameter
        allowed[beside] += speck.Length
    assert (np.abs(distances(points, shape) - diameter / 2) < allowed).all()
    assert len(run(job, inches=True)) > 10


@pytest.mark.parametrize("name", ["wrench.dxf", "ChuteHolderPrint.DXF"])
def test_rounded_drawings_take_one_move_for_each_span(doc, run, name):
    rounded = contour.make_rounded(import_dxf(doc, sample(name)))
    job = contour.make_job(rounded, tool_diameter=3, depth=1, feed=450)
    edges = rounded.Shape.Edges
    wide = sum(
        edge.Curve.TypeId == "Part::GeomCircle" and edge.Length > 3.1416 * edge.Curve.Radius
        for edge in edges
    )
    for post in ("linuxcnc", "grbl"):
        cuts = level_moves(run(job, post), -1)
        assert (len(cuts), {move.feed for move in cuts}) == (len(edges) + wide, {450})
        assert distances(cut_points(cuts), rounded.Shape).max() < 0.002


def test_the_stock_profile_and_engrave_take_our_objects(doc, run):
    rounded = contour.make_rounded(sketch(doc, PLATE), 4)
    grown = contour.make_offset(rounded, 1)
    job = cam_module("Main.Job").Create("Job", [grown])
    controller = job.Tools.Group[0]
    controller.HorizFeed = controller.VertFeed = "600 mm/min"
    controller.SpindleSpeed = 10_000
    for name, distance in (("Profile", 2.5), ("Engrave", 0)):
        operation = cam_module(f"Op.{name}").Create(name, parentJob=job)
        operation.setExpression("FinalDepth", "-1 mm")
        doc.recompute()
        assert np.abs(distances(cut_points(run(job)), grown.Shape) - distance).max() < 0.03
        operation.Active = False


def test_a_pocket_keeps_to_a_curved_wall(doc, run):
    cam = show(doc, curves.cam())
    points = cut_points(run(contour.make_job(cam, "pocket", tool_diameter=12, depth=1)))
    assert distances(points, cam.Shape).min() == pytest.approx(6, abs=0.004)


def test_an_outline_stays_on_its_part_in_a_job_that_cam_made(doc, run):
    other, part = show(doc, Part.makeBox(5, 5, 5)), show(doc, Part.makeBox(60, 40, 10))
    container = doc.addObject("App::Part", "Container")
    container.addObject(part)
    container.Placement = Placement(Vector(100, 0, 0), Rotation(Vector(0, 0, 1), 30))
    job = cam_module("Main.Job").Create("Job", [other, part])
    contour.make_job((part, "Face6"), "outside", tool_diameter=4, depth=2, job=job)
    model = job.Model.Group[1]
    for obj in (other, model, part, container):
        obj.Placement = Placement(Vector(7, -20, -3), Rotation(Vector(0, 0, 1), 50))
        doc.recompute()
        top = model.Shape.Face6
        floor = np.vstack([move.points for move in level_moves(run(job), top.CenterOfMass.z - 2)])
        assert np.abs(distances(floor, top) - 2).max() < 0.002


def test_redrawing_an_edge_does_not_move_the_cutter_to_the_other_side(doc, run):
    first, second = line((0, 0), (20, 0)), line((50, 0), (20, 0))
    source = show(doc, [first, second])
    job = contour.make_job(source, "left", tool_diameter=4, depth=1)
    source.Shape = Part.Compound([second, first])
    doc.recompute()
    with pytest.raises(contour.ContourError, match='choose the side "right"'):
        run(job)
    doc.MachineOutline.CutSide = "right"
    doc.recompute()
    assert cut_points(run(job))[:, 1] == pytest.approx(2)


def test_a_loop_moved_by_its_width_has_not_been_reversed(doc, run):
    source = show(doc, plate())
    job = contour.make_job(source, "left", tool_diameter=4, depth=1)
    source.Placement = Placement(Vector(60, 0, 0), Rotation())
    doc.recompute()
    assert cut_points(run(job))[:, 0].min() == pytest.approx(62)
