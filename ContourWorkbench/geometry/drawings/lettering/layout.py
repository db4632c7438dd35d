"""Sets the glyphs of a text on their baselines."""

import re
import unicodedata
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ...core.arrays import Floats
from ...core.errors import ContourError, Remark, format_limit, format_number, require_at_most
from ...core.progress import tracked
from ...core.tolerances import SAME_POINT
from ...outlines.outline import Outline
from .baselines import Poses, baseline_beside, bends_left, poses_on, reading_way, upright_station
from .glyphs import Typeface, fitted_glyphs
from .ink import collisions_of, placed, united_ink

MOST_CHARACTERS = 10_000
SMALLEST_HEIGHT = 0.01
SIDES = ("outside", "inside")
ALIGNMENTS = {"left": 0.0, "centre": 0.5, "right": 1.0}
"""The part of a row that lies before its anchor."""

_UNPRINTED = re.compile("[\u00ad\u200b-\u200f\u2060\ufe00-\ufe0f\ufeff]")
_UNBROKEN = str.maketrans("\u00a0\u202f\u2011", "  -")


@dataclass(frozen=True)
class Typesetting:
    """`height` is that of the capitals, and `line_spacing` is in such heights.

    Along an outline, the text lies `offset` away from it, on its `side`; outside an open outline is
    above it. It reads clockwise or to the right, and with `flip` the other way. `start` moves it on
    in that direction, and `spacing` is added between the letters.
    """

    height: float
    alignment: str = "left"
    side: str = "outside"
    flip: bool = False
    start: float = 0
    offset: float = 0
    spacing: float = 0
    line_spacing: float = 1.5
    tolerance: float = 0.01


class SetText(NamedTuple):
    """Loops that do not cross, with the ink on their left, and their distance from the font's."""

    loops: list[Outline]
    deviation: float
    remarks: list[Remark]


class _Row(NamedTuple):
    """The station of each glyph's middle within the row, its advance, and the row's length."""

    middles: Floats
    advances: Floats
    length: float


def text_rows(text: str) -> list[str]:
    """The lines of a text, with accents joined to their letters and tabs as spaces.

    Pasted text brings marks that print nothing and spaces that do not break, which many fonts lack.
    """
    require_at_most(len(text), MOST_CHARACTERS, "characters")
    plain = _UNPRINTED.sub("", text).translate(_UNBROKEN)
    rows = unicodedata.normalize("NFC", plain).expandtabs(4).splitlines()
    if not any(row.strip() for row in rows):
        raise ContourError("the text is empty; type some")
    return rows


def lettering(
    rows: list[str], typeface: Typeface, setting: Typesetting, along: Outline | None = None
) -> SetText:
    """Without `along`, the first row stands on the x axis and is aligned to the origin."""
    glyphs = fitted_glyphs(typeface.glyphs, setting.height, setting.tolerance)
    way = None if along is None else reading_way(along, setting.flip)
    loops = []
    collisions: list[complex] = []
    for number, characters in enumerate(rows):
        if not characters.strip():
            continue
        row = _measured(characters, typeface, setting)
        drop = number * setting.line_spacing * setting.height
        if way is None:
            points = row.middles - ALIGNMENTS[setting.alignment] * row.length + setting.start
            poses = Poses(points + 1j * (setting.offset - drop), np.ones(len(points), complex))
        else:
            # Spaced along their feet, letters on the inside of a bend would knock their heads.
            lift = setting.height if bends_left(way) else 0
            line = baseline_beside(way, _first_rise(len(rows), setting) - drop + lift)
            spaced = _poses_along(line, way, row, setting)
            poses = Poses(spaced.points - 1j * lift * spaced.directions, spaced.directions)
        origins = poses.points - poses.directions * row.advances / 2
        letters = [glyphs.loops[character] for character in characters]
        for index, letter in enumerate(tracked(letters)):
            loops += placed(letter, origins[index], poses.directions[index])
        if way is not None:
            stations = row.middles - row.advances / 2
            collisions += collisions_of(letters, stations, Poses(origins, poses.directions))
    united = united_ink(loops)
    if not united:
        raise ContourError("these characters enclose no area in this font; choose another font")
    message = "the bend here runs letters into each other; add spacing, or change start or height"
    return SetText(united, glyphs.deviation, [Remark(message, place) for place in collisions[:1]])


def _measured(characters: str, typeface: Typeface, setting: Typesetting) -> _Row:
    advances = setting.height * np.array([typeface.glyphs[one].advance for one in characters])
    kerning = [typeface.kerning.get(first + second, 0) for first, second in pairwise(characters)]
    gaps = setting.height * np.array(kerning) + setting.spacing * (advances[1:] > 0)
    ends = np.cumsum(advances + np.append(0, gaps))
    return _Row(ends - advances / 2, advances, float(ends[-1]))


def _first_rise(count: int, setting: Typesetting) -> float:
    """How far left of the outline the first baseline lies: the text stands on it, or hangs."""
    if (setting.side == "outside") != setting.flip:
        return setting.offset + (count - 1) * setting.line_spacing * setting.height
    return -setting.offset - setting.height


def _poses_along(baseline: Outline, way: Outline, row: _Row, setting: Typesetting) -> Poses:
    before = ALIGNMENTS[setting.alignment]
    anchor = upright_station(baseline, way) if baseline.closed else before * baseline.length
    first = anchor + setting.start - before * row.length
    excess = row.length - baseline.length
    if excess > SAME_POINT:
        remedy = "shorten it, or use less height"
        if not (setting.spacing or setting.offset) and baseline is way:
            largest = setting.height * baseline.length / row.length
            remedy = f"the largest height that fits is {format_limit(largest)} mm"
        raise ContourError(
            f"the text is {format_number(row.length)} mm long, which is longer than its outline of "
            f"{format_number(baseline.length)} mm; {remedy}",
            complex(baseline.vertices[-1]),
        )
    overhang = max(-first, first + excess)
    if not baseline.closed and overhang > SAME_POINT:
        raise ContourError(
            f"the text runs {format_number(overhang)} mm past this end; change start",
            complex(baseline.vertices[0 if first < 0 else -1]),
        )
    return poses_on(baseline, first + row.middles, row.advances)
