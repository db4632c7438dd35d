"""The types of the console functions' arguments.

FreeCAD carries no type information, so each of its classes stands here as a protocol with members
that tell it from the others. The `as_*` functions check and convert the values at run time.
"""

import os
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import Any, Protocol

from ...geometry.core.arrays import Floats, Integers


class DocumentObject(Protocol):
    """An object in a document. Its properties are added at run time, so any name may be used."""

    Name: str
    Label: str

    def isDerivedFrom(self, type_name: str, /) -> bool: ...

    def __getattr__(self, name: str, /) -> Any: ...

    def __setattr__(self, name: str, value: Any, /) -> None: ...


class Selected(Protocol):
    """An entry of `FreeCADGui.Selection.getSelectionEx()`."""

    @property
    def Object(self) -> DocumentObject: ...

    @property
    def SubElementNames(self) -> Sequence[str]: ...


class BareShape(Protocol):
    """A `Part.Shape`, which need not be in a document."""

    @property
    def ShapeType(self) -> str: ...

    def isNull(self) -> bool: ...


class Quantity(Protocol):
    """A `FreeCAD.Units.Quantity`, such as the value of a length property."""

    @property
    def Value(self) -> float: ...

    @property
    def Unit(self) -> object: ...


class SpaceVector(Protocol):
    """A `FreeCAD.Vector`."""

    x: float
    y: float
    z: float

    def __len__(self) -> int: ...

    def __iter__(self) -> Iterator[float]: ...


LengthLike = float | Quantity | str
"""Millimetres, a quantity, or text such as "0.25 in"."""
AngleLike = float | Quantity | str
"""Degrees, a quantity, or text such as "0.1 rad"."""
SpeedLike = float | Quantity | str
"""Millimetres per minute, a quantity, or text such as "20 in/min"."""
RadiusLike = LengthLike
"""A length, or one of the words "auto", "join_back" and "join_ahead"."""
FactorsLike = float | Iterable[float]
"""One factor, or several from a start to an end."""

FilePath = str | os.PathLike[str]

LinkLike = DocumentObject | Selected | tuple[DocumentObject, str | Sequence[str]]
"""A whole object, or some of its elements, as in `(sketch, "Edge3")`."""
LinksLike = LinkLike | Sequence[LinkLike | Sequence[LinkLike]]
"""The objects or elements that a feature follows."""
ShapesLike = LinksLike | BareShape | Sequence[BareShape]
"""What a function takes that only measures, and so needs no object to follow."""

PointLike = SpaceVector | Sequence[float] | Floats | Integers
"""A point or a direction: a vector, (x, y) or (x, y, z)."""
PointsLike = Sequence[PointLike] | Floats | Integers | FilePath | LinksLike
"""Points, an array with one in each row, a point file, or objects whose vertices are followed."""
CurveFunction = Callable[[float], PointLike | complex]
"""Gives for a parameter a point, x + iy, or the y for that x."""

SettingLike = (
    LengthLike | DocumentObject | PointLike | Sequence[PointLike] | Mapping[str, LengthLike] | None
)
"""The value of any keyword of an operation."""
