"""What must hold before a Job's toolpaths are worth posting."""

from collections.abc import Iterator

from ..features.base.argument_types import DocumentObject
from ..features.base.life_cycle import require_known_formats
from ..geometry.core.errors import ContourError
from ..geometry.programs.findings import Finding
from .bits import inputs_of
from .entries import active_operations, is_custom, is_idle, layers
from .outline_operation import OutlineOperation


def readiness_faults(job: DocumentObject) -> list[Finding]:
    """A fault for each entry that has failed, is out of date, or is from a newer release."""
    messages = dict.fromkeys(str(error) for error in _errors(job))
    return [Finding("operation", True, message) for message in messages]


def _errors(job: DocumentObject) -> Iterator[ContourError]:
    entries = active_operations(job)
    if all(is_idle(entry) and "Invalid" not in entry.State for entry in entries):
        yield ContourError("has no active operation; machine an outline first", name=job.Label)
    sound: set[DocumentObject] = set()
    for entry in entries:
        try:
            require_known_formats(entry)
            _require_current(entry, job, sound)
            _require_toolpath(entry)
            _require_bones_at_wall(entry)
        except ContourError as error:
            yield error


def _require_current(
    entry: DocumentObject, job: DocumentObject, sound: set[DocumentObject]
) -> None:
    """Objects that are found to be current are added to `sound`, and not looked at again."""
    if job.Stock is None:
        raise ContourError("has no stock; give it one", name=job.Label)
    involved = [obj for obj in (*inputs_of(entry), job.Stock, entry) if obj not in sound]
    for obj in involved:
        if "Invalid" in obj.State:
            raise ContourError(f"has an error: {obj.getStatusString()}", name=obj.Label)
    for obj in involved:
        if "Touched" in obj.State or obj.MustExecute:
            raise ContourError(
                f"has changed since the toolpath of {entry.Label} was made; recompute the document",
                name=obj.Label,
            )
    sound.update(involved)


def _require_toolpath(entry: DocumentObject) -> None:
    operation = layers(entry)[-1]
    should_cut = hasattr(operation, "ToolController") and not is_custom(entry)
    only_comments = entry.Path.Size < 10 and all(
        command.Name.startswith("(") for command in entry.Path.Commands
    )
    if should_cut and only_comments:
        raise ContourError("has no toolpath; correct it, or make it inactive", name=entry.Label)
    is_ours = isinstance(getattr(operation, "Proxy", None), OutlineOperation)
    if is_ours and not all(layer.Placement.isIdentity() for layer in layers(entry)):
        raise ContourError(
            "has a Placement, which takes the cut off its drawing; reset it", name=entry.Label
        )


def bone_side(operation: DocumentObject) -> str:
    """The side of the cutter that the wall is on."""
    return "Right" if (operation.Side == "Outside") == (operation.Direction == "CW") else "Left"


def _require_bones_at_wall(entry: DocumentObject) -> None:
    """On the other side, FreeCAD finds no corners, and leaves the dogbones out without a word."""
    *dressups, operation = layers(entry)
    for dressup in dressups if hasattr(operation, "CutSide") else ():
        if hasattr(dressup, "BoneBlacklist") and dressup.Side != bone_side(operation):
            message = f"is on the wrong side for this cut; set its Side to {bone_side(operation)}"
            raise ContourError(message, name=dressup.Label)
