"""The values that commands start with: the last ones used, or those of Edit > Preferences.

The console API does not read them, so that a script gives the same result for everyone.
"""

import json
from typing import Any

import FreeCAD
from PySide import QtGui

from .._translation import translate
from .fields import FeedBox, quantity_box
from .units import is_imperial, round_feed, round_length

_GROUP = "User parameter:BaseApp/Preferences/Mod/Contour"
_LAST_USED = f"{_GROUP}/LastUsed"


def remembered(key: str, default: Any) -> Any:
    """The value last given to `remember`, unless it is of another type than `default`.

    Each of millimetres and inches has its own, so that a change of units brings round values.
    """
    try:
        value = json.loads(FreeCAD.ParamGet(_LAST_USED).GetString(_entry(key), ""))
    except ValueError:
        return default
    kinds = {type(value), type(default)}
    return value if len(kinds) == 1 or kinds == {int, float} or default is None else default


def remember(key: str, value: Any) -> None:
    """Keep a number, text, list or dictionary for the next panel, also across restarts."""
    FreeCAD.ParamGet(_LAST_USED).SetString(_entry(key), json.dumps(value))


def forget() -> None:
    FreeCAD.ParamGet(_LAST_USED).Clear()


def _entry(key: str) -> str:
    return key.replace("/", ".") + (".in" if is_imperial() else "")


def tolerance() -> float:
    """In millimetres."""
    return FreeCAD.ParamGet(_GROUP).GetFloat("Tolerance", round_length(0.01))


def tool_diameter() -> float:
    """In millimetres."""
    return FreeCAD.ParamGet(_GROUP).GetFloat("ToolDiameter", round_length(3.0))


def feed() -> float:
    """In millimetres per minute."""
    return FreeCAD.ParamGet(_GROUP).GetFloat("Feed", round_feed(600.0))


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
        self.loadSettings()

    def loadSettings(self) -> None:
        self.tolerance.setValue(tolerance())
        self.tool_diameter.setValue(tool_diameter())
        self.feed.feed = feed()
        self.post_processor.setCurrentText(post_processor())
        self._loaded = self._entries()

    def saveSettings(self) -> None:
        """Only what was changed is stored, so that the rest goes on following the unit system."""
        group, entries = FreeCAD.ParamGet(_GROUP), self._entries()
        for name, value in entries.items():
            if value != self._loaded[name]:
                (group.SetString if isinstance(value, str) else group.SetFloat)(name, value)
                forget()  # the last values would hide the new default
        self._loaded = entries

    def _entries(self) -> dict[str, float | str]:
        return {
            "Tolerance": self.tolerance.value(),
            "ToolDiameter": self.tool_diameter.value(),
            "Feed": self.feed.value(),
            "PostProcessor": self.post_processor.currentText().strip() or "linuxcnc",
        }
