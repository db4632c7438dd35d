"""Coin nodes for what is drawn in the 3D view beside the shapes: lines, markers and captions."""

from collections.abc import Sequence
from functools import cache
from typing import Any

import FreeCADGui
import numpy as np
from pivy import coin
from PySide import QtGui

from ..geometry.core.arrays import Floats

Node = Any
Colour = Sequence[float]


def node(kind: Any, **fields: Any) -> Node:
    """A node with these fields set. An array fills a field of many values."""
    made = kind()
    for name, value in fields.items():
        field = getattr(made, name)
        if isinstance(value, np.ndarray):
            field.setNum(len(value))
            if len(value):
                field.setValues(0, len(value), value.tolist())
        else:
            field.setValue(value)
    return made


def group(*children: Node, kind: Any = coin.SoSeparator) -> Node:
    made = kind()
    for child in children:
        made.addChild(child)
    return made


@cache
def shared(kind: Any, **fields: Any) -> Node:
    """A `node` that is never changed, and so is made only once: a drag shows it many times."""
    made = node(kind, **fields)
    made.ref()
    return made


def unlit(colour: Colour, *children: Node) -> Node:
    flat = shared(coin.SoLightModel, model=coin.SoLightModel.BASE_COLOR)
    return group(flat, shared(coin.SoBaseColor, rgb=tuple(colour)), *children)


def segments(pairs: Floats, colour: Colour, width: float = 1) -> Node:
    """Lines between pairs of points (n, 2, 3)."""
    style = node(coin.SoDrawStyle, lineWidth=width)
    style.linePattern.setIgnored(True)  # so that it can be inherited
    return unlit(
        colour,
        style,
        node(coin.SoCoordinate3, point=pairs.reshape(-1, 3)),
        node(coin.SoLineSet, numVertices=np.full(len(pairs), 2)),
    )


def markers(points: Floats, colour: Colour, shape: str = "CIRCLE_FILLED", size: int = 9) -> Node:
    return unlit(
        colour,
        node(coin.SoCoordinate3, point=points.reshape(-1, 3)),
        shared(coin.SoMarkerSet, markerIndex=FreeCADGui.getMarkerIndex(shape, size)),
    )


def caption(text: str, point: Floats, colour: Colour) -> Node:
    """Text that faces the viewer, beside a point."""
    return unlit(
        colour,
        node(coin.SoTranslation, translation=tuple(point.tolist())),
        node(coin.SoFont, size=14),
        node(coin.SoText2, string=f"  {text}"),
    )


def swatch(colour: Colour) -> QtGui.QPixmap:
    """A square of the colour, by which a list refers to marks in the view."""
    square = QtGui.QPixmap(10, 10)
    square.fill(QtGui.QColor.fromRgbF(*colour))
    return square
