"""The stock: how thick it is, whether that is known, and the heights that follow from it."""

import Part
import pytest
from FreeCAD import Placement, Rotation, Vector

import ContourWorkbench as contour
from ContourWorkbench.cam.releases import cam_module
from ContourWorkbench.cam.stock import thickness_is_known
from support.documents import show
from support.machining import cut_points, lowest_sideways_rapid, plate


def heights(job):
    box = job.Stock.Shape.BoundBox
    return round(box.ZMin, 6), round(box.ZMax, 6)


def test_our_sheet_follows_the_depth_until_its_thickness_is_given(doc, run):
    job = contour.make_job(show(doc, plate()), "outside", tool_diameter=3, depth=4)
    for depth in (12, 2):
        doc.MachineOutline.Depth = depth
        doc.recompute()
        assert heights(job) == (-depth, 0)
        assert cut_points(run(job))[:, 2].min() == -depth
        assert not thickness_is_known(job)
    job.Stock.ExtZneg = 6
    doc.MachineOutline.Depth = 3
    doc.recompute()
    assert (heights(job), thickness_is_known(job)) == ((-6, 0), True)


def test_a_stated_sheet_is_cut_through_and_keeps_its_thickness(doc, run):
    hole = show(doc, Part.makeCircle(5, Vector(30, 20)))
    job = contour.make_job(hole, "pocket", tool_diameter=3, depth=2, thickness=6)
    contour.make_job(show(doc, plate()), "outside", tool_diameter=3, job=job)
    assert (heights(job), thickness_is_known(job)) == ((-6, 0), True)
    assert cut_points(run(job))[:, 2].min() == -6
    job.Stock.ExtZneg = 9
    doc.recompute()
    assert cut_points(run(job))[:, 2].min() == -9
    with pytest.raises(contour.ContourError, match="give a depth"):
        contour.make_job(hole, "pocket", tool_diameter=3, job=job)


def test_a_guess_implies_no_depth(doc):
    source = show(doc, plate())
    job = contour.make_job(source, "outside", tool_diameter=3, depth=2)
    for given in (None, job):
        with pytest.raises(contour.ContourError, match="give a depth"):
            contour.make_job(source, "outside", tool_diameter=3, job=given)


def test_a_thickness_makes_a_sheet_of_the_guess_in_a_job_of_cam(doc):
    source = show(doc, plate())
    job = cam_module("Main.Job").Create("Job", [source])
    assert not thickness_is_known(job)
    contour.make_job(source, "outside", tool_diameter=3, thickness=5, job=job)
    assert (heights(job), thickness_is_known(job)) == ((-5, 0), True)


@pytest.mark.parametrize("keeps_former", [False, True])
@pytest.mark.parametrize("tagged", [False, True])
def test_the_heights_follow_a_stock_that_is_replaced_and_raised(doc, run, keeps_former, tagged):
    source = show(doc, plate())
    job = contour.make_job(source, "outside", tool_diameter=3, depth=6)
    if tagged:
        contour.add_dressup(job, "tags")
    former = job.Stock
    corner = Placement(Vector(-10, -10, -6), Rotation())
    job.Stock = cam_module("Main.Stock").CreateBox(job, Vector(80, 60, 7), corner)
    if not keeps_former:
        doc.removeObject(former.Name)
    for top in (1, 5.5):
        job.Stock.Height = 6 + top
        doc.recompute()
        found = run(job)
        assert lowest_sideways_rapid(found) > top
        assert min(move.points[-1, 2] for move in found if move.kind == "rapid") > top
    assert thickness_is_known(job)
    with pytest.raises(contour.ContourError, match=r"stock of its own, 11\.5 mm"):
        contour.make_job(source, tool_diameter=3, thickness=6, job=job)
