"""The view provider of a Curvature object. Saved documents name this module and class."""

from collections.abc import Iterator

from ..decorated_view import DecoratedView
from ..overlay import Node
from .comb import comb
from .maps import colour_map, inflection_map, reflections


class CurvatureView(DecoratedView):
    REPLACES_SOURCES = False

    def decorations(self) -> Iterator[Node]:
        obj = self.obj
        profiles, maps = obj.Proxy.figures(obj)
        scale = max(obj.Scale, 1) / 100
        if profiles:
            yield from comb(profiles, scale)
        elif not maps:
            return
        elif obj.Display == "inflections":
            yield from inflection_map(maps)
        elif obj.Display == "reflections":
            yield from reflections(maps, obj.Stripes, obj.UprightStripes)
        elif obj.Display != "comb":
            yield from colour_map(maps, obj.Display, scale)
