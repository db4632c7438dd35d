"""Lettering: text as few lines and arcs, straight or along an outline (Kramer VI)."""

import math
import os
from collections.abc import Sequence
from typing import Any

import FreeCAD

from .._translation import QT_TRANSLATE_NOOP
from ..geometry.core.errors import ContourError, Remark
from ..geometry.drawings.lettering.glyphs import Typeface
from ..geometry.drawings.lettering.layout import (
    ALIGNMENTS,
    SIDES,
    SMALLEST_HEIGHT,
    Typesetting,
    lettering,
    text_rows,
)
from ..geometry.files.fonts import find_font, named_characters, read_typeface
from ..geometry.outlines.outline import Outline
from ..shapes.read.fit_sources import fitted_outlines
from .base.argument_types import DocumentObject, FilePath, LengthLike, LinksLike
from .base.context import Context
from .base.curve_feature import OutlineFeature
from .base.properties import LINKS, Property
from .base.sources import as_links
from .offset import FIT_DEVIATION, fit_tolerance

_LARGEST_HEIGHT = 100_000


def make_lettering(
    text: str,
    font: FilePath,
    height: LengthLike,
    *,
    along: LinksLike | None = None,
    side: str = "outside",
    flip: bool = False,
    alignment: str = "left",
    start: LengthLike = 0,
    offset: LengthLike = 0,
    spacing: LengthLike = 0,
    line_spacing: float = 1.5,
    tolerance: LengthLike = 0.01,
) -> DocumentObject:
    """The outlines of a text whose capitals are `height` high. Letters that overlap are united.

    `font` is a TrueType or OpenType file, or the name of an installed font. The first line stands
    on the x axis, unless the text follows the outline `along`. It then lies `offset` away on the
    `side` "outside" or "inside", which for an open outline are above and below. It reads clockwise
    from the top, or with `flip` counter-clockwise from the bottom. `alignment` is "left", "centre"
    or "right", and `start` moves the text on from there. `spacing` is added between the letters,
    and `line_spacing` is in heights.
    """
    if not isinstance(text, str):
        raise ContourError(f"text must be a string, not {text!r}")
    if not isinstance(font, str | os.PathLike):
        raise ContourError(f"font must be a font's file or its name, not {font!r}")
    if height is None:
        raise ContourError('height must be a length, such as 20 or "1 in", not None')
    text_rows(text)
    sources = {} if along is None else {"Base": as_links(along, "along")}
    return Lettering.create(
        None,
        **sources,
        Text=text,
        Font=os.fspath(font),
        Height=height,
        Side=side,
        Flip=flip,
        Alignment=alignment,
        Start=start,
        Offset=offset,
        Spacing=spacing,
        LineSpacing=line_spacing,
        Tolerance=tolerance,
    )


