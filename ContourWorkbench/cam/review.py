"""A Job as a post-processor writes it, read back and measured. Nothing here writes a file."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
from FreeCAD import Vector

from ..features.base.argument_types import DocumentObject
from ..geometry.core.errors import ContourError, format_number, require_one_of
from ..geometry.programs.fidelity import Posting, setting_faults, verified
from ..geometry.programs.findings import Finding, finding
from ..geometry.programs.machining import Machining
from ..geometry.programs.measuring import measured
from ..geometry.programs.mending import mended
from ..geometry.programs.overview import (
    Extent,
    HeightMap,
    extent_of,
    height_map,
    running_seconds,
)
from ..geometry.programs.picture import Picture, picture_of
from ..geometry.programs.program import ProgramMoves
from ..geometry.programs.reading import read_program
from ..geometry.programs.work import ORDINARY_SLACK, Task, Work
from .entries import active_operations, is_idle, layers
from .layouts import layout_warnings
from .material import solids_of, stock_of
from .meaning import Agenda, Errand, agenda_of, meant_program
from .moves import read_moves
from .outline_operation import OutlineOperation
from .posting import USUAL_STEP, Post, PostError, fixtures_of
from .readiness import readiness_faults
from .releases import is_job, post_processors


class UsedTool(NamedTuple):
    number: int
    label: str
    diameter: float


class Section(NamedTuple):
    """The text of one file, and its tools in the order of their first use."""

    text: str
    tools: list[UsedTool]


@dataclass
class Review:
    """The `findings`, faults first, and the `sections`, of which there are none if posting failed.

    `seconds` is the running time at full speed, without accelerations and tool changes.
    """

    findings: list[Finding]
    sections: list[Section] = field(default_factory=list)
    seconds: float = 0
    machining: Machining | None = None

    @property
    def tools(self) -> list[UsedTool]:
        return list(dict.fromkeys(tool for section in self.sections for tool in section.tools))

    @cached_property
    def extent(self) -> Extent | None:
        """The size and the lowest Z of the cuts."""
        return None if self.machining is None else extent_of(self.machining)

    def height_map(self, cells: int = 600) -> HeightMap | None:
        """What is left of the stock, with `cells` along its longer side."""
        return None if self.machining is None else height_map(self.machining, cells)

    def picture(self, cells: int = 600) -> Picture | None:
        """The same, shaded. `picture(1600).save("sheet.png")` makes one for a page."""
        return None if self.machining is None else picture_of(self.machining, cells)


def review(
    job: DocumentObject,
    post: str = "linuxcnc",
    *,
    inches: bool = False,
    arguments: str = "",
    split_tools: bool = False,
) -> Review:
    """Post the Job's active operations, and check the text. Only a wrong argument raises."""
    if not is_job(job):
        raise ContourError("job must be a CAM Job, such as make_job returns")
    require_one_of(post, post_processors(), "post")
    faults = readiness_faults(job)
    if faults:
        return Review(faults)
    agenda = agenda_of(job, [entry for entry in active_operations(job) if not is_idle(entry)])
    options = f"{job.PostProcessorArgs} {arguments} {'--inches' * bool(inches)}".strip()
    groups = _by_tool(agenda.errands) if split_tools else [agenda.errands]
    try:
        poster = Post(job, post, options, agenda.errands)
        files = [_posted(poster, errands, agenda.tasks) for errands in groups]
    except PostError as error:
        return Review([Finding("post", True, str(error))])

    work = Work(stock_of(job), solids_of(job), agenda.tasks)
    moves = ProgramMoves.concatenate([file.moves for file in files])
    findings = [*agenda.findings, *(one for file in files for one in file.findings)]
    findings += layout_warnings(job, [errand.entry for errand in agenda.errands])
    machining = Machining(moves, work, poster.step or USUAL_STEP)
    if any(file.turns_the_work for file in files):
        text = "the program turns a further axis, so its cuts were not measured; simulate it"
        findings.append(finding("unchecked", text, is_fault=False))
    else:
        findings += [*measured(moves, machining), *_shallow_cuts(agenda, machining)]
    return Review(
        _for_users(findings),
        [file.section for file in files],
        sum(file.seconds for file in files),
        machining,
    )


def toolpath_faults(job: DocumentObject, entry: DocumentObject) -> list[Finding]:
    """What one entry's own commands would spoil, before any post-processor."""
    agenda = agenda_of(job, [entry])
    moves = meant_program(agenda.errands, [entry.Path.Commands]).moves
    machining = Machining(moves, Work(stock_of(job), solids_of(job), agenda.tasks), 0)
    findings = [*measured(moves, machining), *_shallow_cuts(agenda, machining)]
    return [one for one in findings if one.is_fault]


