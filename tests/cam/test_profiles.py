"""Tabs, reliefs, leads and the finishing pass in a Job, as rs274 reads its program."""

import numpy as np
import Part
import pytest
from FreeCAD import Vector

import ContourWorkbench as contour
from support.documents import show
from support.machining import cut_points, plate


def test_tabs_stand_on_a_plate_with_a_hole(doc, run):
    source = show(doc, plate(Part.makeCircle(8, Vector(30, 20))))
    job = contour.make_job(
        source,
        "outside",
        tool_diameter=4,
        depth=6,
        step_down=2,
        tabs=3,
        tab_width=5,
        lead=2,
        finish=0.3,
        ramp_angle=5,
        relief="dogbone",
    )
    tabs = np.array(doc.MachineOutline.PlacedTabs)
    assert tabs[:, 2].tolist() == [-4] * 3
    points = cut_points(run(job))
    low = points[points[:, 2] < -4.001]
    gaps = np.linalg.norm(low[:, None, :2] - tabs[:, :2], axis=2).min(axis=0)
    assert gaps == pytest.approx([4.5] * 3, abs=0.002)
