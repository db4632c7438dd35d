"""Runs in a fresh FreeCAD: opens the document $DOCUMENT, and writes what it finds to $REPORT."""

import json
import os
import sys
import traceback
from pathlib import Path

import FreeCAD

RELEASE = tuple(map(int, FreeCAD.Version()[:2]))
# A pocket of format 1 is planned by FreeCAD. Version 0.21 takes the same rings in another order,
# and those after 1.1 leave out an innermost ring that cuts nothing new.
PLANS_POCKETS_ITS_OWN_WAY = RELEASE == (0, 21) or RELEASE > (1, 1)


def cleared_area(operation):
    import shapely
    from Path import Geom

    here, cuts = FreeCAD.Vector(), []
    for command in operation.Path.Commands:
        edge = Geom.edgeForCmd(command, here) if command.Name in ("G1", "G2", "G3") else None
        if edge is not None:
            path = shapely.LineString([(p.x, p.y) for p in edge.discretize(Deflection=0.001)])
            cuts.append(path.buffer(operation.OpToolDiameter.Value / 2))
        here = Geom.commandEndPoint(command, here)
    return shapely.union_all(cuts).area


def size(obj):
    """One number that stands for an object's shape or toolpath."""
    if PLANS_POCKETS_ITS_OWN_WAY and getattr(obj, "PreferCamOffsets", False):
        return cleared_area(obj)
    if obj.isDerivedFrom("Path::Feature"):
        return obj.Path.Length
    return 0 if obj.Shape.isNull() else obj.Shape.Length + obj.Shape.Area


def is_drawn(obj):
    from pivy import coin

    obj.Visibility = True
    action = coin.SoGetBoundingBoxAction(coin.SbViewportRegion(100, 100))
    action.apply(obj.ViewObject.RootNode)
    return not action.getBoundingBox().isEmpty()


def inspect():
    report = {"loaded": sorted(sys.modules)}
    if FreeCAD.GuiUp:
        import FreeCADGui

        report["workbenches"] = [name for name in FreeCADGui.listWorkbenches() if "ontour" in name]
    document = FreeCAD.openDocument(os.environ["DOCUMENT"])
    ours = [obj for obj in document.Objects if hasattr(obj, "FormatVersion")]
    report["proxies"] = {obj.Name: type(obj.Proxy).__module__ for obj in ours}
    report["saved"] = {obj.Name: size(obj) for obj in ours}
    if FreeCAD.GuiUp:
        shown = [obj for obj in ours if obj.isDerivedFrom("Part::Feature") and size(obj)]
        report["drawn"] = {obj.Name: is_drawn(obj) for obj in shown}
        report["views"] = {obj.Name: type(obj.ViewObject.Proxy).__module__ for obj in ours}
        if report["workbenches"]:
            FreeCADGui.activateWorkbench("ContourWorkbench")
            names = [name for name in FreeCADGui.listCommands() if name.startswith("Contour_")]
            report["icons"] = [FreeCADGui.Command.get(name).getInfo()["pixmap"] for name in names]
    if "ContourWorkbench" in sys.modules:
        report["home"] = sys.modules["ContourWorkbench"].__file__
        for obj in ours:
            obj.touch()
        document.recompute()
        report["recomputed"] = {obj.Name: size(obj) for obj in ours}
        report["invalid"] = [obj.Name for obj in document.Objects if "Invalid" in obj.State]
    return report


def main():
    try:
        report = inspect()
    except Exception:
        report = {"error": traceback.format_exc()}
    Path(os.environ["REPORT"]).write_text(json.dumps(report))
    os._exit(0)


if FreeCAD.GuiUp:
    from PySide import QtCore

    QtCore.QTimer.singleShot(0, main)
else:
    main()
