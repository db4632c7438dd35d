"""The posts of FreeCAD after 1.1, which are set up by a machine instead of by arguments.

They have taken the familiar names, such as "linuxcnc". The scripts that had those names go on as
"linuxcnc_legacy", and so do those without a successor. A familiar name here means the script, as it
does in every other release, unless the Job has a machine whose post it names.
"""

import importlib
from collections.abc import Collection
from typing import Any

from ..geometry.core.errors import ContourError

_OLD = "_legacy"
_INCH_DECIMALS = 4
_ALWAYS_GIVEN = {"--no-show-editor"}


def familiar_name(post: str) -> str:
    return post.removesuffix(_OLD)


def installed_name(job: Any, post: str, installed: Collection[str]) -> str:
    """The name under which FreeCAD has the post that the user means."""
    if post + _OLD in installed and post != _post_of_machine(job):
        return post + _OLD
    return post


def needs_machine(job: Any, post: str) -> bool:
    """Whether the installed post of this name writes a whole program only for a machine."""
    preferences = importlib.import_module("Path.Preferences")
    if not hasattr(preferences, "classifyPostProcessor"):
        return False
    return post == _post_of_machine(job) or preferences.classifyPostProcessor(post) == "machine"


def export_for_machine(job: Any, processor: Any) -> str:
    """The program for the Job's machine, or else for a plain one of three axes."""
    arguments = job.PostProcessorArgs
    given = set(arguments.split()) - _ALWAYS_GIVEN
    if given - {"--inches"}:
        raise ContourError(
            f"it is set up by the Job's machine, and takes no arguments such as {arguments!r}"
        )
    if processor._machine is None and job.Machine:
        raise ContourError("the Job's machine is not installed; choose another in the Job")
    if processor._machine is None:
        processor._machine = _machines().Machine.create_3axis_config()
    if "--inches" in given:
        output = processor._machine.output
        output.units = _machines().OutputUnits.IMPERIAL
        output.precision.axis = max(output.precision.axis, _INCH_DECIMALS)
    processor.pre_processing_dialog = lambda: True
    processor.remote_post = lambda sections: None  # the program has not been checked yet
    return "".join(f"{text}\n" for _, text in processor.export2() or [] if text)


def _post_of_machine(job: Any) -> str | None:
    if not getattr(job, "Machine", ""):
        return None
    try:
        return _machines().MachineFactory.get_machine(job.Machine).postprocessor_file_name
    except (FileNotFoundError, ValueError):
        return None


def _machines() -> Any:
    return importlib.import_module("Machine.models.machine")
