"""Between FreeCAD's path commands and arrays of moves. Feeds are in mm/s, as in those commands."""

import math
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
import Path

from ..geometry.core.arrays import Booleans, Complexes, Floats, Integers, quotient
from ..geometry.core.plane import turn
from ..geometry.core.progress import checkpoint
from ..geometry.outlines.spans import Spans
from ..geometry.toolpaths.passes import Cut
from ..geometry.toolpaths.safe_arcs import machinable, on_grid, printed_offsets

_SHORTEST_MOVE = 2e-4
_LONGEST_COMMENT = 40
_CODES = {f"G{zero}{code}": code for code in range(4) for zero in ("", "0")}
_OTHER_COORDINATES = {"G18", "G19", "G20", "G53", "G90.1", "G91", "G92"}


class Motion(NamedTuple):
    """The heights and feeds of an operation, and whether an arc may descend as one move."""

    top: float
    safe: float
    clearance: float
    feed: float
    plunge_feed: float
    helical: bool


class Moves(NamedTuple):
    """The moves of a path, from the first whose start is known. A full circle is two.

    `heights` has a row for the starts and one for the ends. `commands` has each move's index.
    """

    spans: Spans
    heights: Floats
    rapid: Booleans
    feeds: Floats
    commands: Integers


def plain_text(text: str) -> str:
    """Text that no controller acts on within a comment.

    Brackets would end it, grbl obeys "!", "~" and all that is not ASCII wherever they stand, and
    LinuxCNC obeys comments such as "MSG," and "PROBEOPEN".
    """
    plain = " ".join(re.sub(r"[^A-Za-z0-9_.:=+/-]", " ", text).split())
    return re.sub(r"(?i)^(?=probe|log)", "- ", plain)[:_LONGEST_COMMENT]


def comment(text: str) -> Path.Command:
    return Path.Command(f"({plain_text(text)})")


def cut_commands(cut: Cut, motion: Motion) -> Iterator[Path.Command]:
    """From the clearance height down into a cut, along it, and up again."""
    drops = np.abs(cut.depths[1] - cut.depths[0])
    spans, origins, fractions = machinable(
        cut.spans, as_lines=(drops > 1e-9) & (not motion.helical)
    )
    firsts, lasts = motion.top - cut.depths[:, origins]
    heights = firsts + (lasts - firsts) * fractions
    plunges = (np.diff(origins, prepend=-1) > 0) & (firsts < np.append(np.inf, heights[:-1]) - 1e-9)
    # On a slope, the cutter must not sink faster than it may plunge.
    steepest = quotient(motion.plunge_feed * np.hypot(cut.spans.lengths, drops), drops, np.inf)
    feeds = np.minimum(motion.feed, steepest)[origins]
    offsets = np.zeros(len(spans), dtype=complex)
    arcs = spans[spans.bulges != 0]
    offsets[spans.bulges != 0] = arcs.centres - arcs.starts

    here, height = complex(spans.starts[0]), motion.safe
    yield Path.Command("G0", {"X": here.real, "Y": here.imag, "Z": motion.clearance})
    yield Path.Command("G0", {"X": here.real, "Y": here.imag, "Z": motion.safe})
    columns = plunges, firsts, spans.ends, heights, spans.bulges, offsets, feeds
    for plunge, first, end, last, *move in zip(*(one.tolist() for one in columns), strict=True):
        if plunge:
            checkpoint()
            height = first
            yield _move(here, height, 0, 0j, motion.plunge_feed)
        if abs(end - here) + abs(last - height) > _SHORTEST_MOVE:
            here, height = end, last
            yield _move(end, last, *move)
    yield Path.Command("G0", {"Z": motion.clearance})


def _move(end: complex, height: float, bulge: float, offset: complex, feed: float) -> Path.Command:
    words = {"X": end.real, "Y": end.imag, "Z": height, "F": feed}
    if bulge == 0:
        return Path.Command("G1", words)
    return Path.Command("G3" if bulge > 0 else "G2", words | {"I": offset.real, "J": offset.imag})


