"""How a feature looks in the tree and the 3D view. Saved documents name this module and class."""

from typing import Any, ClassVar

import FreeCADGui

from .. import _hooks
from .._translation import translate
from ..features.base.argument_types import DocumentObject
from .feature_panel import FeaturePanel
from .messages import show_error
from .panel import Panel
from .resources import icon

_DEFAULT_MODE, _TRANSFORM_MODE = 0, 1


class ViewProvider:
    REPLACES_SOURCES: ClassVar[bool] = True
    """Whether the sources are nested under the object, and hidden when a command makes it."""

    def attach(self, view: Any) -> None:
        self.obj = view.Object

    def getIcon(self) -> str:
        return icon(getattr(self.obj.Proxy, "COMMAND", "Contour_Workbench"))

    def claimChildren(self) -> list[DocumentObject]:
        """Whole sources are nested, unless they are in another container, where they must stay."""
        if not self.REPLACES_SOURCES or not hasattr(self.obj.Proxy, "links"):
            return []
        home = self.obj.getParentGeoFeatureGroup()
        sources = [source for source, elements in self.obj.Proxy.links(self.obj) if "" in elements]
        return [one for one in dict.fromkeys(sources) if one.getParentGeoFeatureGroup() is home]

    def doubleClicked(self, view: Any) -> bool:
        FreeCADGui.getDocument(self.obj.Document.Name).setEdit(self.obj, _DEFAULT_MODE)
        return True

    def setEdit(self, view: Any, mode: int = _DEFAULT_MODE) -> bool | None:
        sources = self.obj.Proxy.links(self.obj) if hasattr(self.obj.Proxy, "links") else []
        if mode == _TRANSFORM_MODE and sources:  # the next recompute would put it back
            text = translate("Contour", "{} follows {}. Transform that, and it moves along.")
            labels = ", ".join(dict.fromkeys(source.Label for source, _ in sources))
            show_error(translate("Contour", "Transform"), text.format(self.obj.Label, labels))
            return False
        if mode != _DEFAULT_MODE:
            return None  # FreeCAD's own modes
        if FreeCADGui.Control.activeDialog():
            return False
        _hooks.open_panel(self.obj)
        return True

    def unsetEdit(self, view: Any, mode: int = _DEFAULT_MODE) -> bool | None:
        if mode != _DEFAULT_MODE:
            return None
        panel = Panel.current
        if isinstance(panel, FeaturePanel) and panel.obj is self.obj:
            panel.close()
            panel.edit.cancel()
        return True

    def onDelete(self, view: Any, elements: Any) -> bool:
        for source in self.claimChildren():
            source.Visibility = True
        return True

    def dumps(self) -> None:
        """Nothing is saved with the proxy."""

    def loads(self, state: None) -> None:
        """Nothing is saved with the proxy."""

    __getstate__, __setstate__ = dumps, loads  # their names in FreeCAD 0.20
