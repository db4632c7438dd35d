"""Vectors of any dimension, held along the last axis of an array."""

import numpy as np

from .arrays import Floats, quotient


def dots(first: Floats, second: Floats) -> Floats:
    return np.einsum("...i,...i->...", first, second)


def norms(vectors: Floats) -> Floats:
    return np.sqrt(dots(vectors, vectors))


def units(vectors: Floats) -> Floats:
    """The vectors scaled to length one; zero stays zero."""
    return quotient(vectors, norms(vectors)[..., None], 0)


def angles(first: Floats, second: Floats) -> Floats:
    """The angles between vectors, from 0 to π, accurate at both ends of that range."""
    first, second = units(first), units(second)
    return 2 * np.arctan2(norms(second - first), norms(second + first))


def across(vectors: Floats, directions: Floats) -> Floats:
    """What is left of the vectors without their components along unit `directions`."""
    return vectors - dots(vectors, directions)[..., None] * directions
