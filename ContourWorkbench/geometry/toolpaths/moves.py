"""The moves of a cutter as arrays, built from the blocks of a program and rounded for printing."""

import math
from typing import NamedTuple

import numpy as np

from ..core.arrays import Booleans, Complexes, Floats, Integers
from ..core.grouping import ranks
from ..core.plane import turn
from ..outlines.spans import Spans
from .safe_arcs import INCH_STEP, is_rejected, machinable, on_grid, printed_offsets

_FULL_CIRCLE = 1e-9  # an arc whose ends are closer than this goes all the way round


class Blocks(NamedTuple):
    """The commands of a program, as a column for each word. NaN stands for a word left out.

    `senses` are 1 for an anticlockwise arc, -1 for a clockwise one, 0 for a line, and NaN for a
    command that is no move. `rapid` is 1 or 0.
    """

    senses: Floats
    rapid: Floats
    x: Floats
    y: Floats
    z: Floats
    i: Floats
    j: Floats
    radii: Floats
    feeds: Floats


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


class RoundedMoves(NamedTuple):
    """Moves, or parts of moves, whose `ends` and centres can be printed exactly.

    `centre_offsets` lead from their starts to their centres. Those and `bulges` are zero for lines.
    """

    commands: Integers
    ends: Complexes
    heights: Floats
    bulges: Floats
    centre_offsets: Complexes


def moves_of(blocks: Blocks) -> Moves:
    """The moves, with each arc as a span of the sweep that a controller gives it.

    A move whose start is not known is left out, and so is an arc that is given by its radius.
    """
    is_move = ~np.isnan(blocks.senses)
    points = _held(blocks.x) + 1j * _held(blocks.y)
    # A drilling cycle's Z is its bottom, from which it retracts to a height of its own.
    heights = _held(np.where(is_move | np.isnan(blocks.z), blocks.z, np.inf))
    # The F of a rapid is the machine's speed, and no cutting feed.
    feeds = np.nan_to_num(_held(np.where(is_move & (blocks.rapid == 0), blocks.feeds, np.nan)))
    start_is_known = np.isfinite(points[:-1]) & np.isfinite(heights[:-1])
    commands = np.flatnonzero(is_move & start_is_known & np.isnan(blocks.radii))

    # A span cannot be a full circle, whose bulge is infinite, so that becomes two halves.
    is_full = (blocks.senses != 0) & (np.abs(np.diff(points)) < _FULL_CIRCLE)
    index, rank = ranks(1 + is_full[commands])
    commands = commands[index]
    centres = points[commands] + (np.nan_to_num(blocks.i) + 1j * np.nan_to_num(blocks.j))[commands]
    at_half = is_full[commands] & np.array([rank == 1, rank == 0])
    both_ends = np.array([commands, commands + 1])
    starts, ends = np.where(at_half, 2 * centres - points[commands], points[both_ends])

    senses = blocks.senses[commands]
    shorter_way = turn(starts - centres, ends - centres)
    # Where the shorter way is against an arc's sense, the arc goes the longer way round.
    sweeps = senses * ((senses * shorter_way) % math.tau)
    return Moves(
        spans=Spans(starts, ends, np.tan(sweeps / 4)),
        heights=np.where(at_half, heights[both_ends].mean(axis=0), heights[both_ends]),
        rapid=blocks.rapid[commands] != 0,
        feeds=feeds[commands + 1],
        commands=commands,
    )


def _held(words: Floats) -> Floats:
    """The value in force before each command, and after the last: NaN until one is given."""
    values = np.append(np.nan, words)
    last_given = np.maximum.accumulate(np.where(np.isnan(values), 0, np.arange(len(values))))
    return np.asarray(values[last_given])


def rounded_moves(moves: Moves, step: float) -> RoundedMoves:
    """The moves in multiples of `step`, split where a controller would not accept a whole arc."""
    parts = machinable(moves.spans, step)
    rejected = np.zeros(len(moves.rapid), dtype=bool)
    if step > INCH_STEP:  # so coarse a grid may have no centre that suits both ends
        arcs = np.flatnonzero(parts.spans.bulges)
        rejected[parts.origins[arcs[is_rejected(parts.spans[arcs], step)]]] = True
        parts = machinable(moves.spans, step, as_lines=rejected)
    start_heights, end_heights = moves.heights[:, parts.origins]
    heights = start_heights + (end_heights - start_heights) * parts.fractions
    curved = parts.spans.bulges != 0
    centre_offsets: Complexes = np.zeros(len(parts.spans), dtype=complex)
    centre_offsets[curved] = printed_offsets(parts.spans[curved], step)
    ends = on_grid(parts.spans.ends, step) + 0  # adding zero turns -0.0 into 0.0
    return RoundedMoves(
        moves.commands[parts.origins], ends, heights, parts.spans.bulges, centre_offsets
    )
