"""What a Job's entries mean the machine to do: their tools, their tasks and their moves."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import Path

from ..features.base.argument_types import DocumentObject
from ..geometry.core.progress import checkpoint
from ..geometry.programs.cycles import TAPPING
from ..geometry.programs.dialects import Dialect
from ..geometry.programs.findings import Finding, finding
from ..geometry.programs.machine import Machine
from ..geometry.programs.program import Program
from ..geometry.programs.work import Task
from .bits import cutter_of, is_bit
from .copies import stretches_of
from .entries import controller_of, is_custom, layers

COOLANT_CODES = {"Mist": "M7", "Flood": "M8"}

_AS_COMMANDS = Dialect(feed_unit=60, fixed_modes=True)  # their feeds are in mm/s
_CUTS = {"G1", "G01", "G2", "G02", "G3", "G03"}


class Errand(NamedTuple):
    """An entry as it is to be posted. `tasks` has the index of each by its first cut."""

    entry: DocumentObject
    controller: DocumentObject | None
    tool_number: int
    coolant: str
    is_beam: bool
    tasks: dict[int, int]

    @property
    def spindle_start(self) -> list[Path.Command]:
        """A beam is switched by its operation, for each cut."""
        if self.controller is None or self.is_beam:
            return []
        return [one for one in self.controller.Path.Commands if one.Name in ("M3", "M4")]

    @property
    def spindle_setting(self) -> list[tuple[str, dict[str, float]]]:
        return [(command.Name, command.Parameters) for command in self.spindle_start]


class Agenda(NamedTuple):
    errands: list[Errand]
    tasks: list[Task]
    findings: list[Finding]


def agenda_of(job: DocumentObject, entries: Sequence[DocumentObject]) -> Agenda:
    numbers, findings = _tool_numbers(job, entries)
    errands = []
    tasks: list[Task] = []
    for entry in entries:
        checkpoint()
        stretches = stretches_of(entry, job)
        firsts = {one.first_cut: len(tasks) + rank for rank, one in enumerate(stretches)}
        tasks += [stretch.task for stretch in stretches]
        controller = controller_of(entry)
        number = 0 if controller is None else numbers[controller.Name]
        is_beam = tasks[-1].cutter.is_beam
        errands.append(Errand(entry, controller, number, _coolant(entry), is_beam, firsts))
    return Agenda(errands, tasks, findings)


def _coolant(entry: DocumentObject) -> str:
    operation = layers(entry)[-1]
    copied = getattr(operation, "Base", None)
    if not hasattr(operation, "CoolantMode") and isinstance(copied, list) and copied:
        return _coolant(copied[0]) if hasattr(copied[0], "Path") else "None"
    return str(getattr(operation, "CoolantMode", "None"))


def _tool_numbers(
    job: DocumentObject, entries: Sequence[DocumentObject]
) -> tuple[dict[str, int], list[Finding]]:
    """By each controller's name. Of two cutters with one number, the later gets another."""
    controllers = [one for one in dict.fromkeys(map(controller_of, entries)) if one is not None]
    highest = max(one.ToolNumber for one in (*job.Tools.Group, *controllers)) if controllers else 0
    by_tool: dict[tuple[int, object], int] = {}
    numbers = {}
    findings = []
    for controller in controllers:
        own = controller.ToolNumber
        tool = controller.Tool
        key = own, cutter_of(tool) if is_bit(tool) else float(getattr(tool, "Diameter", 0))
        if key not in by_tool and own in by_tool.values():
            highest += 1
            by_tool[key] = highest
            text = (
                f"shares the number {own} with another cutter, so it is written as tool {highest}; "
                "give it a tool number of its own"
            )
            findings.append(finding("tool", text, name=controller.Label, is_fault=False))
        numbers[controller.Name] = by_tool.setdefault(key, own)
    return numbers, findings


def meant_program(errands: Sequence[Errand], commands: Sequence[list[Path.Command]]) -> Program:
    """The moves of each errand's commands, with the tool, spindle and coolant that it asks for."""
    machine = Machine(_AS_COMMANDS)
    running = None
    for errand, own_commands in zip(errands, commands, strict=True):
        checkpoint()
        machine.begin_task(errand.tasks[0])
        setting = errand.tool_number, errand.spindle_setting
        if errand.controller is not None and setting != running:
            running = setting
            machine.run([], [6], {"T": errand.tool_number})
            for command in errand.spindle_start:
                _run(machine, command.Name, command.Parameters)
        _run(machine, "M9", {})
        _run(machine, COOLANT_CODES.get(errand.coolant, ""), {})
        # G-code that the user wrote may go on at whatever feed is in force.
        machine.feed = math.nan if is_custom(errand.entry) else 0
        cuts = 0
        for command in own_commands:
            name = command.Name
            if name in _CUTS:
                if cuts in errand.tasks:
                    machine.begin_task(errand.tasks[cuts])
                cuts += 1
            _run(machine, name, command.Parameters)
    return machine.program()


def _run(machine: Machine, name: str, words: dict[str, float]) -> None:
    try:
        code = float(name[1:])
    except ValueError:  # a comment
        return
    if name[0] == "G":
        if code == 0:
            words.pop("F", None)  # that is the machine's rapid speed, and no feed
        elif code in TAPPING:
            words["F"] = math.nan  # the post works it out from the pitch
        machine.run([code], [], words)
    elif name[0] == "M":
        machine.run([], [code], words)
