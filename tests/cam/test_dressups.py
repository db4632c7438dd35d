import numpy as np
import Part
import pytest
from FreeCAD import Vector

import ContourWorkbench as contour
from support.documents import polygon, show
from support.machining import cut_points, distances, lowest_sideways_rapid, plate

WINDOW = [(15, 10), (45, 10), (45, 30), (15, 30)]


def plate_job(doc, **options):
    source = show(doc, plate(polygon(WINDOW)))
    return contour.make_job(source, "outside", tool_diameter=4, depth=6, step_down=2, **options)


def gaps(points, places):
    return np.abs((points[:, :2] @ [1, 1j])[:, None] - places).min(axis=0)


@pytest.mark.parametrize("ramp_angle", [0, 3])
def test_tags_leave_material(doc, run, ramp_angle):
    job = plate_job(doc, ramp_angle=ramp_angle)
    tags = contour.add_dressup(job, "tags", count=3, width=5, height=2.5)
    assert job.Operations.Group == [tags]
    found = run(job, "grbl")
    points = cut_points(found)
    places = np.array([complex(place.x, place.y) for place in tags.Positions])
    # The cutter's axis stays its radius and half a tag's width away, below the top of the tag.
    assert gaps(points[points[:, 2] < -3.51], places) == pytest.approx([4.5] * 3, abs=0.02)
    assert gaps(points, places).max() < 0.3
    assert np.abs(distances(points, doc.Source.Shape) - 2).max() < 0.012
    assert lowest_sideways_rapid(found) >= 3


@pytest.mark.parametrize("direction", ["climb", "conventional"])
def test_dogbones_are_cut_into_each_inside_corner(doc, run, direction):
    job = plate_job(doc, direction=direction)
    corners = np.array(WINDOW) @ [1, 1j]
    assert gaps(cut_points(run(job)), corners).min() > 2.8
    contour.add_dressup(job, "dogbone")
    contour.add_dressup(job, "tags")
    points = cut_points(run(job))
    assert gaps(points[points[:, 2] == -6], corners) == pytest.approx([2] * 4, abs=0.01)
    assert (
        distances(
            points[gaps(np.array(WINDOW), points[:, :2] @ [1, 1j]) > 3], doc.Source.Shape
        ).min()
        > 1.99
    )


@pytest.mark.parametrize("direction", ["climb", "conventional"])
def test_leads_come_from_the_waste(doc, run, direction):
    job = plate_job(doc, direction=direction)
    contour.add_dressup(job, "lead", radius=3)
    found = run(job)
    away = distances(cut_points(found), doc.Source.Shape)
    # The cut starts abreast of a corner, so one lead ends 3 mm beyond that and 5 mm out.
    assert (away.min(), away.max()) == pytest.approx((2, np.hypot(3, 5)), abs=0.01)
    assert lowest_sideways_rapid(found) >= 3


def test_a_lead_after_tags_goes_beneath_them(doc, run):
    job = plate_job(doc)
    tags = contour.add_dressup(job, "tags", count=3, width=6, height=2.5)
    lead = contour.add_dressup(job, "lead", radius=3)
    assert (job.Operations.Group, tags.Base) == ([tags], lead)
    points = cut_points(run(job))
    places = np.array([complex(place.x, place.y) for place in tags.Positions])
    assert gaps(points[points[:, 2] < -3.51], places) == pytest.approx([5] * 3, abs=0.02)
    assert distances(points, doc.Source.Shape).max() > 4.9


@pytest.mark.parametrize("kind", ["tags", "dogbone", "lead", "ramp"])
def test_a_dress_up_on_our_own_tabs_keeps_them_or_is_refused(doc, run, kind):
    job = plate_job(doc, tabs=2, tab_width=5, tab_height=2.5)
    try:
        contour.add_dressup(job, kind)
    except contour.ContourError:
        assert job.Operations.Group == [doc.MachineOutline]
    points = cut_points(run(job))
    places = np.array([complex(place.x, place.y) for place in doc.MachineOutline.PlacedTabs])
    assert gaps(points[points[:, 2] < -3.51], places).min() > 2


@pytest.mark.parametrize(
    ("own", "kind", "message"),
    [
        ({"tabs": 2}, "tags", "already has tabs"),
        ({"tab_positions": [(30, 0)]}, "tags", "already has tabs"),
        ({"relief": "tbone"}, "dogbone", "already has corner relief"),
        ({"lead": 2}, "lead", "already has leads"),
        ({"lead": 2}, "tags", "set the operation's Tabs"),
        ({"finish": 0.3}, "tags", "set the operation's Tabs"),
    ],
)
def test_a_dress_up_that_clashes_with_our_own_setting_points_to_it(doc, own, kind, message):
    with pytest.raises(contour.ContourError, match=message):
        contour.add_dressup(plate_job(doc, **own), kind)


def test_a_ramp_replaces_the_plunges(doc, run):
    job = plate_job(doc)
    contour.add_dressup(job, "ramp", angle=8)
    found = run(job)
    steps = np.vstack(
        [np.diff(cut_points([move]), axis=0) for move in found if move.kind != "rapid"]
    )
    slopes = np.degrees(np.arctan2(-steps[:, 2], np.hypot(*steps[:, :2].T)))
    assert slopes.max() == pytest.approx(8, abs=0.3)
    assert np.abs(distances(cut_points(found), doc.Source.Shape) - 2).max() < 0.012


def test_dress_ups_that_would_spoil_the_part_are_refused(doc, tmp_path):
    source = show(doc, plate(Part.makeCircle(3, Vector(30, 20))))
    job = contour.make_job(source, "outside", tool_diameter=4, depth=3)
    before = doc.Objects
    for kind, settings, message in [
        ("lead", {"radius": 5}, "into the part"),
        ("dogbone", {}, "no inside corner"),
        ("tags", {"count": 50}, "do not fit"),
        ("tags", {"positions": [(10, 0), (11, 0)]}, "overlaps"),
        ("tags", {"size": 1}, "no setting"),
        ("tabs", {}, "kind must be"),
    ]:
        with pytest.raises(contour.ContourError, match=message):
            contour.add_dressup(job, kind, **settings)
        assert (doc.Objects, job.Operations.Group) == (before, [doc.MachineOutline])

    tags = contour.add_dressup(job, "tags")
    job.Operations.Group = [tags, doc.MachineOutline]
    doc.recompute()
    with pytest.raises(contour.ContourError, match="would undo"):
        contour.export_gcode(job, tmp_path / "part.nc")
    job.Operations.Group = [tags]
    source.Placement.Base = Vector(5, 5, 0)
    doc.recompute()
    with pytest.raises(contour.ContourError, match="no longer lies on the toolpath"):
        contour.export_gcode(job, tmp_path / "part.nc")


def test_tags_are_not_spread_round_a_cut_whose_depth_varies(doc):
    source = show(doc, plate(Part.makeCircle(12, Vector(30, 20))))
    job = contour.make_job(source, "outside", tool_diameter=3, depth=3, depths={"Vertex3": 1})
    with pytest.raises(contour.ContourError, match="give the tags' positions"):
        contour.add_dressup(job, "tags")
