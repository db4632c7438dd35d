"""FreeCAD 0.20 and 0.21 for Windows have Python 3.8, and must get one clear message."""

import ast
import runpy
import sys

import FreeCAD
import pytest

from support import REPOSITORY

BEFORE_THE_MESSAGE = [
    "Init.py",
    "InitGui.py",
    "ContourWorkbench/__init__.py",
    "ContourWorkbench/_python.py",
]


@pytest.mark.parametrize("name", BEFORE_THE_MESSAGE)
def test_what_runs_first_is_python_3_8(name):
    ast.parse((REPOSITORY / name).read_text(encoding="utf-8"), feature_version=(3, 8))


def test_the_window_starts_with_one_message(monkeypatch, capfd):
    for name in [name for name in sys.modules if name.split(".")[0] == "ContourWorkbench"]:
        monkeypatch.delitem(sys.modules, name)
    monkeypatch.setattr(sys, "version_info", (3, 8, 10))
    FreeCAD.Console.SetStatus("Console", "Err", True)
    try:
        runpy.run_path(str(REPOSITORY / "InitGui.py"))
    finally:
        FreeCAD.Console.SetStatus("Console", "Err", False)
    (line,) = [line for line in capfd.readouterr().err.splitlines() if "Python" in line]
    assert "has Python 3.8. Install FreeCAD 1.0 or later" in line
    assert "ContourWorkbench._lazy" not in sys.modules
