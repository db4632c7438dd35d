"""Cuts that are taken from solids, judged by the material that the program leaves."""

import math

import FreeCAD
import Part
import pytest
from FreeCAD import Placement, Rotation, Vector

import ContourWorkbench as contour
from ContourWorkbench.cam.releases import cam_module
from support.documents import show
from support.machining import lowest_sideways_rapid, refused
from support.solids import (
    add_feature,
    block,
    bore,
    edge_through,
    face_at,
    gouges,
    left_at,
    level_edges,
    rectangle,
    slab,
)

UNCUT = 10
BESIDE = (-1, 20)


def pocketed():
    return slab().cut([block(10, 10, 7, 20, 20, 5), bore(45, 20, 5)])


def counterbored():
    return slab().cut([bore(30, 20, 4), bore(30, 20, 10, 6)])


def stepped():
    return slab().cut(block(45, -1, 6, 20, 50, 5))


def bossed():
    return block(0, 0, 0, 60, 40, 4).fuse(bore(20, 20, 8, 4, 10)).cut(bore(45, 20, 5))


def chamfered(*heights):
    plate = slab().cut(bore(30, 20, 6))
    return plate.makeChamfer(2, [edge for z in heights for edge in level_edges(plate, z)])


def filleted():
    plate = slab().cut(bore(30, 20, 6))
    return plate.makeFillet(2, level_edges(plate, 10))


def mushroom():
    """A cap of 30 × 20 mm on a stem, above a floor."""
    parts = [block(25, 17, 3, 10, 6, 4), block(15, 10, 7, 30, 20, 3)]
    return block(0, 0, 0, 60, 40, 3).fuse(parts).removeSplitter()


def drilled():
    """A blind hole with a point, and a cross hole."""
    point = Part.makeCone(0, 5, 3, Vector(30, 20, 2))
    cross = Part.makeCylinder(2, 50, Vector(10, -5, 5), Vector(0, 1, 0))
    return slab().cut([bore(30, 20, 5, 5), point, cross])


def curved():
    """A spline wall, which a step crosses."""
    spline = Part.BSplineCurve()
    spline.interpolate([Vector(x, y) for x, y in ((0, 20), (25, 0), (60, 15), (35, 40))], True)
    solid = Part.Face(Part.Wire(spline.toShape())).extrude(Vector(0, 0, 10))
    return solid.cut(block(45, -20, 6, 40, 80, 5))


def top(obj):
    return face_at(obj, 10)


def whole(obj):
    return obj


def floor(z):
    return lambda obj: face_at(obj, z)


def edge(*point):
    return lambda obj: edge_through(obj, *point)


def wall_of_hole(obj):
    kinds = [type(face.Surface) for face in obj.Shape.Faces]
    return obj, f"Face{kinds.index(Part.Cylinder) + 1}"


