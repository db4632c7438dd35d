"""Types into FreeCAD's window through the X server, so that keys arrive as a user's do."""

import subprocess
from contextlib import contextmanager

import FreeCAD
import FreeCADGui
from PySide import QtCore, QtGui

from support import window

STANDARD, US_CUSTOMARY, IMPERIAL_DECIMAL, BUILDING_EURO, BUILDING_US, CIVIL = 0, 2, 3, 4, 5, 7
IMPERIAL = (US_CUSTOMARY, IMPERIAL_DECIMAL, BUILDING_US, CIVIL)


def send(*arguments, watch=None):
    """Run xdotool while the window goes on working. `watch` is called all the while."""
    with subprocess.Popen(["xdotool", *map(str, arguments)]) as process:
        while process.poll() is None:
            window.settle(0.01)
            if watch is not None:
                watch()
    assert process.returncode == 0
    window.settle(0.03)


def activate():
    """Give the window the keyboard, which no window manager does here."""
    main = FreeCADGui.getMainWindow()
    send("windowfocus", int(main.winId()))
    main.activateWindow()
    window.settle()


def focus(panel, name):
    """Go to the field of that name with all its text selected, as the Tab key does."""
    activate()
    field = panel.form.findChild(QtGui.QWidget, name)
    field.setFocus()
    field.selectAll()
    return field


def strokes(keys, pause=0.0):
    """xdotool's arguments for characters, or for a list of key names, with seconds between them."""
    names = [f"U{ord(key):04X}" for key in keys] if isinstance(keys, str) else keys
    return [word for name in names for word in ("sleep", pause, "key", name)][2:]


def press(keys, pause=0.0, watch=None):
    send(*strokes(keys, pause), watch=watch)


def click_at(widget, point=None):
    """xdotool's arguments for a click on a widget, by default on its middle."""
    point = point or widget.rect().center()
    for area in FreeCADGui.getMainWindow().findChildren(QtGui.QScrollArea):
        if area.isAncestorOf(widget):
            inside = widget.mapTo(area.widget(), point)
            area.ensureVisible(inside.x(), inside.y())
    place, scale = widget.mapToGlobal(point), widget.devicePixelRatioF()
    return ["mousemove", round(place.x() * scale), round(place.y() * scale), "click", 1]


@contextmanager
def unit_system(number):
    before, document = FreeCAD.Units.getSchema(), FreeCAD.ActiveDocument
    if hasattr(document, "UnitSystem"):  # since 1.0, the active document's system rules
        document.UnitSystem = number
    FreeCAD.Units.setSchema(number)
    try:
        yield
    finally:
        if hasattr(document, "UnitSystem"):
            document.UnitSystem = before
        FreeCAD.Units.setSchema(before)


@contextmanager
def locale(name):
    before = QtCore.QLocale()
    QtCore.QLocale.setDefault(QtCore.QLocale(name))
    try:
        yield
    finally:
        QtCore.QLocale.setDefault(before)
