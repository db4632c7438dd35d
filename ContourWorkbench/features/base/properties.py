"""The declaration of a feature's properties, and the conversion of arguments to their values."""

import math
import os
import re
from collections.abc import Sequence
from dataclasses import dataclass
from numbers import Integral, Real
from pathlib import Path
from typing import Any

from FreeCAD import Units, Vector

from ...geometry.core.errors import ContourError, format_number, require_one_of
from .argument_types import DocumentObject
from .sources import as_links

LINKS = "LinkSubListGlobal"
"""The kind of every property that names sources: whole objects, or their edges or faces."""

_READ_ONLY, _HIDDEN, _OUTPUT = 1, 4, 8


@dataclass(frozen=True)
class Property:
    """One property of a feature. `kind` is its FreeCAD type without "App::Property".

    A `result` is set by the feature and read-only. `choices` are an enumeration's, whose default
    is the first. `limits` bound a number; without them only a "Length" is bounded, by zero.
    """

    name: str
    kind: str
    tooltip: str
    default: Any = None
    choices: Sequence[str] = ()
    limits: tuple[float, float] | None = None
    result: bool = False
    hidden: bool = False

    @property
    def keyword(self) -> str:
        """The name as the console API spells it: "CornerAngle" is "corner_angle"."""
        return re.sub(r"(?<=[a-z])(?=[A-Z])", "_", self.name).lower()

    @property
    def bounds(self) -> tuple[float, float]:
        return self.limits or (0 if self.kind == "Length" else -math.inf, math.inf)

    def add_to(self, obj: DocumentObject) -> None:
        flags = self.result * (_READ_ONLY | _OUTPUT) | self.hidden * _HIDDEN
        group = "Result" if self.result else "Contour"
        module = "Part" if self.kind == "PartShape" else "App"
        obj.addProperty(f"{module}::Property{self.kind}", self.name, group, self.tooltip, flags)
        if self.choices:
            setattr(obj, self.name, list(self.choices))
        if self.default is not None:
            setattr(obj, self.name, self.default)

    def assign(self, obj: DocumentObject, value: Any) -> None:
        """Set the property from a console argument, or raise `ContourError`."""
        converted = self._converted(value)
        try:
            setattr(obj, self.name, converted)
        except (TypeError, ValueError, OverflowError) as error:
            raise ContourError(f"{self.keyword} cannot be {value!r}: {error}") from error

    def read(self, obj: DocumentObject) -> Any:
        """The value, with a quantity as a bare number of millimetres or degrees."""
        value = getattr(obj, self.name)
        return value.Value if isinstance(value, Units.Quantity) else value

    def _converted(self, value: Any) -> Any:
        if self.kind == LINKS:
            return as_links(value, self.keyword)
        if self.kind == "Vector":
            return as_direction(value, self.keyword)
        if self.kind == "Bool":
            return bool(value)
        if self.choices:
            require_one_of(value, self.choices, self.keyword)
        if self.kind not in _READERS:
            return value
        number, (least, most) = _READERS[self.kind](value, self.keyword), self.bounds
        if not least <= number <= most:
            upper = "or more" if most == math.inf else f"to {format_number(most)}"
            raise ContourError(
                f"{self.keyword} must be {format_number(least)} {upper}, not {value!r}"
            )
        return number


def as_length(value: Any, what: str) -> float:
    """Millimetres, from a bare number, a `Quantity` or text such as "0.25 in"."""
    return _as_quantity(value, what, Units.Length, 'a length, such as 5 or "0.25 in"')


def as_angle(value: Any, what: str) -> float:
    """Degrees, from a bare number, a `Quantity` or text such as "0.1 rad"."""
    return _as_quantity(value, what, Units.Angle, 'an angle, such as 10 or "0.1 rad"')


def as_speed(value: Any, what: str) -> float:
    """Millimetres per minute, from a bare number, a `Quantity` or text such as "20 in/min"."""
    return _as_quantity(value, what, Units.Velocity, 'a speed, such as 600 or "20 in/min"', 60)


def as_number(value: Any, what: str) -> float:
    return _as_quantity(value, what, Units.Unit(), "a number")


def as_count(value: Any, what: str) -> int:
    if not isinstance(value, Integral):
        raise ContourError(f"{what} must be a whole number, not {value!r}")
    return int(value)


def as_path(value: Any, what: str) -> Path:
    if not isinstance(value, str | os.PathLike) or not str(value) or "\0" in str(value):
        raise ContourError(f"{what} must be the path of a file, not {value!r}")
    return Path(value).expanduser()


def as_direction(value: Any, what: str) -> Vector:
    """A vector other than zero, from a `Vector` or from two or three numbers."""
    try:
        numbers = [as_number(number, what) for number in value]
    except (TypeError, ContourError):
        numbers = []
    if isinstance(value, str) or len(numbers) not in (2, 3) or not any(numbers):
        raise ContourError(f"{what} must be a direction, such as (0, 0, 1), not {value!r}")
    return Vector(*numbers)


def _as_quantity(value: Any, what: str, unit: Units.Unit, example: str, scale: float = 1) -> float:
    number = math.nan
    if isinstance(value, Real) and not isinstance(value, bool):
        number = float(value)
    elif isinstance(value, Units.Quantity) or (isinstance(value, str) and value.strip()):
        try:
            quantity = Units.Quantity(value)
        except (ValueError, TypeError, ArithmeticError, RuntimeError):
            pass
        else:
            factor = (
                1 if quantity.Unit == Units.Unit() else scale if quantity.Unit == unit else None
            )
            number = math.nan if factor is None else quantity.Value * factor
    if not math.isfinite(number):
        raise ContourError(f"{what} must be {example}, not {value!r}")
    return number


_READERS = {
    "Length": as_length,
    "Distance": as_length,
    "Angle": as_angle,
    "Float": as_number,
    "Integer": as_count,
}
