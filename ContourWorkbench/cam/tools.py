"""A Job's tool controllers. One tool is one object with one number, whatever feeds it runs at."""

import math
import os
import re
from pathlib import Path
from typing import Any, NamedTuple

from .._translation import QT_TRANSLATE_NOOP
from ..features.base.argument_types import DocumentObject
from ..features.base.properties import Property
from ..geometry.core.errors import ContourError
from ..geometry.programs.cutters import Cutter
from .bits import (
    END_MILL_LABEL,
    LibraryBit,
    cutter_of,
    is_bit,
    kind_of,
    library_bits,
    load_bit,
    new_bit,
    read_bit,
    reshape,
)
from .entries import layers
from .releases import cam_module

USUAL_FEED = 600
USUAL_SPINDLE_SPEED = 10_000

_SAME_SIZE = 1e-4

_BY_HAND = Property(
    "SwitchedByHand",
    "Bool",
    QT_TRANSLATE_NOOP("App::Property", "A speed of 0 is meant: you start the spindle yourself"),
)
"""CAM's own controllers begin with a speed of 0, so the speed alone does not tell."""

Tool = Cutter | LibraryBit | DocumentObject
"""An end mill or V-bit by its shape, a bit of the library, or a document's controller or bit."""


class Rates(NamedTuple):
    """Feeds along and down in mm/min, and a speed in rpm. None leaves one to the controller."""

    feed: float | None = None
    plunge_feed: float | None = None
    spindle_speed: float | None = None


def is_controller(obj: Any) -> bool:
    return hasattr(obj, "ToolNumber") and hasattr(obj, "Tool")


def as_tool(value: Any, document: Any) -> Tool:
    """The argument `tool`: a controller or bit, or the name or file of a bit in the library."""
    if isinstance(value, str | os.PathLike):
        return _library_bit(os.fspath(value))
    bit = value.Tool if is_controller(value) else value
    if not is_bit(bit) or value.Document is not document:
        raise ContourError(
            "tool must be a tool controller or a tool bit in the drawing's document, "
            "or the name or file of a bit in the library"
        )
    return value


def _library_bit(name: str) -> LibraryBit:
    bits = library_bits()
    for bit in bits:
        if name in (bit.name, bit.path, Path(bit.path).name, Path(bit.path).stem):
            return bit
    if name.endswith(".fctb"):
        return read_bit(Path(name).expanduser())
    known = ", ".join(repr(bit.name) for bit in bits) or "nothing"
    raise ContourError(f"tool {name!r} is not in the library, which has {known}")


def rates_of(controller: DocumentObject) -> Rates:
    """What it has no value for is None."""
    per_minute = (60 * feed.Value for feed in (controller.HorizFeed, controller.VertFeed))
    rates = Rates(*(round(rate, 6) or None for rate in (*per_minute, controller.SpindleSpeed)))
    return rates._replace(spindle_speed=0) if is_switched_by_hand(controller) else rates


def is_switched_by_hand(controller: DocumentObject | None) -> bool:
    """Whether a speed of 0 was asked for, rather than left unset."""
    if controller is None:
        return False
    return bool(getattr(controller, _BY_HAND.name, False)) and controller.SpindleSpeed == 0


def note_hand_switch(controller: DocumentObject) -> None:
    """Take the controller's present speed as meant. No toolpath is outdated by that."""
    by_hand = controller.SpindleSpeed == 0
    was_current = "Touched" not in controller.State
    if by_hand and not hasattr(controller, _BY_HAND.name):
        _BY_HAND.add_to(controller)
    if hasattr(controller, _BY_HAND.name):
        controller.SwitchedByHand = by_hand
    if was_current:
        controller.purgeTouched()


def tool_controller(
    job: DocumentObject, tool: Tool, rates: Rates, *, fresh: bool = False
) -> DocumentObject:
    """A controller of the Job for the tool at these rates, made only if it has none.

    The Job's document must be the active one. A `fresh` Job's own first controller is used up.
    """
    given: Any = tool if is_controller(tool) else None
    rates = _completed(rates, Rates() if given is None else rates_of(given))
    controllers = [] if fresh else job.Tools.Group
    bit = given.Tool if given is not None else _present_bit(tool, controllers)
    sharing = [one for one in controllers if one.Tool is bit]
    for one in sorted(sharing, key=lambda one: one is not given):
        if [rate or 0 for rate in rates_of(one)] == [round(rate or 0, 6) for rate in rates]:
            note_hand_switch(one)
            return one

    controller = _first_controller(job, tool, bit) if fresh else _new_controller(job, tool, bit)
    if given in sharing:
        controller.ToolNumber = given.ToolNumber
    elif sharing:
        controller.ToolNumber = sharing[0].ToolNumber
    else:
        controller.ToolNumber = _free_number(tool, controllers)
    if given is not None:
        controller.SpindleDir = given.SpindleDir
    controller.Label = f"TC: {controller.Tool.Label}"
    _set_rates(controller, rates)
    return controller


def recomputed(controller: DocumentObject) -> DocumentObject:
    """A controller that is up to date, so that an operation which takes it is planned only once."""
    for _ in range(2):  # FreeCAD 1.1 builds a new bit's picture after a recompute, and touches it
        controller.Document.recompute([controller], True)
    return controller


