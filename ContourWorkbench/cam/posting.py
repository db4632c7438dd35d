"""Running one of FreeCAD's post-processors, without changing the document for it."""

import io
import math
import re
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, redirect_stderr, redirect_stdout
from pathlib import PurePath
from types import SimpleNamespace
from typing import Any

import FreeCAD
import numpy as np
import Path

from ..features.base.argument_types import DocumentObject
from ..geometry.core.errors import ContourError
from ..geometry.programs.dialects import dialect_of
from ..geometry.programs.machine import INCH
from ..geometry.programs.program import FLOOD, MIST
from ..geometry.programs.reading import read_program
from .entries import is_custom, layers
from .meaning import COOLANT_CODES, Errand
from .moves import comment, plain_text, printable
from .releases import placed_path, post_process, restore_what_posts_expect, working_in

COARSEST_STEP = 0.0101
USUAL_STEP = 0.001

_FINEST_STEP = 1e-4  # Python prints anything smaller with an exponent
_PROBE = INCH * 10 / 9  # 28.222… mm is 1.111… in, so a post shows all the decimals that it prints
_HEADER_SIZE = 4000
_LONG_PATH = 100_000
_BATCH_CHARACTERS = 500_000
_WHOLE_MOVE = re.compile(r"(?m)^G[01] (?:F\S+ )?X\S+ Y\S+ Z")
_DWELL_SLACK = 0.0051  # a post that may be used prints at least two decimals


class PostError(ContourError):
    """The post-processor gives no text that is worth checking."""