CASES = {
    "top with a pocket": (pocketed, top, "outside", {BESIDE: 0, (11, 20): 7, (49, 20): 0}),
    "whole": (pocketed, whole, "outside", {BESIDE: 0, (11, 20): UNCUT, (49, 20): 0}),
    "underside": (pocketed, lambda obj: face_at(obj, 0, up=False), "outside", {BESIDE: 0}),
    "whole inside": (pocketed, whole, "inside", {BESIDE: UNCUT, (49, 20): 0}),
    "whole pocket": (pocketed, whole, "pocket", {(20, 20): 7, (45, 20): UNCUT}),
    "floor": (pocketed, floor(7), "pocket", {(20, 20): 7, (10.1, 20): 7, BESIDE: UNCUT}),
    "floor inside": (pocketed, floor(7), "inside", {(20, 20): UNCUT, (10.1, 20): 7}),
    "rim": (pocketed, edge(10, 20, 10), "pocket", {(20, 20): 7}),
    "hole": (pocketed, edge(45, 25, 10), "inside", {(49, 20): 0, BESIDE: UNCUT}),
    "hole outside": (pocketed, edge(45, 25, 0), "outside", {(49, 20): 0, BESIDE: UNCUT}),
    "hole's wall": (pocketed, wall_of_hole, "pocket", {(45, 20): 0, (49.9, 20): 0}),
    "counterbore": (counterbored, top, "outside", {(39, 20): 6, (33, 20): 0, BESIDE: 0}),
    "counterbore's floor": (counterbored, floor(6), "pocket", {(30, 20): 6, (39.9, 20): 6}),
    "step": (stepped, top, "outside", {(46, 20): 6, (61, 20): 0, BESIDE: 0}),
    "open floor": (stepped, floor(6), "pocket", {(45.05, 0.05): 6, (59.9, 39.9): 6, BESIDE: UNCUT}),
    "boss": (bossed, top, "outside", {(29, 20): 4, BESIDE: UNCUT}),
    "under a boss": (bossed, floor(4), "outside", {(29, 20): 4, BESIDE: 0, (49, 20): 0}),
    "round a boss": (bossed, floor(4), "pocket", {(28.1, 20): 4, (0.1, 0.1): 4, (45, 20): 4}),
    "chamfers": (lambda: chamfered(10), top, "outside", {(-0.05, 20): 0, (35.9, 20): 0}),
    "both chamfers": (lambda: chamfered(0, 10), top, "outside", {(-0.05, 20): 0, (35.9, 20): 0}),
    "countersink": (lambda: chamfered(10), edge(30, 28, 10), "inside", {(35.9, 20): 0}),
    "from beneath": (lambda: chamfered(0), edge(30, 28, 0), "inside", {(35.9, 20): 0}),
    "fillets": (filleted, top, "outside", {(-0.05, 20): 0, (35.9, 20): 0}),
    "overhang": (mushroom, top, "outside", {(14.9, 20): 3, BESIDE: UNCUT}),
    "under an overhang": (mushroom, floor(3), "pocket", {(14.9, 20): 3, (5, 5): 3}),
    "drilled": (drilled, top, "outside", {(34.9, 20): 5, BESIDE: 0, (10, -0.1): 0}),
    "spline": (curved, top, "outside", {(46, 20): 6, (60.1, 15): 0}),
}


@pytest.mark.parametrize(("shape", "pick", "side", "heights"), CASES.values(), ids=CASES)
def test_each_loop_is_cut_as_deep_as_the_solid_allows(doc, run, shape, pick, side, heights):
    part = show(doc, shape())
    job = contour.make_job(pick(part), side, tool_diameter=4)
    found = run(job)
    assert gouges(found, part.Shape, 4) == []
    assert left_at(found, list(heights), 4, UNCUT) == list(heights.values())
    assert lowest_sideways_rapid(found) > 10
    stock = job.Stock.Shape.BoundBox
    assert (stock.ZMin, stock.ZMax) == pytest.approx((0, 10), abs=1e-4)


def test_a_given_depth_ends_on_a_floor_and_says_so(doc, run):
    part = show(doc, pocketed())
    job = contour.make_job(top(part), "outside", tool_diameter=4, depth=10.5)
    assert left_at(run(job), [BESIDE, (11, 20)], 4) == [-0.5, 7]
    assert any("allows a depth of 3 mm" in text for text in doc.MachineOutline.Warnings)
    doc.MachineOutline.Depth = 2
    doc.recompute()
    assert left_at(run(job), [BESIDE, (11, 20)], 4) == [8, 8]


def test_a_floor_is_reached_in_passes_from_the_top(doc, run):
    part = show(doc, slab().cut(block(10, 10, 2, 20, 20, 9)))
    job = contour.make_job(face_at(part, 2), "pocket", tool_diameter=4, depth=1, step_down=3)
    found = run(job)
    levels = {move.points[-1, 2].round(3) for move in found if move.kind != "rapid"}
    assert sorted(z for z in levels if z < 10) == [2, 4, 7]
    assert gouges(found, part.Shape, 4) == []


def test_a_wall_too_near_a_picked_boss_is_not_entered(doc, run):
    part = show(doc, bossed().fuse(block(30, 15, 4, 5, 10, 5)))
    found = run(contour.make_job(top(part), "outside", tool_diameter=4))
    assert gouges(found, part.Shape, 4) == []
    assert left_at(found, [(11.9, 20)], 4) == [4]


def test_one_edge_is_cut_beside_only_where_there_is_air(doc, run):
    part = show(doc, stepped())
    picked = edge_through(part, 45, 20, 10)
    outcomes = {}
    for side in ("left", "right"):
        try:
            found = run(contour.make_job(picked, side, tool_diameter=4))
            outcomes[side] = left_at(found, [(46, 20), BESIDE], 4, UNCUT)
        except contour.ContourError as error:
            outcomes[side] = "would enter the solid" in str(error)
    assert sorted(outcomes.values(), key=str) == [True, [6, UNCUT]]


