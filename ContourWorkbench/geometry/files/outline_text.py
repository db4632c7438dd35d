"""Sabin's legible format (2.2), for looking at outlines and passing them between programs.

Each outline is a line with its number of spans and any identification, and then a line "x y bulge"
for each point. The bulge factor is that of the span that ends at the point; the first is unused.
"""

import math
from collections.abc import Iterable

from ..core.errors import ContourError, require_at_most
from ..outlines.outline import Outline

MOST_CHARACTERS = 100_000_000


def format_outlines(outlines: Iterable[Outline], identification: str = "") -> str:
    """Text from which `parse_outlines` gives back exactly these outlines."""
    lines = []
    for outline in outlines:
        lines.append(" ".join([str(len(outline)), *identification.split()]))
        rows = zip(outline.points.tolist(), [0.0, *outline.bulges.tolist()], strict=True)
        lines += [f"{x!r} {y!r} {bulge!r}" for (x, y), bulge in rows]
    return "".join(line + "\n" for line in lines)


def parse_outlines(text: str) -> list[Outline]:
    """The outlines in the text. Blank lines are skipped, and an error names its line."""
    require_at_most(len(text), MOST_CHARACTERS, "characters")
    numbered = enumerate(text.lstrip("\ufeff").splitlines(), start=1)
    lines = ((number, line.split()) for number, line in numbered if line.strip())
    outlines = []
    for heading, words in lines:
        count = _span_count(heading, words)
        rows = [_point(*line) for _, line in zip(range(count + 1), lines, strict=False)]
        if len(rows) <= count:
            raise ContourError(
                f"{count} spans need {count + 1} points, but the text ends after {len(rows)}",
                name=f"Line {heading}",
            )
        try:
            outlines.append(Outline([row[:2] for row in rows], [row[2] for row in rows[1:]]))
        except ContourError as error:
            raise ContourError(str(error), name=f"The outline at line {heading}") from error
    if not outlines:
        raise ContourError("the text holds no outline")
    return outlines


def _span_count(number: int, words: list[str]) -> int:
    if not (words[0].isdecimal() and len(words[0]) < 10 and int(words[0]) > 0):
        raise ContourError(
            f"an outline starts with its number of spans, not {words[0][:20]!r}",
            name=f"Line {number}",
        )
    return int(words[0])


def _point(number: int, words: list[str]) -> list[float]:
    try:
        row = [float(word) for word in words]
    except ValueError:
        row = []
    if len(row) != 3 or not all(map(math.isfinite, row)):
        raise ContourError(
            f"expected 'x y bulge' with decimal points, not {' '.join(words)[:60]!r}",
            name=f"Line {number}",
        )
    return row
