"""FreeCAD's own Profile operation, the peer of Fit Arcs and Machine Outline."""

import Part

from ContourWorkbench.cam.releases import cam_module
from support.documents import show


def profile_operation(document, wires, tool_diameter=5, depth=0.5):
    """One pass round the outside of the wires and the inside of their holes, in a new Job."""
    faces = Part.makeFace(wires, "Part::FaceMakerBullseye")
    job = cam_module("Main.Job").Create("Job", [show(document, faces)])
    controller = job.Tools.Group[0]
    controller.Tool.Diameter = tool_diameter
    controller.HorizFeed = controller.VertFeed = "600 mm/min"
    controller.SpindleSpeed = 10_000
    operation = cam_module("Op.Profile").Create("Profile", parentJob=job)
    operation.Base = [(job.Model.Group[0], [f"Face{n + 1}" for n in range(len(faces.Faces))])]
    operation.processHoles = operation.processCircles = True
    for name, value in {"FinalDepth": -depth, "StepDown": 10}.items():
        operation.setExpression(name, None)
        setattr(operation, name, value)
    document.recompute()
    return job, operation
