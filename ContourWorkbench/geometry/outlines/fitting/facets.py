"""Notices a circle or an arc that was exported as lines, and that a fit would leave so."""

import math
from collections.abc import Sequence

import numpy as np

from ...core.arrays import Integers
from ...core.errors import Remark, format_number, format_rounded_up
from ..outline import Outline
from .source import FitOptions

_FEWEST_FACETS = 6
_TURNS = (math.radians(0.5), math.radians(30.5))  # a coarser polygon is meant as it is drawn
_ALIKE = 0.05
_ROOM = 1.05


def faceting_hint(sources: Sequence[Outline], options: FitOptions) -> list[Remark]:
    """A remark with the tolerance and corner angle at which all such lines become arcs."""
    turns = []
    sagittas = []
    places = []
    is_circle = True
    for outline in sources:
        facets = _facets(outline)
        own_turns = np.abs(outline.turns[facets])
        own_sagittas = outline.spans.lengths[facets] / 2 * np.tan(own_turns / 4)
        # An arc that passes within the vertices strays by only half the sagitta.
        stays = (own_turns > options.corner_angle) | (own_sagittas / 2 > options.tolerance)
        if stays.any():
            turns.append(own_turns[stays].max())
            sagittas.append(own_sagittas[stays].max())
            places.append(complex(outline.vertices[facets[stays][0]]))
            is_circle &= outline.closed and len(facets) == len(outline)
    if not places:
        return []
    tolerance = max(options.tolerance, _ROOM * float(max(sagittas)))
    angle = max(math.degrees(options.corner_angle), math.ceil(_ROOM * math.degrees(max(turns))))
    message = (
        f"these lines follow {'a circle' if is_circle else 'an arc'}, and become one with a "
        f"tolerance of {format_rounded_up(tolerance)} mm "
        f"and a corner angle of {format_number(angle)}°"
    )
    return [Remark(message, places[0])]


def _facets(outline: Outline) -> Integers:
    """The lines that end a run of equal lines with equal turns between them."""
    turns = outline.turns
    lengths = outline.spans.lengths
    is_facet = (outline.bulges == 0) & (np.abs(turns) > _TURNS[0]) & (np.abs(turns) < _TURNS[1])
    is_facet &= np.isclose(turns, np.roll(turns, 1), rtol=_ALIKE, atol=0)
    is_facet &= np.isclose(lengths, np.roll(lengths, 1), rtol=_ALIKE, atol=0)
    in_run = np.all([np.roll(is_facet, step) for step in range(_FEWEST_FACETS - 2)], axis=0)
    return np.flatnonzero(in_run)
