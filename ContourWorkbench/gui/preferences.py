"""The values that commands start with, and their page in Edit > Preferences.

The console API does not read them, so that a script gives the same result for everyone.
"""

from typing import Any

import FreeCAD
from PySide import QtGui

from .._translation import translate
from .fields import FeedBox, quantity_box, show_quantity

_GROUP = "User parameter:BaseApp/Preferences/Mod/Contour"


def tolerance() -> float:
    """In millimetres."""
    return FreeCAD.ParamGet(_GROUP).GetFloat("Tolerance", 0.01)


def tool_diameter() -> float:
    """In millimetres."""
    return FreeCAD.ParamGet(_GROUP).GetFloat("ToolDiameter", 3.0)


def feed() -> float:
    """In millimetres per minute."""
    return FreeCAD.ParamGet(_GROUP).GetFloat("Feed", 600.0)


def post_processor() -> str:
    return FreeCAD.ParamGet(_GROUP).GetString("PostProcessor", "linuxcnc")


class PreferencesPage:
    def __init__(self, parent: Any = None) -> None:
        self.tolerance = quantity_box("mm", 0, bounds=(1e-5, 100))
        self.tool_diameter = quantity_box("mm", 0, bounds=(1e-3, 1000))
        self.feed = FeedBox(feed())
        self.post_processor = QtGui.QComboBox()
        self.post_processor.setEditable(True)
        self.post_processor.addItems(["linuxcnc", "grbl"])
        self.form = QtGui.QWidget()
        self.form.setWindowTitle(translate("Contour", "Defaults"))
        rows = QtGui.QFormLayout(self.form)
        rows.addRow(translate("Contour", "Tolerance"), self.tolerance)
        rows.addRow(translate("Contour", "Tool diameter"), self.tool_diameter)
        rows.addRow(translate("Contour", "Feed"), self.feed)
        rows.addRow(translate("Contour", "Post-processor"), self.post_processor)

    def loadSettings(self) -> None:
        show_quantity(self.tolerance, tolerance())
        show_quantity(self.tool_diameter, tool_diameter())
        self.feed.feed = feed()
        self.post_processor.setCurrentText(post_processor())

    def saveSettings(self) -> None:
        group = FreeCAD.ParamGet(_GROUP)
        group.SetFloat("Tolerance", self.tolerance.property("rawValue"))
        group.SetFloat("ToolDiameter", self.tool_diameter.property("rawValue"))
        group.SetFloat("Feed", self.feed.feed)
        group.SetString("PostProcessor", self.post_processor.currentText().strip() or "linuxcnc")
