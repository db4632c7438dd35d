"""The types of arrays, and division that is safe on them."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.floating[Any]]
Complexes = NDArray[np.complexfloating[Any, Any]]
Integers = NDArray[np.integer[Any]]
Booleans = NDArray[np.bool_]


def quotient(numerator: ArrayLike, denominator: ArrayLike, otherwise: ArrayLike) -> NDArray[Any]:
    """`numerator / denominator`, and `otherwise` where the denominator is zero."""
    zero = np.asarray(denominator) == 0
    with np.errstate(over="ignore"):
        return np.where(zero, otherwise, np.divide(numerator, np.where(zero, 1, denominator)))
