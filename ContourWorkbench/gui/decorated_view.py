"""A view provider that draws more than its object's shape."""

from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from pivy import coin
from PySide import QtCore

from ..features.base.sources import DocumentObject
from .overlay import Node, node
from .view_provider import ViewProvider


class DecoratedView(ViewProvider):
    """Its `decorations` move and hide with the object, follow its shape, and cannot be picked."""

    def decorations(self) -> Iterator[Node]:
        """The nodes to draw, in the coordinates of the object's Placement."""
        raise NotImplementedError

    def attach(self, view: Any) -> None:
        super().attach(view)
        self.root = coin.SoSeparator()
        view.RootNode.addChild(self.root)
        QtCore.QTimer.singleShot(0, self._redraw_if_alive)

    def updateData(self, obj: DocumentObject, name: str) -> None:
        if name == "Shape":
            self.redraw()

    def onChanged(self, view: Any, name: str) -> None:
        if name == "Visibility":
            self.redraw()

    def redraw(self) -> None:
        if not hasattr(self, "root"):  # FreeCAD reports properties before it attaches
            return
        if self.obj.Document.Restoring or self.obj.Document.Transacting:
            QtCore.QTimer.singleShot(0, self._redraw_if_alive)  # the sources are not ready yet
            return
        self.root.removeAllChildren()
        if self.obj.ViewObject.Visibility and self.obj.Proxy is not None:
            unpickable = node(coin.SoPickStyle, style=coin.SoPickStyle.UNPICKABLE)
            for child in (unpickable, *self.decorations()):
                self.root.addChild(child)

    def _redraw_if_alive(self) -> None:
        with suppress(ReferenceError):
            if self.obj.Name is not None and self.obj.ViewObject is not None:
                self.redraw()
