"""Handles and preview lines, drawn in front of everything else in a 3D view."""

from collections.abc import Sequence
from contextlib import suppress
from typing import Any

import FreeCAD
import FreeCADGui
import numpy as np
from FreeCAD import Placement
from pivy import coin

from ..._translation import translate
from ...geometry.core.arrays import Floats
from ...geometry.core.errors import ContourError
from ..overlay import Colour, Node, group, markers, node, shared, unlit

BLUE, ORANGE, GREEN = (0.05, 0.4, 0.9), (0.95, 0.45, 0.0), (0.0, 0.75, 0.25)
GREY, WHITE = (0.45, 0.45, 0.45), (1.0, 1.0, 1.0)


class Layers:
    """Shows nodes in a view. Unless `picking`, nothing there can be selected in the meantime."""

    def __init__(self, view: Any, picking: bool) -> None:
        self._scene = view.getSceneGraph()
        self._front = group(kind=coin.SoAnnotation)
        self._switch = group(kind=coin.SoGroup)
        if not picking:
            self._switch.addChild(_unpickable())
        # A closed view releases its scene, which `remove` still has to reach.
        self._scene.ref()
        self._scene.insertChild(self._switch, 0)
        self._scene.addChild(self._front)

    def show(self, frame: Placement, *nodes: Node) -> None:
        """Replace what is shown. Later nodes lie in front; coordinates are relative to `frame`."""
        transform = node(coin.SoTransform, translation=tuple(frame.Base), rotation=frame.Rotation.Q)
        self._front.removeAllChildren()
        self._front.addChild(group(_unpickable(), transform, *nodes))

    def remove(self) -> None:
        self._scene.removeChild(self._front)
        self._scene.removeChild(self._switch)
        self._scene.unref()


def view_of(document: FreeCAD.Document) -> Any:
    """The document's active 3D view, or else its first."""
    shown = FreeCADGui.getDocument(document.Name)
    for view in (shown.ActiveView, *shown.mdiViewsOfType("Gui::View3DInventor")):
        if hasattr(view, "getCameraNode"):
            return view
    raise ContourError(translate("Contour", "the document has no 3D view; open one"))


def fit_view(document: FreeCAD.Document) -> None:
    """Bring all that the document shows into its 3D view, if it has one."""
    with suppress(ContourError):
        view_of(document).fitAll()


def polylines(lines: Sequence[Floats], colour: Colour, width: float, dashed: bool = False) -> Node:
    lines = [line for line in lines if len(line) > 1]
    if not lines:
        return group()
    return unlit(
        colour,
        shared(coin.SoDrawStyle, lineWidth=width, linePattern=0x0F0F if dashed else 0xFFFF),
        node(coin.SoCoordinate3, point=np.vstack(lines)),
        node(coin.SoLineSet, numVertices=np.array([len(line) for line in lines])),
    )


def handles(points: Floats, colour: Colour, shape: str = "CIRCLE_FILLED", size: int = 9) -> Node:
    """Markers with a white rim, which show on any background."""
    if points.size == 0:
        return group()
    return group(markers(points, WHITE, shape, size + 2), markers(points, colour, shape, size))


def _unpickable() -> Node:
    style = node(coin.SoPickStyle, style=coin.SoPickStyle.UNPICKABLE)
    style.setOverride(True)
    return style
