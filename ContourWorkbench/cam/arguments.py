"""The arguments of the functions that make Jobs, as plain numbers within their limits.

Each function takes the value as given and the keyword that its error is to name.
"""

from collections.abc import Iterable, Mapping
from typing import Any

from ..features.base.properties import as_length, as_number, as_speed
from ..geometry.core.errors import ContourError, format_number
from ..geometry.core.tolerances import LARGEST_COORDINATE
from ..geometry.toolpaths.cutting import SMALLEST_SIZE

LARGEST_SIZE = 10_000
FEED_LIMITS = 0.1, 1e6
SPINDLE_LIMITS = 0, 1e6
STEP_OVER_LIMITS = 1, 100


def within(value: float, limits: tuple[float, float], what: str, unit: str) -> float:
    if not limits[0] <= value <= limits[1]:
        least, most, given = map(format_number, (*limits, value))
        raise ContourError(f"{what} must be from {least} to {most} {unit}, not {given}")
    return value


def as_size(value: Any, what: str) -> float:
    """A length that is more than nothing."""
    return within(as_length(value, what), (2 * SMALLEST_SIZE, LARGEST_SIZE), what, "mm")


def as_depth(value: Any, what: str) -> float:
    """A length that may be zero."""
    return within(as_length(value, what), (0, LARGEST_SIZE), what, "mm")


def as_feed(value: Any, what: str) -> float:
    """In mm/min."""
    return within(as_speed(value, what), FEED_LIMITS, what, "mm/min")


def as_spindle_speed(value: Any, what: str) -> float:
    return within(as_number(value, what), SPINDLE_LIMITS, what, "rpm")


def as_step_over(value: Any, what: str) -> float:
    return within(as_number(value, what), STEP_OVER_LIMITS, what, "percent of the diameter")


def as_depths(depths: Any, what: str) -> dict[str, float]:
    """Depths by the names of vertices."""
    if depths is not None and not isinstance(depths, Mapping):
        raise ContourError(f'{what} must be a dictionary, such as {{"Vertex3": 2}}')
    return {str(name): as_depth(depth, name) for name, depth in (depths or {}).items()}


def as_points(values: Any, what: str) -> tuple[tuple[float, float], ...]:
    if isinstance(values, str) or not isinstance(values, Iterable):
        raise ContourError(f"{what} must be a list of points (x, y), not {values!r}")
    return tuple(as_point(value, what) for value in values)


def as_point(value: Any, what: str) -> tuple[float, float]:
    """The x and y of a vector, a pair or a triple."""
    coordinates = list(value) if hasattr(value, "__len__") and not isinstance(value, str) else []
    if len(coordinates) not in (2, 3):
        raise ContourError(f"{what} must be a point (x, y), not {value!r}")
    limits = -LARGEST_COORDINATE, LARGEST_COORDINATE
    x, y = (within(as_length(one, what), limits, what, "mm") for one in coordinates[:2])
    return x, y
