"""All the rules about material, for the moves of a whole Job in their order."""

from collections.abc import Iterator

import numpy as np

from ..core.arrays import Booleans, Integers
from ..core.errors import format_number
from ..outlines.outline import all_spans
from .findings import Finding, finding
from .gouges import gouges
from .holding import Holding
from .machining import Machining
from .program import ProgramMoves
from .rapids import rapid_faults
from .scores import deep_score_warnings
from .work import ORDINARY_SLACK, Work

MOST_BELOW_STOCK = 1.0

_SIDEWAYS = 0.01


def measured(moves: ProgramMoves, machining: Machining) -> list[Finding]:
    """What a program's moves would spoil. `machining` has those of them whose place is known."""
    holding = Holding(machining)
    unheld = [*holding.tab_faults(), *holding.loose_faults()]
    return [
        *_blind_descents(moves, machining.work),
        *rapid_faults(machining),
        *_tool_and_depth_faults(machining),
        *gouges(machining),
        *unheld,
        *deep_score_warnings(machining, unheld),
        *_overhangs(machining.work),
    ]


def _blind_descents(moves: ProgramMoves, work: Work) -> Iterator[Finding]:
    blind = moves.rapid & ~np.isfinite(moves.ends) & (moves.end_heights < work.stock.top)
    for move in np.flatnonzero(blind)[:1]:
        text = (
            f"line {moves.lines[move]} is a rapid move below the top of the stock, wherever the "
            "machine stands; raise the operation's heights above the stock"
        )
        yield finding("rapid", text, None, work.tasks[moves.tasks[move]].name)


def _overhangs(work: Work) -> Iterator[Finding]:
    """A warning for each part or solid that reaches beyond a stock whose size is known."""
    stock = work.stock
    if stock.endless:
        return
    parts = [
        (task.name, task.intent.outlines) for task in work.tasks if task.intent.side == "outside"
    ]
    parts += [
        (solid.name, [loop for terrace in solid.terraces for loop in terrace.loops])
        for solid in work.solids
    ]
    for name, outlines in parts:
        if not outlines:
            continue
        spans = all_spans(outlines)[0]
        lows, highs = spans.bounds
        beyond = np.array([stock.low - lows, highs - stock.high])
        excess = np.maximum(beyond.real, beyond.imag).max(axis=0)
        worst = int(excess.argmax())
        if excess[worst] > ORDINARY_SLACK:
            text = (
                f"the part reaches {format_number(round(excess[worst], 2))} mm beyond the stock; "
                "move it, or correct the stock's size"
            )
            middle = spans.midpoints[worst]
            place = middle.real, middle.imag, stock.top
            yield finding("uncut", text, place, name, is_fault=False)


def _tool_and_depth_faults(machining: Machining) -> Iterator[Finding]:
    step = machining.step
    moves = machining.moves
    stock = machining.stock
    cutters = [task.cutter for task in machining.tasks]
    beams = np.array([cutter.is_beam for cutter in cutters])[moves.tasks]
    depths = np.where(beams, 0, stock.top - moves.lows)

    drills = ~np.array([cutter.cuts_sideways for cutter in cutters])[moves.tasks]
    sideways = ~moves.rapid & (np.abs(moves.ends - moves.starts) > _SIDEWAYS + step)
    for move in _lowest_of_each_task(moves, drills & sideways & (depths > step)):
        text = "a drill or a probe cannot cut sideways; choose an end mill"
        yield finding("tool", text, moves.place(move), machining.tasks[moves.tasks[move]].name)

    excess = depths - (stock.top - stock.bottom)
    too_deep = (excess > MOST_BELOW_STOCK + step) & stock.thickness_is_known
    for move in _lowest_of_each_task(moves, too_deep):
        text = (
            f"cuts {format_number(round(excess[move], 2))} mm below the stock, into the bed; "
            "reduce the depth, or correct the stock's thickness"
        )
        yield finding("depth", text, moves.place(move), machining.tasks[moves.tasks[move]].name)

    flutes = np.array([cutter.flutes for cutter in cutters])[moves.tasks]
    for move in _lowest_of_each_task(moves, ~moves.rapid & (depths > flutes + step)):
        text = (
            f"cuts {format_number(round(depths[move], 2))} mm deep with flutes of "
            f"{format_number(flutes[move])} mm; use a longer tool, or correct its size"
        )
        name = machining.tasks[moves.tasks[move]].name
        yield finding("flutes", text, moves.place(move), name, is_fault=False)


def _lowest_of_each_task(moves: ProgramMoves, chosen: Booleans) -> Integers:
    index = np.flatnonzero(chosen)
    index = index[np.argsort(moves.end_heights[index], kind="stable")]
    return index[np.unique(moves.tasks[index], return_index=True)[1]]
