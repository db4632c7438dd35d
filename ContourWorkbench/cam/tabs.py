"""An operation's properties for its tabs, and their way to the planner and back."""

import json
from collections.abc import Sequence

import numpy as np
from FreeCAD import Vector

from .._translation import QT_TRANSLATE_NOOP
from ..features.base.argument_types import DocumentObject
from ..features.base.properties import Property
from ..geometry.core.arrays import Complexes
from ..geometry.outlines.outline import Outline
from ..geometry.toolpaths.cutting import MOST_TABS, SMALLEST_SIZE, TAB_SHAPES, Tabbing
from ..geometry.toolpaths.tabs.following import followed, remembered
from .arguments import LARGEST_SIZE

_HIGHEST_USUAL_TAB = 3

TAB_PLACES = (
    Property(
        "TabPositions",
        "VectorList",
        QT_TRANSLATE_NOOP(
            "App::Property", "Tabs placed by hand, which replace the others on their part"
        ),
    ),
    Property(
        "PlacedTabs",
        "VectorList",
        QT_TRANSLATE_NOOP("App::Property", "The middle of each tab's top, on the path"),
        result=True,
    ),
    Property("TabMemory", "String", "", result=True, hidden=True),
)
"""What a beam's tabs share with a mill's."""

TAB_PROPERTIES = (
    Property(
        "Tabs",
        "Integer",
        QT_TRANSLATE_NOOP("App::Property", "How many tabs hold each part in the sheet"),
        limits=(0, MOST_TABS),
    ),
    Property(
        "TabWidth",
        "Length",
        QT_TRANSLATE_NOOP("App::Property", "The width of a tab at its narrowest place"),
        4.0,
        limits=(SMALLEST_SIZE, LARGEST_SIZE),
    ),
    Property(
        "TabHeight",
        "Length",
        QT_TRANSLATE_NOOP(
            "App::Property", "From the floor of the cut, or the sheet's underside if that is higher"
        ),
        limits=(0, LARGEST_SIZE),
    ),
    Property(
        "TabShape",
        "Enumeration",
        QT_TRANSLATE_NOOP("App::Property", "A ramped tab has flanks that slope at 45°"),
        choices=TAB_SHAPES,
    ),
    Property(
        "SlugTabs",
        "Bool",
        QT_TRANSLATE_NOOP("App::Property", "Hold the large slugs in holes by tabs too"),
    ),
    *TAB_PLACES,
)


def _usual_height(depth: float) -> float:
    return max(min(depth / 3, _HIGHEST_USUAL_TAB), SMALLEST_SIZE)


def read_positions(obj: DocumentObject, outlines: Sequence[Outline]) -> tuple[complex, ...]:
    """`TabPositions`, once they have followed the `outlines`."""
    positions = np.array([complex(point.x, point.y) for point in obj.TabPositions], dtype=complex)
    if len(positions) and obj.TabMemory:
        positions = followed(positions, json.loads(obj.TabMemory), outlines)
    return tuple(positions.tolist())


def read_tabbing(obj: DocumentObject, outlines: Sequence[Outline]) -> Tabbing | None:
    """The tabs that are asked for, if any."""
    positions = read_positions(obj, outlines)
    if obj.Tabs == 0 and len(positions) == 0:
        return None
    if obj.TabHeight.Value == 0:  # only now is it known how deep a cut through a solid goes
        obj.TabHeight = _usual_height(min(obj.Depth, obj.StartDepth - obj.OpStockZMin).Value)
    return Tabbing(
        count=obj.Tabs,
        width=obj.TabWidth.Value,
        height=obj.TabHeight.Value,
        shape=obj.TabShape,
        slugs=obj.SlugTabs,
        positions=positions,
    )


def store_tabs(
    obj: DocumentObject,
    middles: Complexes,
    positions: Complexes,
    top: float,
    outlines: Sequence[Outline],
) -> None:
    """Show the `middles` of all tabs, and keep the user's `positions` as they now stand."""
    obj.PlacedTabs = _vectors(middles, top)
    if obj.TabPositions or len(positions):
        obj.TabPositions = _vectors(positions, top)
    obj.TabMemory = json.dumps(remembered(positions, outlines)) if len(positions) else ""


def _vectors(points: Complexes, height: float) -> list[Vector]:
    return [Vector(point.real, point.imag, height) for point in points.tolist()]
