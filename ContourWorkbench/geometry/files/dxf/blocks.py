"""Follows inserts into their blocks: which entities are drawn, on which layers, and where."""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from ...core.arrays import Floats
from ...core.errors import ContourError
from ...core.progress import checkpoint
from ...core.vectors import units
from .figures import Figures, Triple
from .plain_copy import edge_count, has_own_plane, is_curve
from .records import LAYER, NAME, NORMAL, Record, Records

DEEPEST_NESTING = 100
MOST_VISITS = 2_000_000
"""How many entities may be looked at. A block is looked at once for each layer it is put on."""

_UP = (0.0, 0.0, 1.0)
_NEARLY_UPRIGHT = 1 / 64  # of the DXF reference's "arbitrary axis algorithm"
_INVISIBLE, _ON_PAPER, _COLOUR = 60, 67, 62
_FROZEN, _EXTERNAL = 1, 4


@dataclass(eq=False)
class CurveBatch:
    """Curves of one block that share their layer, and the `normal` of their plane."""

    layer: str
    normal: Triple
    records: list[Record] = field(default_factory=list)


class _Insert(NamedTuple):
    record: Record
    base: Triple
    contents: Contents


@dataclass(eq=False)
class Contents:
    """What a block draws. The counts include its inserts: edges by layer, the rest by kind."""

    batches: list[CurveBatch] = field(default_factory=list)
    inserts: list[_Insert] = field(default_factory=list)
    edges: Counter[str] = field(default_factory=Counter)
    left_out: Counter[str] = field(default_factory=Counter)
    depth: int = 0


class Unfolding:
    """The `model` of a file, and all the `batches` that it draws."""

    def __init__(self, records: Records) -> None:
        self._records = records
        self._known: dict[tuple[str, str, bool], Contents] = {}
        self._spellings = {key: layer.name(NAME) for key, layer in records.layers.items()}
        self._visits = 0
        self.batches: list[CurveBatch] = []
        in_model = [record for record in records.entities if not record.number(_ON_PAPER)]
        # Some programs draw everything on the paper.
        drawn = in_model or records.entities
        self.model = self._contents(drawn, "0", frozen=False, trail=())
        on_paper = [one for one in records.entities if in_model and one.number(_ON_PAPER)]
        self.model.left_out += Counter(PAPER=sum(one.kind != "VIEWPORT" for one in on_paper))

    def is_shown(self, layer: str) -> bool:
        """Whether the layer is neither off nor frozen, nor the one that is never printed."""
        record = self._records.layers.get(layer.upper())
        is_off = record is not None and record.number(_COLOUR) < 0
        return not (is_off or self._is_frozen(layer) or layer.upper() == "DEFPOINTS")

    def placed(self, figures: Mapping[CurveBatch, Figures], layer: str) -> Figures:
        """All that is drawn on a layer, given the figures of that layer's batches."""
        known: dict[Contents, Figures] = {}

        def of(contents: Contents) -> Figures:
            if contents not in known:
                own = (batch for batch in contents.batches if batch.layer == layer)
                parts = [figures[batch].mapped(_plane_axes(batch.normal)) for batch in own]
                inserts = (one for one in contents.inserts if one.contents.edges[layer])
                known[contents] = Figures.concatenate(parts + [_copies(one, of) for one in inserts])
            return known[contents]

        return of(self.model)

    def _is_frozen(self, layer: str) -> bool:
        record = self._records.layers.get(layer.upper())
        return record is not None and record.flag(_FROZEN)

    def _contents(
        self, entities: list[Record], home: str, *, frozen: bool, trail: tuple[str, ...]
    ) -> Contents:
        """Entities on layer 0 take the layer `home` of their insert. If that is frozen, all do."""
        self._visits += len(entities)
        if self._visits > MOST_VISITS:
            raise ContourError(
                f"its blocks hold over {MOST_VISITS:,} entities; export less at once"
            )
        checkpoint()
        contents = Contents()
        batches: dict[tuple[str, Triple], list[Record]] = defaultdict(list)
        for record in entities:
            own = record.name(LAYER, "0")
            layer = home if frozen or own == "0" else self._spellings.setdefault(own.upper(), own)
            if record.number(_INVISIBLE):
                contents.left_out["INVISIBLE"] += 1
            elif record.kind == "INSERT":
                self._add_insert(contents, record, layer, trail)
            elif is_curve(record):
                normal = record.point(NORMAL, default_z=1) if has_own_plane(record) else _UP
                batches[layer, normal].append(record)
                contents.edges[layer] += edge_count(record)
            else:
                contents.left_out[record.kind] += 1
        contents.batches = [CurveBatch(*key, records) for key, records in batches.items()]
        self.batches += contents.batches
        return contents

    def _add_insert(
        self, contents: Contents, record: Record, layer: str, trail: tuple[str, ...]
    ) -> None:
        name = record.name(NAME)
        block = self._records.blocks.get(name.upper())
        if block is None or (block.flag(_EXTERNAL) and not block.members):
            contents.left_out["INSERT"] += 1
            return
        if name.upper() in trail:
            raise record.damage(f"puts the block {name!r} within itself, without end")
        frozen = self._is_frozen(layer)
        key = name.upper(), layer, frozen
        if key not in self._known and len(trail) < DEEPEST_NESTING:
            deeper = (*trail, name.upper())
            self._known[key] = self._contents(block.members, layer, frozen=frozen, trail=deeper)
        inner = self._known.get(key)
        if inner is None or len(trail) + inner.depth >= DEEPEST_NESTING:
            raise ContourError(
                f"blocks are nested over {DEEPEST_NESTING} deep; explode them before exporting",
                name=f"line {record.line}",
            )
        copies = math.prod(_grid(record))
        for total, part in ((contents.edges, inner.edges), (contents.left_out, inner.left_out)):
            total.update({kind: copies * count for kind, count in part.items()})
        contents.depth = max(contents.depth, inner.depth + 1)
        contents.inserts.append(_Insert(record, block.point(10), inner))


def _grid(insert: Record) -> tuple[int, int]:
    """The columns and rows of copies. Copies with no space between them count once."""
    columns, rows = (
        max(1, int(insert.number(count))) if insert.number(spacing) else 1
        for count, spacing in ((70, 44), (71, 45))
    )
    return columns, rows


def _copies(insert: _Insert, figures_of: Callable[[Contents], Figures]) -> Figures:
    checkpoint()
    record = insert.record
    plane = _plane_axes(record.point(NORMAL, default_z=1))
    angle = math.radians(record.number(50))
    cosine, sine = math.cos(angle), math.sin(angle)
    turned = plane @ np.array([[cosine, -sine, 0], [sine, cosine, 0], [0, 0, 1]])
    linear = turned * [record.number(code) or 1.0 for code in (41, 42, 43)]
    cells = np.indices((*_grid(record), 1)).reshape(3, -1).T
    steps = (cells * [record.number(44), record.number(45), 0]) @ turned.T
    origin = plane @ record.point(10) - linear @ insert.base
    return figures_of(insert.contents).mapped(linear, origin + steps)


def _plane_axes(normal: Triple) -> Floats:
    """As columns, the axes along which an entity with this normal gives its coordinates."""
    if normal == _UP or not any(normal):
        return np.eye(3)
    z = units(np.array(normal) / max(map(abs, normal)))
    is_upright = np.abs(z[:2]).max() < _NEARLY_UPRIGHT
    x = units(np.cross((0, 1, 0) if is_upright else (0, 0, 1), z))
    return np.column_stack([x, np.cross(z, x), z])
