"""These tests run in FreeCAD's window: tools/run --gui -m pytest tests/gui"""

import sys

import FreeCADGui
import pytest
from PySide import QtCore, QtGui

from ContourWorkbench.gui import preferences
from ContourWorkbench.gui.panel import Panel
from support import window


@pytest.fixture(scope="session", autouse=True)
def workbench():
    window.activate()


@pytest.fixture(autouse=True)
def tidy_window(doc, monkeypatch):
    """Closes what a test leaves open, and fails it for an exception that Qt would only print."""
    escaped = []
    monkeypatch.setattr(sys, "excepthook", lambda kind, error, trace: escaped.append(error))

    def dismiss():
        dialog = QtGui.QApplication.activeModalWidget()
        if isinstance(dialog, QtGui.QMessageBox):
            escaped.append(AssertionError(f"a dialog held the test up: {dialog.text()}"))
            dialog.done(0)

    report = FreeCADGui.getMainWindow().findChild(QtGui.QTextEdit, "Report view")
    report.clear()
    watchdog = QtCore.QTimer()
    watchdog.timeout.connect(dismiss)
    watchdog.start(30_000)
    yield
    watchdog.stop()
    window.message()
    if Panel.current is not None:
        Panel.current.reject()
    FreeCADGui.Control.closeDialog()
    window.settle()
    preferences.forget()
    if escaped:
        raise escaped[0]
    # FreeCAD itself catches what a command raises.
    assert "Running the Python command 'Contour" not in report.toPlainText(), report.toPlainText()
