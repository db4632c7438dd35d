"""A DXF file as records: its header, layers, blocks and entities. Damage is refused by its line."""

import codecs
import io
import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from ...core.errors import ContourError
from ...core.progress import checkpoint
from ..text_tables import decoded, file_contents

NAME, LAYER, FLAGS, NORMAL = 2, 8, 70, 210
"""The group codes that mean the same in every record."""

_VARIABLE, _COMMENT = 9, 999
_USED_CODES = {*range(1, 100), 210, 220, 230}
_BINARY_MARK = b"AutoCAD Binary DXF"
_CODE_PAGE = re.compile(rb"\$DWGCODEPAGE\s+3\s+[A-Za-z_]+(\d+)")
_ESCAPED_LETTER = re.compile(r"\\U\+([0-9A-Fa-f]{4})")
_LONGEST_QUOTE = 30
_LINES_PER_CHECKPOINT = 20_000
_GET_IT_AGAIN = "the file is damaged, so download or export it again"


@dataclass(slots=True)
class Record:
    """The tags from one of code 0 to the next. A polyline has its vertices as `members`."""

    kind: str
    line: int
    tags: list[tuple[int, str]] = field(default_factory=list)
    members: list["Record"] = field(default_factory=list)

    def text(self, code: int, default: str = "") -> str:
        for own, value in self.tags:
            if own == code:
                return value or default
        return default

    def name(self, code: int, default: str = "") -> str:
        """A text with its escaped letters spelled out, and without what cannot be printed."""
        text = self.text(code, default)
        if "\\" in text:
            text = _ESCAPED_LETTER.sub(lambda match: chr(int(match[1], 16)), text)
        return text if text.isprintable() else "".join(filter(str.isprintable, text)) or default

    def number(self, code: int, default: float = 0.0) -> float:
        text = self.text(code)
        return self.as_number(text) if text else default

    def numbers(self, code: int) -> list[float]:
        return [self.as_number(text) for own, text in self.tags if own == code]

    def require(self, *codes: int) -> None:
        """Refuse a record that does not have each of these tags exactly once."""
        present = [code for code, _ in self.tags]
        for code in codes:
            if code not in present:
                raise self.damage(f"has no number of group code {code}")
            if present.count(code) > 1:
                raise self.damage("runs into the next entity")

    def flag(self, bit: int) -> bool:
        return bool(int(self.number(FLAGS)) & bit)

    def point(self, code: int, default_z: float = 0.0) -> tuple[float, float, float]:
        return self.number(code), self.number(code + 10), self.number(code + 20, default_z)

    def count(self, code: int) -> int:
        return sum(own == code for own, _ in self.tags)

    def as_number(self, text: str) -> float:
        """Programs that follow the system's language write a decimal comma."""
        try:
            number = float(text.replace(",", "."))
        except ValueError:
            number = math.nan
        if not math.isfinite(number):
            raise self.damage(f"has {text[:_LONGEST_QUOTE]!r} in place of a number")
        return number

    def damage(self, fault: str) -> ContourError:
        return ContourError(f"the {self.kind} {fault}; {_GET_IT_AGAIN}", name=f"line {self.line}")


@dataclass
class Records:
    """`layers` and `blocks` are keyed by their names in upper case, since DXF ignores case.

    A block has its entities as `members`.
    """

    header: dict[str, str] = field(default_factory=dict)
    layers: dict[str, Record] = field(default_factory=dict)
    blocks: dict[str, Record] = field(default_factory=dict)
    entities: list[Record] = field(default_factory=list)


class _Tag(NamedTuple):
    line: int
    code: int
    value: str


