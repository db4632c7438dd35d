"""The rules for a program's text: it does what its operations meant, wherever the machine stood."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..core.arrays import Booleans, Integers
from ..core.errors import format_number
from ..core.grouping import ranks
from ..core.tolerances import LARGEST_COORDINATE
from .comparison import matched
from .findings import Finding, finding
from .machine import INCH
from .program import Program, ProgramMoves
from .work import Task

OTHER_POST = "check the post's arguments, or use another post-processor"

_FEED_ERROR = 0.02  # of the feed; and half a unit, since some posts print whole numbers
_MODE_WORDS = {"units": "G20 or G21", "distance": "G90", "plane": "G17"}


class Posting(NamedTuple):
    """How a program was asked for. `step` is the value of its last printed digit, in millimetres.

    `inches` is None where the post's arguments may choose. The work is done once in each fixture.
    """

    step: float = 0.001
    inches: bool | None = None
    fixtures: Sequence[float] = (54,)


class Verified(NamedTuple):
    """The program's moves in each fixture with their tasks, and what is wrong with its text."""

    runs: list[ProgramMoves]
    findings: list[Finding]


def verified(
    program: Program, meant: ProgramMoves, tasks: Sequence[Task], posting: Posting
) -> Verified:
    """Hold one file's program against the moves that were meant for it."""
    findings = [*program.objections, *_whole_program_faults(program, posting)]
    moves = program.moves
    fixtures = np.where(moves.fixtures == 0, 54, moves.fixtures)
    wanted = list(dict.fromkeys(posting.fixtures))
    # An operation may select fixtures of its own, and then they are part of what was meant.
    chosen = [fixtures == one for one in wanted] if not meant.fixtures.any() else [fixtures > 0]
    if (~moves.rapid & ~np.any(chosen, axis=0)).any():
        text = f"the program cuts in another fixture than the Job's; {OTHER_POST}"
        findings.append(finding("moves", text))
        chosen = [fixtures > 0]
    runs = []
    for within in chosen:
        run = _Run(moves if within.all() else moves[within], meant, tasks, posting.step)
        findings += run.faults(max(program.scales, default=1))
        runs.append(run.moves)
    return Verified(runs, findings)


def setting_faults(meant: ProgramMoves, tasks: Sequence[Task]) -> list[Finding]:
    """What is wrong with the meant moves themselves: no feed, no spindle, an unknown position."""
    faults = _Run(meant, meant, tasks, Posting().step).faults(1)
    return [one for one in faults if one.kind != "tool"]


def _whole_program_faults(program: Program, posting: Posting) -> Iterator[Finding]:
    for mode in sorted(program.unset):
        yield finding("modes", f"the program moves before any {_MODE_WORDS[mode]}; {OTHER_POST}")
    if posting.inches and program.scales - {INCH}:
        yield finding("modes", f"the program is not in inches, as was asked; {OTHER_POST}")
    if program.leaves_spindle_on:
        yield finding("ending", f"the program does not stop the spindle with M5; {OTHER_POST}")
    if not program.has_end:
        yield finding("ending", f"the program does not end with M2 or M30; {OTHER_POST}")


