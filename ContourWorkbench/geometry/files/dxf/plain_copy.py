"""Lines, arcs and polylines as a DXF of nothing else, spelled so that every importer reads it."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ...core.progress import checkpoint
from .figures import FigureList
from .free_curves import FREE_CURVES
from .records import FLAGS, Record


class _Form(NamedTuple):
    """The subclass of an entity, the codes that shape it in their order, and those it must have."""

    subclass: str
    codes: tuple[int, ...]
    required: tuple[int, ...] = ()


_FORMS = {
    "LINE": _Form("AcDbLine", (10, 20, 30, 11, 21, 31), (10, 20, 11, 21)),
    "CIRCLE": _Form("AcDbCircle", (10, 20, 30, 40), (10, 20, 40)),
    "ARC": _Form("AcDbCircle", (10, 20, 30, 40, 50, 51), (10, 20, 40, 50, 51)),
    "LWPOLYLINE": _Form("AcDbPolyline", (70, 38, 10, 20, 42)),
    "POLYLINE": _Form("AcDb2dPolyline", (10, 20, 30, 70)),
    "VERTEX": _Form("AcDbVertex", (10, 20, 30, 42), (10, 20)),
}
_ELEVATION = 38
_CLOSED = 1
_IN_SPACE = 8
_MESH = 16 | 64
_SHAPING_FLAGS = _CLOSED | _IN_SPACE
_SPLINE_FRAME = 16  # a vertex that steers a smoothed polyline, and is not on it
_POLES_PER_EDGE = 10

# Millimetres are named so that no importer scales; the true unit is applied afterwards.
_OPENING = (
    "0\nSECTION\n2\nHEADER\n9\n$ACADVER\n1\nAC1015\n9\n$INSUNITS\n70\n4\n9\n$MEASUREMENT\n70\n1\n"
    "0\nENDSEC\n0\nSECTION\n2\nTABLES\n0\nTABLE\n2\nLAYER\n0\nLAYER\n2\n0\n70\n0\n62\n7\n"
    "6\nCONTINUOUS\n0\nENDTAB\n0\nENDSEC\n0\nSECTION\n2\nENTITIES\n"
)
_CLOSING = "0\nENDSEC\n0\nEOF\n"


def is_curve(record: Record) -> bool:
    if record.kind == "POLYLINE":
        return not record.flag(_MESH)
    return record.kind in _FORMS or record.kind in FREE_CURVES


def has_own_plane(record: Record) -> bool:
    """Whether its coordinates are along axes that depend on its normal."""
    if record.kind == "POLYLINE":
        return not record.flag(_IN_SPACE)
    return record.kind in ("CIRCLE", "ARC", "LWPOLYLINE")


def edge_count(record: Record) -> int:
    """At most how many edges a curve has. A long spline counts as several."""
    if record.kind == "SPLINE":
        return 1 + (record.count(10) or record.count(11)) // _POLES_PER_EDGE
    if record.kind in ("POLYLINE", "LWPOLYLINE"):
        vertices = len(record.members) if record.kind == "POLYLINE" else record.count(10)
        return max(1, vertices - (not record.flag(_CLOSED)))
    return 1


def plain_copy(records: Sequence[Record]) -> str:
    """The text of the file. It has one entity for each record, in their order."""
    lines = (line for record in records for line in _lines(record))
    return "".join([_OPENING, *lines, _CLOSING])


def add_polyline_of(figures: FigureList, record: Record) -> None:
    """The polyline of a record, for an importer that cannot be trusted with one."""
    plain_copy([record])  # refuses a damaged one
    if record.kind == "LWPOLYLINE":
        vertices: list[Record] = []
        for tag in record.tags:
            if tag[0] == 10:
                vertices.append(Record(record.kind, record.line))
            if vertices:
                vertices[-1].tags.append(tag)
        height = record.number(_ELEVATION)
    else:
        vertices = [vertex for vertex in record.members if not vertex.flag(_SPLINE_FRAME)]
        height = record.number(30)
    points = [vertex.point(10) for vertex in vertices]
    bulges = None if record.flag(_IN_SPACE) else [vertex.number(42) for vertex in vertices]
    figures.add_polyline(points, bulges, height, closed=record.flag(_CLOSED))


def _lines(record: Record) -> Iterator[str]:
    checkpoint()
    form = _FORMS[record.kind]
    codes = [code for code, _ in record.tags]
    record.require(*form.required)

    yield f"0\n{record.kind}\n100\nAcDbEntity\n8\n0\n100\n{form.subclass}\n"
    tags = [tag for tag in record.tags if tag[0] in form.codes]
    if record.kind == "LWPOLYLINE":
        count = codes.count(10)
        if (
            record.number(90) > count
            or [code for code in codes if code in (10, 20)] != [10, 20] * count
        ):
            raise record.damage("has lost some of its vertices")
        yield f"90\n{count}\n"
        tags.sort(key=lambda tag: tag[0] not in (_ELEVATION, FLAGS))
    else:
        # Some programs write both x, and then both y.
        tags.sort(key=lambda tag: form.codes.index(tag[0]))
    for code, text in tags:
        number = record.as_number(text)
        yield f"{code}\n{int(number) & _SHAPING_FLAGS if code == FLAGS else number!r}\n"
    if record.kind == "POLYLINE":
        yield "66\n1\n"
        for vertex in record.members:
            if not vertex.flag(_SPLINE_FRAME):
                yield from _lines(vertex)
        yield "0\nSEQEND\n"
