"""The workbench as a whole: toolbars, icons, texts, preferences and progress."""

import ast
import graphlib
import inspect
import time
from importlib.util import resolve_name

import FreeCAD
import FreeCADGui
import pytest
from PySide import QtCore, QtGui
from pytest import approx

from ContourWorkbench import ContourError
from ContourWorkbench.geometry.core.progress import checkpoint
from ContourWorkbench.gui import preferences, progress
from ContourWorkbench.gui.calls import literal
from ContourWorkbench.gui.panel import Panel
from ContourWorkbench.gui.registry import all_commands
from ContourWorkbench.gui.resources import icon
from support import REPOSITORY, window

TOOLBARS = {
    "Outlines": ["Round Corners", "Arc Spline", "Fit Arcs", "Offset", "Combine", "To Sketch"],
    "Drawings": ["Import DXF", "Clean Up", "Lettering", "Export Outlines"],
    "Curves": ["Blended Curve", "Smooth Corners", "Fit Spline", "Fair"],
    "Surfaces": ["Sweep", "Pipe", "Triangular Surface"],
    "Inspect": ["Curvature", "Intersections"],
    "Machining": ["Machine Outline", "V-Carve", "Export G-code"],
}


def test_the_toolbars():
    """Every command is on its toolbar once, in a position of its own, and none listed is lost."""
    assert {command.TOOLBAR for command in all_commands().values()} == set(TOOLBARS)
    for name, listed in TOOLBARS.items():
        bar = FreeCADGui.getMainWindow().findChild(QtGui.QToolBar, name)
        titles = [action.text() for action in bar.actions()]
        own = [command for command in all_commands().values() if name == command.TOOLBAR]
        assert titles == [command.TITLE for command in sorted(own, key=lambda one: one.ORDER)]
        assert len({command.ORDER for command in own}) == len(own)
        assert [title for title in titles if title in listed] == listed


def test_every_command_has_an_icon_and_a_translatable_tooltip_that_says_what_to_select():
    for name, command in all_commands().items():
        image = FreeCADGui.getIcon(icon(name)).pixmap(16, 16).toImage().scaled(16, 16)
        inked = sum(image.pixelColor(x, y).alpha() > 128 for x in range(16) for y in range(16))
        assert 30 < inked < 230, name
        assert "select" in command.TOOLTIP.lower(), name
        source = "".join(inspect.getsource(type(command)).split())
        assert source.count(f'QT_TRANSLATE_NOOP("{name}",') >= 2, name


def test_every_command_answers_an_empty_or_useless_selection_and_leaves_nothing(doc):
    group = doc.addObject("App::DocumentObjectGroup", "Group")
    for name in all_commands():
        for selection in ([], [group]):
            panel = window.press(name, *selection)
            assert window.message() or panel is not None, name
            if panel is not None:
                panel.reject()
                window.settle()
            assert doc.Objects == [group] and Panel.current is None, name


def test_preferences_are_kept():
    page = preferences.PreferencesPage()
    page.loadSettings()
    page.tolerance.setProperty("rawValue", 0.002)
    page.post_processor.setCurrentText("grbl")
    page.saveSettings()
    try:
        assert (preferences.tolerance(), preferences.feed()) == approx((0.002, 600))
        assert preferences.post_processor() == "grbl"
    finally:
        FreeCAD.ParamGet("User parameter:BaseApp/Preferences/Mod/Contour").Clear()


def test_long_work_shows_progress_and_can_be_cancelled(monkeypatch):
    def cancel():
        dialog = FreeCADGui.getMainWindow().findChild(QtGui.QProgressDialog)
        dialog.findChild(QtGui.QPushButton).click()

    monkeypatch.setattr(progress, "_PATIENCE", 0)
    QtCore.QTimer.singleShot(0, cancel)
    with pytest.raises(ContourError, match="cancelled"), progress.show_progress("Work"):
        for step in range(500):
            checkpoint(step / 500)
            time.sleep(0.01)


def test_text_stays_text_in_a_recorded_call():
    value = {"a')\nimport os#": ["é\\", (1.5,), 1e-30, True, None]}
    assert eval(literal(value)) == value and "\n" not in literal(value)


def test_no_modules_import_each_other_even_within_a_function():
    imports = {}
    for file in (REPOSITORY / "ContourWorkbench" / "gui").rglob("*.py"):
        package = ".".join(file.relative_to(REPOSITORY).parts[:-1])
        imported = imports[f"{package}.{file.stem}"] = set()
        for node in ast.walk(ast.parse(file.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom):
                module = resolve_name("." * node.level + (node.module or ""), package)
                imported |= {module, *(f"{module}.{alias.name}" for alias in node.names)}
    order = list(graphlib.TopologicalSorter(imports).static_order())  # raises for a circle
    assert order.index("ContourWorkbench.gui.view_provider") < order.index(
        "ContourWorkbench.gui.command"
    )
