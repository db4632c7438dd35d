"""What the check of a program reports."""

from collections.abc import Iterable
from dataclasses import dataclass

from ..core.errors import Remark

KINDS = {
    "operation": "An operation has failed, is out of date, or has no toolpath",
    "post": "The post-processor refuses, fails, or rounds too coarsely",
    "unchecked": "The program, or a part of it, could not be measured",
    "syntax": "A controller would reject a line",
    "arc": "A controller would reject or misread an arc",
    "modes": "Units or distance mode are not set, or not the ones asked for",
    "ending": "The program leaves the spindle running, or does not end",
    "position": "A move depends on where the machine stood",
    "moves": "The program's moves are not the operation's",
    "feed": "A cut has no feed, or not the operation's",
    "spindle": "A cut has no running spindle, or not at the operation's speed",
    "coolant": "A cut lacks the operation's coolant",
    "tool": "A cut is made with the wrong tool",
    "rapid": "A rapid move meets material, or has the beam on",
    "gouge": "The cutter enters a part or a solid that is to stay",
    "uncut": "An operation does not reach its depth or its wall",
    "tabs": "A tab does not hold its part",
    "loose": "A piece is cut after it has come loose",
    "depth": "The cutter goes more than 1 mm below the stock",
    "flutes": "A cut is deeper than the flutes are long",
}
"""The kinds of finding. Users name them in `accept`, so none may be renamed."""


@dataclass(frozen=True)
class Finding:
    """A fault, which stops the export, or else a warning.

    `message` names the operation, the place, the cause and the remedy. `point` is that place as
    (x, y, z) in the Job's coordinates, or None.
    """

    kind: str
    is_fault: bool
    message: str
    point: Iterable[float] | None = None

    def __str__(self) -> str:
        return self.message


def finding(
    kind: str,
    text: str,
    point: Iterable[float] | None = None,
    name: str = "",
    *,
    is_fault: bool = True,
) -> Finding:
    """A finding whose message begins with `name` and the place, like every other error."""
    if kind not in KINDS:
        raise KeyError(kind)
    if point is None:
        return Finding(kind, is_fault, str(Remark(text, None, name)))
    place = tuple(float(value) for value in point)
    shown = [round(value, 2) for value in place]
    return Finding(kind, is_fault, str(Remark(text, shown, name)), place)
