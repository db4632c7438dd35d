"""What a repair has done, as flaws to mark and as a few remarks."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..core.arrays import Complexes, Floats
from ..core.errors import DOUBLE, GAP, SPECK, Flaw, Remark, format_number


class _Found(NamedTuple):
    places: Complexes
    sizes: Floats


class Report:
    """Collects the flaws that were mended, and those that were not.

    `points` are edges of no length. `missed` are the gaps that are a little too wide to close, and
    `branches` the points where more than two edges meet and a chain ends. `shifts` says how far
    an end has moved at each gap.
    """

    def __init__(self) -> None:
        self.points: Complexes = np.zeros(0, dtype=complex)
        self.branches: Complexes = self.points
        self.missed: Complexes = self.points
        self.missed_widths: Floats = np.zeros(0)
        self.shifts: Floats = np.zeros(0)
        self._found = dict.fromkeys((GAP, DOUBLE, SPECK), _Found(self.points, self.shifts))

    def add(self, kind: str, places: Complexes, sizes: Floats) -> None:
        known = self._found[kind]
        self._found[kind] = _Found(np.append(known.places, places), np.append(known.sizes, sizes))

    def flaws(self) -> Iterator[Flaw]:
        """All that was mended."""
        for kind, (places, sizes) in self._found.items():
            yield from (
                Flaw(kind, *pair) for pair in zip(places.tolist(), sizes.tolist(), strict=True)
            )
        yield from (Flaw(SPECK, place) for place in self.points.tolist())

    def remarks(self) -> Iterator[Remark]:
        """One for each kind, at the place of its largest."""
        if len(self.points):
            message = left_out(len(self.points), "edge of no length", "edges of no length")
            yield Remark(message, complex(self.points[0]))
        for kind, one, many in (
            (DOUBLE, "doubled edge", "doubled edges"),
            (SPECK, "speck, step back or tiny loop", "specks, steps back or tiny loops"),
        ):
            places, sizes = self._found[kind]
            if len(places):
                yield Remark(left_out(len(places), one, many), complex(places[sizes.argmax()]))
        if len(self.branches):
            yield Remark(at_branches(len(self.branches)), complex(self.branches[0]))
        places, widths = self._found[GAP]
        if len(places):
            yield Remark(gaps_closed(widths.max(), len(places)), complex(places[widths.argmax()]))
        if len(self.missed):
            yield Remark(
                gaps_open(self.missed_widths[0], len(self.missed)), complex(self.missed[0])
            )


def left_out(count: int, one: str, many: str) -> str:
    return f"one {one} was left out" if count == 1 else f"{count} {many} were left out"


def at_branches(count: int) -> str:
    message = "more than two edges meet here, so the drawing is read as separate pieces"
    return message + one_of(count)


def gaps_closed(widest: float, count: int) -> str:
    return f"a gap of {format_number(widest)} mm was closed{one_of(count)}"


def gaps_open(narrowest: float, count: int) -> str:
    message = f"a gap of {format_number(narrowest)} mm is too wide to close, and stays open"
    return message + one_of(count)


def one_of(count: int) -> str:
    """The end of a message that names one of `count` places."""
    return "" if count == 1 else f" (one of {count} such places)"
