"""What must hold before an operation is written as G-code.

FreeCAD's dress-ups know nothing of the part, and fail without a word, so their moves are measured.
"""

import numpy as np

from ..features.base.argument_types import DocumentObject
from ..geometry.core.arrays import Complexes, Floats
from ..geometry.core.errors import ContourError, format_number
from ..geometry.core.nearness import point_tree
from ..geometry.core.plane import as_rows, turn
from ..geometry.outlines.equal_parts import even_marks
from ..geometry.outlines.nearest import nearest_spans
from ..geometry.outlines.outline import all_spans
from ..geometry.toolpaths.moves import Moves
from ..geometry.toolpaths.sides import walls_of
from .bits import inputs_of
from .entries import active_operations, layers
from .model import level_outlines
from .moves import read_moves
from .outline_operation import OutlineOperation

_DRESSUP_ERROR = 0.02  # they replace curves by lines that lie up to 0.01 mm off
_LEAST_CORNER = np.radians(1)
_TAG_REACH = 0.1  # FreeCAD ignores a tag that is further from the path


def require_sound(job: DocumentObject) -> None:
    """Raise `ContourError` unless every active operation is up to date and does what it says."""
    entries = active_operations(job)
    if not entries:
        raise ContourError("has no active operation; machine an outline first", name=job.Label)
    for entry in entries:
        _require_current(entry)
        for dressed in set(layers(entry)[1:]) & set(entries):
            raise ContourError(
                f"is in the Job beside its dress-up {entry.Label}, whose work it would undo; "
                "remove it from the Job's operations",
                name=dressed.Label,
            )
        require_safe_moves(entry, job)


def _require_current(entry: DocumentObject) -> None:
    involved = [*inputs_of(entry), entry]
    for obj in involved:
        if "Invalid" in obj.State:
            raise ContourError(f"has an error: {obj.getStatusString()}", name=obj.Label)
    for obj in involved:
        if "Touched" in obj.State or obj.MustExecute:
            raise ContourError(
                f"has changed since the toolpath of {entry.Label} was made; recompute the document",
                name=obj.Label,
            )


def require_safe_moves(entry: DocumentObject, job: DocumentObject) -> None:
    *dressups, operation = layers(entry)
    if not any(command.Name[0] != "(" for command in entry.Path.Commands):
        raise ContourError("has no toolpath; correct it, or make it inactive", name=entry.Label)
    if not isinstance(operation.Proxy, OutlineOperation):
        return
    if not all(layer.Placement.isIdentity() for layer in layers(entry)):
        raise ContourError(
            "has a Placement, which not every post obeys; reset it", name=entry.Label
        )
    moves = read_moves(entry.Path.Commands)
    top = max(operation.StartDepth.Value, job.Stock.Shape.BoundBox.ZMax)
    low = moves.heights.min(axis=0)
    for faulty, fault in (
        (
            moves.rapid & (moves.spans.lengths > 1e-6) & (low < top),
            "a rapid move runs in the stock",
        ),
        (~moves.rapid & ~(moves.feeds > 0), "a cutting move has no feed"),
    ):
        if faulty.any():
            place = complex(moves.spans.ends[faulty.argmax()])
            raise ContourError(f"{fault}; check the heights and the tool", place, entry.Label)
    for dressup in dressups:
        _require_like_base(dressup, operation)
        if hasattr(dressup, "Positions"):
            _require_tags(dressup, operation, moves)


