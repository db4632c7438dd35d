"""Reads back what a view provider has drawn beside its object's shape."""

import numpy as np
from pivy import coin


def drawn_nodes(obj, kind):
    search = coin.SoSearchAction()
    search.setType(kind.getClassTypeId())
    search.setInterest(coin.SoSearchAction.ALL)
    search.apply(obj.ViewObject.Proxy.root)
    return [path.getTail() for path in search.getPaths()]


def drawn_points(obj):
    """The coordinates of each set of lines, markers or faces, in the order of drawing."""
    nodes = drawn_nodes(obj, coin.SoCoordinate3)
    return [np.array([point.getValue() for point in node.point]) for node in nodes]