class Post:
    """A post-processor with its arguments, and what a trial run shows of it.

    `step` is the value of its last digit in millimetres, if that is known.
    """

    def __init__(
        self, job: DocumentObject, name: str, options: str, errands: Sequence[Errand]
    ) -> None:
        self.job = job
        self.name = name
        self.options = options
        self.dialect = dialect_of(name)
        drills = any(hasattr(layers(one.entry)[-1], "PeckEnabled") for one in errands)
        if drills and self.dialect.cycles_as_moves.lstrip("-") not in options:
            self.options = f"{self.dialect.cycles_as_moves} {options}".strip()
        samples = list({one.coolant: one for one in errands if one.controller}.values())
        samples = samples or list(errands[:1])
        probe = [
            Path.Command("G0", dict.fromkeys("XYZ", 0)),
            Path.Command("G1", dict.fromkeys("XYZF", _PROBE)),
        ]
        trial = self.text(samples, [probe] * len(samples))
        code = _code(trial)
        printed = re.findall(r"X[ +]?(28|1)(?:[.,](2*|1*))?(?![\d.])", code)
        steps = [(INCH if whole == "1" else 1) / 10 ** len(digits) for whole, digits in printed]
        self.step = max(min(steps), _FINEST_STEP) if steps else None
        self.in_inches = any(whole == "1" for whole, _ in printed)
        self.writes_gcode = re.search(r"(?<![A-Za-z])G0?1(?![\d.])", code) is not None
        moves = read_program(trial, self.dialect).moves
        flowing = int(np.bitwise_or.reduce(moves.coolants[~moves.rapid]))
        flags = {"Mist": MIST, "Flood": FLOOD}
        self._coolants_written = {mode for mode, flag in flags.items() if flowing & flag}
        if self.step is not None and self.step > COARSEST_STEP:
            raise PostError(f"{name} rounds to {self.step:g} mm; ask it for more decimals")

    def commands(self, errand: Errand) -> list[Path.Command]:
        """An entry's commands, with plain comments and with arcs that survive the rounding."""
        commands = [one for batch in _batches(errand.entry) for one in printable(batch, self.step)]
        operation = layers(errand.entry)[-1]
        remarks = {f"({getattr(operation, name, '')})" for name in ("Label", "Comment")}
        is_gcode = is_custom(errand.entry)
        if not is_gcode:
            _rise_first(commands, self.job.Stock.Shape.BoundBox.ZMax)
        return [
            comment(one.Name)
            if one.Name[:1] == "(" and (one.Name in remarks or not is_gcode)
            else one
            for one in commands
        ]

    def program(self, errands: Sequence[Errand], commands: Sequence[list[Path.Command]]) -> str:
        """The text for these entries, with spindle starts and coolant that it would omit."""
        settings: dict[int, list[Any]] = {}
        for errand in errands:
            settings.setdefault(errand.tool_number, []).append(errand.spindle_setting)
        completed = []
        for errand, own in zip(errands, commands, strict=True):
            # FreeCAD 1.0 posts a tool controller only where the tool's number changes.
            varies = any(one != errand.spindle_setting for one in settings[errand.tool_number])
            before = errand.spindle_start if varies else []
            if self.writes_gcode and not is_custom(errand.entry):
                own = self._with_own_dwells(own, errand)
            after = []
            if (
                self.writes_gcode
                and errand.coolant in COOLANT_CODES.keys() - self._coolants_written
            ):
                before.append(Path.Command(COOLANT_CODES[errand.coolant]))
                after.append(Path.Command("M9"))
            completed.append([*before, *own, *after])
        return self.text(errands, completed)

    def _with_own_dwells(self, commands: list[Path.Command], errand: Errand) -> list[Path.Command]:
        """The commands, with each wait in seconds as this post must be given it."""
        waits = {one.Parameters["P"] for one in commands if _is_dwell(one)}
        dwells = {seconds: self._dwell(seconds, errand) for seconds in waits}
        return [dwells[one.Parameters["P"]] if _is_dwell(one) else one for one in commands]

    def _dwell(self, seconds: float, errand: Errand) -> Path.Command:
        """Some posts, linuxcnc among them, take P for a length and convert it to inches."""
        wanted = round(seconds / self.dialect.dwell_unit, 6)
        for given in (wanted, wanted * INCH):
            dwell = Path.Command("G4", {"P": given})
            code = _code(self.text([errand], [[dwell]]))
            printed = re.findall(r"G0?4 *P *(\d*\.?\d+)", code)
            if any(math.isclose(float(one), wanted, abs_tol=_DWELL_SLACK) for one in printed):
                return dwell
        raise PostError(
            f"{self.name} cannot write a wait of {seconds:g} s; "
            "choose another post, or set the delay on the machine"
        )

    def text(self, errands: Sequence[Errand], commands: Sequence[list[Path.Command]]) -> str:
        """What the post writes when it is given these commands for each entry."""
        whole = _job_stand_in(self.job, errands, commands, self.options)
        chatter = io.StringIO()
        complaints = io.StringIO()
        try:
            with ExitStack() as undo:
                undo.enter_context(working_in(self.job.Document))
                undo.enter_context(redirect_stdout(chatter))
                undo.enter_context(redirect_stderr(complaints))
                undo.callback(setattr, FreeCAD.Console, "PrintError", FreeCAD.Console.PrintError)
                FreeCAD.Console.PrintError = complaints.write
                restore_what_posts_expect(undo)
                text = post_process(whole, self.name, lifts=not all(one.is_beam for one in errands))
        except SystemExit:  # the post's argument parser gave up
            text = ""
        except Exception as error:
            raise PostError(f"the post-processor {self.name} failed: {error}") from error
        finally:
            whole._others.clear()  # they refer to one another, and would keep the commands alive
        if not re.search(r"\d", text):
            said = complaints.getvalue().strip()
            # An argument parser prints its whole usage before the reason.
            reason = " ".join(said.rpartition(": error: ")[2].split())[:400]
            raise PostError(
                f"the post-processor {self.name} wrote no moves with the arguments {self.options!r}"
                + (f", and says: {reason}" if reason else "")
            )
        # On Windows, a post that ends its lines itself gets a second return from its file.
        return _with_plain_names(text.replace("\r\r\n", "\r\n"), self.job.Document)


def _code(text: str) -> str:
    return re.sub(r"\(.*\)|;.*", "", text)


def _is_dwell(command: Path.Command) -> bool:
    return command.Name == "G4" and "P" in command.Parameters


