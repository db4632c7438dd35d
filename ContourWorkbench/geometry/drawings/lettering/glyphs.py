"""The glyphs of a font, and their outlines in lines and arcs."""

from __future__ import annotations

import json
from typing import NamedTuple

import numpy as np

from ...core.arrays import Booleans, Complexes, Floats, Integers
from ...core.plane import as_complex, as_rows, cross
from ...core.tolerances import SAME_POINT
from ...outlines.fitting.breaks import first_breaks
from ...outlines.fitting.fit import fit_sources
from ...outlines.fitting.inputs import source_of_spans
from ...outlines.fitting.sampling import sample_curves
from ...outlines.fitting.source import SAMPLING_SHARE, FitOptions, FitSource
from ...outlines.outline import Outline
from ...outlines.spans import Spans

_SAVED_DIGITS = 9
_STRAIGHT = 1e-8
"""In heights of the capitals: poles this near their chord make a line."""


class Glyph(NamedTuple):
    """Each contour has the four poles of a cubic Bezier curve in each of its rows."""

    advance: float
    contours: list[Complexes]


class Typeface(NamedTuple):
    """Glyphs by their characters, and what `kerning` adds between the two characters of a pair."""

    glyphs: dict[str, Glyph]
    kerning: dict[str, float]

    def to_text(self) -> str:
        glyphs = {
            character: [advance, [as_rows(one).round(_SAVED_DIGITS).tolist() for one in contours]]
            for character, (advance, contours) in self.glyphs.items()
        }
        return json.dumps([glyphs, self.kerning], separators=(",", ":"), sort_keys=True)

    @staticmethod
    def from_text(text: str) -> Typeface:
        glyphs, kerning = json.loads(text)
        return Typeface(
            {
                character: Glyph(advance, [as_complex(one) for one in contours])
                for character, (advance, contours) in glyphs.items()
            },
            kerning,
        )


class FittedGlyphs(NamedTuple):
    """The loops of each character, with the ink on their left, and the error of the fit."""

    loops: dict[str, list[Outline]]
    deviation: float


def fitted_glyphs(glyphs: dict[str, Glyph], height: float, tolerance: float) -> FittedGlyphs:
    options = FitOptions(tolerance)
    owners, contours = [], []
    for character, glyph in glyphs.items():
        for contour in glyph.contours:
            poles = contour[np.abs(contour - contour[:, :1]).max(axis=1) * height > SAME_POINT]
            if len(poles) > 1 or (len(poles) and not _are_lines(poles)[0]):
                owners.append(character)
                contours.append(poles)
    loops: dict[str, list[Outline]] = {character: [] for character in glyphs}
    if not contours:
        return FittedGlyphs(loops, 0)
    fit = fit_sources(_sources(contours, height, tolerance), options)
    for character, outline in zip(owners, fit.outlines, strict=True):
        loops[character].append(outline)
    for own in loops.values():
        # TrueType's borders run clockwise, and PostScript's the other way.
        if sum(loop.area for loop in own) < 0:
            own[:] = [loop.reversed() for loop in own]
    return FittedGlyphs(loops, fit.deviation)


def _are_lines(poles: Complexes) -> Booleans:
    chords = poles[:, 3:] - poles[:, :1]
    aside = np.abs(cross(chords, poles - poles[:, :1])).max(axis=1)
    return aside < _STRAIGHT * np.abs(chords[:, 0])


def _sources(contours: list[Complexes], height: float, tolerance: float) -> list[FitSource]:
    is_line = _are_lines(np.vstack(contours))
    poles = np.vstack(contours) * height
    curves = poles[~is_line]

    def points_at(which: Integers, t: Floats) -> Complexes:
        weights = np.array([(1 - t) ** 3, 3 * t * (1 - t) ** 2, 3 * t**2 * (1 - t), t**3])
        return (curves[which] * weights.T).sum(axis=1)

    sampled, slack = list[Spans](), 0.0
    if len(curves):
        breaks = [first_breaks(3)] * len(curves)
        sampled, slack = sample_curves(points_at, breaks, SAMPLING_SHARE * tolerance)
    lines, samples = Spans(poles[:, 0], poles[:, 3], np.zeros(len(poles))), iter(sampled)
    parts = [lines[n : n + 1] if straight else next(samples) for n, straight in enumerate(is_line)]
    sources, first = [], 0
    for contour in contours:
        own = slice(first, first + len(contour))
        exact = np.repeat(is_line[own], [len(part) for part in parts[own]])
        sources.append(
            source_of_spans(Spans.concatenate(parts[own]), exact, closed=True, slack=slack)
        )
        first = own.stop
    return sources
