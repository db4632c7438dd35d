"""FreeCAD's holding tags: what they promise, and keeping them switched on."""

import math

import numpy as np

from ..features.base.argument_types import DocumentObject
from ..geometry.outlines.nearest import nearest_spans
from ..geometry.programs.work import Tab
from .entries import layers
from .moves import read_moves

_TAG_REACH = 0.1  # FreeCAD ignores a tag that is further from the path


def is_tags(obj: DocumentObject) -> bool:
    return hasattr(obj, "Positions") and hasattr(obj, "Disabled")


def tabs_of_tags(tags: DocumentObject) -> list[Tab]:
    """A tag is a cone on the lowest level of the path that it dresses."""
    moves = read_moves(tags.Base.Path.Commands)
    if moves.rapid.all():
        return []
    floor = float(moves.heights[:, ~moves.rapid].min())
    cone_height = tags.Width.Value / 2 * math.tan(math.radians(min(tags.Angle.Value, 90)))
    top = floor + min(tags.Height.Value, cone_height)
    off = set(tags.Disabled)
    return [
        Tab(complex(place.x, place.y), top, switched_off=index in off)
        for index, place in enumerate(tags.Positions)
    ]


def revive_tags(operation: DocumentObject) -> None:
    """Before an operation makes a new path, switch on the tags that are off its old one.

    FreeCAD switches off a tag that the path has left, and never switches it on again. One that the
    user switched off lies on the path, and stays off.
    """
    for tags in filter(is_tags, operation.InListRecursive):
        if tags.Disabled and layers(tags)[-1] is operation:
            off = np.array([index for index in tags.Disabled if index < len(tags.Positions)], int)
            places = np.array([complex(place.x, place.y) for place in tags.Positions])[off]
            moves = read_moves(tags.Base.Path.Commands)
            cuts = moves.spans[~moves.rapid]
            on_path = nearest_spans(cuts, places).distances <= _TAG_REACH if len(cuts) else off < 0
            if not on_path.all():
                tags.Disabled = off[on_path].tolist()
