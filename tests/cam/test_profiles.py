"""Tabs, reliefs, leads and the finishing pass in a Job, as rs274 reads its program."""

import FreeCAD
import numpy as np
import Part
import pytest
from FreeCAD import Placement, Rotation, Vector
from pytest import approx

import ContourWorkbench as contour
from ContourWorkbench.shapes.write.wires import outlines_to_shape
from support import THOROUGH, carving
from support.documents import arc, polygon, show
from support.machining import cut_points, distances, level_moves, plate
from support.part_faults import require_sound_part
from support.parts import random_part

RANDOM_PARTS = range(300) if THOROUGH else [*range(8), 129, 142]
CUT = {"tool_diameter": 4, "depth": 6, "step_down": 2}


def operation_on(source, side="outside", **settings):
    return contour.make_job(source, side, **CUT | settings).Operations.Group[0]


def placed(operation):
    operation.Document.recompute()
    assert operation.isValid(), operation.getStatusString()
    return sorted((round(tab.x, 3), round(tab.y, 3)) for tab in operation.PlacedTabs)


def box(left, right, top=40):
    return polygon([(left, 0), (right, 0), (right, top), (left, top)])


@pytest.mark.parametrize("seed", RANDOM_PARTS)
def test_random_parts_leave_their_walls_and_their_tabs(doc, tmp_path, seed):
    loops, settings = random_part(seed)
    job = contour.make_job(show(doc, outlines_to_shape(loops, None)), **settings)
    contour.export_gcode(job, tmp_path / "part.nc")
    (operation,) = job.Operations.Group
    moves = carving.chords(tmp_path / "part.nc")
    require_sound_part(loops, settings, moves, np.array(operation.PlacedTabs), operation.Warnings)


def test_a_tab_stands_as_high_as_asked_in_a_sheet_that_is_cut_too_deep(doc, run):
    source = show(doc, plate(Part.makeCircle(8, Vector(30, 20))))
    job = contour.make_job(source, "outside", **CUT, thickness=5.2, tabs=3, tab_height=0.7)
    tabs = np.array(doc.MachineOutline.PlacedTabs)
    assert tabs[:, 2] == approx([-4.5] * 3)
    points = cut_points(run(job))
    low = points[points[:, 2] < -4.501]
    gaps = np.linalg.norm(low[:, None, :2] - tabs[:, :2], axis=2).min(axis=0)
    assert gaps == approx([4] * 3, abs=0.002)


def test_placed_tabs_snap_and_follow_moves_and_edits(doc):
    source = show(doc, box(0, 60))
    operation = operation_on(source, tab_positions=[(15, 1), (70, 30)])
    assert placed(operation) == [(15, -2), (62, 30)]
    source.Placement = Placement(Vector(100, 0, 7), Rotation(Vector(0, 0, 1), 90))
    assert placed(operation) == [(70, 62), (102, 15)]
    source.Placement = Placement()
    doc.recompute()
    source.Shape = box(0, 120)
    assert placed(operation) == [(30, -2), (122, 30)]
    source.Shape = polygon([(0, 0), (120, 0), (120, 40), (50, 60), (0, 40)])
    assert placed(operation) == [(30, -2), (122, 30)]
    operation.ToolController.Tool.Diameter = 6
    assert placed(operation) == [(30, -3), (123, 30)]
    operation.TabPositions = [operation.TabPositions[0], Vector(-9, 20)]
    assert placed(operation) == [(-3, 20), (30, -3)]
    assert np.array(operation.TabPositions) == approx(np.array(operation.PlacedTabs))


def test_placed_tabs_stay_with_their_own_part(doc):
    source = show(doc, [box(0, 60), box(80, 140)])
    operation = operation_on(source, tab_positions=[(20, 0)])
    source.Placement = Placement(
        Vector(-80, 0, 0), Rotation()
    )  # the second takes the first's place
    assert placed(operation) == [(-60, -2)]
    source.Placement = Placement()
    doc.recompute()
    source.Shape = Part.Compound([box(200, 260), box(80, 140), box(0, 60)])
    assert placed(operation) == [(20, -2)]
    operation.Tabs = 2
    assert len(placed(operation)) == 5
    source.Shape = Part.Compound([box(200, 260), box(80, 140)])
    assert (len(placed(operation)), operation.TabPositions) == (4, [])


def test_placed_tabs_wait_out_a_failure_and_a_reopening(doc, tmp_path):
    source = show(doc, box(0, 60))
    operation = operation_on(source, tab_positions=[(15, 0)])
    operation.TabHeight = 9
    source.Placement = Placement(Vector(0, 50, 0), Rotation())
    doc.recompute()
    assert (operation.isValid(), operation.PlacedTabs) == (False, [])
    operation.TabHeight = 1
    assert placed(operation) == [(15, 48)]
    doc.saveAs(str(tmp_path / "tabs.FCStd"))
    FreeCAD.closeDocument(doc.Name)
    reopened = FreeCAD.openDocument(str(tmp_path / "tabs.FCStd"))
    reopened.Source.Placement = Placement()
    assert placed(reopened.MachineOutline) == [(15, -2)]


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"tabs": 3, "tab_height": 6}, "tab_height is 6 mm; make it less than the 6 mm"),
        ({"tabs": 3, "tab_height": 0}, "tab_height must be"),
        ({"tabs": 3, "tab_width": -1}, "tab_width must be"),
        ({"tabs": -1}, "tabs must be"),
        ({"tabs": 2.5}, "tabs must be"),
        ({"tabs": 3, "tab_shape": "round"}, "tab_shape must be"),
        ({"tab_positions": [1, 2]}, "tab_positions must be"),
        ({"relief": "bone"}, "relief must be"),
        ({"lead": -1}, "lead must be"),
        ({"finish": 2.5}, "finish is 2.5 mm"),
        ({"largest_arc_radius": 20_000}, "largest_arc_radius must be"),
        ({"side": "on", "lead": 1}, "lead needs"),
        ({"side": "on", "relief": "tbone"}, "relief needs"),
        ({"side": "pocket", "tabs": 2}, "leave out tabs"),
    ],
)
def test_a_bad_setting_is_named(doc, settings, message):
    source = show(doc, plate())
    with pytest.raises(contour.ContourError, match=message):
        operation_on(source, **settings)
    assert doc.Objects == [source]


def test_a_dense_polyline_is_cut_as_a_few_arcs(doc, run):
    angles = np.linspace(0, 2 * np.pi, 2000, endpoint=False)
    points = (40 + 6 * np.cos(3 * angles)) * np.exp(1j * angles)
    source = show(doc, polygon(list(zip(points.real, points.imag, strict=True))))
    job = contour.make_job(source, "outside", tool_diameter=3, depth=1, tolerance=0.01)
    floor = level_moves(run(job), -1)
    assert len(floor) < 40
    assert np.abs(distances(cut_points(floor), source.Shape) - 1.5).max() < 0.011
    assert 0.005 < doc.MachinedOutline.Deviation.Value <= 0.01


def test_an_arc_stays_one_up_to_the_largest_radius(doc, run):
    rise = 1200 * (1 - np.cos(0.25))
    half = 1200 * np.sin(0.25)
    source = show(doc, arc((-half, 0), (0, rise), (half, 0)))
    job = contour.make_job(source, tool_diameter=3, depth=1)
    assert [move.kind for move in level_moves(run(job, "grbl"), -1)] == ["arc"]
    doc.MachineOutline.LargestArcRadius = 1000
    doc.recompute()
    assert {move.kind for move in level_moves(run(job), -1)} == {"line"}
