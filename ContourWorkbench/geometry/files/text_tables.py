"""Tables of numbers in text files, as people and spreadsheets save them."""

import codecs
import csv
import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from ..core.errors import ContourError, require_at_most
from ..core.progress import tracked

MOST_BYTES = 64_000_000
MOST_LINES = 1_000_000
BLANKS = " "
"""The delimiter of a table whose columns are parted by any run of white space."""

_DELIMITERS = (";", "\t", "|", ",", BLANKS)
_LONGEST_LINE = 10_000
_SAMPLED_LINES = 400
# UTF-32 comes first, as its little-endian mark starts with that of UTF-16.
_MARKED_ENCODINGS = (
    ((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE), "utf-32"),
    ((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE), "utf-16"),
)
_PLAIN_CHARACTERS = str.maketrans(
    dict.fromkeys("\u2212\u2013", "-")
    | dict.fromkeys("\u00a0\u2009\u202f", " ")
    | dict.fromkeys("\ufeff\u200b\x1a", "")
    | {"\u2019": "'"}
    | {chr(code + 0xFEE0): chr(code) for code in range(0x21, 0x7F)}  # full-width forms
)
_COMMENT = re.compile(r"#(?![A-Z/]+[!?0]|N/A)|//|[%!]|```")  # "#N/A" is a value gone wrong
_EXPONENT = r"(?:[ed][+-]?\d+)?"
_NUMBER = re.compile(
    rf"[+-]?(?:(?:\d+(?:\.\d*|,\d+)?|\.\d+){_EXPONENT}|nan|inf(?:inity)?"
    r"|[1-9]\d{0,2}(?P<group>[,. '])\d{3}(?:(?P=group)\d{3})*(?:(?!(?P=group))[.,]\d+)?)",
    re.IGNORECASE | re.ASCII,
)
_EITHER_WAY = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")


@dataclass(frozen=True, slots=True)
class Row:
    """The fields of a line, without quotes, padding or empty fields at the end."""

    line: int
    fields: list[str]

    def error(self, message: str) -> ContourError:
        return ContourError(message, name=f"line {self.line}")


@dataclass(frozen=True)
class Table:
    """The lines of a file that hold anything, parted into `rows` and `comments`."""

    rows: list[Row]
    comments: list[Row]
    delimiter: str


def is_number(field: str) -> bool:
    """Whether the field is a number with either decimal mark. NaN and infinity count."""
    return _NUMBER.fullmatch(field) is not None


