"""Finds the commands, and gives each feature the view provider and panel of its command."""

import importlib
import pkgutil
from functools import cache

from ..features.base.argument_types import DocumentObject
from . import commands
from .command import TOOLBARS, Command
from .edits import Edit
from .view_provider import ViewProvider

_CURVE_COLOUR = (0.95, 0.45, 0.05)
_CURVE_WIDTH = 3


@cache
def all_commands() -> dict[str, Command]:
    """The commands by name, in their order on the toolbars."""
    found = []
    for listed in pkgutil.iter_modules(commands.__path__):
        module = importlib.import_module(f"{commands.__name__}.{listed.name}")
        found += [
            value()
            for value in vars(module).values()
            if isinstance(value, type) and issubclass(value, Command) and "NAME" in vars(value)
        ]
    found.sort(key=lambda command: (TOOLBARS.index(command.TOOLBAR), command.ORDER))
    return {command.NAME: command for command in found}


def attach_view(obj: DocumentObject) -> None:
    """Give a new object, or one that was saved without the window, its view provider."""
    view = obj.ViewObject
    if view is None or isinstance(view.Proxy, ViewProvider):
        return
    provider = _command_of(obj).VIEW_PROVIDER()
    provider.obj = obj
    view.Proxy = provider
    if obj.isDerivedFrom("Part::Part2DObject"):
        view.LineColor = view.PointColor = _CURVE_COLOUR
        view.LineWidth = _CURVE_WIDTH


def open_panel(obj: DocumentObject) -> None:
    """Start to edit an existing feature in its task panel."""
    command = _command_of(obj)
    command.PANEL(Edit(obj, command.title)).start()


def _command_of(obj: DocumentObject) -> Command:
    return all_commands()[obj.Proxy.COMMAND]
