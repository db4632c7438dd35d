"""From the text of a program to its words, as strictly as a controller reads them."""

import math
import re
from collections.abc import Iterator

from ..core.progress import checkpoint
from .dialects import COMMON, Dialect
from .machine import Machine
from .program import Program

_LONGEST_LINE = 255  # LinuxCNC's, with the comments
_LINES_AT_ONCE = 4096

_NUMBER = r"[-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)"
_WORD = re.compile(rf"([A-Z])({_NUMBER})")
_ONLY_WORDS = re.compile(r"(?:[A-Z][-+]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+))*")
_EXPONENT = re.compile(r"[XYZIJKRFS][-+]?[0-9.]+E[-+]?[0-9]")
_COMMENT = re.compile(r"\([^()]*\)|;.*")
_BRACKETS = re.compile(r"\[[^\[\]]*\]")
_COMPUTED_WORD = re.compile(r"([A-Z])[-+]?#+(?:[0-9]+|<[^>]*>)?")
_LINE_NUMBER = re.compile(r"^/?(?:N[0-9]+)?")
_NO_BLANKS = str.maketrans("", "", " \t")


def read_program(text: str, dialect: Dialect = COMMON) -> Program:
    """What a controller would do with the text. No text raises: its faults are objections."""
    machine = Machine(dialect)
    for number, line in enumerate(_lines(dialect.translated(text.removeprefix("\ufeff"))), start=1):
        if number % _LINES_AT_ONCE == 0:
            checkpoint()
        machine.line = number
        machine.line_text = line
        code = _code_of(line, machine)
        if code:
            _run(code, machine)
        if machine.has_end:
            break
    return machine.program()


def _lines(text: str) -> Iterator[str]:
    return (match[1] for match in re.finditer(r"([^\r\n]*)(?:\r\n|\r|\n|$)", text))


def _code_of(line: str, machine: Machine) -> str:
    """The line in capitals, without blanks and comments. It is empty if it must be rejected."""
    if len(line) > _LONGEST_LINE:
        machine.reject(f"it is longer than {_LONGEST_LINE} characters")
        return ""
    if "(" in line or ";" in line or ")" in line:
        line = _COMMENT.sub("", line)
        if "(" in line or ")" in line:
            machine.reject("a comment is not closed, or holds a bracket")
            return ""
    code = line.translate(_NO_BLANKS).upper()
    if len(code) > machine.dialect.longest_code:
        machine.reject(f"it has more than {machine.dialect.longest_code} characters of code")
    return code


def _run(code: str, machine: Machine) -> None:
    if "E" in code and _EXPONENT.search(code):
        machine.reject("a number has an exponent")
    elif _ONLY_WORDS.fullmatch(code):
        _run_words(_WORD.findall(code), machine)
    else:
        _run_unusual(_LINE_NUMBER.sub("", code), machine)


def _run_unusual(code: str, machine: Machine) -> None:
    """A line that is more than words with numbers."""
    if _ONLY_WORDS.fullmatch(code):  # after a slash, which skips it only if a switch is set
        _run_words(_WORD.findall(code), machine)
    elif code.startswith("%"):
        machine.has_end = machine.has_moved
    elif code.startswith("$"):  # a command to grbl itself
        if code == "$H":
            machine.go_home("XYZ")
    elif code.startswith(("O", "#")):
        machine.cannot_follow("it has a subroutine, a loop or a variable")
    else:
        while _BRACKETS.search(code):
            code = _BRACKETS.sub("#", code)
        computed = _COMPUTED_WORD.findall(code)
        rest = _COMPUTED_WORD.sub("", code)
        if _ONLY_WORDS.fullmatch(rest) and not {"G", "M"} & set(computed):
            _run_words([*_WORD.findall(rest), *((letter, "nan") for letter in computed)], machine)
        else:
            machine.reject("it is not made of letters with numbers")


def _run_words(pairs: list[tuple[str, str]], machine: Machine) -> None:
    g_codes = []
    m_codes = []
    words: dict[str, float] = {}
    for letter, number in pairs:
        if letter == "G":
            g_codes.append(float(number))
        elif letter == "M":
            m_codes.append(float(number))
        elif letter in words:
            machine.reject(f"it has two {letter} words")
            return
        else:
            words[letter] = float(number)
    if math.isnan(words.get("T", 0)):
        machine.cannot_follow("it computes a tool's number")
        del words["T"]
    machine.run(g_codes, m_codes, words)
