"""The rule for a beam on the line, which may only score, or may cut through and free a piece."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from .findings import Finding
from .holding import Holding
from .machining import Machining
from .work import Task

_LEAST_OF_A_CUT = 0.5  # of its dose, as small holes are cut more slowly than borders


def deep_score_warnings(machining: Machining, known: Sequence[Finding]) -> Iterator[Finding]:
    """What would come loose, beyond the `known` findings, if the strong scores went through."""
    strong = _strong_scores(machining.tasks)
    if not strong or len(machining.tasks) == 1:
        return
    tasks = list(machining.tasks)
    for index in strong:
        # As in a pocket, what its own lines enclose does not count: a scored pattern has many.
        intent = replace(tasks[index].intent, floor=machining.stock.bottom, clears=True)
        tasks[index] = tasks[index]._replace(intent=intent)
    work = machining.work._replace(tasks=tasks)
    holding = Holding(Machining(machining.moves, work, machining.step))
    reported = [(one.kind, one.point) for one in known]
    for one in (*holding.tab_faults(), *holding.loose_faults()):
        if (one.kind, one.point) not in reported:
            message = f"{one.message}; if the beam on the line only scores, no harm is done"
            yield replace(one, is_fault=False, message=message)


def _strong_scores(tasks: Sequence[Task]) -> list[int]:
    """Those whose dose is near that of the weakest cut, or without one, of the strongest score."""
    doses = {index: task.intent.dose for index, task in enumerate(tasks) if task.cutter.is_beam}
    cuts = [dose for index, dose in doses.items() if tasks[index].burns_through]
    needed = _LEAST_OF_A_CUT * min(cuts, default=max(doses.values(), default=0))
    return [
        index for index, dose in doses.items() if dose >= needed and not tasks[index].burns_through
    ]
