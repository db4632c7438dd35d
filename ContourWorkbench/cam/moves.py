"""Between FreeCAD's path commands and the geometry's moves. Feeds are in mm/s, as in commands.

- `program_commands` writes planned cuts.
- `read_moves` reads any operation's commands, so that they can be measured.
- `printable` prepares commands for a post-processor, which rounds every number by itself.
"""

import math
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np
import Path

from ..geometry.core.progress import tracked
from ..geometry.toolpaths.feed_moves import FeedMoves, Motion, feed_moves
from ..geometry.toolpaths.moves import Block, Moves, RoundedMove, moves_of, rounded_moves
from ..geometry.toolpaths.passes import Cut
from ..geometry.toolpaths.safe_arcs import on_grid

_LONGEST_COMMENT = 40
_CUTS_AT_ONCE = 200

_RAPIDS = {"G0", "G00"}
_SENSES = {"G0": 0, "G00": 0, "G1": 0, "G01": 0, "G2": -1, "G02": -1, "G3": 1, "G03": 1}
"""The commands that are moves, each with the sense in which it turns, as in `Block`."""

_OTHER_COORDINATES = {"G18", "G19", "G20", "G53", "G90.1", "G91", "G92"}
"""After one of these, the words no longer mean what `read_moves` takes them for."""


def plain_text(text: str) -> str:
    """Text that no controller acts on within a comment.

    Brackets would end it, grbl obeys "!", "~" and all that is not ASCII wherever they stand, and
    LinuxCNC obeys comments such as "MSG," and "PROBEOPEN". Posts write what follows
    "MC_RUN_COMMAND:" as code.
    """
    plain = " ".join(re.sub(r"[^A-Za-z0-9_.:=+/-]", " ", text).split())
    return re.sub(r"(?i)^(?=probe|log|mc_run)", "- ", plain)[:_LONGEST_COMMENT]


def comment(text: str) -> Path.Command:
    return Path.Command(f"({plain_text(text)})")


def cut_commands(cut: Cut, motion: Motion) -> list[Path.Command]:
    """From the clearance height down into a cut, along it, and up again."""
    return program_commands([cut], motion)


def program_commands(cuts: Sequence[Cut], motion: Motion) -> list[Path.Command]:
    """The `cut_commands` of all the cuts, made much faster than one by one."""
    commands: list[Path.Command] = []
    for batch in tracked(range(0, len(cuts), _CUTS_AT_ONCE)):
        moves = feed_moves(cuts[batch : batch + _CUTS_AT_ONCE], motion)
        feeds = _feed_commands(moves)
        for first, end in pairwise([*moves.firsts.tolist(), len(feeds)]):
            start = complex(moves.ends[first])
            for height in (motion.clearance, motion.safe):
                commands.append(Path.Command("G0", {"X": start.real, "Y": start.imag, "Z": height}))
            commands += feeds[first:end]
            commands.append(Path.Command("G0", {"Z": motion.clearance}))
    return commands


def _feed_commands(moves: FeedMoves) -> list[Path.Command]:
    columns = (moves.ends, moves.heights, moves.feeds, moves.bulges, moves.centre_offsets)
    commands = []
    for end, height, feed, bulge, centre in zip(*(one.tolist() for one in columns), strict=True):
        words = {"X": end.real, "Y": end.imag, "Z": height, "F": feed}
        if bulge == 0:
            commands.append(Path.Command("G1", words))
        else:
            words["I"] = centre.real
            words["J"] = centre.imag
            commands.append(Path.Command("G3" if bulge > 0 else "G2", words))
    return commands


def _centre_words(centre_offset: complex) -> dict[str, float]:
    return {"I": centre_offset.real, "J": centre_offset.imag}


def read_moves(commands: Sequence[Path.Command]) -> Moves:
    """The moves of commands in absolute millimetres, with their arcs in the XY plane.

    A move whose start is not known is left out, and so is an arc that is given by its radius.
    """
    return moves_of(_blocks(commands))


def _blocks(commands: Sequence[Path.Command]) -> Iterator[Block]:
    # A word that a command leaves out keeps its value. NaN stands for one that none has given yet.
    position = complex(math.nan, math.nan)
    height = math.nan
    feed = 0.0
    for index, command in enumerate(commands):
        name = command.Name
        words = command.Parameters
        end = complex(words.get("X", position.real), words.get("Y", position.imag))
        end_height = words.get("Z", height)
        if name in _SENSES:
            rapid = name in _RAPIDS
            if not rapid:  # the F of a rapid is the machine's speed, and no cutting feed
                feed = words.get("F", feed)
            start_is_known = math.isfinite(abs(position) + height)
            if start_is_known and "R" not in words:
                centre = position + complex(words.get("I", 0), words.get("J", 0))
                sense = _SENSES[name]
                yield Block(position, end, centre, height, end_height, sense, rapid, feed, index)
        elif "Z" in words:
            end_height = math.nan  # a drilling cycle's Z is its bottom, from which it retracts
        position = end
        height = end_height


def printable(commands: Sequence[Path.Command], step: float | None) -> list[Path.Command]:
    """The commands with arcs that are safe in multiples of `step`.

    Without a `step`, or in other coordinates than `read_moves` knows, the moves stay as they are.
    """
    if step is not None and not _OTHER_COORDINATES & {command.Name for command in commands}:
        return list(_rounded(commands, step))
    return list(commands)


def _rounded(commands: Sequence[Path.Command], step: float) -> Iterator[Path.Command]:
    parts_by_command: dict[int, list[RoundedMove]] = defaultdict(list)
    for part in rounded_moves(read_moves(commands), step):
        parts_by_command[part.command].append(part)
    for index, command in enumerate(commands):
        if index in parts_by_command:
            for part in parts_by_command[index]:
                yield _rounded_command(command, part)
        elif _SENSES.get(command.Name) == 0:
            # Its start is unknown, but an arc may start at its end, which must be rounded alike.
            words = command.Parameters
            end = {
                axis: float(on_grid(np.array(words[axis]), step)) for axis in "XY" if axis in words
            }
            yield Path.Command(command.Name, words | end)
        else:
            yield command


def _rounded_command(original: Path.Command, part: RoundedMove) -> Path.Command:
    """The command for a part of the original's move. It keeps other words, such as the feed."""
    name = original.Name
    words = original.Parameters
    end = {"X": part.end.real + 0.0, "Y": part.end.imag + 0.0}  # adding zero turns -0.0 into 0.0
    if _SENSES[name] == 0:
        return Path.Command(name, words | {axis: end[axis] for axis in end if axis in words})
    kept = {word: value for word, value in words.items() if word not in ("I", "J", "K")}
    line_words = kept | end | {"Z": part.height}
    if part.bulge == 0:
        return Path.Command("G1", line_words)
    return Path.Command(name, line_words | _centre_words(part.centre_offset))
