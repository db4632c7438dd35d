"""The rule that no cutter enters what is to stay, and that each reaches what it is to cut."""

from collections.abc import Iterator, Sequence
from functools import cached_property

import numpy as np

from ..core.arrays import Booleans, Complexes
from ..core.errors import format_number
from ..core.progress import checkpoint
from ..outlines.equal_parts import even_marks
from ..outlines.nearest import nearest_spans
from ..outlines.outline import Outline, all_spans
from ..outlines.regions.booleans import difference_of
from ..outlines.regions.nesting import nesting, oriented
from ..outlines.span_index import near_pairs
from .approach import nearest_approach
from .bites import Bites, Passage, bites
from .findings import Finding, finding
from .layout import lying_of
from .machining import Machining, lie_within
from .reliefs import are_reliefs, inside_corners
from .slopes import slope_bites
from .work import Solid

_PROBES = (0.1, 0.37, 0.63, 0.9)
_ALIKE_IN_DEPTH = 0.2  # of the deeper cut, for an overcut or a skin
_USUAL_COVER = 1.0  # CAM's own stock has this much above a solid
_MOST_COVER_PROBES = 200
_MOST_PLACES = 5  # that are reported for one task and one thing that it enters


class _Kept:
    """Material up to `top`: within closed outlines, around them, or as thin walls along any."""

    def __init__(self, outlines: Sequence[Outline], top: float, side: str = "outside") -> None:
        self.outlines = outlines
        self.top = top
        self.side = side
        self.spans, self.owners = all_spans(outlines)
        self.box = _box(*self.spans.bounds)

    @cached_property
    def walls(self) -> list[Outline]:
        """The outlines with the material on their left, if they have an inside."""
        if self.side == "beside":
            return list(self.outlines)
        loops = oriented(self.outlines)
        return loops if self.side == "outside" else [loop.reversed() for loop in loops]

    def holds(self, points: Complexes) -> Booleans:
        if self.side == "beside":
            return np.zeros(len(points), dtype=bool)
        return lie_within(points, self.outlines) == (self.side == "outside")


def gouges(machining: Machining) -> Iterator[Finding]:
    parts = {
        index: _Kept(task.intent.outlines, task.intent.top)
        for index, task in enumerate(machining.tasks)
        if task.intent.side == "outside" and task.intent.outlines
    }
    solids = [
        (solid, [_Kept(*terrace) for terrace in solid.terraces]) for solid in machining.work.solids
    ]
    for index in range(len(machining.tasks)):
        checkpoint(index / len(machining.tasks))
        cut = _Cut(machining, index)
        if cut.passage.count == 0:
            continue
        yield from cut.own_faults(parts.get(index))
        yield from cut.cover_faults()
        for other, kept in parts.items():
            if other != index and cut.may_meet(kept):
                yield from cut.part_faults(kept, other)
        for solid, terraces in solids:
            yield from cut.solid_faults(solid, terraces)