def _batches(entry: DocumentObject) -> Iterator[list[Path.Command]]:
    """An entry's commands. Each copy of one takes 500 bytes, so a long path goes through its text.

    A batch begins with a straight move that gives its whole end.
    """
    path = placed_path(entry)
    if path.Size < _LONG_PATH or is_custom(entry):
        yield path.Commands
        return
    text = path.toGCode()
    del path
    first = 0
    while first < len(text):
        boundary = _WHOLE_MOVE.search(text, first + _BATCH_CHARACTERS)
        last = len(text) if boundary is None else boundary.start()
        yield Path.Path(text[first:last]).Commands
        first = last


class _LongPath:
    """Gives a post the commands themselves, of which a real path would make two more copies."""

    def __init__(self, commands: list[Path.Command]) -> None:
        self.Commands = commands

    def __getattr__(self, name: str) -> Any:
        return getattr(Path.Path(self.Commands), name)


def _rise_first(commands: list[Path.Command], top: float) -> None:
    """Some dress-ups begin with a slanting move to the clearance, from wherever the cutter is."""
    for index, command in enumerate(commands):
        words = command.Parameters
        if words.keys() & set("XYZ"):
            if command.Name in ("G0", "G00") and words.get("Z", top) > top and "X" in words:
                commands.insert(index, Path.Command("G0", {"Z": words["Z"]}))
            return


def _with_plain_names(text: str, document: FreeCAD.Document) -> str:
    """Posts quote the document's name in a comment, which a bracket in that name would end."""
    header = text[:_HEADER_SIZE]
    file = PurePath(document.FileName)
    for name in (document.FileName, file.name, file.stem, document.Label):
        if re.search(r"[^ -}]|[()!?;%]|.{100}", name) and re.search(r"\w", name):
            plain = plain_text(file.name if name == document.FileName else name)
            quoted = rf"(?im)^([^(;\n]*[(;][^\n]*?){re.escape(name)}"
            header = re.sub(quoted, rf"\g<1>{plain}", header)
    return header + text[_HEADER_SIZE:]


class _StandIn:
    """What a post-processor sees of an object."""

    def __init__(self, obj: DocumentObject, others: dict[str, "_StandIn"], **own: Any) -> None:
        vars(self).update(own, Label=plain_text(obj.Label), _obj=obj, _others=others)

    def __getattr__(self, name: str) -> Any:
        value = getattr(self._obj, name)
        if isinstance(value, FreeCAD.DocumentObject):
            return self._others.get(value.Name, value)
        return plain_text(value) if name in ("Comment", "Description", "UserLabel") else value


def _job_stand_in(
    job: DocumentObject,
    errands: Sequence[Errand],
    commands: Sequence[list[Path.Command]],
    options: str,
) -> _StandIn:
    others: dict[str, _StandIn] = {}
    for errand in errands:
        for layer in layers(errand.entry)[1:]:
            others[layer.Name] = _StandIn(layer, others)
        controller = errand.controller
        if controller is not None:
            change = [comment(controller.Label), Path.Command("M6", {"T": errand.tool_number})]
            others[controller.Name] = _StandIn(
                controller,
                others,
                ToolNumber=errand.tool_number,
                Path=Path.Path([*change, *errand.spindle_start]),
            )
    for errand, own in zip(errands, commands, strict=True):
        # Some posts look only one layer deep for these, and some would apply the Placement again.
        whole: dict[str, Any] = {"CoolantMode": errand.coolant, "Placement": FreeCAD.Placement()}
        if errand.controller is not None:
            whole["ToolController"] = others[errand.controller.Name]
        path = Path.Path(own) if len(own) < _LONG_PATH else _LongPath(own)
        others[errand.entry.Name] = _StandIn(errand.entry, others, Path=path, **whole)
    return _StandIn(
        job,
        others,
        Operations=SimpleNamespace(Group=[others[errand.entry.Name] for errand in errands]),
        Fixtures=fixtures_of(job),
        PostProcessorArgs=options,
        SplitOutput=False,
    )


def fixtures_of(job: DocumentObject) -> list[str]:
    """Without any, FreeCAD would post no operation."""
    return list(dict.fromkeys(job.Fixtures)) or ["G54"]
