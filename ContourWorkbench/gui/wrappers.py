"""Keeps the Python wrapper of a deleted widget from being taken for a new one at its address.

PySide finds wrappers by address. It never hears of the deletion of a widget that FreeCAD has
wrapped, such as a 3D view, and so hands the old wrapper out for as long as anything holds it.
"""

from importlib import import_module

from PySide import QtCore, QtGui

_shiboken = import_module("shiboken2" if QtCore.qVersion().startswith("5.") else "shiboken6")


def forget_deleted_widgets() -> None:
    """Drop the wrappers that FreeCAD has marked as deleted, whichever workbench holds them."""
    for wrapper in _shiboken.getAllValidWrappers():  # in spite of its name, it lists them too
        if not _shiboken.isValid(wrapper):
            _shiboken.invalidate(wrapper)


def forgotten_when_deleted(widget: QtGui.QWidget) -> QtGui.QWidget:
    """A widget from FreeCAD, which marks its wrapper only later, or after 1.1 not at all."""
    # Not `widget.destroyed`, which PySide6 ties to the first widget that the wrapper stood for.
    signal = QtCore.SIGNAL("destroyed()")
    QtCore.QObject.connect(widget, signal, lambda: _shiboken.invalidate(widget))
    return widget