class _Cut:
    """The moves of one task."""

    def __init__(self, machining: Machining, index: int) -> None:
        self.machining = machining
        self.name, self.cutter, self.intent = machining.tasks[index]
        self.slack = float(machining.slacks[index])
        self.passage = machining.passage(index)
        self.lowest = float(self.passage.lows.min(initial=np.inf))

    @cached_property
    def _box(self) -> tuple[float, ...]:
        margin = self.cutter.radius * (1 + 1j)
        low, high = self.passage.spans.bounds
        return _box(low - margin, high + margin)

    def may_meet(self, kept: _Kept) -> bool:
        left, bottom, right, top = self._box
        apart = left > kept.box[2] or bottom > kept.box[3] or right < kept.box[0]
        return self.lowest < kept.top and not (apart or top < kept.box[1])

    def own_faults(self, parts: _Kept | None) -> Iterator[Finding]:
        intent = self.intent
        if self.lowest < intent.floor - self.slack:
            excess = format_number(round(intent.floor - self.lowest, 2))
            text = f"cuts {excess} mm below the operation's depth; remove what changes its toolpath"
            place = self.machining.moves.place(self.passage.moves[self.passage.lows.argmin()])
            yield finding("gouge", text, place, self.name)
        if intent.side == "free" or not intent.outlines:
            return
        if intent.singly:
            yield from self._neighbour_faults(parts)
            return
        if intent.side == "on":
            yield from self._strays()
            return
        kept = parts or _Kept(intent.outlines, intent.top, intent.side)
        remedy = "remove its dress-up, or make that smaller, or move the start point"
        yield from self._reported(self._entries(kept), "the part", remedy)
        if not intent.clears:
            yield from self._shortfall(kept)

    def cover_faults(self) -> Iterator[Finding]:
        """An engraving or a pocket that is drawn below the stock's top is that much deeper.

        It is a fault where that takes it through the sheet.
        """
        intent, stock = self.intent, self.machining.stock
        is_blind = intent.marks and (intent.clears or intent.side in ("on", "beside"))
        if not is_blind or not self._is_buried(stock.top - _USUAL_COVER):
            return
        cutting = self.passage.below(intent.top)
        probes = cutting.spans.midpoints[:: 1 + cutting.count // _MOST_COVER_PROBES]
        heights = np.full(len(probes), intent.top + _USUAL_COVER)
        before = np.full(len(probes), self.passage.moves.min())
        covered = probes[self.machining.has_material(probes, heights, before)]
        if len(covered):
            cover, depth = (round(stock.top - level, 2) for level in (intent.top, self.lowest))
            text = (
                f"is drawn {format_number(cover)} mm below the top of the stock, so it cuts "
                f"{format_number(depth)} mm deep; raise its drawing, or give it a Job of its own"
            )
            goes_through = stock.thickness_is_known and self.lowest < stock.bottom + self.slack
            place = covered[0].real, covered[0].imag, intent.top
            yield finding("gouge", text, place, self.name, is_fault=goes_through)

    def _neighbour_faults(self, parts: _Kept | None) -> Iterator[Finding]:
        """Of outlines within one another, it is not known on which side each is meant to be cut."""
        intent = self.intent
        if intent.side != "on" and not nesting(intent.outlines).depths.any():
            found = self._entries(parts or _Kept(intent.outlines, intent.top, intent.side))
            remedy = "move its outlines further apart, use a smaller cutter, or remove its dress-up"
            yield from self._reported(found, "the part", remedy)

    def part_faults(self, kept: _Kept, other: int) -> Iterator[Finding]:
        name, _, intent = self.machining.tasks[other]
        through = max(self.intent.floor, intent.floor) < self.machining.bottom + self.slack
        if self._is_buried(kept.top) and self.intent.top < intent.floor + self.slack:
            remedy = "its drawing lies under the part; put both drawings at one height"
            yield from self._reported(self._entries(kept), f"the part of {name}", remedy)
            return
        if self.intent.side == "free":
            if self.intent.clears or self.intent.marks:
                return
        elif self.intent.clears and not through:
            return
        depth = self.machining.stock.top - min(self.intent.floor, intent.floor)
        as_deep = abs(self.intent.floor - intent.floor) < _ALIKE_IN_DEPTH * depth
        found = self._unmeant(self._entries(kept), kept, through=through, as_deep=as_deep)
        if len(found.moves) and self.intent.side == "outside":
            rest = difference_of(kept.outlines, *self._holes(intent.floor))
            kept = _Kept(rest, kept.top) if rest else kept
            found = self._unmeant(self._entries(kept), kept, through=through, as_deep=as_deep)
        together = "" if self.intent.singly or intent.singly else " cut both in one operation,"
        remedy = f"move them further apart,{together} or use a smaller cutter"
        yield from self._reported(found, f"the part of {name}", remedy)

    def _holes(self, floor: float) -> list[Sequence[Outline]]:
        """Those that tasks cut through a part with this floor. Another part may lie in one."""
        stock = self.machining.stock
        doubt = 0 if stock.thickness_is_known else _ALIKE_IN_DEPTH * (stock.top - floor)
        level = max(floor, self.machining.bottom) + doubt + self.slack
        intents = (task.intent for task in self.machining.tasks)
        return [one.outlines for one in intents if one.side == "inside" and one.floor < level]

    def solid_faults(self, solid: Solid, terraces: list[_Kept]) -> Iterator[Finding]:
        if self.intent.marks and not self.intent.outlines:
            return
        batches = []
        remedy = "check the operation's depths, its side and its tool"
        for kept in filter(self.may_meet, terraces):
            found = self._entries(kept)
            if self.intent.marks and not self._is_buried(kept.top):
                found = self._unmeant(found, kept, through=False)
            elif self.intent.marks:
                found = found.take(~self._on_cleared_floor(found, kept))
                if len(found.moves):
                    remedy = "its drawing lies below the solid's face; put the drawing on that face"
            batches.append(
                found._replace(depths=np.minimum(found.depths, kept.top - found.heights))
            )
        if len(solid.slopes) and not self.intent.marks:
            batches.append(slope_bites(self.passage, self.cutter, solid.slopes, self.slack))
        yield from self._reported(Bites.concatenate(batches), f"the solid {solid.name}", remedy)

    def _is_buried(self, top: float) -> bool:
        """Whether a depth counts from below a face at `top`, as from the sketch under a Pad.

        A beam, a hole and a cut that ends on its drawing's plane may be drawn at any height.
        """
        intent = self.intent
        is_hole = intent.side == "inside" and not intent.clears
        if self.cutter.is_beam or is_hole or intent.floor > intent.top - self.slack:
            return False
        return bool(intent.outlines) and top > intent.top + self.slack

    def _on_cleared_floor(self, found: Bites, kept: _Kept) -> Booleans:
        """Where earlier tasks have cut into the material, down to this one's drawing."""
        count = len(found.moves)
        heights = np.full(count, self.intent.top + self.slack)
        before = np.full(count, self.passage.moves.min())
        return kept.holds(found.points) & ~self.machining.has_material(
            found.points, heights, before
        )

    def _entries(self, kept: _Kept) -> Bites:
        """Where the cutter is in the material by more than the task allows."""
        level = kept.top - self.slack / 2
        passage = self.passage.below(level).lowest_passes()
        allowed = self.slack - min(self.intent.allowance, 0)
        # Those that nearly reach count too, since the axis may cross a wall in any of them.
        least = min(allowed, float(self.cutter.radii_at(0)) - self.slack)
        near = Bites.concatenate(list(bites(passage, self.cutter, kept.spans, level, least=least)))
        found = Bites.concatenate([near, self._at_ends(passage, near, kept, level)])
        found = found.take(found.depths > allowed)
        if not (self.intent.relieves and len(found.moves)):
            return found
        corners = inside_corners(kept.walls, self.cutter.radius, two_sided=kept.side == "beside")
        radii = self.cutter.radii_at(level - found.heights) + min(self.intent.allowance, 0)
        walls = kept.owners[found.obstacles]
        return found.take(~are_reliefs(found, walls, corners, radii, self.slack))

    def _at_ends(self, passage: Passage, near: Bites, kept: _Kept, level: float) -> Bites:
        """The bites at the ends and middles of the moves that come near a wall, or begin a run.

        Any other move stays on the side of the walls on which the one before it ended.
        """
        spans = passage.spans
        begins = np.append(True, spans.starts[1:] != spans.ends[:-1])[: passage.count]
        chosen = passage.take(begins | np.isin(passage.moves, near.moves))
        origins, fractions = even_marks(np.full(chosen.count, 2))
        marked = chosen.take(origins)
        points = marked.spans.points_at(fractions)
        heights = marked.heights_at(fractions)
        distinct, copies = np.unique(points, return_inverse=True)
        walls, distances = nearest_spans(kept.spans, distinct)
        signed = np.where(kept.holds(distinct), -distances, distances)[copies]
        depths = self.cutter.radii_at(level - heights) - signed
        return Bites(marked.moves, walls[copies], depths, points, heights, signed)

    def _unmeant(self, found: Bites, kept: _Kept, *, through: bool, as_deep: bool = False) -> Bites:
        """Without the bites of those outlines that were drawn on the material, to be cut into it.

        Where both go `through`, a part within a part is not meant, nor its own outline again.
        Nor is a part across the edge of another that is `as_deep`.
        """
        if len(found.moves) == 0 or not self.intent.outlines:
            return found
        spans, owners = all_spans(self.intent.outlines)
        count = len(self.intent.outlines)
        touches = np.zeros(count, dtype=bool)
        for i, j in near_pairs(spans, kept.spans, self.slack):
            gaps = nearest_approach(spans[i], kept.spans[j]).distances
            touches[owners[i[gaps <= self.slack]]] = True
        probes = spans[:, None].points_at(_PROBES).ravel()
        probed = owners.repeat(len(_PROBES))
        off_walls = nearest_spans(kept.spans, probes).distances > self.slack
        enters = np.bincount(probed, off_walls & kept.holds(probes), count) > 0
        if self.intent.side == "outside":
            meant = enters & (not through)
            if as_deep:
                meant &= ~lying_of(self.intent.outlines, kept.outlines, clears=False).leaves
        else:
            retraces = np.bincount(probed, off_walls, count) == 0
            meant = (enters | touches) & ~(retraces & through)
        return found.take(~meant[owners[nearest_spans(spans, found.points).indices]])

    def _strays(self) -> Iterator[Finding]:
        passage = self.passage.below(self.intent.top - self.slack).lowest_passes()
        origins, fractions = even_marks(np.full(passage.count, 4))
        marked = passage.take(origins)
        points = marked.spans.points_at(fractions)
        walls, distances = nearest_spans(all_spans(self.intent.outlines)[0], points)
        found = Bites(
            marked.moves, walls, distances, points, marked.heights_at(fractions), distances
        )
        remedy = "remove what changes its toolpath"
        astray = found.take(distances > self.slack + abs(self.intent.allowance))
        yield from self._reported(astray, "the material beside its line", remedy)

    def _shortfall(self, kept: _Kept) -> Iterator[Finding]:
        """A toolpath that was made for a wider tool than the one that runs never meets its wall."""
        top = max(kept.top, self.machining.stock.top)
        passage = self.passage.below(top)
        least = -max(self.intent.allowance, 0) - self.slack
        found = bites(passage.lowest_passes(), self.cutter, kept.spans, top, least=least)
        if passage.count and not any(len(batch.moves) for batch in found):
            place = self.machining.moves.place(passage.moves[passage.lows.argmin()])
            text = "the cutter stays clear of its wall; use an end mill, or recompute the operation"
            yield finding("uncut", text, place, self.name)

    def _reported(self, found: Bites, what: str, remedy: str) -> Iterator[Finding]:
        """The deepest bite, and then the deepest that lie well away from those before."""
        for _ in range(_MOST_PLACES):
            if len(found.moves) == 0:
                return
            worst = int(found.depths.argmax())
            depth = format_number(round(float(found.depths[worst]), 2))
            text = f"cuts {depth} mm into {what} here; {remedy}"
            yield finding("gouge", text, found.place(worst), self.name)
            apart = max(4 * self.cutter.radius, 10)
            found = found.take(np.abs(found.points - found.points[worst]) > apart)


def _box(lows: Complexes, highs: Complexes) -> tuple[float, ...]:
    return lows.real.min(), lows.imag.min(), highs.real.max(), highs.imag.max()
