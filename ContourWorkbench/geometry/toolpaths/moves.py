"""The moves of a cutter as arrays, built from the blocks of a program and rounded for printing."""

import math
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import NamedTuple

import numpy as np

from ..core.arrays import Booleans, Complexes, Floats, Integers
from ..core.plane import turn
from ..outlines.spans import Spans
from .safe_arcs import machinable, on_grid, printed_offsets

_FULL_CIRCLE = 1e-9  # an arc whose ends are closer than this goes all the way round


class Block(NamedTuple):
    """One move as a program gives it. `command` is its index in the program.

    `sense` is 1 for an anticlockwise arc round `centre`, -1 for a clockwise one, and 0 for a line.
    """

    start: complex
    end: complex
    centre: complex
    start_height: float
    end_height: float
    sense: int
    rapid: bool
    feed: float
    command: int


class Moves(NamedTuple):
    """Moves in their order. A full circle is two.

    `heights` has a row for the starts and one for the ends. `commands` has each move's index in
    the program.
    """

    spans: Spans
    heights: Floats
    rapid: Booleans
    feeds: Floats
    commands: Integers


class RoundedMove(NamedTuple):
    """A move, or a part of one, whose `end` and centre can be printed exactly.

    `centre_offset` leads from its start to its centre. It and `bulge` are zero for a line.
    """

    command: int
    end: complex
    height: float
    bulge: float
    centre_offset: complex


def moves_of(blocks: Iterable[Block]) -> Moves:
    """The blocks as arrays, with each arc as a span of the sweep that a controller gives it."""
    numbers = chain.from_iterable(_without_full_circles(blocks))
    table = np.array(list(numbers), dtype=complex).reshape(-1, len(Block._fields))
    column = dict(zip(Block._fields, table.T, strict=True))
    starts = column["start"]
    ends = column["end"]
    senses = column["sense"].real
    shorter_way = turn(starts - column["centre"], ends - column["centre"])
    # Where the shorter way is against an arc's sense, the arc goes the longer way round.
    sweeps = senses * ((senses * shorter_way) % math.tau)
    return Moves(
        spans=Spans(starts, ends, np.tan(sweeps / 4)),
        heights=np.stack([column["start_height"].real, column["end_height"].real]),
        rapid=column["rapid"] != 0,
        feeds=column["feed"].real,
        commands=column["command"].real.astype(int),
    )


def _without_full_circles(blocks: Iterable[Block]) -> Iterator[Block]:
    """A span cannot be a full circle, whose bulge is infinite, so that becomes two halves."""
    for block in blocks:
        if block.sense and abs(block.end - block.start) < _FULL_CIRCLE:
            opposite = 2 * block.centre - block.start
            halfway = (block.start_height + block.end_height) / 2
            yield block._replace(end=opposite, end_height=halfway)
            yield block._replace(start=opposite, start_height=halfway)
        else:
            yield block


def rounded_moves(moves: Moves, step: float) -> Iterator[RoundedMove]:
    """The moves in multiples of `step`, split where a controller would not accept a whole arc."""
    parts = machinable(moves.spans, step)
    start_heights, end_heights = moves.heights[:, parts.origins]
    heights = start_heights + (end_heights - start_heights) * parts.fractions
    curved = parts.spans.bulges != 0
    centre_offsets: Complexes = np.zeros(len(parts.spans), dtype=complex)
    centre_offsets[curved] = printed_offsets(parts.spans[curved], step)
    return map(
        RoundedMove,
        moves.commands[parts.origins].tolist(),
        on_grid(parts.spans.ends, step).tolist(),
        heights.tolist(),
        parts.spans.bulges.tolist(),
        centre_offsets.tolist(),
    )
