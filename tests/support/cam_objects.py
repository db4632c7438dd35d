"""FreeCAD's own operations and helpers in a Job on every release, and kinds of findings."""

import importlib

import FreeCAD
from FreeCAD import Placement, Rotation, Vector

import ContourWorkbench as contour
from ContourWorkbench.cam.releases import OLD_LAYOUT, cam_module, working_in


def kinds(job, *arguments, **options):
    return {finding.kind for finding in contour.check_job(job, *arguments, **options)}


def faults(job, *arguments, **options):
    found = contour.check_job(job, *arguments, **options)
    return {finding.kind for finding in found if finding.is_fault}


def _module(name, package="Op"):
    return importlib.import_module(
        f"PathScripts.Path{name}" if OLD_LAYOUT else f"Path.{package}.{name}"
    )


def stock_operation(job, name, controller=None, **properties):
    controller = controller or job.Tools.Group[0]
    with working_in(job.Document, controller):
        if name in ("Drilling", "Helix"):  # before 1.1, their `Create` fails when given a Job
            operation = job.Document.addObject("Path::FeaturePython", name)
            operation.Proxy = getattr(_module(name), f"Object{name}")(operation, name, job)
        else:
            operation = _module(name).Create(name, parentJob=job)
    operation.ToolController = controller
    for key, value in properties.items():
        operation.setExpression(key, None)
        setattr(operation, key, value)
    job.Document.recompute()
    return operation


def custom(job, *lines):
    return stock_operation(job, "Custom", Gcode=list(lines))


def _helper(job, name, class_name, **properties):
    obj = job.Document.addObject("Path::FeaturePython", name)
    getattr(_module(name, "Op.Gui"), class_name)(obj)
    for key, value in properties.items():
        setattr(obj, key, value)
    job.Proxy.addOperation(obj)
    job.Document.recompute()
    return obj


def stop(job):
    return _helper(job, "Stop", "Stop", Stop="Mandatory")


def remark(job, text):
    return _helper(job, "Comment", "Comment", Comment=text)


def copy_of(job, base):
    return _helper(job, "Copy", "ObjectPathCopy", Base=base)


def array_of(job, base, offset):
    return _helper(job, "Array", "ObjectArray", Base=[base], Copies=1, Offset=offset)


def box_stock(job, corner, size):
    old = job.Stock
    placement = Placement(Vector(*corner), Rotation())
    job.Stock = _module("Stock", "Main").CreateBox(job, Vector(*size), placement)
    job.Document.removeObject(old.Name)
    job.Document.recompute()
    return job.Stock


def solid_job(solid):
    """CAM's own Job, with its default stock and its 5 mm end mill."""
    FreeCAD.setActiveDocument(solid.Document.Name)
    job = cam_module("Main.Job").Create("Job", [solid])
    controller = job.Tools.Group[0]
    controller.HorizFeed = controller.VertFeed = "600 mm/min"
    controller.SpindleSpeed = 12_000
    solid.Document.recompute()
    return job
