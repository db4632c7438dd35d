"""Shows the control net of a triangular surface. Saved documents name this module and class."""

from collections.abc import Iterator
from typing import Any

from pivy import coin

from .._translation import QT_TRANSLATE_NOOP
from ..features.base.argument_types import DocumentObject
from ..features.base.context import Context
from ..geometry.core.errors import ContourError
from .decorated_view import DecoratedView
from .overlay import Node, group, markers, node, segments

_NET_COLOUR = (0.1, 0.6, 1.0)


class NetView(DecoratedView):
    def attach(self, view: Any) -> None:
        if "ShowNet" not in view.PropertiesList:
            tooltip = QT_TRANSLATE_NOOP("App::Property", "Show the control points and their net")
            view.addProperty("App::PropertyBool", "ShowNet", "Contour", tooltip)
            view.ShowNet = True
        super().attach(view)

    def decorations(self) -> Iterator[Node]:
        if not self.obj.ViewObject.ShowNet:
            return
        try:
            points, lines = self.obj.Proxy.control_net(self.obj, Context(self.obj))
        except ContourError:  # the object itself reports it
            return
        yield segments(points[lines], _NET_COLOUR)
        yield markers(points, _NET_COLOUR, size=7)
        # Much of a net lies under its surface, and shows through it dotted.
        dotted = node(coin.SoDrawStyle, linePattern=0x1111)
        yield group(dotted, segments(points[lines], _NET_COLOUR), kind=coin.SoAnnotation)

    def updateData(self, obj: DocumentObject, name: str) -> None:
        super().updateData(obj, name)
        if name == "Sew" and not (obj.Document.Restoring or obj.Document.Transacting):
            # A sewn fill contains its sources, and a loose one belongs beside them.
            for source, _ in obj.Base:
                source.Visibility = not obj.Sew

    def onChanged(self, view: Any, name: str) -> None:
        super().onChanged(view, name)
        if name == "ShowNet":
            self.redraw()