class Lettering(OutlineFeature):
    NAME = "Lettering"
    COMMAND = "Contour_Lettering"
    PROPERTIES = (
        Property(
            "Base", LINKS, QT_TRANSLATE_NOOP("App::Property", "The outline to follow, if any")
        ),
        Property("Text", "String", QT_TRANSLATE_NOOP("App::Property", "One or more lines")),
        Property(
            "Font",
            "String",
            QT_TRANSLATE_NOOP("App::Property", "The name of an installed font, or a font's file"),
        ),
        Property(
            "Height",
            "Length",
            QT_TRANSLATE_NOOP("App::Property", "The height of the capitals"),
            20.0,
            limits=(SMALLEST_HEIGHT, _LARGEST_HEIGHT),
        ),
        Property(
            "Alignment",
            "Enumeration",
            QT_TRANSLATE_NOOP("App::Property", "Which part of each line lies at the start"),
            choices=tuple(ALIGNMENTS),
        ),
        Property(
            "Side",
            "Enumeration",
            QT_TRANSLATE_NOOP(
                "App::Property", "Where the text lies; outside is above an open outline"
            ),
            choices=SIDES,
        ),
        Property(
            "Flip",
            "Bool",
            QT_TRANSLATE_NOOP("App::Property", "Read the other way, as along the bottom of a sign"),
        ),
        Property(
            "Offset",
            "Distance",
            QT_TRANSLATE_NOOP("App::Property", "The room between the outline and the text"),
        ),
        Property(
            "Start",
            "Distance",
            QT_TRANSLATE_NOOP("App::Property", "Moves the text along its baseline"),
        ),
        Property(
            "Spacing", "Distance", QT_TRANSLATE_NOOP("App::Property", "Added between the letters")
        ),
        Property(
            "LineSpacing",
            "Float",
            QT_TRANSLATE_NOOP(
                "App::Property", "From baseline to baseline, in heights of a capital"
            ),
            1.5,
            limits=(0.1, 100),
        ),
        fit_tolerance(0.01),
        FIT_DEVIATION,
        Property(
            "Curved",
            "Bool",
            QT_TRANSLATE_NOOP("App::Property", "For straight text, clear Base and switch this off"),
        ),
        Property("KeptFont", "String", "", result=True, hidden=True),
        Property("KeptGlyphs", "String", "", result=True, hidden=True),
    )

    def arguments(self, obj: DocumentObject) -> dict[str, Any]:
        return super().arguments(obj) | {"along": obj.Base or None}

    def build_outlines(self, obj: DocumentObject, context: Context) -> Sequence[Outline]:
        if not SMALLEST_HEIGHT <= obj.Height.Value < math.inf:
            raise ContourError(f"Height must be at least {SMALLEST_HEIGHT} mm")
        rows = text_rows(obj.Text)
        setting = Typesetting(
            obj.Height.Value,
            alignment=obj.Alignment,
            side=obj.Side,
            flip=obj.Flip,
            start=obj.Start.Value,
            offset=obj.Offset.Value,
            spacing=obj.Spacing.Value,
            line_spacing=obj.LineSpacing,
            tolerance=obj.Tolerance.Value,
        )
        result = lettering(rows, _typeface(obj, rows, context), setting, _along(obj, context))
        context.warn(result.remarks)
        obj.Deviation = result.deviation
        return result.loops

    def onDocumentRestored(self, obj: DocumentObject) -> None:
        super().onDocumentRestored(obj)
        if obj.KeptFont == obj.Font and _is_missing(obj.Font):
            warning = str(_missing_font(obj))
            FreeCAD.Console.PrintWarning(f"{obj.Label}: {warning}\n")
            obj.Warnings = list(dict.fromkeys([*obj.Warnings, warning]))


def _is_missing(font: str) -> bool:
    try:
        return find_font(font) is None
    except ContourError:  # no font can be read here
        return True


def _missing_font(obj: DocumentObject) -> Remark:
    return Remark(f"the font {obj.Font!r} is missing here, so the letters saved with it are used")


def _typeface(obj: DocumentObject, rows: list[str], context: Context) -> Typeface:
    """The document keeps the glyphs that it uses, so that it recomputes without its font."""
    if obj.KeptFont == obj.Font and obj.KeptGlyphs and _is_missing(obj.Font):
        kept = Typeface.from_text(obj.KeptGlyphs)
        lacking = [one for one in dict.fromkeys("".join(rows)) if one not in kept.glyphs]
        if lacking:
            raise ContourError(
                f"the font {obj.Font!r} is missing here, and the document has no "
                f"{named_characters(lacking)} of it; install it, or choose another font"
            )
        context.warn([_missing_font(obj)])
        return kept
    path = find_font(obj.Font)
    if path is None:
        raise ContourError(
            f"there is no font {obj.Font!r}; choose a font's file, or an installed one"
        )
    typeface = read_typeface(path, rows)
    obj.KeptFont = obj.Font
    obj.KeptGlyphs = typeface.to_text()
    return typeface


def _along(obj: DocumentObject, context: Context) -> Outline | None:
    """Text whose outline was deleted fails, rather than jump to a straight line at the origin."""
    if obj.Base and not obj.Curved:
        obj.Curved = True
    if not obj.Curved:
        return None
    outlines = fitted_outlines(context.planar_drawing(), obj.Tolerance.Value).outlines
    longest = max(outlines, key=lambda outline: outline.length)
    if len(outlines) > 1:
        message = f"of {len(outlines)} outlines, the text follows the longest, which starts here"
        context.warn([Remark(message, complex(longest.vertices[0]))])
    return longest
