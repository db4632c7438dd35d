"""Tells a panel what the user picks in the 3D view or the tree."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import NamedTuple

import FreeCADGui

Point = tuple[float, float, float]


class Pick(NamedTuple):
    """An object's name, its element such as "Vertex3" or "", and the point in the document."""

    name: str
    element: str
    point: Point


@contextmanager
def watching_picks(on_pick: Callable[[Pick], None]) -> Iterator[None]:
    class Observer:
        def addSelection(self, document: str, name: str, element: str, point: Point) -> None:
            on_pick(Pick(name, element, point))

    observer = Observer()
    FreeCADGui.Selection.addObserver(observer)
    try:
        yield
    finally:
        FreeCADGui.Selection.removeObserver(observer)