def _require_like_base(dressup: DocumentObject, operation: DocumentObject) -> None:
    """It must go as deep as what it dresses, and no nearer a wall except in a dogbone."""
    moves, base = (read_moves(obj.Path.Commands) for obj in (dressup, dressup.Base))
    if moves.rapid.all() or abs(moves.heights.min() - base.heights.min()) > _DRESSUP_ERROR:
        raise ContourError("does not cut to the operation's depth; remove it", name=dressup.Label)
    side = getattr(operation, "CutSide", "inside")
    if side == "on":
        return
    radius = float(operation.ToolController.Tool.Diameter) / 2
    points, heights = _samples(moves, radius / 4)
    points = points[heights < operation.StartDepth.Value - _DRESSUP_ERROR]
    points = points[nearest_spans(base.spans[~base.rapid], points)[1] > _DRESSUP_ERROR]
    if hasattr(dressup, "BoneBlacklist"):
        if hasattr(operation, "CutSide") and dressup.Side != bone_side(operation):
            message = f"is on the wrong side for this cut; set its Side to {bone_side(operation)}"
            raise ContourError(message, name=dressup.Label)
        places, turns = corners(base)
        if len(places):
            gaps, nearest = point_tree(places).query(as_rows(points))
            points = points[gaps * np.cos(turns[nearest] / 2) > 2 * radius]
    walls = all_spans(walls_of(level_outlines(operation.Outline)[0], side)[0])[0]
    bites = radius + min(0, _allowance(operation)) - nearest_spans(walls, points)[1]
    if bites.max(initial=0) > _DRESSUP_ERROR:
        helical = (np.ptp(base.heights, axis=0) > 0)[base.spans.bulges != 0].any()
        remedy = (
            "switch HelicalMoves off" if helical else "make it smaller, or move the start point"
        )
        raise ContourError(
            f"cuts {format_number(round(bites.max(), 2))} mm into the part here; {remedy}",
            complex(points[bites.argmax()]),
            dressup.Label,
        )


def corners(moves: Moves) -> tuple[Complexes, Floats]:
    """Where one cutting move meets the next at an angle, and that angle."""
    spans = moves.spans[~moves.rapid & (moves.spans.lengths > 1e-6)]
    before, after = spans[:-1], spans[1:]
    turns = np.abs(turn(before.end_tangents, after.start_tangents))
    sharp = (before.ends == after.starts) & (turns > _LEAST_CORNER)
    return after.starts[sharp], turns[sharp]


def bone_side(operation: DocumentObject) -> str:
    """The side of the cutter that the wall is on."""
    return "Right" if (operation.Side == "Outside") == (operation.Direction == "CW") else "Left"


def _allowance(operation: DocumentObject) -> float:
    return (operation.Allowance if hasattr(operation, "Allowance") else operation.ExtraOffset).Value


def _require_tags(tags: DocumentObject, operation: DocumentObject, moves: Moves) -> None:
    """Each tag must lie on the path, and the final `moves` must pass over those switched on."""
    base = read_moves(tags.Base.Path.Commands)
    floor, radius = base.heights.min(), float(operation.ToolController.Tool.Diameter) / 2
    places = np.array([complex(place.x, place.y) for place in tags.Positions], dtype=complex)
    astray = nearest_spans(base.spans[~base.rapid], places)[1] > _TAG_REACH
    if astray.any():
        message = "this tag no longer lies on the toolpath; place the tags anew"
        raise ContourError(message, complex(places[astray][0]), tags.Label)
    places = np.delete(places, [index for index in tags.Disabled if index < len(places)])
    if len(places) == 0:
        raise ContourError("has no tag that is switched on; add one, or remove it", name=tags.Label)
    points, heights = _samples(moves, radius / 4)
    low = points[heights < floor + min(_DRESSUP_ERROR, tags.Height.Value / 2)]
    cut_away = point_tree(low).query(as_rows(places))[0] < radius
    if cut_away.any():
        message = "the cutter does not leave this tag standing; move it, or cut without a ramp"
        raise ContourError(message, complex(places[cut_away][0]), tags.Label)


def _samples(moves: Moves, spacing: float) -> tuple[Complexes, Floats]:
    counts = np.ceil(moves.spans.lengths / spacing).astype(int).clip(min=2)
    index, fractions = even_marks(counts)
    first, last = moves.heights[:, index]
    return moves.spans[index].points_at(fractions), first + (last - first) * fractions
