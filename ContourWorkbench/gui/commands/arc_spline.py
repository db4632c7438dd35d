"""The Arc Spline command."""

import math
from typing import Any

from FreeCAD import Rotation, Vector
from PySide import QtGui

from ..._translation import QT_TRANSLATE_NOOP, translate
from ...features.base.sources import Links
from ..calls import Call
from ..command import OUTLINES
from ..editing.panels import PointsCommand, PointsPanel
from ..fields import Field, in_words, quantity_box, show_quantity

_TANGENTS = ("StartTangent", "EndTangent")


class ArcSplinePanel(PointsPanel):
    FIELDS = ("Method", "Closed", "RemoveStraights", *_TANGENTS)

    def add_field(self, name: str) -> None:
        if name not in _TANGENTS:
            super().add_field(name)
            return
        row, given = QtGui.QWidget(), QtGui.QCheckBox()
        given.setObjectName(f"{name}Given")
        given.setToolTip(translate("Contour", "Give the direction of travel at this end"))

        def edited(*_: Any) -> None:
            heading = math.radians(angle.property("rawValue"))
            direction = Vector(math.cos(heading), math.sin(heading), 0) * given.isChecked()
            self.change(name, self._plane().multVec(direction))

        def show(tangent: Vector) -> None:
            x, y, _ = self._plane().inverted().multVec(tangent)
            given.setChecked(bool(x or y))
            angle.setEnabled(given.isChecked())
            if given.isChecked() and not angle.hasFocus():
                show_quantity(angle, math.degrees(math.atan2(y, x)))

        angle = quantity_box("deg", 0, edited, (-360, 360))
        angle.setObjectName(name)
        given.toggled.connect(edited)
        layout = QtGui.QHBoxLayout(row)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(given)
        layout.addWidget(angle, 1)
        self.rows.addRow(in_words(self.obj.Proxy.properties()[name].keyword), row)
        self.fields[name] = Field(row, show)

    def refresh(self) -> None:
        super().refresh()
        applies = self.obj.Method == "through" and not self.obj.Closed
        for name in _TANGENTS:
            self.show_field(name, applies or getattr(self.obj, name).Length > 0)

    def _plane(self) -> Rotation:
        """From the spline's plane to the coordinates of its tangents."""
        return self.obj.Placement.Rotation if self.obj.Base else Rotation()


class ArcSpline(PointsCommand):
    NAME = "Contour_ArcSpline"
    TOOLBAR, ORDER = OUTLINES, 2
    TITLE = QT_TRANSLATE_NOOP("Contour_ArcSpline", "Arc Spline")
    TOOLTIP = QT_TRANSLATE_NOOP(
        "Contour_ArcSpline",
        "Makes a smooth curve of lines and arcs from points.\n"
        "Select a flat sketch, a wire or vertices; or nothing, to click the points or open a file.",
    )
    PANEL = ArcSplinePanel

    def call(self, selection: Links) -> Call:
        return Call("make_arc_spline", self.points(selection))
