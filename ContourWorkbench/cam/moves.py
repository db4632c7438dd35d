"""Between FreeCAD's path commands and the geometry's moves. Feeds are in mm/s, as in commands.

- `program_commands` writes planned cuts.
- `read_moves` reads any operation's commands, so that they can be measured.
- `printable` prepares commands for a post-processor, which rounds every number by itself.
"""

import math
import re
from collections.abc import Sequence
from itertools import pairwise

import numpy as np
import Path

from ..geometry.core.progress import tracked
from ..geometry.toolpaths.feed_moves import FeedMoves, Motion, feed_moves
from ..geometry.toolpaths.moves import Blocks, Moves, RoundedMoves, moves_of, rounded_moves
from ..geometry.toolpaths.passes import Cut
from ..geometry.toolpaths.safe_arcs import on_grid

_Words = dict[str, float]

_LONGEST_COMMENT = 40
_CUTS_AT_ONCE = 200

_RAPIDS = {"G0", "G00"}
_SENSES = {"G0": 0, "G00": 0, "G1": 0, "G01": 0, "G2": -1, "G02": -1, "G3": 1, "G03": 1}
"""The commands that are moves, each with the sense in which it turns, as in `Blocks`."""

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
        feeds = feed_commands(moves)
        for first, end in pairwise([*moves.firsts.tolist(), len(feeds)]):
            start = complex(moves.ends[first])
            for height in (motion.clearance, motion.safe):
                commands.append(Path.Command("G0", {"X": start.real, "Y": start.imag, "Z": height}))
            commands += feeds[first:end]
            commands.append(Path.Command("G0", {"Z": motion.clearance}))
    return commands


def feed_commands(moves: FeedMoves, *, with_heights: bool = True) -> list[Path.Command]:
    columns = (moves.ends, moves.heights, moves.feeds, moves.bulges, moves.centre_offsets)
    commands = []
    for end, height, feed, bulge, centre in zip(*(one.tolist() for one in columns), strict=True):
        words = {"X": end.real, "Y": end.imag, "F": feed}
        if with_heights:
            words["Z"] = height
        if bulge == 0:
            commands.append(Path.Command("G1", words))
        else:
            words["I"] = centre.real
            words["J"] = centre.imag
            commands.append(Path.Command("G3" if bulge > 0 else "G2", words))
    return commands


def read_moves(commands: Sequence[Path.Command]) -> Moves:
    """The moves of commands in absolute millimetres, with their arcs in the XY plane.

    A move whose start is not known is left out, and so is an arc that is given by its radius.
    """
    words = [one.Parameters for one in commands]
    return _moves([one.Name for one in commands], _with_some_height(words))


def _with_some_height(words: list[_Words]) -> list[_Words]:
    """A beam's commands have no height, without which their moves would count as unknown."""
    return words if _has_heights(words) else [own | {"Z": 0.0} for own in words]


def _has_heights(words: list[_Words]) -> bool:
    return any("Z" in own for own in words)


def _moves(names: list[str], words: list[_Words]) -> Moves:
    senses = np.array([_SENSES.get(name, math.nan) for name in names], dtype=float)
    rapid = np.array([name in _RAPIDS for name in names], dtype=float)
    columns = (np.array([one.get(word, math.nan) for one in words]) for word in "XYZIJRF")
    return moves_of(Blocks(senses, rapid, *columns))


def printable(commands: Sequence[Path.Command], step: float | None) -> list[Path.Command]:
    """The commands with arcs that are safe in multiples of `step`.

    Without a `step`, or in other coordinates than `read_moves` knows, the moves stay as they are.
    """
    # FreeCAD builds a command's name and its words anew at each access.
    names = [command.Name for command in commands]
    if step is None or not _OTHER_COORDINATES.isdisjoint(names):
        return list(commands)
    words = [command.Parameters for command in commands]
    parts = rounded_moves(_moves(names, _with_some_height(words)), step)
    rounded = _rounded_commands(parts, names, words, has_heights=_has_heights(words))
    bounds = np.searchsorted(parts.commands, np.arange(len(commands) + 1)).tolist()
    result = []
    for index, (first, end) in enumerate(pairwise(bounds)):
        if first < end:
            result += rounded[first:end]
        elif _SENSES.get(names[index]) == 0:
            # Its start is unknown, but an arc may start at its end, which must be rounded alike.
            result.append(Path.Command(names[index], _with_rounded_end(words[index], step)))
        else:
            result.append(commands[index])
    return result


def _with_rounded_end(words: _Words, step: float) -> _Words:
    axes = (axis for axis in "XY" if axis in words)
    return words | {axis: float(on_grid(np.array(words[axis]), step)) for axis in axes}


def _rounded_commands(
    parts: RoundedMoves, names: list[str], words: list[_Words], *, has_heights: bool
) -> list[Path.Command]:
    """A command for each part of a move. It keeps the original's other words, such as the feed."""
    commands = []
    for index, end, height, bulge, centre in zip(*(one.tolist() for one in parts), strict=True):
        name = names[index]
        own = words[index].copy()
        if _SENSES[name] == 0:
            if "X" in own:
                own["X"] = end.real
            if "Y" in own:
                own["Y"] = end.imag
        else:
            own.pop("K", None)
            own.update(X=end.real, Y=end.imag, I=centre.real, J=centre.imag)
            if has_heights:
                own["Z"] = height
            if bulge == 0:
                name = "G1"
                del own["I"], own["J"]
        commands.append(Path.Command(name, own))
    return commands
