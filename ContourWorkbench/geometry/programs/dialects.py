"""Where controllers differ in what they accept, and in what a word means."""

import re
from typing import NamedTuple


class Dialect(NamedTuple):
    """The default is what LinuxCNC and grbl have in common.

    `longest_code` counts a line's characters without blanks and comments. `synonyms` are patterns
    with the common G-code for them. `feed_unit` is in mm/min, and `dwell_unit`, that of G4's P, in
    seconds. A controller with `fixed_modes` works in absolute millimetres, and has no words for
    that or for the end of a program. Where there are no canned cycles, `cycles_as_moves` is the
    argument that has a post write them out.
    """

    longest_code: int = 255
    changes_tool_at_t: bool = False
    synonyms: tuple[tuple[str, str], ...] = ()
    feed_unit: float = 1
    fixed_modes: bool = False
    dwell_unit: float = 1
    cycles_as_moves: str = ""

    def translated(self, text: str) -> str:
        for pattern, common in self.synonyms:
            text = re.sub(pattern, common, text)
        return text


COMMON = Dialect()

_MILLISECOND = 0.001

_BY_NAME = {
    "grbl": Dialect(longest_code=79, cycles_as_moves="--translate_drill"),
    "rrf": Dialect(changes_tool_at_t=True, dwell_unit=_MILLISECOND),
    **dict.fromkeys(
        ("marlin", "snapmaker", "fanuc", "masso", "uccnc"), Dialect(dwell_unit=_MILLISECOND)
    ),
    "nccad": Dialect(
        synonyms=(
            (r"M01 Insert tool (\d+)", r"M6 T\1"),
            (r"M01 Set spindle speed to ([\d.]+) rounds per minute", r"M3 S\1"),
            (r"M10 O6\.0", "M5"),
            (r"M10 O6\.1", ""),
            (r"\bG7[67]\b", "G28"),
        ),
        feed_unit=6,
        fixed_modes=True,
    ),
}


def dialect_of(post: str) -> Dialect:
    """The dialect of the controller that a post-processor is named after."""
    return next((dialect for name, dialect in _BY_NAME.items() if name in post.lower()), COMMON)
