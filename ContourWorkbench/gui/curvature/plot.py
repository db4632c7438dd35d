"""The plot of signed curvature against length: Patrikalakis, figure 8.2."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from PySide import QtCore, QtGui

from ...geometry.curves.curvature_profile import CurvatureProfile, typical_curvature, worst_jump
from ..fields import quantity_text
from ..overlay import Colour
from .comb import COMB_COLOUR, INFLECTION_COLOUR, JOINT_COLOURS, TALLEST, WORST_COLOUR

_MARGIN = 6
_AXIS_COLOUR = (0.5, 0.5, 0.5)


class CurvaturePlot(QtGui.QWidget):
    """Wires are laid end to end. The marks have the colours that they have on the comb."""

    def __init__(self) -> None:
        super().__init__()
        self.setMinimumHeight(190)
        self.plot([], 1)

    def plot(self, profiles: Sequence[CurvatureProfile], scale: float) -> None:
        self.profiles = profiles
        self._starts = np.cumsum([0, *(profile.lengths[-1] for profile in profiles)])
        if profiles:
            signed = np.concatenate([[0], *(profile.signed for profile in profiles)])
            limit = TALLEST * typical_curvature(profiles) / scale
            self._least, self._most = np.clip([signed.min(), signed.max()], -limit, limit) + 0.0
        self.update()

    def paintEvent(self, event: Any) -> None:
        painter = QtGui.QPainter(self)
        painter.setRenderHint(QtGui.QPainter.Antialiasing)
        painter.fillRect(self.rect(), QtGui.QColor("white"))
        if self.profiles:
            self._draw_axes(painter)
            worst = worst_jump(self.profiles)
            for profile, start in zip(self.profiles, self._starts, strict=False):
                self._draw_profile(painter, profile, start)
                if worst is not None and profile.worst_jump is worst:
                    self._draw_rule(painter, start + worst.length, WORST_COLOUR, 2)
        painter.end()

    def _draw_axes(self, painter: QtGui.QPainter) -> None:
        painter.setPen(_pen(_AXIS_COLOUR))
        painter.drawLine(self._at(0, 0), self._at(self._starts[-1], 0))
        painter.setPen(_pen((0, 0, 0)))
        frame, qt = self.rect().adjusted(_MARGIN, 0, -_MARGIN, 0), QtCore.Qt
        painter.drawText(frame, qt.AlignLeft | qt.AlignTop, f"{self._most:.3g} / mm")
        painter.drawText(frame, qt.AlignLeft | qt.AlignBottom, f"{self._least:.3g} / mm")
        painter.drawText(frame, qt.AlignRight | qt.AlignBottom, quantity_text(self._starts[-1]))

    def _draw_profile(
        self, painter: QtGui.QPainter, profile: CurvatureProfile, start: float
    ) -> None:
        for joint in profile.joints:
            self._draw_rule(painter, start + joint.length, JOINT_COLOURS[joint.continuity], 1)
        painter.setPen(_pen(COMB_COLOUR, 1.5))
        points = map(self._at, (start + profile.lengths).tolist(), profile.signed.tolist())
        painter.drawPolyline(QtGui.QPolygonF(list(points)))
        painter.setPen(_pen(INFLECTION_COLOUR, 4))
        for length in profile.inflection_lengths:
            painter.drawEllipse(self._at(start + length, 0), 2, 2)

    def _draw_rule(
        self, painter: QtGui.QPainter, length: float, colour: Colour, width: int
    ) -> None:
        painter.setPen(_pen(colour, width, QtCore.Qt.DotLine))
        painter.drawLine(self._at(length, self._least), self._at(length, self._most))

    def _at(self, length: float, curvature: float) -> QtCore.QPointF:
        border, span = self.fontMetrics().height() + 2, self._most - self._least
        drop = min(max((self._most - curvature) / span, 0), 1) if span else 0.5
        return QtCore.QPointF(
            _MARGIN + (self.width() - 2 * _MARGIN) * length / self._starts[-1],
            border + (self.height() - 2 * border) * drop,
        )


def _pen(colour: Colour, width: float = 1, style: Any = QtCore.Qt.SolidLine) -> QtGui.QPen:
    return QtGui.QPen(QtGui.QBrush(QtGui.QColor.fromRgbF(*colour)), width, style)
