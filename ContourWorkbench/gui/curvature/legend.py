"""The legend of a colour map, which stays at the left edge of the 3D view."""

from collections.abc import Sequence

import numpy as np
from pivy import coin
from PySide import QtCore, QtGui

from ...geometry.core.arrays import Floats
from ..overlay import Node, group, node

_MARGIN = 8


def legend(title: str, labels: Sequence[str], colours: Floats) -> Node:
    """A title over a column of colours, each with its label."""
    picture = _picture(title, labels, colours)
    pixels = np.frombuffer(picture.constBits(), np.uint8).reshape(picture.height(), -1)
    image = node(coin.SoImage, vertAlignment=coin.SoImage.HALF)
    size = coin.SbVec2s(picture.width(), picture.height())
    image.image.setValue(size, 4, pixels[::-1].tobytes())
    on_screen = group(
        node(coin.SoOrthographicCamera, viewportMapping=coin.SoCamera.LEAVE_ALONE),
        coin.SoResetTransform(),
        node(coin.SoTranslation, translation=(-0.98, 0, -1)),
        image,
        kind=coin.SoAnnotation,
    )
    # Fit All must not take the legend for a part of the model.
    return group(on_screen, kind=coin.SoType.fromName("SoSkipBoundingGroup").createInstance)


def _picture(title: str, labels: Sequence[str], colours: Floats) -> QtGui.QImage:
    metrics = QtGui.QFontMetrics(QtGui.QApplication.font())
    row = metrics.height() + 4
    widths = [metrics.horizontalAdvance(label) + row + _MARGIN for label in labels]
    width = max(metrics.horizontalAdvance(title), *widths) + 2 * _MARGIN
    height = row * (len(labels) + 1) + 2 * _MARGIN
    picture = QtGui.QImage(width, height, QtGui.QImage.Format_RGBA8888)
    picture.fill(QtGui.QColor("white"))
    painter = QtGui.QPainter(picture)
    painter.drawText(_MARGIN, _MARGIN + metrics.ascent(), title)
    for number, (label, colour) in enumerate(zip(labels, colours.tolist(), strict=True), 1):
        top = _MARGIN + number * row
        painter.fillRect(QtCore.QRect(_MARGIN, top, row, row), QtGui.QColor.fromRgbF(*colour))
        painter.drawText(2 * _MARGIN + row, top + 2 + metrics.ascent(), label)
    painter.end()
    return picture
