"""These tests run in FreeCAD's window: tools/run --gui -m pytest tests/gui"""

import sys

import FreeCADGui
import pytest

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
    yield
    window.message()
    if Panel.current is not None:
        Panel.current.reject()
    FreeCADGui.Control.closeDialog()
    window.settle()
    if escaped:
        raise escaped[0]
