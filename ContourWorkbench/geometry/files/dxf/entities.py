"""Lines, arcs, circles and polylines as figures, read by ezdxf."""

import io
import math
from collections.abc import Iterator, Sequence
from types import ModuleType
from typing import Any

from ...core.progress import checkpoint
from .figures import FigureList, Figures
from .plain_copy import plain_copy
from .records import Record

_SAME_ANGLE = 1e-12
_RECORDS_AT_ONCE = 2000


class ImporterUnavailableError(Exception):
    """ezdxf is missing, or rejects the curves. The text says which."""


def read_with_ezdxf(batches: Sequence[Sequence[Record]]) -> list[Figures]:
    """The figures of each batch of curves, in the coordinates that their records give."""
    try:
        import ezdxf
    except Exception as error:  # a broken installation is as good as none
        raise ImporterUnavailableError("ezdxf is not installed") from error
    entities = _entities(ezdxf, [record for batch in batches for record in batch])
    results = []
    for batch in batches:
        figures = FigureList()
        for record, entity in zip(batch, entities, strict=False):
            checkpoint()
            _add(figures, entity, record)
        results.append(figures.figures())
    return results


def _entities(ezdxf: ModuleType, records: Sequence[Record]) -> Iterator[Any]:
    """An entity for each record. They are read in parts, since ezdxf needs much memory for each."""
    for first in range(0, len(records), _RECORDS_AT_ONCE):
        checkpoint(first / len(records))
        text = plain_copy(records[first : first + _RECORDS_AT_ONCE])
        try:
            document = ezdxf.read(io.StringIO(text))
        except Exception as error:
            raise ImporterUnavailableError(f"ezdxf rejects the file ({error})") from error
        yield from document.modelspace()


def _add(figures: FigureList, entity: Any, record: Record) -> None:
    values = entity.dxf
    if record.kind == "LINE":
        figures.add_line(values.start.xyz, values.end.xyz)
    elif record.kind in ("CIRCLE", "ARC"):
        radius = abs(values.radius)
        first, last = (values.start_angle, values.end_angle) if record.kind == "ARC" else (0, 360)
        if abs(last - first) > _SAME_ANGLE:
            sweep = math.radians((last - first) % 360)
            sweep = sweep if _SAME_ANGLE < sweep < math.tau - _SAME_ANGLE else math.tau
            axes = (radius, 0, 0), (0, radius, 0)
            figures.add_conic(values.center.xyz, *axes, math.radians(first), sweep)
    else:
        _add_polyline(figures, entity)


def _add_polyline(figures: FigureList, entity: Any) -> None:
    if entity.dxftype() == "LWPOLYLINE":
        rows = [tuple(map(float, row)) for row in entity.get_points("xyb")]
        vertices = [(x, y, 0.0) for x, y, _ in rows]
        bulges = [bulge for _, _, bulge in rows]
        figures.add_polyline(vertices, bulges, entity.dxf.elevation, closed=entity.closed)
        return
    vertices = [vertex.dxf.location.xyz for vertex in entity.vertices]
    flat_bulges = None if entity.is_3d_polyline else [one.dxf.bulge for one in entity.vertices]
    figures.add_polyline(vertices, flat_bulges, entity.dxf.elevation[2], closed=entity.is_closed)
