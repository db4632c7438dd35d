"""TrueType and OpenType fonts, read by the FreeType that comes with matplotlib."""

import math
import os
import unicodedata
import warnings
from functools import cache
from itertools import pairwise
from pathlib import Path
from typing import Any

import numpy as np

from ..core.arrays import Complexes
from ..core.errors import ContourError
from ..core.plane import as_complex
from ..drawings.lettering.glyphs import Glyph, Typeface
from .kerning import gpos_kerning

FONT_SUFFIXES = (".ttf", ".otf", ".ttc", ".otc")

_LARGEST_SIZE = 2048
"""In pixels for each em. Beyond it, FreeType's numbers can overflow."""
_POINTS_PER_INCH = 72
_SUBPIXELS = 64
_FIXED_POINT = 65_536
_CAPITALS_PER_EM = 0.7
_MOVE, _LINE, _QUADRATIC, _CUBIC = 1, 2, 3, 4
_PLAIN_STYLES = ("Regular", "Book", "Roman", "Normal")
_MOST_NAMED = 5
_FONT_ERRORS = (OSError, RuntimeError, ValueError, TypeError)


def find_font(font: str) -> Path | None:
    """A font by its path, or among the installed ones by its file's name or its own."""
    try:
        if (path := Path(font).expanduser()).is_file():
            return path
    except (OSError, RuntimeError, ValueError):
        return None
    # A document from another system names the same file in another folder.
    wanted = font.replace("\\", "/").rpartition("/")[2].casefold()
    if wanted.endswith(FONT_SUFFIXES):
        return next((path for path in _font_files() if path.name.casefold() == wanted), None)
    named = installed_fonts().items()
    return next(
        (path for name, path in named if wanted in (name.casefold(), path.stem.casefold())), None
    )


@cache
def installed_fonts() -> dict[str, Path]:
    """By names such as "DejaVu Serif Bold", in their order. Unreadable files are passed over."""
    fonts: dict[str, Path] = {}
    for path in _font_files():
        try:
            face = _open(path)
        except ContourError:
            continue
        style = "" if face.style_name in _PLAIN_STYLES else face.style_name
        fonts.setdefault(f"{face.family_name} {style}".strip(), path)
    return dict(sorted(fonts.items(), key=lambda font: font[0].casefold()))


def read_typeface(path: Path, rows: list[str]) -> Typeface:
    """The glyphs and the kerning that these lines of text need."""
    face = _open(path)
    characters = dict.fromkeys("".join(rows))
    indices = {character: face.get_char_index(ord(character)) for character in characters}
    missing = [character for character, index in indices.items() if index == 0]
    if missing:
        raise ContourError(
            f"this font has no glyph for {named_characters(missing)}; choose another font",
            name=path.name,
        )
    try:
        height = _capital_height(face)
        glyphs = {character: _glyph(face, index, height) for character, index in indices.items()}
        kerning = _kerning(face, path, {a + b for row in rows for a, b in pairwise(row)})
    except _FONT_ERRORS as error:
        raise ContourError(f"this font is damaged: {error}", name=path.name) from error
    return Typeface(glyphs, {pair: shift / height for pair, shift in kerning.items() if shift})


def named_characters(characters: list[str]) -> str:
    """The first few, as in "'é' (U+00E9)"."""
    names = [
        f"U+{ord(one):04X}"
        if unicodedata.category(one)[0] == "C"
        else f"'{one}' (U+{ord(one):04X})"
        for one in characters[:_MOST_NAMED]
    ]
    rest = len(characters) - len(names)
    return ", ".join(names) + (f" and {rest} more" if rest else "")


def _freetype() -> Any:
    try:
        from matplotlib import ft2font
    except ImportError as error:
        raise ContourError(
            "reading fonts needs matplotlib, which FreeCAD's own builds include; on Debian, run "
            "sudo apt install python3-matplotlib"
        ) from error
    return ft2font


def _constant(group: str, name: str, former_name: str) -> Any:
    """Matplotlib 3.10 gathered its constants in enumerations."""
    module = _freetype()
    return getattr(module, group)[name] if hasattr(module, group) else getattr(module, former_name)


