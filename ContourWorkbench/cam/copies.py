"""The tasks of a Job's entry: one, or one for each copy that it makes of other operations."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..features.base.argument_types import DocumentObject
from ..geometry.programs.work import Intent, Task
from ..geometry.toolpaths.moves import Moves
from .entries import controller_of, layers
from .intents import task_of
from .moves import read_moves

_SAME_PLACE = 0.01  # CAM copies a path through its text, with few decimals


class Stretch(NamedTuple):
    """A task, and the number of its entry's cutting commands that come before it."""

    task: Task
    first_cut: int = 0


class _Original(NamedTuple):
    task: Task
    cuts: Moves


def stretches_of(entry: DocumentObject, job: DocumentObject) -> list[Stretch]:
    """A copy is meant to leave what its original does, with all that now dresses the original."""
    own = task_of(entry)
    bases = getattr(layers(entry)[-1], "Base", None)
    if not isinstance(bases, list) or not bases or not all(hasattr(one, "Path") for one in bases):
        return [Stretch(own)]
    originals = [_Original(_copied_task(base, entry, own, job), _cuts(base)) for base in bases]
    stretches = _copies(_cuts(entry), [one for one in originals if len(one.cuts.rapid)], own.name)
    if stretches:
        return stretches
    # Its moves were changed after copying, so only the kind of its work is known.
    intents = [original.task.intent for original in originals]
    intent = replace(
        own.intent,
        clears=any(one.clears or one.side in ("on", "inside") for one in intents),
        marks=any(one.marks and one.side != "outside" for one in intents),
        relieves=own.intent.relieves or any(one.relieves for one in intents),
    )
    return [Stretch(Task(own.name, originals[0].task.cutter, intent))]


def _copied_task(
    base: DocumentObject, entry: DocumentObject, own: Task, job: DocumentObject
) -> Task:
    """A copy with a controller of its own runs the original's moves with that tool."""
    task = task_of(_dressing(base, job))
    if controller_of(entry) in (None, controller_of(base)):
        return task
    intent = replace(task.intent, spindle_by_hand=own.intent.spindle_by_hand)
    return Task(task.name, own.cutter, intent)


def _dressing(base: DocumentObject, job: DocumentObject) -> DocumentObject:
    return next((entry for entry in job.Operations.Group if base in layers(entry)), base)


def _cuts(obj: DocumentObject) -> Moves:
    moves = read_moves(obj.Path.Commands)
    index = np.flatnonzero(~moves.rapid)
    return Moves(
        moves.spans[index],
        moves.heights[:, index],
        moves.rapid[index],
        moves.feeds[index],
        moves.commands[index],
    )


def _copies(cuts: Moves, originals: list[_Original], name: str) -> list[Stretch]:
    """Empty unless the cuts are those of the originals, each turned and shifted as a whole."""
    ranks = np.unique(cuts.commands, return_inverse=True)[1]
    stretches: list[Stretch] = []
    first = 0
    while originals and first < len(ranks):
        original = originals[len(stretches) % len(originals)]
        intent = _moved_intent(original, cuts, first)
        if intent is None:
            return []
        task = Task(f"{name}, copy {len(stretches) + 1}", original.task.cutter, intent)
        stretches.append(Stretch(task, int(ranks[first])))
        first += len(original.cuts.rapid)
    return stretches


def _moved_intent(original: _Original, cuts: Moves, first: int) -> Intent | None:
    before = original.cuts.spans.ends
    after = cuts.spans.ends[first : first + len(before)]
    if len(after) < len(before):
        return None
    moment = complex(np.vdot(before - before.mean(), after - after.mean()))
    turn = moment / abs(moment) if abs(moment) > _SAME_PLACE**2 else 1
    shift = complex(after.mean() - turn * before.mean())
    if np.abs(turn * before + shift - after).max() > _SAME_PLACE:
        return None
    rise = float(cuts.heights[1, first] - original.cuts.heights[1, 0])
    return original.task.intent.moved(turn, shift, rise)