class _Run:
    """The moves of a program in one fixture, each feed move beside the one that was meant."""

    def __init__(
        self, moves: ProgramMoves, meant: ProgramMoves, tasks: Sequence[Task], step: float
    ) -> None:
        self.tasks = tasks
        self.meant = meant
        self.step = step
        self.feeding = np.flatnonzero(~moves.rapid)
        self.meant_feeding = np.flatnonzero(~meant.rapid)
        if len(self.meant_feeding) == 0:  # any cut then differs from the last rapid move
            self.meant_feeding = np.arange(len(meant))[-1:][: len(self.feeding)]
        self.matching = matched(moves[self.feeding], meant[self.meant_feeding], step)
        self.wanted = meant[self.meant_feeding[self.matching.partners]]
        self.moves = replace(moves, tasks=self._tasks_of(moves))
        self.cuts = self.moves[self.feeding]

    def _tasks_of(self, moves: ProgramMoves) -> Integers:
        """A rapid move belongs to the cut before it until it has risen, and then to the next."""
        if len(self.feeding) == 0:
            return np.full(len(moves), self.meant.tasks.max(initial=0))
        order = np.arange(len(moves))
        following = np.searchsorted(self.feeding, order)
        before = (following - 1).clip(min=0)
        last_cut = self.feeding[before]
        retreats = moves.rapid & (moves.tools == moves.tools[last_cut])
        retreats &= moves.start_heights <= moves.end_heights[last_cut]
        owners = np.where(retreats, before, following.clip(max=len(self.feeding) - 1))
        return self.wanted.tasks[owners]

    def faults(self, scale: float) -> Iterator[Finding]:
        yield from self._position_faults()
        for task, text, place in self.matching.differences:
            yield finding("moves", f"{text}; {OTHER_POST}", place, self.tasks[task].name)
        yield from self._rapid_differences()
        yield from self._setting_faults(scale)
        yield from self._tool_faults()

    def _report(self, kind: str, moves: ProgramMoves, faulty: Booleans, text: str) -> list[Finding]:
        """One fault for each task, at its first faulty move. `text` may name that move's values."""
        found = []
        index = np.flatnonzero(faulty)
        for first in index[np.unique(moves.tasks[index], return_index=True)[1]].tolist():
            values = {"line": str(moves.lines[first])}
            if moves is self.cuts:
                for name in ("feeds", "speeds", "tools"):
                    values[name] = format_number(round(float(getattr(moves, name)[first]), 1))
                    wanted = float(getattr(self.wanted, name)[first])
                    values[f"meant_{name}"] = format_number(round(wanted, 1))
            name = self.tasks[moves.tasks[first]].name
            found.append(finding(kind, text.format(**values), moves.place(first), name))
        return found

    def _position_faults(self) -> Iterator[Finding]:
        moves = self.moves
        beams = np.array([task.cutter.is_beam for task in self.tasks])[moves.tasks]
        in_plan = np.abs(moves.starts) + np.abs(moves.ends) < LARGEST_COORDINATE
        in_height = np.abs(moves.start_heights) + np.abs(moves.end_heights) < LARGEST_COORDINATE
        blind_cut = ~moves.rapid & ~(in_plan & (in_height | beams))
        blind_rapid = moves.rapid & ~beams & np.isnan(moves.start_heights)
        blind_rapid &= moves.starts != moves.ends
        text = (
            "where line {line} runs depends on where the machine stood, as the program has not "
            f"given all of X, Y and Z; {OTHER_POST}"
        )
        yield from self._report("position", moves, blind_cut | blind_rapid, text)
        text = "line {line} is a rapid move with the beam on; switch it off after each cut"
        yield from self._report("rapid", moves, beams & moves.rapid & (moves.speeds != 0), text)

    def _rapid_differences(self) -> Iterator[Finding]:
        """Between two cuts of a task, a sideways rapid move ends as a meant one, and no lower."""
        moves = self.moves
        sideways = np.flatnonzero(moves.rapid & (np.abs(moves.ends - moves.starts) > 2 * self.step))
        following = np.searchsorted(self.feeding, sideways)
        between = (following > 0) & (following < len(self.feeding))
        sideways, following = sideways[between], following[between]
        agree = self.matching.agree
        inner = agree[following - 1] & agree[following]
        inner &= self.wanted.tasks[following - 1] == self.wanted.tasks[following]
        sideways, following = sideways[inner], following[inner]
        partners = self.meant_feeding[self.matching.partners]
        group, rank = ranks((partners[following] - partners[following - 1]).clip(min=0))
        candidates = partners[following - 1][group] + rank
        near = np.abs(self.meant.ends[candidates] - moves.ends[sideways][group]) <= 2 * self.step
        lower = moves.lows[sideways][group] < self.meant.lows[candidates] - 2 * self.step
        faulty = np.zeros(len(moves), dtype=bool)
        faulty[sideways] = True
        faulty[sideways[group[near & ~lower]]] = False
        text = f"line {{line}} is a rapid move that the operation does not make; {OTHER_POST}"
        yield from self._report("moves", moves, faulty, text)

    def _setting_faults(self, scale: float) -> Iterator[Finding]:
        cuts = self.cuts
        wanted = self.wanted
        agree = self.matching.agree
        no_feed = (cuts.feeds <= 0) | (agree & (wanted.feeds == 0))
        text = "a cut has no feed of its own; set both feeds on its tool controller"
        yield from self._report("feed", cuts, no_feed, text)
        off = np.abs(cuts.feeds - wanted.feeds) > _FEED_ERROR * wanted.feeds + min(scale, 3) / 2
        text = f"line {{line}} feeds at {{feeds}} mm/min, not {{meant_feeds}}; {OTHER_POST}"
        yield from self._report("feed", cuts, agree & off & ~no_feed, text)
        beams = np.array([task.cutter.is_beam for task in self.tasks])[cuts.tasks]
        at_rest = agree & (wanted.speeds == 0) & ~beams
        by_hand = np.array([task.intent.spindle_by_hand for task in self.tasks])[cuts.tasks]
        text = (
            "a cut has no running spindle; set a speed and a direction on its tool controller, "
            "and let no Custom operation leave it stopped"
        )
        yield from self._report("spindle", cuts, at_rest & ~by_hand, text)
        text = "the program does not start the spindle for this cut; switch it on yourself"
        for one in self._report("spindle", cuts, at_rest & by_hand, text):
            yield replace(one, is_fault=False)
        off = ~(np.abs(cuts.speeds - wanted.speeds) < 1)
        text = f"line {{line}} has the spindle at {{speeds}}, not {{meant_speeds}}; {OTHER_POST}"
        yield from self._report("spindle", cuts, agree & off & ~at_rest, text)
        dry = wanted.coolants & ~cuts.coolants != 0
        text = f"line {{line}} cuts without the operation's coolant; {OTHER_POST}"
        yield from self._report("coolant", cuts, agree & dry, text)

    def _tool_faults(self) -> Iterator[Finding]:
        """A program that names no tool is right for one tool, which the user puts in."""
        count = len(np.unique(self.wanted.tools))
        if not self.cuts.tools.any():
            if count > 1:
                text = (
                    f"the Job uses {count} tools, but the post writes no tool change; write one "
                    "file for each tool with split_tools, or ask the post for tool changes"
                )
                yield finding("tool", text)
            return
        wrong = self.matching.agree & (self.cuts.tools != self.wanted.tools)
        text = f"line {{line}} cuts with tool {{tools}}, not {{meant_tools}}; {OTHER_POST}"
        yield from self._report("tool", self.cuts, wrong, text)
