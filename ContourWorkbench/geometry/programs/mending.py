"""Adding the modes and the ending that a post-processor has left to the machine."""

import re

from .program import Program

_FIRST_CODE = re.compile(r"(?im)^[ \t]*(?:N\d+[ \t]*)?[GMTSFXYZ][ \t]*[-+.\d]")
_END = re.compile(r"(?im)^[^(;\r\n]*M0*(?:2|30|99)(?![\d.])")
_CLOSING_MARK = re.compile(r"%\s*\Z")


def mended(text: str, program: Program, *, inches: bool) -> str:
    """The text of a program, with what it lacks of its modes, the spindle's stop and its end."""
    newline = "\r\n" if "\r\n" in text else "\n"
    words = {"plane": "G17", "units": "G20" if inches else "G21", "distance": "G90"}
    modes = [word for mode, word in words.items() if mode in program.unset]
    first = _FIRST_CODE.search(text)
    if modes and first:
        text = text[: first.start()] + " ".join(modes) + newline + text[first.start() :]
    ending = ["M5"] * program.leaves_spindle_on + ["M2"] * (not program.has_end)
    if not ending:
        return text
    end = _END.search(text) or _CLOSING_MARK.search(text)
    body = text if end is None else text[: end.start()]
    rest = text[len(body) :]
    if not body.endswith("\n"):
        body += newline
    return body + "".join(word + newline for word in ending) + rest