def read_moves(commands: Sequence[Path.Command]) -> Moves:
    """The moves of commands in absolute millimetres, with their arcs in the XY plane."""
    rows = []
    here, height, feed = complex(math.nan, math.nan), math.nan, 0.0
    for index, command in enumerate(commands):
        words, code = command.Parameters, _CODES.get(command.Name)
        end = complex(words.get("X", here.real), words.get("Y", here.imag))
        last = words.get("Z", height)
        if code:
            feed = words.get("F", feed)
        if code is not None and math.isfinite(abs(here) + height) and "R" not in words:
            centre = here + complex(words.get("I", 0), words.get("J", 0))
            if code >= 2 and abs(end - here) < 1e-9:
                opposite, halfway = 2 * centre - here, (height + last) / 2
                rows.append((here, opposite, centre, height, halfway, code, feed, index))
                here, height = opposite, halfway
            rows.append((here, end, centre, height, last, code, feed, index))
        # A drilling cycle ends at a height of its own.
        here, height = end, last if code is not None or "Z" not in words else math.nan
    table: Complexes = np.array(rows, dtype=complex).reshape(-1, 8).T
    starts, ends, centres = table[:3]
    codes, feeds, indices = table[5:].real
    senses = np.where(codes >= 2, 2 * codes - 5, 0)
    sweeps = senses * ((senses * turn(starts - centres, ends - centres)) % math.tau)
    spans = Spans(starts, ends, np.tan(sweeps / 4))
    return Moves(spans, table[3:5].real, codes == 0, feeds, indices.astype(int))


def printable(commands: Sequence[Path.Command], step: float | None) -> list[Path.Command]:
    """The commands with plain comments, and with arcs that are safe in multiples of `step`."""
    replacements = {
        index: [comment(command.Name)]
        for index, command in enumerate(commands)
        if command.Name.startswith("(")
    }
    if step is not None and not _OTHER_COORDINATES & {command.Name for command in commands}:
        for index, name, words in _rounded(commands, step):
            replacements.setdefault(index, []).append(Path.Command(name, words))
    return [new for index, old in enumerate(commands) for new in replacements.get(index, [old])]


def _rounded(
    commands: Sequence[Path.Command], step: float
) -> Iterator[tuple[int, str, dict[str, float]]]:
    moves = read_moves(commands)
    spans, origins, fractions = machinable(moves.spans, step)
    heights = moves.heights[0, origins] + np.diff(moves.heights, axis=0)[0, origins] * fractions
    offsets = np.zeros(len(spans), dtype=complex)
    offsets[spans.bulges != 0] = printed_offsets(spans[spans.bulges != 0], step)
    columns = moves.commands[origins], on_grid(spans.ends, step), heights, spans.bulges, offsets
    for index, end, height, bulge, offset in zip(*(c.tolist() for c in columns), strict=True):
        name, words = commands[index].Name, commands[index].Parameters
        place = {"X": end.real + 0.0, "Y": end.imag + 0.0}
        if _CODES[name] >= 2:
            rest = {word: value for word, value in words.items() if word not in "IJK"}
            arc = {"I": offset.real, "J": offset.imag} if bulge else {}
            yield index, name if bulge else "G1", rest | place | arc | {"Z": height}
        else:
            yield index, name, words | {word: place[word] for word in place.keys() & words.keys()}
    # An arc may start where one of these ends, so they must be rounded the same way.
    for index in np.setdiff1d(np.arange(len(commands)), moves.commands).tolist():
        words = commands[index].Parameters
        if _CODES.get(commands[index].Name) in (0, 1):
            place = {
                word: float(on_grid(np.array(words[word]), step)) for word in {*"XY"} & {*words}
            }
            yield index, commands[index].Name, words | place
