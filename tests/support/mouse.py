"""Real pointer and key events, sent through the X server by xdotool."""

import subprocess

import FreeCADGui
import numpy as np
from FreeCAD import Vector
from PySide import QtCore

from ContourWorkbench.gui.wrappers import forgotten_when_deleted

from . import window


def _send(*words):
    subprocess.run(["xdotool", *map(str, words)], check=True, timeout=10)
    window.settle(0.02)


def view():
    return FreeCADGui.ActiveDocument.ActiveView


def frame(centre=(0, 0, 0), height=100, direction="Top"):
    """Look at a point, with this many millimetres in view."""
    getattr(view(), f"view{direction}")()
    window.settle(0.05)
    camera = view().getCameraNode()
    camera.position.setValue(*(Vector(*centre) - view().getViewDirection() * 2 * height))
    camera.focalDistance = 2 * height
    if view().getCameraType() == "Orthographic":
        camera.height = height
    FreeCADGui.getMainWindow().activateWindow()  # Xvfb has no window manager to give it the keys
    window.settle(0.05)


def _on_screen(point):
    """Where a point appears, by Coin's projection and not the workbench's."""
    from pivy import coin

    width, height = view().getSize()
    volume = view().getCameraNode().getViewVolume(width / height)
    if width < height:
        volume.scale(height / width)
    x, y, _ = volume.projectToScreen(coin.SbVec3f(*Vector(*point))).getValue()
    widget = forgotten_when_deleted(view().graphicsView())
    corner = widget.mapToGlobal(QtCore.QPoint(0, 0))
    place = np.array([corner.x() + x * widget.width(), corner.y() + (1 - y) * widget.height()])
    return np.round(place * widget.devicePixelRatioF()).astype(int)


def move(point):
    _send("mousemove", *_on_screen(point))


def click(point, *, holding=None, times=1):
    """Click the left button on a point in space, perhaps while `holding` a key such as "shift"."""
    down, up = (["keydown", holding], ["keyup", holding]) if holding else ([], [])
    move(point)
    _send(*down, "click", "--repeat", times, "--delay", 10, 1, *up)


def hold(start, end, button=1):
    """Press a button and move, without letting go."""
    move(start)
    _send("mousedown", button)
    move((Vector(*start) + Vector(*end)) / 2)
    move(end)


def release(button=1):
    _send("mouseup", button)


def drag(start, end, *, holding=None, button=1):
    if holding:
        _send("keydown", holding)
    hold(start, end, button)
    release(button)
    if holding:
        _send("keyup", holding)


def key(name):
    """Press a key, such as "Delete" or "ctrl+z"."""
    _send("key", "--delay", 0, name)