def change_tool(job: DocumentObject, operation: DocumentObject, tool: Tool, rates: Rates) -> None:
    """Give an operation another tool or other rates. Those that are None stay as they are.

    A controller, or an end mill of ours, that nothing else uses is changed rather than left over.
    """
    former = operation.ToolController
    if (
        former is not None
        and former.Tool is not None
        and (tool is former or not is_controller(tool))
    ):
        rates = _completed(rates, rates_of(former))
        users = [one for one in former.InList if getattr(one, "ToolController", None) is former]
        if {layers(one)[-1] for one in users} == {operation} and _becomes(former, tool, job):
            _set_rates(former, rates)
            return
    operation.ToolController = tool_controller(job, tool, rates)


def _becomes(controller: DocumentObject, tool: Tool, job: DocumentObject) -> bool:
    """Whether the controller has this tool, if need be after a change of its diameter."""
    bit, present = controller.Tool, _present_bit(tool, job.Tools.Group)
    if present is not None or not isinstance(tool, Cutter):
        return present in (controller, bit)
    is_plain = kind_of(bit) == "endmill" and bit.Label.startswith(END_MILL_LABEL)
    if not is_plain or {*bit.InList} != {controller}:
        return False
    reshape(bit, tool)
    controller.Label = f"TC: {bit.Label}"
    return True


def _set_rates(controller: DocumentObject, rates: Rates) -> None:
    # A bare number would be taken as mm/s.
    controller.HorizFeed = f"{rates.feed!r} mm/min"
    controller.VertFeed = f"{rates.plunge_feed!r} mm/min"
    controller.SpindleSpeed = rates.spindle_speed
    note_hand_switch(controller)


def _completed(asked: Rates, own: Rates) -> Rates:
    feed = asked.feed or own.feed or USUAL_FEED
    plunge_feed = asked.plunge_feed or own.plunge_feed or feed / 2
    speed = own.spindle_speed if asked.spindle_speed is None else asked.spindle_speed
    return Rates(feed, plunge_feed, USUAL_SPINDLE_SPEED if speed is None else speed)


def _present_bit(tool: Tool, controllers: list[DocumentObject]) -> DocumentObject | None:
    """The object that already stands for the tool."""
    if not isinstance(tool, Cutter | LibraryBit):
        return tool
    bits = (one.Tool for one in controllers if is_bit(one.Tool))
    return next((bit for bit in bits if _is_same(bit, tool)), None)


def _is_same(bit: DocumentObject, tool: Cutter | LibraryBit) -> bool:
    if isinstance(tool, LibraryBit):
        # FreeCAD numbers a label that is taken.
        named = re.fullmatch(rf"{re.escape(tool.name)} ?(\d{{3}})?", bit.Label) is not None
        return named and math.isclose(float(bit.Diameter), tool.diameter, abs_tol=_SAME_SIZE)
    has = cutter_of(bit)
    gaps = (has.radius - tool.radius, has.angle - tool.angle, has.tip_radius - tool.tip_radius)
    kind = "vbit" if tool.is_cone else "endmill"
    return kind_of(bit) == kind and max(map(abs, gaps)) < _SAME_SIZE


def _made_bit(job: DocumentObject, tool: Tool) -> DocumentObject:
    if isinstance(tool, Cutter):
        return new_bit(job.Document, tool)
    return load_bit(job.Document, tool) if isinstance(tool, LibraryBit) else tool


def _new_controller(job: DocumentObject, tool: Tool, bit: DocumentObject | None) -> DocumentObject:
    controller = cam_module("Tool.Controller").Create("TC", bit or _made_bit(job, tool))
    job.Proxy.addToolController(controller)
    return controller


def _first_controller(
    job: DocumentObject, tool: Tool, bit: DocumentObject | None
) -> DocumentObject:
    """CAM gives every new Job a controller with an end mill."""
    controller = job.Tools.Group[0]
    end_mill = controller.Tool
    if isinstance(tool, Cutter) and not tool.is_cone:
        reshape(end_mill, tool)
    else:
        end_mill.Label = end_mill.Name  # or the library's bit of that name could not have it
        controller.Tool = bit or _made_bit(job, tool)
        end_mill.Proxy.onDelete(end_mill)
    return controller


def _free_number(tool: Tool, controllers: list[DocumentObject]) -> int:
    """A tool changer knows a tool by its number in the library or another Job, if it is free."""
    taken = {one.ToolNumber for one in controllers}
    own = tool.number if isinstance(tool, LibraryBit) else getattr(tool, "ToolNumber", 0)
    return own if own > 0 and own not in taken else max(taken, default=0) + 1


def cutting_radius(controller: DocumentObject, depth: float) -> float:
    """How far to its side the tool cuts when its tip is `depth` into the work."""
    cutter = cutter_of(controller.Tool)
    if not cutter.cuts_sideways:
        raise ContourError(
            f"is a {kind_of(controller.Tool)}, which cannot cut sideways; "
            "choose an end mill, a ball end or a V-bit",
            name=controller.Tool.Label,
        )
    return float(cutter.radii_at(depth))
