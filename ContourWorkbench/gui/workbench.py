"""Registers the workbench. It runs at FreeCAD's start, so it imports nothing heavy."""

from contextlib import AbstractContextManager
from typing import Any

import FreeCADGui

from .. import _hooks
from .._lazy import require_libraries
from .._translation import QT_TRANSLATE_NOOP
from .resources import ICONS, TRANSLATIONS, icon


class ContourWorkbench(FreeCADGui.Workbench):
    MenuText = QT_TRANSLATE_NOOP("Workbench", "Contour")
    ToolTip = QT_TRANSLATE_NOOP("Workbench", "Outlines of lines and arcs, from sketch to G-code")
    Icon = icon("Contour_Workbench")

    def Initialize(self) -> None:
        require_libraries()
        from .command import TOOLBARS
        from .preferences import PreferencesPage
        from .registry import all_commands

        menu = []
        for toolbar in TOOLBARS:
            commands = [one for one in all_commands().values() if toolbar == one.TOOLBAR]
            for command in commands:
                FreeCADGui.addCommand(command.NAME, command)
            names = [command.NAME for command in commands]
            self.appendToolbar(toolbar, names)
            menu += ["Separator", *names]
        self.appendMenu(QT_TRANSLATE_NOOP("Workbench", "C&ontour"), menu[1:])
        FreeCADGui.addPreferencePage(PreferencesPage, "Contour")

    def GetClassName(self) -> str:
        return "Gui::PythonWorkbench"


def register() -> None:
    """Add the workbench to FreeCAD's list, once even if it is installed twice."""
    if ContourWorkbench.__name__ in FreeCADGui.listWorkbenches():
        return
    FreeCADGui.addIconPath(str(ICONS))
    FreeCADGui.addLanguagePath(str(TRANSLATIONS))
    FreeCADGui.updateLocale()
    FreeCADGui.addWorkbench(ContourWorkbench())
    _hooks.attach_view = _attach_view
    _hooks.open_panel = _open_panel
    _hooks.show_progress = _show_progress
    _hooks.attach_cam_view = _attach_cam_view


def _attach_view(obj: Any) -> None:
    from .registry import attach_view

    attach_view(obj)


def _open_panel(obj: Any) -> None:
    from .registry import open_panel

    open_panel(obj)


def _attach_cam_view(obj: Any) -> None:
    from .machining.views import attach_cam_view

    attach_cam_view(obj)


def _show_progress(title: str) -> AbstractContextManager[None]:
    from .progress import show_progress

    return show_progress(title)