def _by_tool(errands: Sequence[Errand]) -> list[list[Errand]]:
    """A new group wherever the tool changes, so that the files keep the Job's order."""
    groups: list[list[Errand]] = [[]]
    number = None
    for errand in errands:
        if errand.controller is not None and errand.entry.Path.Length > 0:
            if number not in (None, errand.tool_number):
                groups.append([])
            number = errand.tool_number
        groups[-1].append(errand)
    return groups


class _File(NamedTuple):
    """`moves` are those in the first fixture."""

    section: Section
    moves: ProgramMoves
    findings: list[Finding]
    seconds: float
    turns_the_work: bool


def _posted(post: Post, errands: Sequence[Errand], tasks: Sequence[Task]) -> _File:
    commands = [post.commands(errand) for errand in errands]
    meant = meant_program(errands, commands)
    text = post.program(errands, commands)
    del commands
    tools = _tools(errands, meant.moves)
    if not post.writes_gcode:
        findings = list(_unread_findings(post, text, meant.moves, tasks, len(tools)))
        seconds = running_seconds(meant.moves)
        return _File(Section(text, tools), meant.moves, findings, seconds, meant.turns_the_work)
    program = read_program(text, post.dialect)
    completed = mended(text, program, inches=post.in_inches)
    if completed != text:
        program = read_program(completed, post.dialect)
    posting = Posting(
        step=post.step or USUAL_STEP,
        inches="--inches" in post.options.split() or None,
        fixtures=[float(name[1:]) for name in fixtures_of(post.job)],
    )
    runs, findings = verified(program, meant.moves, tasks, posting)
    seconds = running_seconds(program.moves) + program.dwell_seconds
    return _File(Section(completed, tools), runs[0], findings, seconds, program.turns_the_work)


def _tools(errands: Sequence[Errand], meant: ProgramMoves) -> list[UsedTool]:
    cutting = set(np.unique(meant.tools[~meant.rapid]).tolist())
    tools: dict[int, UsedTool] = {}
    for errand in errands:
        if errand.controller is not None and errand.tool_number in cutting:
            bit = errand.controller.Tool
            label = getattr(bit, "Label", errand.controller.Label)
            used = UsedTool(errand.tool_number, label, float(getattr(bit, "Diameter", 0)))
            tools.setdefault(errand.tool_number, used)
    return list(tools.values())


def _unread_findings(
    post: Post, text: str, meant: ProgramMoves, tasks: Sequence[Task], tool_count: int
) -> Iterator[Finding]:
    """Of a text that is no G-code, only the toolpaths that went into it can be judged."""
    message = f"{post.name} writes no G-code, so its text was not checked; simulate it first"
    yield finding("unchecked", message, is_fault=False)
    yield from setting_faults(meant, tasks)
    if tool_count > 1 and not re.search(r"(?i)TOOL CALL|&Tool ?=", text):
        message = (
            f"the Job uses {tool_count} tools, but {post.name} writes no tool change; write one "
            "file for each tool with split_tools"
        )
        yield finding("tool", message)


def _shallow_cuts(agenda: Agenda, machining: Machining) -> Iterator[Finding]:
    """Whatever dresses an operation of ours must cut as deep as that does."""
    for errand in agenda.errands:
        *dressups, operation = layers(errand.entry)
        if not dressups or not isinstance(operation.Proxy, OutlineOperation) or errand.is_beam:
            continue
        wanted = read_moves(operation.Path.Commands).heights.min(initial=np.inf)
        passage = machining.passage(errand.tasks[0])
        short = passage.lows.min(initial=machining.stock.top) - wanted
        if short > ORDINARY_SLACK + machining.step:
            text = (
                f"stays {format_number(round(short, 2))} mm above the operation's depth; "
                "remove the dress-up"
            )
            deepest = passage.moves[passage.lows.argmin()] if passage.count else None
            place = None if deepest is None else machining.moves.place(deepest)
            yield finding("uncut", text, place, errand.entry.Label)


def _for_users(findings: list[Finding]) -> list[Finding]:
    """Each once, the faults first, and with its point as a vector."""
    distinct = {one.message: one for one in findings}.values()
    return [
        replace(one, point=None if one.point is None else Vector(*one.point))
        for one in sorted(distinct, key=lambda one: not one.is_fault)
    ]
