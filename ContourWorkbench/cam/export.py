"""Export G-code: a Job through one of FreeCAD's post-processors, with arcs that are safe."""

import io
import os
import pathlib
import re
from collections.abc import Callable
from contextlib import redirect_stderr, redirect_stdout
from types import SimpleNamespace
from typing import Any

import FreeCAD
import Path

from ..features.base.argument_types import DocumentObject, FilePath
from ..features.base.life_cycle import require_known_formats
from ..geometry.core.errors import ContourError, require_one_of
from .checks import require_sound
from .entries import active_operations, layers
from .moves import plain_text, printable
from .releases import is_job, post_process, post_processors, working_in

_COARSEST_STEP = 0.0101
_INCH = 25.4
_PROBE = _INCH * 10 / 9  # 28.222… mm is 1.111… in, so a post shows all the decimals that it prints


def export_gcode(
    job: DocumentObject,
    path: FilePath,
    post: str = "linuxcnc",
    *,
    inches: bool = False,
    arguments: str = "",
) -> str:
    """Write the Job's active operations to one file, and return its text.

    `post` names one of FreeCAD's post-processors. It gets the Job's own arguments and then
    `arguments`. An operation that has failed, is out of date, is unsafe or rests on an object from
    a newer release raises `ContourError`, and nothing is written.
    """
    if not is_job(job):
        raise ContourError("job must be a CAM Job, such as make_job returns")
    if not isinstance(path, str | os.PathLike):
        raise ContourError(f"path must be the name of a file, not {path!r}")
    require_one_of(post, post_processors(), "post")
    for entry in active_operations(job):
        require_known_formats(entry)
    require_sound(job)
    options = f"{job.PostProcessorArgs} {arguments} {'--inches' * bool(inches)}".strip()
    probe = [Path.Command("G1", dict.fromkeys("XYZF", _PROBE))]
    step = _printed_step(_program(job, post, options, lambda _: probe))
    if step is not None and step > _COARSEST_STEP:
        raise ContourError(f"{post} rounds to {step:g} mm; ask it for more decimals")
    text = _program(job, post, options, lambda entry: printable(_commands(job, entry), step))
    _require_tool_changes(job, post, text)
    try:
        pathlib.Path(path).expanduser().write_text(text, encoding="utf-8")
    except (OSError, ValueError) as error:
        raise ContourError(f"the G-code cannot be written: {error}") from error
    return text


def _controller(entry: DocumentObject) -> DocumentObject | None:
    return getattr(layers(entry)[-1], "ToolController", None)


def _commands(job: DocumentObject, entry: DocumentObject) -> list[Path.Command]:
    """An operation's commands, after its own spindle start if its tool also runs at another speed.

    FreeCAD 1.0 posts a tool controller only where the tool's number changes.
    """
    own = _controller(entry)
    if own is None:
        return entry.Path.Commands
    settings = {
        (other.SpindleSpeed, other.SpindleDir)
        for other in map(_controller, active_operations(job))
        if other is not None and other.ToolNumber == own.ToolNumber
    }
    if len(settings) < 2:
        return entry.Path.Commands
    starts = [command for command in own.Path.Commands if command.Name in ("M3", "M4")]
    return starts + entry.Path.Commands


class _StandIn:
    """What a post-processor sees of an object, so that the document need not change for it."""

    def __init__(self, obj: DocumentObject, others: dict[str, "_StandIn"], **own: Any) -> None:
        vars(self).update(own, Label=plain_text(obj.Label), _obj=obj, _others=others)

    def __getattr__(self, name: str) -> Any:
        value = getattr(self._obj, name)
        if isinstance(value, FreeCAD.DocumentObject):
            return self._others.get(value.Name, value)
        return plain_text(value) if name in ("Comment", "Description", "UserLabel") else value


def _program(
    job: DocumentObject,
    post: str,
    options: str,
    commands_of: Callable[[DocumentObject], list[Path.Command]],
) -> str:
    """The text that the post writes when it is given these commands for each operation."""
    entries, others = active_operations(job), dict[str, _StandIn]()
    for obj in (*job.Tools.Group, *entries):
        commands = commands_of(obj) if obj in entries else printable(obj.Path.Commands, None)
        others[obj.Name] = _StandIn(obj, others, Path=Path.Path(commands))
    for obj in (layer for entry in entries for layer in layers(entry)[1:]):
        others[obj.Name] = _StandIn(obj, others)
    operations = SimpleNamespace(Group=[others[entry.Name] for entry in entries])
    whole = _StandIn(
        job, others, Operations=operations, PostProcessorArgs=options, SplitOutput=False
    )
    chatter = io.StringIO()
    try:
        with working_in(job.Document), redirect_stdout(chatter), redirect_stderr(chatter):
            text = post_process(whole, post)
    except SystemExit:  # the post's argument parser gave up
        text = ""
    except Exception as error:
        raise ContourError(f"the post-processor {post} failed: {error}") from error
    if not re.search(r"\d", text):
        raise ContourError(
            f"the post-processor {post} wrote no moves with the arguments {options!r}"
        )
    return text


def _code(program: str) -> str:
    return re.sub(r"\(.*\)|;.*", "", program)


def _printed_step(program: str) -> float | None:
    """The value in millimetres of the last digit of `_PROBE`, or None if this is not G-code."""
    printed = re.findall(r"X[ +]?(28|1)(?:\.(2*|1*))?(?![\d.])", _code(program))
    steps = [(_INCH if whole == "1" else 1) / 10 ** len(digits) for whole, digits in printed]
    return min(steps, default=None)


def _require_tool_changes(job: DocumentObject, post: str, program: str) -> None:
    controllers = map(_controller, active_operations(job))
    numbers = {controller.ToolNumber for controller in controllers if controller is not None}
    if len(numbers) > 1 and not re.search(r"(M0?6|M0?0|TOOL CALL)(?!\d)", _code(program)):
        raise ContourError(
            f"the Job uses {len(numbers)} tools, but {post} writes no tool change; export once for "
            "each tool with the other operations inactive, or ask the post for tool changes"
        )
