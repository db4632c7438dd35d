"""The points of a user's function of one parameter, in whatever form it gives them."""

from collections.abc import Callable
from numbers import Complex, Real
from typing import Any

import numpy as np

from ...core.errors import ContourError, format_number
from ...core.tolerances import LARGEST_COORDINATE


def function_point(function: Callable[[float], Any], parameter: float) -> tuple[float, ...]:
    """(x, y, z), from a vector, a pair or triple, a complex number, or y for the given x."""
    try:
        value = function(parameter)
        if isinstance(value, np.ndarray):
            value = value.tolist()
        if isinstance(value, Real):
            value = parameter, value
        elif isinstance(value, Complex):
            value = value.real, value.imag
        point = tuple(map(float, value))
    except (ArithmeticError, TypeError, ValueError) as error:
        message = f"the function gives no point for {format_number(parameter)}: {error}"
        raise ContourError(message) from error
    if len(point) not in (2, 3) or not all(abs(each) <= LARGEST_COORDINATE for each in point):
        raise ContourError(
            f"the function gives {value!r} for {format_number(parameter)}; "
            "it must give a point (x, y) within 10 km of the origin"
        )
    return (*point, 0.0)[:3]