def read_table(path: Path) -> Table:
    """Decode a file, find its delimiter and split it."""
    lines = decoded(file_contents(path)).translate(_PLAIN_CHARACTERS)
    lines = lines.replace("\r\n", "\n").replace("\r", "\n")
    require_at_most(lines.count("\n"), MOST_LINES, "lines")
    data, comments = [], []
    for number, line in enumerate(lines.split("\n"), start=1):
        if len(line) > _LONGEST_LINE or "\0" in line:
            raise Row(number, []).error("this is not a row of text; save the points as CSV")
        if _COMMENT.match(line.lstrip()):
            comments.append((number, line.lstrip("#/%! \t")))
        elif line.strip():
            data.append((number, line))
    sample = [line for _, line in data[:: 1 + len(data) // _SAMPLED_LINES]]
    delimiter = max(_DELIMITERS, key=lambda candidate: _fitness(sample, candidate))
    return Table(_rows(data, delimiter), _rows(comments, delimiter), delimiter)


def read_numbers(rows: Sequence[Row], delimiter: str) -> list[list[float]]:
    """The values of rows whose fields all pass `is_number`, under one decimal mark."""
    decimal = _decimal_mark(rows, delimiter)
    plain = str.maketrans(dict.fromkeys(",. '") | {decimal: ".", "d": "e", "D": "e"})
    return [[float(field.translate(plain)) for field in row.fields] for row in tracked(rows)]


def file_contents(path: Path) -> bytes:
    """The bytes of a file that exists, can be read, and is not too large."""
    try:
        if not path.is_file():
            raise ContourError(f"there is no such file in {path.parent}; check the path")
        require_at_most(path.stat().st_size, MOST_BYTES, "bytes")
        return path.read_bytes()
    except OSError as error:
        raise ContourError(f"the file cannot be read: {error.strerror}") from error


def decoded(data: bytes, code_page: str = "cp1252") -> str:
    """The text in whichever form of Unicode the bytes are, or else in the `code_page`."""
    for marks, encoding in _MARKED_ENCODINGS:
        if data.startswith(marks):
            return data.decode(encoding, errors="replace")
    # Without a mark, UTF-16 shows as a zero in every other byte.
    for zeros, encoding in ((data[1::2], "utf-16-le"), (data[::2], "utf-16-be")):
        if zeros.count(0) > len(zeros) / 2:
            return data.decode(encoding, errors="replace")
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError:
        # Code pages agree on digits, so a wrong guess can only garble a title.
        return data.decode(code_page, errors="replace")


def _rows(lines: list[tuple[int, str]], delimiter: str) -> list[Row]:
    rows = (Row(number, _split(line, delimiter)) for number, line in tracked(lines))
    return [row for row in rows if any(field.strip(",;|") for field in row.fields)]


def _split(line: str, delimiter: str) -> list[str]:
    line = re.split(r"\s(?:#|//)\s", line, maxsplit=1)[0]
    if bracketed := re.fullmatch(r"\s*[(\[]([^()\[\]]*)[)\]],?\s*", line):
        line = bracketed[1]
    if delimiter == BLANKS:
        # A unit in brackets stays with the name before it.
        fields = re.sub(r"\s(?=[(\[][^\W\d])", "", line).split()
    elif '"' in line:
        fields = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
    else:
        fields = line.split(delimiter)
    fields = [field.strip().strip("\"'") for field in fields]
    while fields and not fields[-1]:
        fields.pop()
    return fields


def _fitness(lines: list[str], delimiter: str) -> float:
    """How many lines this delimiter turns into two or more numbers, the cleaner the better."""
    total = 0.0
    for line in lines:
        fields = _split(line, delimiter)
        numbers = sum(map(is_number, fields))
        # Words are labels, but a digit in a field that is no number hints at a wrong split.
        broken = (
            sum(re.match(r"[-+.,;|]*\d|[,;|]", field) is not None for field in fields) - numbers
        )
        if numbers >= 2:
            total += 1 / (1 + max(broken, 0))
    return total


def _decimal_mark(rows: Sequence[Row], delimiter: str) -> str:
    """The point or the comma. The other one may group thousands, if some number proves it."""
    proven: dict[str, tuple[Row, str]] = {}
    doubtful: dict[str, tuple[Row, str]] = {}
    grouped = False
    for row in tracked(rows):
        for field in row.fields:
            last_mark = max(field.rfind("."), field.rfind(","))
            if last_mark < 0:
                continue
            mark = field[last_mark]
            if field.count(mark) > 1:
                mark, grouped = _other(mark), True
            grouped |= _other(mark) in field
            (doubtful if _EITHER_WAY.fullmatch(field) else proven).setdefault(mark, (row, field))
    marks = proven if grouped else doubtful | proven
    if len(marks) == 2:
        (first, example), (row, field) = sorted(marks.values(), key=lambda found: found[0].line)
        raise row.error(
            f'"{field}" and "{example}" on line {first.line} disagree on the decimal mark; '
            "use either points or commas, and no thousands separators"
        )
    if "," in marks and "," not in proven and delimiter != ";":
        row, field = marks[","]
        raise row.error(
            f'"{field}" may be {field.replace(",", ".")} or {field.replace(",", "")}; '
            "write decimal points, or part the columns with semicolons if it is the first"
        )
    return next(iter(marks), ".")


def _other(mark: str) -> str:
    return "," if mark == "." else "."
