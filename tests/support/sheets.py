"""A Job with one of each kind of cut, for the picture of what is left."""

import math

import Part
from FreeCAD import Vector

import ContourWorkbench as contour
from ContourWorkbench.cam.tools import Rates, tool_controller
from ContourWorkbench.geometry.programs.cutters import Cutter

from .documents import polygon, show

STAR = [
    (85 + radius * math.sin(turn * math.pi / 5), 35 + radius * math.cos(turn * math.pi / 5))
    for turn, radius in enumerate([24, 11] * 5)
]


def sampler(doc):
    """A 120 by 70 plate, 8 thick, with four tabs, a hole, a pocket and a V-groove round a star."""
    recess = show(doc, Part.makeCircle(20, Vector(30, 30)), "Recess")
    job = contour.make_job(recess, "pocket", tool_diameter=6, depth=3, step_down=3, thickness=8)
    bit = Cutter(6, angle=math.radians(90))
    v_bit = tool_controller(job, bit, Rates(600, 200, 12000), fresh=False)
    contour.make_job(show(doc, polygon(STAR), "Star"), "on", tool=v_bit, depth=2, job=job)
    plate = show(doc, polygon([(0, 0), (120, 0), (120, 70), (0, 70)]), "Plate")
    hole = show(doc, Part.makeCircle(5, Vector(55, 58)), "Hole")
    cut = {"tool_diameter": 6, "depth": 8, "step_down": 4, "job": job}
    contour.make_job(hole, "inside", **cut)
    contour.make_job(plate, "outside", tabs=4, **cut)
    return job