def read_records(path: Path) -> Records:
    data = file_contents(path)
    if re.match(rb"AC10\d\d", data):
        raise ContourError("this is a DWG file; save or convert it as DXF")
    tags = _binary_tags(data) if data.startswith(_BINARY_MARK) else _text_tags(data)
    found = Records()
    finished = set()
    for section in _sections(tags):
        title = section.text(NAME).upper()
        if title == "HEADER":
            pairs = zip(section.tags, section.tags[1:], strict=False)
            found.header = {name: value for (code, name), (_, value) in pairs if code == _VARIABLE}
        elif title == "TABLES":
            layers = (record for record in section.members if record.kind == "LAYER")
            found.layers = {layer.name(NAME).upper(): layer for layer in layers}
        elif title == "BLOCKS":
            found.blocks = _blocks(_with_vertices_attached(section.members))
        elif title == "ENTITIES":
            found.entities += _with_vertices_attached(section.members)
        finished.add(title)
        if {"BLOCKS", "ENTITIES"} <= finished:
            break  # what follows draws nothing, so damage there does no harm
    if "ENTITIES" not in finished:
        raise ContourError(f"there is no ENTITIES section; this is no DXF, or {_GET_IT_AGAIN}")
    return found


def _text_tags(data: bytes) -> Iterator[_Tag]:
    text = decoded(data, _code_page(data)).lstrip("\ufeff").rstrip("\x1a\0")
    lines = enumerate(io.StringIO(text.replace("\r\r\n", "\n"), newline=None), start=1)
    started = False
    for number, line in lines:
        if number % _LINES_PER_CHECKPOINT < 2:
            checkpoint()
        try:
            code = int(line)
        except ValueError:
            if line.isspace():
                continue
            quote = line.strip()[:_LONGEST_QUOTE]
            remedy = _GET_IT_AGAIN if started else "this is no DXF file"
            raise ContourError(
                f"{quote!r} is not a group code; {remedy}", name=f"line {number}"
            ) from None
        started = True
        if code != _COMMENT:
            yield _Tag(number, code, next(lines, (0, ""))[1].strip())
        else:
            next(lines, None)


def _code_page(data: bytes) -> str:
    named = _CODE_PAGE.search(data)
    try:
        return codecs.lookup(f"cp{int(named[1])}").name if named else "cp1252"
    except LookupError:
        return "cp1252"


def _binary_tags(data: bytes) -> Iterator[_Tag]:
    """Each has the line that it would have in a text file."""
    try:
        from ezdxf.lldxf.tagger import binary_tags_loader
    except ImportError:
        raise ContourError(
            "this DXF is binary; install the Python package ezdxf, or save the file as ASCII DXF"
        ) from None
    try:
        for index, tag in enumerate(binary_tags_loader(data)):
            yield _Tag(2 * index + 1, tag.code, str(tag.value))
    except Exception as error:  # damage surfaces as whatever the unpacking raises
        raise ContourError(f"ezdxf cannot read it ({error}); {_GET_IT_AGAIN}") from error


def _sections(tags: Iterator[_Tag]) -> Iterator[Record]:
    """Each whole section, with its records as `members`."""
    section: Record | None = None
    record = Record("", 0)
    for line, code, value in tags:
        if code in _USED_CODES:
            record.tags.append((code, value))
        if code != 0:
            continue
        record = Record(value.upper(), line)
        if record.kind not in ("SECTION", "ENDSEC", "EOF"):
            if section is not None:
                section.members.append(record)
            continue
        if section is not None:
            yield section
        if record.kind == "EOF":
            return
        section = record if record.kind == "SECTION" else None
    if section is not None and section.text(NAME).upper() != "OBJECTS":
        raise ContourError(
            f"the text breaks off in the middle of the drawing; {_GET_IT_AGAIN}",
            name=f"line {record.line}",
        )


def _with_vertices_attached(records: list[Record]) -> list[Record]:
    entities: list[Record] = []
    for record in records:
        if record.kind == "VERTEX":
            if not entities or entities[-1].kind != "POLYLINE":
                raise record.damage("belongs to no polyline")
            entities[-1].members.append(record)
        elif record.kind != "SEQEND":
            entities.append(record)
    return entities


def _blocks(records: list[Record]) -> dict[str, Record]:
    blocks = {}
    block = None
    for record in records:
        if record.kind == "BLOCK":
            block = blocks[record.name(NAME).upper()] = record
        elif record.kind == "ENDBLK":
            block = None
        elif block is not None:
            block.members.append(record)
    return blocks
