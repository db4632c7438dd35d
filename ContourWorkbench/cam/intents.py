"""What each operation is for, from its saved properties and its models.

An operation of a new kind has the method `intent(obj)` on its proxy, and `cutter(obj)` if its tool
bit does not give its shape. The rest of this module speaks for those that have none.
"""

import math
from dataclasses import replace
from typing import Any

from ..features.base.argument_types import DocumentObject
from ..geometry.outlines.regions.union import united
from ..geometry.programs.cutters import Cutter
from ..geometry.programs.work import Intent, Tab, Task
from ..geometry.toolpaths.sides import walls_of
from .bits import cutter_of, is_bit
from .entries import class_name, controller_of, layers
from .flat_profiles import profiled_loops
from .model import level_outlines
from .outline_operation import OutlineOperation
from .releases import job_of
from .stock import solid_models
from .tags import is_tags, tabs_of_tags
from .tools import is_switched_by_hand

_CAM_SLACK = 0.04  # FreeCAD's Profile and Pocket fit new arcs, up to 0.03 mm off
_SURFACE_SLACK = 0.15  # its 3D operations follow a coarse mesh

_MARKING = {"ObjectEngrave", "ObjectDeburr", "ObjectVcarve", "ObjectThreadMilling", "ObjectTapping"}
"""CAM's operations whose work a model does not show."""
_ALLOWANCES = "OffsetExtra", "ExtraOffset", "StockToLeave"
_SURFACING = {"ObjectSurface", "ObjectWaterline"}


def task_of(entry: DocumentObject) -> Task:
    *dressups, operation = layers(entry)
    intent = intent_of(operation)
    for dressup in dressups:
        intent = _dressed(intent, dressup)
    intent = replace(intent, spindle_by_hand=is_switched_by_hand(controller_of(entry)))
    return Task(entry.Label, _cutter_of(entry), intent)


def _cutter_of(entry: DocumentObject) -> Cutter:
    operation = layers(entry)[-1]
    proxy = getattr(operation, "Proxy", None)
    if isinstance(proxy, OutlineOperation) or hasattr(proxy, "intent"):
        stated = getattr(proxy, "cutter", None)
        if callable(stated):
            return stated(operation)
    tool = getattr(controller_of(entry), "Tool", None)
    if tool is not None and is_bit(tool):
        return cutter_of(tool)
    return Cutter(float(getattr(tool, "Diameter", 0)) / 2)


def intent_of(operation: DocumentObject) -> Intent:
    """That of the bare operation, without its dress-ups."""
    proxy = getattr(operation, "Proxy", None)
    if proxy is not None and hasattr(proxy, "intent"):
        return proxy.intent(operation)
    if isinstance(proxy, OutlineOperation):
        return _outline_intent(operation)
    return _cam_intent(operation)


def _outline_intent(operation: DocumentObject) -> Intent:
    is_pocket = not hasattr(operation, "CutSide")
    side = "inside" if is_pocket else operation.CutSide
    tabs = getattr(operation, "PlacedTabs", [])
    intent = Intent(
        top=operation.Proxy.level(operation),
        floor=operation.Proxy.lowest(operation),
        allowance=(operation.ExtraOffset if is_pocket else operation.Allowance).Value,
        clears=is_pocket,
        relieves=getattr(operation, "Relief", "none") != "none",
        tabs=[Tab(complex(tab.x, tab.y), tab.z) for tab in tabs],
    )
    if operation.Solid is not None:  # its loops lie at several levels, and it keeps the solid
        return replace(intent, marks=operation.EntersSolid, clears=side != "outside")
    if any(getattr(operation, name, False) for name in ("UseOutline", "ExtensionFeature")):
        return replace(intent, marks=True)  # CAM's options give a pocket another floor
    walls = walls_of(level_outlines(operation.Outline)[0], side)[0]
    kept: Any = "beside" if side in ("left", "right") else side
    return replace(intent, side=kept, outlines=walls, marks=True)


def _cam_intent(operation: DocumentObject) -> Intent:
    """CAM's operations are held to the solids. Those given geometry may enter a flat part."""
    name = class_name(operation)
    slack = _SURFACE_SLACK if name in _SURFACING else _CAM_SLACK
    if name == "PathAdaptive":
        slack += operation.Tolerance
    cuts_round = name == "ObjectProfile" and operation.Side == "Outside" and operation.UseComp
    allowances = (getattr(operation, name, None) for name in _ALLOWANCES)
    intent = Intent(
        allowance=min(getattr(one, "Value", 0) for one in allowances),
        clears=hasattr(operation, "FinalDepth") and not cuts_round,
        marks=(
            name in _MARKING
            or bool(getattr(operation, "Locations", None))
            or (not getattr(operation, "UseComp", True) and not _goes_through(operation))
        ),
        slack=slack,
    )
    return _profile_intent(operation, intent) if name == "ObjectProfile" else intent


def _profile_intent(operation: DocumentObject, intent: Intent) -> Intent:
    """On flat drawings, its outlines tell what is to stay, as those of our own operations do."""
    loops = profiled_loops(operation)
    if not loops:
        return intent
    side: Any = operation.Side.lower() if operation.UseComp else "on"
    return replace(
        intent,
        side=side,
        outlines=loops if side == "on" else united(loops),
        top=operation.StartDepth.Value,
        floor=operation.FinalDepth.Value,
        clears=False,
        singly=True,
    )


def _goes_through(operation: DocumentObject) -> bool:
    """Whether it reaches the underside of the Job's solids, which no engraving does."""
    job = job_of(operation)
    undersides = [] if job is None else [model.Shape.BoundBox.ZMin for model in solid_models(job)]
    return bool(operation.FinalDepth.Value < min(undersides, default=-math.inf) + _CAM_SLACK)


def _dressed(intent: Intent, dressup: DocumentObject) -> Intent:
    """A dress-up may add tabs or reliefs to what is meant, or leave the drawing on purpose."""
    if is_tags(dressup):
        return replace(intent, tabs=[*intent.tabs, *tabs_of_tags(dressup)])
    if hasattr(dressup, "BoneBlacklist"):
        return replace(intent, relieves=True)
    if hasattr(dressup, "filterAngle") or hasattr(dressup, "FilterAngle"):  # a drag knife's swivels
        return replace(intent, side="free", marks=True)
    if hasattr(dressup, "probefile"):  # heights that follow a probed surface
        return replace(intent, floor=-math.inf)
    return intent
