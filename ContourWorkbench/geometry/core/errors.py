"""How the workbench reports: errors that stop the work, and remarks that go with a result."""

import math
from collections.abc import Collection, Iterable
from dataclasses import dataclass

Place = complex | Iterable[float]
"""A point of an outline's plane, as x + iy, or the coordinates of a point in space."""


def format_number(value: float) -> str:
    """A length or coordinate for a message: at most four decimals, or three digits if tiny."""
    if 1e-9 < abs(value) < 0.01:
        return f"{value:.3g}"
    return f"{round(value, 4) + 0.0:.4f}".rstrip("0").rstrip(".")


def format_limit(limit: float) -> str:
    """A limit as text that still fits when it is typed back in."""
    if not 0 < limit < math.inf:
        return format_number(limit)
    step = 1e-4 if limit >= 0.01 else 10.0 ** (math.floor(math.log10(limit)) - 2)
    return format_number(math.floor(limit / step * (1 + 1e-10)) * step)


def format_rounded_up(length: float) -> str:
    """A positive length as text of two digits that is enough when it is typed back in."""
    step = 10.0 ** (math.floor(math.log10(length)) - 1)
    return format_number(math.ceil(length / step - 1e-7) * step)


def format_place(place: Place) -> str:
    """A point as "(40, 20)", with a third coordinate only if that is not zero."""
    coordinates = [place.real, place.imag] if isinstance(place, complex) else list(place)
    texts = [format_number(round(float(value), 7)) for value in coordinates]
    return f"({', '.join(texts[:2] if texts[2:] == ['0'] else texts)})"


@dataclass(frozen=True)
class Remark:
    """Something the user should know, with the `name` and `place` of what it is about.

    It prints as "Vertex3 (40, 20): message". A feature turns a place in an outline's plane into
    document coordinates before showing it.
    """

    message: str
    place: Place | None = None
    name: str = ""

    def __str__(self) -> str:
        where = f"{self.name} {'' if self.place is None else format_place(self.place)}".strip()
        return f"{where}: {self.message}" if where else self.message


@dataclass(frozen=True)
class Flaw:
    """A place in a drawing to mark in the 3D view. `kind` is one of `FLAW_KINDS`.

    `size` is the width of a gap or the length of what was left out, and otherwise zero.
    """

    kind: str
    place: Place
    size: float = 0.0


FLAW_KINDS = GAP, DOUBLE, SPECK, CROSSING, OPEN_END = (
    "gap",
    "double",
    "speck",
    "crossing",
    "open end",
)


class ContourError(ValueError):
    """Input that cannot give a right result. The text names the place, cause and remedy.

    The refusal of a drawing lists all the `flaws` that are to blame.
    """

    def __init__(
        self, message: str, place: Place | None = None, name: str = "", flaws: Iterable[Flaw] = ()
    ) -> None:
        self.remark = Remark(message, place, name)
        self.flaws = list(flaws)
        super().__init__(str(self.remark))


def require_at_most(count: float, limit: int, what: str) -> None:
    """Refuse input beyond a documented size; `what` is a plural noun, such as "edges"."""
    if count > limit:
        raise ContourError(
            f"{count:,.0f} {what} are more than the limit of {limit:,}; split the work into parts"
        )


def require_one_of(value: object, choices: Collection[str], what: str) -> None:
    """Refuse a value that is not among the `choices`; `what` is the name of the argument."""
    if not (isinstance(value, str) and value in choices):
        raise ContourError(f"{what} must be one of {', '.join(map(repr, choices))}, not {value!r}")
