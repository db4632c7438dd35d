"""Points from CSV, TSV and space-separated files, and from airfoil files in both usual orders."""

import os
import re
from collections import Counter
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ..core.arrays import Floats
from ..core.errors import ContourError, Remark
from ..core.progress import tracked
from ..core.tolerances import LARGEST_COORDINATE
from .text_tables import BLANKS, Row, Table, is_number, read_numbers, read_table

_AXES = {"x": 0, "y": 1, "z": 2, "height": 2, "elevation": 2}
_COUNTERS = {"", "i", "id", "index", "n", "no", "nr", "number", "point"}
_MILLIMETRES = {"µm": 1e-3, "um": 1e-3, "mm": 1.0, "cm": 10.0, "m": 1e3, "ft": 304.8}
_MILLIMETRES |= dict.fromkeys(("in", "inch", "inches"), 25.4)
_SAMPLED_ROWS = 400
_SUMMARY = re.compile(
    r"((grand|sub)[ -]?)?(totals?|totale|totaal|sums?|summe|somme|suma|gesamt(summe)?|ergebnis"
    r"|average|avg|mean|mittelwert|moyenne|count|σ|∑)[:.]?",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class _Layout:
    """The index of the first row of points, their columns, and how many fields a row may have."""

    start: int
    columns: list[int]
    width: int


class PointFile(NamedTuple):
    points: Floats
    remarks: list[Remark]


def read_points(path: str | os.PathLike[str]) -> Floats:
    """The points of a file as rows of (x, y, z), in millimetres; z is zero if the file has none.

    A header may name the columns and their units. An airfoil in Lednicer's order comes back in
    Selig's: from the trailing edge over the upper side and back along the lower. Whatever could be
    read in two ways raises `ContourError`, naming the file and the line. A last row that is named
    Total, or the like, is left out.
    """
    return read_point_file(path).points


def read_point_file(path: str | os.PathLike[str]) -> PointFile:
    """As `read_points`, with remarks on the rows that were left out."""
    file = Path(path)
    try:
        table, summaries = _without_summaries(read_table(file))
        message = "this row sums up the others, so it was left out"
        remarks = [Remark(message, name=f"{file.name}, line {row.line}") for row in summaries]
        return PointFile(_points(table), remarks)
    except ContourError as error:
        where = ", ".join(filter(None, [file.name, error.remark.name]))
        raise ContourError(error.remark.message, name=where) from None


def _without_summaries(table: Table) -> tuple[Table, list[Row]]:
    """The table less the rows at its end that are named Total or the like, and those rows."""
    end = len(table.rows)
    while end and any(_SUMMARY.fullmatch(field) for field in table.rows[end - 1].fields):
        end -= 1
    # If no other rows are left, the word is the name of the points.
    end = end if end > 1 else len(table.rows)
    return replace(table, rows=table.rows[:end]), table.rows[end:]


def _points(table: Table) -> Floats:
    start, numeric = _first_typical_row(table.rows)
    header = _header(table, start, len(numeric))
    layout = _layout(table, header, start, numeric)
    rows = [_coordinates(row, layout) for row in tracked(table.rows[layout.start :])]
    points: Floats = np.zeros((len(rows), 3))
    points[:, : len(layout.columns)] = read_numbers(rows, table.delimiter)
    wild = ~(np.abs(points) <= LARGEST_COORDINATE).all(axis=1)
    if wild.any():
        raise rows[wild.argmax()].error("the point is not a finite position within 10 km; mend it")
    points = _in_selig_order(points, rows[0])
    if header is not None:
        for axis, column in enumerate(layout.columns):
            points[:, axis] *= _scale(header, table.rows[: layout.start], column)
    return points


def _first_typical_row(rows: list[Row]) -> tuple[int, tuple[bool, ...]]:
    """Which fields are numbers in most rows, and the first row that is like that."""

    def pattern(row: Row) -> tuple[bool, ...]:
        return tuple(map(is_number, row.fields))

    # Counting from the end settles a tie against a title.
    sample = map(pattern, rows[:: -1 - len(rows) // _SAMPLED_ROWS])
    patterns = Counter(numeric for numeric in sample if sum(numeric) >= 2)
    if not patterns:
        advice = "write each point on its own line, as x, y or as x, y, z"
        if not rows:
            raise ContourError(f"the file holds no points; {advice}")
        raise rows[-1].error(f"neither this nor any other line holds a point; {advice}")
    typical = patterns.most_common(1)[0][0]
    return next(index for index, row in enumerate(rows) if pattern(row) == typical), typical


def _words(field: str) -> list[str]:
    return re.findall(r"[^\W\d_]+", re.sub(r"(?<=[a-z])(?=[XYZ]\b)", " ", field).lower())


def _named_columns(row: Row) -> list[int]:
    """The columns of x, y and perhaps z, if the row names each of them once; otherwise none."""
    found = sorted(
        (_AXES[word], column)
        for column, field in enumerate(row.fields)
        for word in _words(field)
        if word in _AXES
    )
    axes, columns = [axis for axis, _ in found], [column for _, column in found]
    return columns if axes in ([0, 1], [0, 1, 2]) and len(set(columns)) == len(axes) else []


def _header(table: Table, start: int, width: int) -> Row | None:
    """The last line above the points that names x and y, or failing that is as wide as they."""
    comments = [row for row in table.comments if row.line < table.rows[start].line]
    above = sorted(table.rows[:start] + comments, key=lambda row: -row.line)
    for row in above:
        # Blanks also part the words of a title, so there the width has to confirm a header.
        if _named_columns(row) and (table.delimiter != BLANKS or len(row.fields) == width):
            return row
    wordy = (row for row in table.rows[:start][::-1] if not any(map(is_number, row.fields)))
    return next((row for row in wordy if len(row.fields) == width), None)


def _layout(table: Table, header: Row | None, start: int, numeric: tuple[bool, ...]) -> _Layout:
    if header is not None and (columns := _named_columns(header)):
        # Below a header every row with a digit is a point, even if its notes differ.
        while start and table.rows[start - 1].line > header.line:
            if not re.search(r"\d", "".join(table.rows[start - 1].fields)):
                break
            start -= 1
        # A z column that nobody has filled in stands for a flat drawing.
        if not any(
            any(row.fields[column:][:1]) for row in table.rows[start:] for column in columns[2:]
        ):
            columns = columns[:2]
        layout = _Layout(start, columns, len(header.fields))
    else:
        columns = [column for column, is_numeric in enumerate(numeric) if is_numeric]
        counted = header is not None and "".join(_words(header.fields[columns[0]])) in _COUNTERS
        columns = columns[1:] if counted and len(columns) > 2 else columns
        if len(columns) > 3:
            raise table.rows[start].error(
                f"{len(columns)} numbers are too many for a point; name the columns x, y and z in "
                "a header, or if these are decimal commas, part the columns with semicolons"
            )
        layout = _Layout(start, columns, len(numeric))
    for row in table.rows[:start]:
        if _is_damaged_point(row, layout, table.delimiter):
            _coordinates(row, layout)
            raise row.error("this may be a point or a title; make it like the others, or remove it")
    return layout


def _is_damaged_point(row: Row, layout: _Layout, delimiter: str) -> bool:
    """Whether a line above the points is too like one to be passed over as a title."""
    fields = row.fields[min(layout.columns) :]
    if len(fields) < 2 or not any(map(is_number, fields)):
        return False
    if delimiter != BLANKS and len(row.fields) == layout.width:
        return True
    if all(is_number(field) and re.search(r"\d[.,]\d", field) for field in fields[-2:]):
        return True
    return all(is_number(field) or re.match(r"[-+.]*\d|#|(?i:n/a)|$", field) for field in fields)


def _coordinates(row: Row, layout: _Layout) -> Row:
    """The fields of x, y and perhaps z."""
    count = len(row.fields)
    if count > layout.width:
        raise row.error(
            f"there are {count} values where {layout.width} are expected; remove the others, or "
            "if these are decimal commas, part the columns with semicolons"
        )
    fields = [row.fields[column] if column < count else "" for column in layout.columns]
    for axis, field in zip("xyz", fields, strict=False):
        if not is_number(field):
            fault = f'"{field[:40]}" is not a number' if field else f"{axis} is missing"
            raise row.error(f"{fault}; mend the line, or start it with # to leave it out")
    return Row(row.line, fields)


def _scale(header: Row, titles: list[Row], column: int) -> float:
    """Millimetres per unit of a column, from its name or from a row of units below that."""
    if not _named_columns(header):
        return 1.0
    rows = [header, *(row for row in titles if row.line > header.line)]
    words = [word for row in rows for field in row.fields[column:][:1] for word in _words(field)]
    return _MILLIMETRES.get(words[-1], 1.0)


def _in_selig_order(points: Floats, first_row: Row) -> Floats:
    """Lednicer's files give two counts, then each side from the leading to the trailing edge."""
    counts, rest = points[0, :2], points[1:]
    if len(rest) < 4 or points[:, 2].any() or (counts < 2).any() or (counts % 1).any():
        return points
    x = rest[:, 0]
    returns = np.flatnonzero(np.diff(x) < -np.ptp(x) / 2) + 1
    if len(returns) != 1:
        return points
    upper, lower = np.split(rest, returns)
    ends_agree = np.abs(upper[[0, -1], 0] - lower[[0, -1], 0]).max() <= np.ptp(x) / 20
    if ends_agree and counts.tolist() == [len(upper), len(lower)]:
        return np.concatenate([upper[::-1], lower[int((upper[0] == lower[0]).all()) :]])
    if np.abs(rest).max() < 1.5:
        raise first_row.error(
            f"this announces an airfoil of {counts[0]:g} upper and {counts[1]:g} lower points from "
            f"edge to edge, but {len(upper)} and {len(lower)} follow; mend the counts or the points"
        )
    return points
