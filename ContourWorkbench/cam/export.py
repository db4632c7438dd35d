"""Export G-code: a Job through one of FreeCAD's post-processors, written only if it is sound."""

import os
import pathlib
import re
from collections.abc import Iterable

import FreeCAD

from ..features.base.argument_types import DocumentObject, FilePath
from ..geometry.core.errors import ContourError, require_one_of
from ..geometry.programs.findings import KINDS, Finding
from .review import Review, Section, review

_MOST_FAULTS_SHOWN = 8


def check_job(
    job: DocumentObject,
    post: str = "linuxcnc",
    *,
    inches: bool = False,
    arguments: str = "",
    split_tools: bool = False,
) -> list[Finding]:
    """What `export_gcode` would find in the Job's program, faults first. No file is written.

    Each finding has a `kind`, `is_fault`, a `message`, and a `point`, which is a vector or None.
    """
    return review(job, post, inches=inches, arguments=arguments, split_tools=split_tools).findings


def export_gcode(
    job: DocumentObject,
    path: FilePath,
    post: str = "linuxcnc",
    *,
    inches: bool = False,
    arguments: str = "",
    accept: str | Iterable[str] = (),
    split_tools: bool = False,
) -> str:
    """Write the Job's active operations to a file, and return its text.

    `post` names one of FreeCAD's post-processors. It gets the Job's own arguments and then
    `arguments`. The text is read back and checked as by `check_job`. A fault raises `ContourError`
    and nothing is written, unless its kind is in `accept`. Warnings go to the report view.

    `split_tools` starts a new file at each change of tool: "lid.nc" becomes "lid-1-T3.nc",
    "lid-2-T1.nc" and so on, to be run in that order. Their texts are returned end to end.
    """
    if not isinstance(path, str | os.PathLike):
        raise ContourError(f"path must be the name of a file, not {path!r}")
    accepted = _kinds(accept)
    reviewed = review(job, post, inches=inches, arguments=arguments, split_tools=split_tools)
    faults = stopping_faults(reviewed, accepted)
    if faults:
        raise ContourError(_refusal(faults, can_accept=bool(reviewed.sections)))
    try:
        files = file_names(path, reviewed.sections)
        for file, section in zip(files, reviewed.sections, strict=True):
            file.write_bytes(section.text.encode())
    except (OSError, ValueError, RuntimeError) as error:
        raise ContourError(f"the G-code cannot be written: {error}") from error
    for one in reviewed.findings:
        FreeCAD.Console.PrintWarning(f"{one.message}\n")
    remark = leftover_remark(path, files)
    if remark is not None:
        FreeCAD.Console.PrintWarning(f"{remark}\n")
    return "".join(section.text for section in reviewed.sections)


def stopping_faults(reviewed: Review, accepted: set[str]) -> list[Finding]:
    """Where there is no text to write, no fault can be accepted."""
    waived = accepted if reviewed.sections else set()
    return [one for one in reviewed.findings if one.is_fault and one.kind not in waived]


def file_names(path: FilePath, sections: list[Section]) -> list[pathlib.Path]:
    """A single section has the name that was given."""
    file = pathlib.Path(path).expanduser()
    if len(sections) == 1:
        return [file]
    digits = len(str(len(sections)))
    tools = (f"-T{section.tools[0].number}" if section.tools else "" for section in sections)
    return [
        file.with_name(f"{file.stem}-{rank:0{digits}}{tool}{file.suffix}")
        for rank, tool in enumerate(tools, start=1)
    ]


def leftover_remark(path: FilePath, files: list[pathlib.Path]) -> str | None:
    """Names the files of an earlier split that these do not replace, but could be run with them."""
    file = pathlib.Path(path).expanduser()
    numbered = re.compile(rf"{re.escape(file.stem)}-\d+-T\d+{re.escape(file.suffix)}")
    try:
        others = [one for one in file.parent.iterdir() if one not in files]
    except (OSError, ValueError):
        return None
    names = sorted(one.name for one in others if numbered.fullmatch(one.name))
    return f"left from an earlier export, so do not run: {', '.join(names)}" if names else None


def _kinds(accept: object) -> set[str]:
    kinds = (
        list(accept) if isinstance(accept, Iterable) and not isinstance(accept, str) else [accept]
    )
    for kind in kinds:
        require_one_of(kind, KINDS, "each kind in accept")
    return set(map(str, kinds))


def _refusal(faults: list[Finding], *, can_accept: bool) -> str:
    """The first fault of each kind is always among those that are spelled out."""
    firsts = list({one.kind: one for one in reversed(faults)}.values())[::-1]
    others = [one for one in faults if one not in firsts]
    shown = [*firsts, *others[: max(_MOST_FAULTS_SHOWN - len(firsts), 0)]]
    lines = [one.message for one in shown]
    if len(shown) < len(faults):
        lines.append(f"check_job lists {len(faults) - len(shown)} more")
    if can_accept:
        lines.append(f"If this is meant, export with accept={sorted(one.kind for one in firsts)}")
    return "\n".join(lines)