def test_engraving_the_edges_of_a_face_stops_at_a_floor(doc, run):
    found = run(contour.make_job(top(show(doc, pocketed())), "on", tool_diameter=1, depth=5))
    assert left_at(found, [(0, 20), (10, 20)], 1) == [5, 7]


@pytest.mark.parametrize(
    ("pick", "side", "options", "message"),
    [
        (top, "on", {}, "takes from the solid"),
        (top, "pocket", {"depth": 1}, "top of the solid"),
        (top, "inside", {}, "would enter the solid"),
        (floor(7), "on", {"depth": 1}, "wall above"),
        (whole, "left", {}, "has no left"),
        (edge(0, 20, 10), "pocket", {}, "encloses no pocket"),
        (edge(0, 0, 5), "outside", {}, "not level"),
        (edge(5, 36, 0), "inside", {}, "reach from above"),
        (lambda obj: face_at(obj, 2, up=False), "pocket", {}, "looks down"),
        (top, "outside", {"end_depth": 5}, "allows a depth of 3"),
        (top, "outside", {"thickness": 6}, "10 mm high"),
    ],
)
def test_what_would_spoil_the_solid_is_refused(doc, pick, side, options, message):
    part = show(doc, pocketed().cut(block(2, 32, -1, 6, 4, 3)))
    with pytest.raises(contour.ContourError, match=message):
        contour.make_job(pick(part), side, tool_diameter=4, **options)
    assert doc.Objects == [part]


def test_a_blind_hole_too_small_for_the_cutter_is_left_with_a_warning(doc, run):
    part = show(doc, slab().cut(bore(30, 20, 1, 5)))
    found = run(contour.make_job(top(part), "outside", tool_diameter=4))
    assert left_at(found, [(30, 20), BESIDE], 4, UNCUT) == [UNCUT, 0]
    assert ["too large" in text for text in doc.MachineOutline.Warnings] == [True]


@pytest.mark.parametrize("holder", ["own", "dress-up"])
def test_tabs_hold_the_outline_and_not_the_rim_of_a_pocket(doc, run, holder):
    part = show(doc, pocketed())
    job = contour.make_job(top(part), "outside", tool_diameter=4, tabs=3 * (holder == "own"))
    places = doc.MachineOutline.PlacedTabs or contour.add_dressup(job, "tags", count=3).Positions
    heights = left_at(run(job), [(place.x, place.y) for place in places], 4)
    assert heights == [pytest.approx(3 if holder == "own" else 10 / 3, abs=0.001)] * 3


def test_a_reopened_job_still_follows_its_solid(doc, run, tmp_path):
    body, _ = padded_body(doc)
    contour.make_job(top(body), "outside", tool_diameter=4)
    doc.saveCopy(str(tmp_path / "copy.FCStd"))
    copy = FreeCAD.openDocument(str(tmp_path / "copy.FCStd"))
    try:
        assert left_at(run(copy.Job), [BESIDE], 4) == [0]
        copy.Pad.Length = 14
        copy.recompute()
        assert (copy.MachineOutline.Depth.Value, copy.Job.Stock.Shape.BoundBox.ZMax) == (14, 14)
        assert lowest_sideways_rapid(run(copy.Job)) > 14
    finally:
        FreeCAD.closeDocument(copy.Name)


def test_two_solids_and_a_sketch_share_a_job(doc, run):
    first, second = show(doc, slab()), show(doc, block(80, 0, 0, 20, 20, 10))
    mark = show(doc, Part.makeCircle(5, Vector(30, 20, 10)))
    job = contour.make_job(mark, tool_diameter=4, depth=0.5)
    contour.make_job([first, second], "outside", tool_diameter=4, job=job)
    assert left_at(run(job), [(35, 20), BESIDE, (101, 10)], 4) == [9.5, 0, 0]
    with pytest.raises(contour.ContourError, match="each by itself"):
        contour.make_job([first, mark], "outside", tool_diameter=4)


def padded_body(doc):
    body = doc.addObject("PartDesign::Body", "Body")
    return body, add_feature(body, "Pad", rectangle(0, 0, 60, 40), 0, 10)


