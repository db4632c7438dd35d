"""View providers that draw more than their object's shape."""

from collections.abc import Iterator
from contextlib import suppress
from typing import Any, ClassVar

from pivy import coin
from PySide import QtCore

from ..features.base.argument_types import DocumentObject
from .overlay import Node, node
from .view_provider import ViewProvider


class Decorating:
    """Draws `decorations` that move and hide with the object, and cannot be picked.

    It is mixed into a view provider, ours or CAM's, which passes `attach` and `updateData` on.
    """

    REDRAWN_AFTER: ClassVar[str] = "Shape"
    """The object's property whose change calls for new decorations."""

    def decorations(self) -> Iterator[Node]:
        """The nodes to draw, in the coordinates of the object's Placement."""
        raise NotImplementedError

    def attach(self, view: Any) -> None:
        self.obj = view.Object
        self.root = coin.SoSeparator()
        view.RootNode.addChild(self.root)
        QtCore.QTimer.singleShot(0, self._redraw_if_alive)

    def updateData(self, obj: DocumentObject, name: str) -> None:
        if name == self.REDRAWN_AFTER:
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
        alive = False
        # FreeCAD 0.20 raises RuntimeError for a deleted object that undo still holds.
        with suppress(ReferenceError, RuntimeError):
            alive = self.obj.Name is not None and self.obj.ViewObject is not None
        if alive:
            self.redraw()


class DecoratedView(Decorating, ViewProvider):
    """The view provider of a feature whose `decorations` follow its shape."""

    def attach(self, view: Any) -> None:
        ViewProvider.attach(self, view)
        Decorating.attach(self, view)
