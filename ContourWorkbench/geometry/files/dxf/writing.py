"""Outlines as a DXF of the year 2000, in millimetres: the oldest that names its unit.

It needs no ezdxf. Besides the entities, such a file must have certain tables, blocks and objects,
each with a *handle*, a number by which others name it as their owner.
"""

import re
from collections.abc import Iterator, Sequence
from itertools import count

from ...core.progress import tracked
from ...outlines.outline import Outline
from ...outlines.regions.arrangement import without_wide_arcs
from ..outline_layers import OutlineLayer, as_circle, bounds_of, decimal

_Tags = list[tuple[int, object]]

_CODE_PAGE = "cp1252"
_FORBIDDEN_IN_NAMES = re.compile(r'[<>/\\":;?*|,=`^]')
_LONGEST_NAME = 200
_LAST_ESCAPABLE = 0xFFFF
_BULGE_DECIMALS = 15
_MILLIMETRES = 4

# The fixed handles. All others are counted from the last of these.
_ROOT, _GROUPS, _PLOT_STYLES, _PLAIN_STYLE, _MODEL, _PAPER, _FIRST_FREE = range(1, 8)
_SPACES = {_MODEL: "*Model_Space", _PAPER: "*Paper_Space"}


def format_dxf(layers: Sequence[OutlineLayer]) -> bytes:
    """One polyline with bulges for each outline, or a circle, on layers of these names."""
    handles = count(_FIRST_FREE)
    names = _layer_names(layers)
    entities = [
        _text(_entity(outline, name, next(handles)))
        for name, layer in zip(names, layers, strict=True)
        for outline in tracked(layer.outlines)
    ]
    tables = _text(_tables(names, handles))
    blocks = _text(_blocks(handles))
    sections = {
        "HEADER": _text(_header(layers, next(handles))),
        "CLASSES": "",
        "TABLES": tables,
        "BLOCKS": blocks,
        "ENTITIES": "".join(entities),
        "OBJECTS": _text(_objects()),
    }
    text = "".join(
        _text([(0, "SECTION"), (2, title)]) + body + _text([(0, "ENDSEC")])
        for title, body in sections.items()
    )
    return (text + _text([(0, "EOF")])).encode(_CODE_PAGE)


def _text(tags: _Tags) -> str:
    return "".join(f"{code:3}\r\n{value}\r\n" for code, value in tags)


def _layer_names(layers: Sequence[OutlineLayer]) -> list[str]:
    """The names as DXF allows them, and different from one another in more than their case."""
    names: dict[str, str] = {}
    for layer in layers:
        letters = "".join(map(_spelled, _FORBIDDEN_IN_NAMES.sub("_", layer.name)))
        name = stem = letters[:_LONGEST_NAME].strip() or "0"
        numbers = count(2)
        while name.upper() in names or name.upper() == "DEFPOINTS":  # that layer is never shown
            name = f"{stem}-{next(numbers)}"
        names[name.upper()] = name
    return list(names.values())


def _spelled(letter: str) -> str:
    if not letter.isprintable() or ord(letter) > _LAST_ESCAPABLE:
        return "_"
    return letter if letter.encode(_CODE_PAGE, "ignore") else f"\\U+{ord(letter):04X}"


def _start(kind: str, handle: int, owner: int) -> _Tags:
    return [(0, kind), (5, f"{handle:X}"), (330, f"{owner:X}")]


def _point(point: complex) -> _Tags:
    return [(10, decimal(point.real)), (20, decimal(point.imag))]


def _entity(outline: Outline, layer: str, handle: int) -> _Tags:
    circle = as_circle(outline)
    tags = _start("LWPOLYLINE" if circle is None else "CIRCLE", handle, _MODEL)
    tags += [(100, "AcDbEntity"), (8, layer)]
    if circle is not None:
        centre = [*_point(circle.centre), (30, 0)]
        return [*tags, (100, "AcDbCircle"), *centre, (40, decimal(circle.radius))]
    outline = without_wide_arcs(outline)
    vertices = outline.vertices[:-1] if outline.closed else outline.vertices
    tags += [(100, "AcDbPolyline"), (90, len(vertices)), (70, int(outline.closed))]
    for vertex, bulge in zip(vertices.tolist(), [*outline.bulges.tolist(), 0], strict=False):
        tags += _point(vertex)
        if round(bulge, _BULGE_DECIMALS):
            tags.append((42, decimal(bulge, _BULGE_DECIMALS)))
    return tags