def _open(path: Path) -> Any:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            face = _freetype().FT2Font(str(path))
        face.set_size(_em_size(face), _POINTS_PER_INCH)
    except ContourError:
        raise
    except (*_FONT_ERRORS, ZeroDivisionError) as error:
        raise ContourError(
            "this is no TrueType or OpenType font with outlines; choose another file",
            name=path.name,
        ) from error
    return face


def _em_size(face: Any) -> float:
    """In pixels. Whole font units for each pixel lose nothing to rounding."""
    return face.units_per_EM / math.ceil(face.units_per_EM / _LARGEST_SIZE)


def _font_files() -> list[Path]:
    home = Path.home()
    data_home = Path(os.environ.get("XDG_DATA_HOME", home / ".local/share"))
    folders = [
        *(data_home / "fonts", home / ".fonts", Path("/usr/share/fonts")),
        *(Path("/usr/local/share/fonts"), Path("/run/host/fonts")),
        *(home / "Library/Fonts", Path("/Library/Fonts"), Path("/System/Library/Fonts")),
    ]
    for variable, folder in (("WINDIR", "Fonts"), ("LOCALAPPDATA", "Microsoft/Windows/Fonts")):
        if variable in os.environ:
            folders.append(Path(os.environ[variable], folder))
    folders.append(Path(_freetype().__file__).parent / "mpl-data/fonts/ttf")
    return [
        path
        for folder in folders
        for path in sorted(folder.rglob("*"))
        if path.suffix.lower() in FONT_SUFFIXES
    ]


def _capital_height(face: Any) -> float:
    """In pixels: that of the H, which is what a ruler finds, or in a font without one, a guess."""
    index = face.get_char_index(ord("H"))
    contours = _glyph(face, index, 1).contours if index else []
    top = max((float(contour[:, 0].imag.max()) for contour in contours), default=0)
    return top if top > 0 else _CAPITALS_PER_EM * _em_size(face)


def _kerning(face: Any, path: Path, pairs: set[str]) -> dict[str, float]:
    """In pixels, for each pair of characters."""
    in_ems = gpos_kerning(path, pairs)
    if in_ems is not None:
        return {pair: shift * _em_size(face) for pair, shift in in_ems.items()}
    unfitted = _constant("Kerning", "UNFITTED", "KERNING_UNFITTED")
    indices = {pair: [face.get_char_index(ord(one)) for one in pair] for pair in pairs}
    return {pair: face.get_kerning(*indices[pair], unfitted) / _SUBPIXELS for pair in pairs}


def _glyph(face: Any, index: int, height: float) -> Glyph:
    metrics = face.load_glyph(index, flags=_constant("LoadFlags", "NO_HINTING", "LOAD_NO_HINTING"))
    vertices, codes = face.get_path()
    points = as_complex(np.reshape(vertices, (-1, 2))) / height
    starts = np.flatnonzero(np.asarray(codes) == _MOVE).tolist()
    bounds = pairwise([*starts, len(points)])
    contours = [_contour(points[first:stop], list(codes[first:stop])) for first, stop in bounds]
    return Glyph(metrics.linearHoriAdvance / _FIXED_POINT / height, contours)


def _contour(points: Complexes, codes: list[int]) -> Complexes:
    """Lines and quadratic curves are raised to cubics, and a last line closes the contour."""
    rows, here, index = [], points[0], 1
    while index < len(codes) and codes[index] in (_LINE, _QUADRATIC, _CUBIC):
        if codes[index] == _CUBIC:
            rows.append([here, *points[index : index + 3]])
        elif codes[index] == _QUADRATIC:
            pole, end = points[index : index + 2]
            rows.append([here, (here + 2 * pole) / 3, (end + 2 * pole) / 3, end])
        else:
            rows.append(list(np.linspace(here, points[index], 4)))
        here = rows[-1][-1]
        index += int(codes[index]) - 1
    return np.array([*rows, np.linspace(here, points[0], 4)])
