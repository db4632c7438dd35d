"""The base classes of the commands. Each module in `commands/` defines one for `registry`."""

from __future__ import annotations

from typing import Any, ClassVar

import FreeCAD
import FreeCADGui

from .._translation import QT_TRANSLATE_NOOP, translate
from ..features.base.sources import Links, as_chosen
from ..geometry.core.errors import ContourError
from .calls import Call
from .edits import Creation
from .feature_panel import FeaturePanel
from .messages import show_error
from .resources import icon
from .view_provider import ViewProvider

TOOLBARS = OUTLINES, DRAWINGS, CURVES, SURFACES, INSPECT, MACHINING = (
    QT_TRANSLATE_NOOP("Workbench", "Outlines"),
    QT_TRANSLATE_NOOP("Workbench", "Drawings"),
    QT_TRANSLATE_NOOP("Workbench", "Curves"),
    QT_TRANSLATE_NOOP("Workbench", "Surfaces"),
    QT_TRANSLATE_NOOP("Workbench", "Inspect"),
    QT_TRANSLATE_NOOP("Workbench", "Machining"),
)


class Command:
    """A toolbar button. Its icon is icons/NAME.svg, and its texts' translation context is NAME."""

    NAME: ClassVar[str]
    TOOLBAR: ClassVar[str]
    ORDER: ClassVar[int]
    """Its position on the toolbar, from 1."""
    TITLE: ClassVar[str]
    TOOLTIP: ClassVar[str]
    """What it does, and what to select. It is also the answer to an empty selection."""
    PANEL: ClassVar[type[FeaturePanel]] = FeaturePanel
    """Edits the features that name this command."""
    VIEW_PROVIDER: ClassVar[type[ViewProvider]] = ViewProvider
    """Saved documents name a view provider's module and class, so neither may be renamed."""

    def run(self, selection: Links) -> None:
        """Do the work, given the selection in the order it was made. May raise `ContourError`."""
        raise NotImplementedError

    @property
    def title(self) -> str:
        return translate(self.NAME, self.TITLE)

    def required(self, selection: Links) -> Links:
        if not selection:
            raise ContourError(translate(self.NAME, self.TOOLTIP))
        return selection

    def drawings(self, selection: Links) -> Links:
        """The `required` selection as curves: picking one edge or vertex means its whole object."""
        return [
            (obj, ("",) if len(names) == 1 and not names[0].startswith("Face") else names)
            for obj, names in self.required(selection)
        ]

    def GetResources(self) -> dict[str, Any]:
        return {"Pixmap": icon(self.NAME), "MenuText": self.TITLE, "ToolTip": self.TOOLTIP}

    def IsActive(self) -> bool:
        return FreeCAD.ActiveDocument is not None and not FreeCADGui.Control.activeDialog()

    def Activated(self) -> None:
        try:
            self.run(as_chosen(FreeCADGui.Selection.getSelectionEx()))
        except ContourError as error:
            show_error(self.title, str(error))


class FeatureCommand(Command):
    """Makes a feature from the selection, and opens its task panel on it."""

    def call(self, selection: Links) -> Call:
        """The call that makes the feature with its starting values."""
        raise NotImplementedError

    def run(self, selection: Links) -> None:
        self.PANEL(Creation(self.call(selection), self.title)).start()
