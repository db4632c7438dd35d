"""A DXF file as figures in millimetres, layer by layer, with what the user should know."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ...core.errors import ContourError, require_one_of
from ...core.tolerances import LARGEST_COORDINATE, SAME_POINT
from .blocks import Unfolding
from .entities import ImporterUnavailableError, read_with_ezdxf
from .figures import Figures
from .free_curves import FREE_CURVES, read_free_curves
from .records import Record, read_records
from .units import SPELLINGS, UNITS, chosen_unit

MOST_EDGES = 200_000
MOST_LAYERS = 1000

Importer = Callable[[Sequence[Sequence[Record]]], list[Figures]]
"""From batches of lines, arcs and polylines to the figures of each."""

_WORDS = {
    **dict.fromkeys(("TEXT", "MTEXT", "ATTRIB"), "text"),
    **dict.fromkeys(("DIMENSION", "ARC_DIMENSION"), "dimensions"),
    **dict.fromkeys(("LEADER", "MLEADER", "MULTILEADER"), "leaders"),
    **dict.fromkeys(("POLYLINE", "MESH", "3DFACE"), "meshes"),
    **dict.fromkeys(("HATCH", "SOLID", "TRACE"), "hatches and fills"),
    **dict.fromkeys(("XLINE", "RAY"), "construction lines"),
    "POINT": "points",
    "IMAGE": "pictures",
    "INSERT": "blocks that are not in the file",
    "INVISIBLE": "invisible entities",
    "PAPER": "entities in paper space",
}
_NEVER_DRAWN = ("ATTDEF", "VIEWPORT")
_MOST_LISTED = 20


class DxfLayer(NamedTuple):
    """A layer that has curves. One that is not `shown` is off or frozen in the file."""

    name: str
    edge_count: int
    shown: bool


class DxfDrawing(NamedTuple):
    """The figures of each layer that was read, and the unit that the file's numbers were given."""

    layers: dict[str, Figures]
    unit: str
    remarks: list[str]


def dxf_layers(path: Path) -> list[DxfLayer]:
    """The layers that have curves, in the order in which the file first draws on them."""
    with _naming(path):
        return _layers(Unfolding(read_records(path)))


def read_dxf(
    path: Path, units: str, layers: Sequence[str] | None, fallback: Importer
) -> DxfDrawing:
    """The named layers, or else those that are shown. `fallback` stands in for ezdxf."""
    units = SPELLINGS.get(units, units) if isinstance(units, str) else units
    require_one_of(units, ["auto", *UNITS], "units")
    # Absurd numbers may overflow on the way, and are refused by the size that they come to.
    with _naming(path), np.errstate(over="ignore", invalid="ignore"):
        records = read_records(path)
        unfolding = Unfolding(records)
        offered = _layers(unfolding)
        remarks = _left_out(unfolding.model.left_out)
        hidden = [layer.name for layer in offered if not layer.shown]
        if layers is None and hidden:
            remarks.append(
                f"left out, as they are hidden in the file: the layers {_listed(hidden)}"
            )
        names = _chosen(offered, layers)
        batches = [batch for batch in unfolding.batches if batch.layer in names]
        curves = [
            [one for one in batch.records if one.kind not in FREE_CURVES] for batch in batches
        ]
        try:
            figures = read_with_ezdxf(curves)
        except ImporterUnavailableError as reason:
            figures = fallback(curves)
            remarks.append(f"{reason}, so FreeCAD's importer was used")
        figures_of = {
            batch: Figures.concatenate([imported, read_free_curves(batch.records)])
            for batch, imported in zip(batches, figures, strict=True)
        }
        placed = {name: unfolding.placed(figures_of, name) for name in names}
        return _in_millimetres(placed, units, records.header.get("$INSUNITS", ""), remarks)


@contextmanager
def _naming(path: Path) -> Iterator[None]:
    try:
        yield
    except ContourError as error:
        where = ", ".join(filter(None, [path.name, error.remark.name]))
        raise ContourError(error.remark.message, name=where) from None


def _layers(unfolding: Unfolding) -> list[DxfLayer]:
    counts = unfolding.model.edges
    return [DxfLayer(name, count, unfolding.is_shown(name)) for name, count in counts.items()]


def _chosen(offered: list[DxfLayer], wanted: Sequence[str] | None) -> list[str]:
    if wanted is None:
        chosen = [layer for layer in offered if layer.shown]
    else:
        by_name = {layer.name.upper(): layer for layer in offered}
        for name in wanted:
            if name.upper() not in by_name:
                known = _listed([layer.name for layer in offered])
                raise ContourError(f"no layer {name!r} has lines or curves; choose from {known}")
        chosen = list(dict.fromkeys(by_name[name.upper()] for name in wanted))
    if sum(layer.edge_count for layer in chosen) > MOST_EDGES:
        raise ContourError(
            f"it draws more than the limit of {MOST_EDGES:,} edges; choose fewer layers, "
            "or export less at once"
        )
    if len(chosen) > MOST_LAYERS:
        raise ContourError(f"it has more than the limit of {MOST_LAYERS:,} layers; choose fewer")
    return [layer.name for layer in chosen]


def _in_millimetres(
    layers: dict[str, Figures], units: str, header_code: str, remarks: list[str]
) -> DxfDrawing:
    nothing = ContourError("; ".join(["there are no lines or curves to import", *remarks]))
    if not any(layers.values()):
        raise nothing
    points = np.vstack([figures.extreme_points() for figures in layers.values()])
    too_far = ContourError("the drawing reaches beyond 10 km from the origin; check its units")
    if not np.isfinite(np.ptp(points, axis=0)).all():
        raise too_far
    width, height, _ = np.ptp(points, axis=0).tolist()
    unit = chosen_unit(units, header_code, width, height)
    if np.abs(points).max() * unit.millimetres > LARGEST_COORDINATE:
        raise too_far
    scaled = {
        name: figures.mapped(np.eye(3) * unit.millimetres).without_edges_under(SAME_POINT)
        for name, figures in layers.items()
    }
    if not any(scaled.values()):
        raise nothing
    kept = {name: figures for name, figures in scaled.items() if figures}
    return DxfDrawing(kept, unit.name, [unit.doubt, *remarks] if unit.doubt else remarks)


def _left_out(kinds: Counter[str]) -> list[str]:
    counts: Counter[str] = Counter()
    for kind, count in kinds.items():
        if kind not in _NEVER_DRAWN:
            counts[_WORDS.get(kind, "".join(filter(str.isalnum, kind)))] += count
    entries = [f"{word} ({count:,})" for word, count in counts.most_common(_MOST_LISTED)]
    return [f"left out: {', '.join(entries)}"] if entries else []


def _listed(names: Sequence[str]) -> str:
    more = " and others" if len(names) > _MOST_LISTED else ""
    return ", ".join(map(repr, names[:_MOST_LISTED])) + more
