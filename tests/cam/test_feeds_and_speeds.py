"""The feeds and spindle speeds that reach the machine, as rs274 reads them."""

import numpy as np
import Part
import pytest
from FreeCAD import Vector
from pytest import approx

import ContourWorkbench as contour
from support.documents import show
from support.gcode import spindle_speeds
from support.machining import plate

CUT = {"tool_diameter": 4, "depth": 3, "step_down": 1.5, "feed": 900}


def sinking_rates(found):
    """How fast each feed move that descends into the stock does so, in mm/min."""
    rates = []
    for move in found:
        drop = move.points[0, 2] - move.points[-1, 2]
        if move.kind != "rapid" and drop > 0.05 and move.points[-1, 2] < 0:
            length = np.linalg.norm(np.diff(move.points, axis=0), axis=1).sum()
            rates.append(move.feed * drop / length)
    return np.array(rates)


def level_feeds(found):
    feeding = [move for move in found if move.kind != "rapid"]
    return np.array([move.feed for move in feeding if np.ptp(move.points[:, 2]) == 0])


@pytest.mark.parametrize(
    ("side", "given", "wanted", "export"),
    [
        ("outside", None, 450, {}),
        ("outside", 120, 120, {"post": "grbl"}),
        ("on", "5 in/min", 127, {"inches": True}),
        ("pocket", 120, 120, {}),
    ],
)
def test_plunges_run_at_the_plunge_feed(doc, run, side, given, wanted, export):
    found = run(contour.make_job(show(doc, plate()), side, plunge_feed=given, **CUT), **export)
    assert sinking_rates(found).max() == approx(wanted, rel=1e-3)
    assert level_feeds(found).max() == approx(900, rel=1e-3)


@pytest.mark.parametrize("shape", [plate(), Part.makeCircle(10)], ids=["ramp", "helix"])
def test_a_steep_ramp_sinks_no_faster_than_a_plunge(doc, run, shape):
    job = contour.make_job(show(doc, shape), "outside", plunge_feed=60, ramp_angle=30, **CUT)
    found = run(job)
    assert sinking_rates(found).max() == approx(60, rel=0.01)
    assert level_feeds(found).max() == approx(900)


@pytest.mark.parametrize("post", ["linuxcnc", "grbl"])
@pytest.mark.parametrize(("given", "wanted"), [({}, 10_000), ({"spindle_speed": 17_500}, 17_500)])
def test_the_spindle_turns_at_its_speed_in_every_cut(doc, tmp_path, post, given, wanted):
    job = contour.make_job(show(doc, plate()), "outside", **CUT, **given)
    contour.export_gcode(job, tmp_path / "part.nc", post)
    assert spindle_speeds(tmp_path / "part.nc") == [wanted]


def test_operations_with_one_cutter_keep_their_own_plunge_feed_and_speed(doc, run, tmp_path):
    job = None
    for index, (plunge_feed, speed) in enumerate([(100, 8000), (200, 8000), (200, 12_000)]):
        circle = show(doc, Part.makeCircle(5, Vector(20 * index, 0)))
        job = contour.make_job(circle, plunge_feed=plunge_feed, spindle_speed=speed, job=job, **CUT)
    assert sinking_rates(run(job)) == approx([100] * 2 + [200] * 4)
    assert spindle_speeds(tmp_path / "part.nc") == [8000, 12_000]