@pytest.mark.parametrize("picked", ["Body", "Pad", "whole"])
def test_the_cut_follows_the_later_features_of_a_body(doc, run, tmp_path, picked):
    body, pad = padded_body(doc)
    pick = pad if picked == "whole" else top(doc.getObject(picked))
    job = contour.make_job(pick, "outside", tool_diameter=4)
    add_feature(body, "Pad", rectangle(60, 10, 15, 20), 0, 6)
    add_feature(body, "Pocket", rectangle(10, 10, 10, 10), 10, 10)
    pad.Length = 10
    doc.recompute()
    found = run(job)
    assert gouges(found, body.Shape, 4) == []
    assert left_at(found, [(76, 20), (11, 15), BESIDE], 4) == [0, 0, 0]

    add_feature(body, "Pad", rectangle(0, 0, 60, 40), 10, 2)
    if picked == "whole":
        assert lowest_sideways_rapid(run(job)) > 12
    else:
        refused(job, tmp_path, "later feature has covered")


def test_a_picked_face_is_found_again_when_the_faces_are_renumbered(doc, run):
    part = show(doc, slab())
    job = contour.make_job(top(part), "outside", tool_diameter=4)
    part.Shape = block(0, 0, 0, 70, 40, 8).cut(bore(45, 20, 5))
    doc.recompute()
    assert part.Shape.Face6.CenterOfMass.z < 8
    assert left_at(run(job), [(71, 20), (49, 20)], 4) == [0, 0]
    assert doc.MachineOutline.Depth.Value == 8


def test_a_body_in_a_container_is_cut_where_it_lies(doc, run):
    body, _ = padded_body(doc)
    container = doc.addObject("App::Part", "Container")
    container.addObject(body)
    job = contour.make_job(top(body), "outside", tool_diameter=4)
    for obj in (body, container):
        obj.Placement = Placement(Vector(7, -20, -3), Rotation(Vector(0, 0, 1), 50))
        doc.recompute()
        placed = slab()
        placed.Placement = body.getGlobalPlacement()
        beside = placed.Placement.multVec(Vector(-0.1, 20))
        found = run(job)
        assert gouges(found, placed, 4) == []
        assert left_at(found, [(beside.x, beside.y)], 4) == [beside.z]


@pytest.mark.parametrize("on_model", [False, True])
def test_a_part_that_is_turned_level_in_a_job_of_cam_is_cut(doc, run, on_model):
    part = show(doc, pocketed())
    pick = face_at(part, 7)[1]
    part.Placement = Placement(Vector(), Rotation(Vector(1, 0, 0), 90))
    job = cam_module("Main.Job").Create("Job", [part])
    (model,) = job.Model.Group
    model.Placement = Placement()
    job.Stock.Placement = Placement()
    doc.recompute()
    source = model if on_model else part
    contour.make_job((source, pick), "pocket", tool_diameter=4, job=job)
    contour.make_job(source, "outside", tool_diameter=4, job=job)
    found = run(job)
    assert gouges(found, pocketed(), 4) == []
    assert left_at(found, [(20, 20), BESIDE], 4) == [7, 0]
    assert lowest_sideways_rapid(found) > 11
    assert sum(bool(one.Shape.Solids) for one in job.Model.Group) == 1


def test_a_thicker_sheet_is_cut_through_and_a_typed_depth_is_obeyed(doc, run):
    job = contour.make_job(show(doc, slab()), "outside", tool_diameter=4, thickness=12)
    assert left_at(run(job), [BESIDE], 4) == [-2]
    doc.MachineOutline.Depth = 3
    doc.recompute()
    assert left_at(run(job), [BESIDE], 4) == [7]
    assert not doc.MachineOutline.Through


def test_a_rounded_rim_that_bulges_is_kept_whole(doc, run):
    """Its widest place lies within a face, where there is no edge."""
    ball = Part.makeSphere(20, Vector(0, 0, 4)).common(block(-30, -30, 0, 60, 60, 10))
    part = show(doc, ball)
    found = run(contour.make_job(top(part), "outside", tool_diameter=4, step_down=10))
    assert gouges(found, ball, 4) == []
    assert left_at(found, [(20.05 * math.cos(1), 20.05 * math.sin(1))], 4) == [0]