def _header(layers: Sequence[OutlineLayer], unused_handle: int) -> _Tags:
    left, bottom, right, top = bounds_of(layers)
    variables: dict[str, _Tags] = {
        "$ACADVER": [(1, "AC1015")],
        "$DWGCODEPAGE": [(3, "ANSI_1252")],
        "$EXTMIN": [*_point(complex(left, bottom)), (30, 0)],
        "$EXTMAX": [*_point(complex(right, top)), (30, 0)],
        "$HANDSEED": [(5, f"{unused_handle:X}")],
        "$MEASUREMENT": [(70, 1)],
        "$INSUNITS": [(70, _MILLIMETRES)],
    }
    return [tag for name, value in variables.items() for tag in [(9, name), *value]]


def _tables(layer_names: Sequence[str], handles: Iterator[int]) -> _Tags:
    solid: _Tags = [(70, 0), (3, ""), (72, 65), (73, 0), (40, 0)]
    layer: _Tags = [(70, 0), (62, 7), (6, "Continuous"), (390, _PLAIN_STYLE)]
    font: _Tags = [(70, 0), (40, 0), (41, 1), (50, 0), (71, 0), (42, 2.5), (3, "txt"), (4, "")]
    tables: dict[str, tuple[str, dict[str, _Tags]]] = {
        "VPORT": ("Viewport", {}),
        "LTYPE": ("Linetype", dict.fromkeys(("ByBlock", "ByLayer", "Continuous"), solid)),
        "LAYER": ("Layer", dict.fromkeys(("0", *layer_names), layer)),
        "STYLE": ("TextStyle", {"Standard": font}),
        "VIEW": ("View", {}),
        "UCS": ("UCS", {}),
        "APPID": ("RegApp", {"ACAD": [(70, 0)]}),
        "DIMSTYLE": ("DimStyle", {}),
        "BLOCK_RECORD": ("Block", {name: [] for name in _SPACES.values()}),
    }
    tags: _Tags = []
    for kind, (subclass, entries) in tables.items():
        table = next(handles)
        tags += [(0, "TABLE"), (2, kind), (5, f"{table:X}"), (330, 0)]
        tags += [(100, "AcDbSymbolTable"), (70, len(entries))]
        if kind == "DIMSTYLE":
            tags.append((100, "AcDbDimStyleTable"))
        entry_handles = _SPACES if kind == "BLOCK_RECORD" else handles
        for (name, values), handle in zip(entries.items(), entry_handles, strict=False):
            tags += _start(kind, handle, table)
            tags += [(100, "AcDbSymbolTableRecord"), (100, f"AcDb{subclass}TableRecord")]
            tags += [(2, name), *values]
        tags.append((0, "ENDTAB"))
    return tags


def _blocks(handles: Iterator[int]) -> _Tags:
    tags: _Tags = []
    for owner, name in _SPACES.items():
        entity: _Tags = [(100, "AcDbEntity"), (8, "0")]
        tags += _start("BLOCK", next(handles), owner) + entity
        tags += [
            (100, "AcDbBlockBegin"),
            (2, name),
            (70, 0),
            *_point(0j),
            (30, 0),
            (3, name),
            (1, ""),
        ]
        tags += [*_start("ENDBLK", next(handles), owner), *entity, (100, "AcDbBlockEnd")]
    return tags


def _objects() -> _Tags:
    dictionary: _Tags = [(100, "AcDbDictionary"), (281, 1)]
    tags = _start("DICTIONARY", _ROOT, 0) + dictionary
    tags += [(3, "ACAD_GROUP"), (350, _GROUPS), (3, "ACAD_PLOTSTYLENAME"), (350, _PLOT_STYLES)]
    tags += _start("DICTIONARY", _GROUPS, _ROOT) + dictionary
    tags += _start("ACDBDICTIONARYWDFLT", _PLOT_STYLES, _ROOT) + dictionary
    tags += [(3, "Normal"), (350, _PLAIN_STYLE)]
    tags += [(100, "AcDbDictionaryWithDefault"), (340, _PLAIN_STYLE)]
    return tags + _start("ACDBPLACEHOLDER", _PLAIN_STYLE, _PLOT_STYLES)
