"""How operations look and are edited. Saved documents name this module and its classes."""

from collections.abc import Callable, Iterator
from types import SimpleNamespace
from typing import Any, NamedTuple

import FreeCADGui
import numpy as np
import PathGui  # noqa: F401  registers CAM's icons and forms
from pivy import coin
from PySide import QtCore, QtGui

from ..._translation import translate
from ...cam.beam import BeamCut
from ...cam.carving import CarvingFloor, VCarve
from ...cam.carving_job import carving_of
from ...cam.entries import layers
from ...cam.outline_operation import OutlineOperation
from ...cam.pocket import ObjectPocket
from ...cam.releases import HAS_TOOL_FACTORY, admit_operations_of_add_ons, cam_module, job_of
from ...cam.setup import release_model
from ...features.base.argument_types import DocumentObject
from ...shapes.planes import from_vectors
from ..decorated_view import Decorating
from ..fields import text_label
from ..overlay import Node, group, segments
from ..panel import Panel
from ..registry import all_commands
from ..resources import icon
from .beam_panel import EditBeamPanel
from .carving_panel import EditCarvingPanel
from .helpers import helpers_of
from .job_panel import EditPanel


class _Editor(NamedTuple):
    """The command whose title and icon an operation has, and the panel that edits it."""

    command: str
    panel: Callable[[DocumentObject, str, str], Panel]


_MILLING = _Editor("Contour_MachineOutline", EditPanel)
_OTHER_EDITORS: dict[type, _Editor] = {
    BeamCut: _Editor("Contour_LaserAndPlasma", EditBeamPanel),
    VCarve: _Editor("Contour_VCarve", EditCarvingPanel),
    CarvingFloor: _Editor("Contour_VCarve", EditCarvingPanel),
}

_UNREACHED_COLOUR = (1.0, 0.0, 0.75)  # CAM draws rapid moves in red
_DRESSUP_VIEWS = {
    "Positions": ("Dressup.Gui.Tags", "PathDressupTagViewProvider"),
    "BoneBlacklist": ("Dressup.Gui.DogboneII", "ViewProviderDressup"),
    "LeadIn": ("Dressup.Gui.LeadInOut", "ViewProviderDressup"),
    "DressupStartDepth": ("Dressup.Gui.RampEntry", "ViewProviderDressup"),
}
"""By a property that only that kind of dress-up has."""

StockPage: Any = cam_module("Op.Gui.Base").TaskPanelPage
StockView: Any = cam_module("Op.Gui.Base").ViewProvider
admit_operations_of_add_ons()


class OperationPage(StockPage):
    """Our page in CAM's task panel, which serves for its Depths and Heights pages."""

    def getForm(self) -> QtGui.QWidget:
        return text_label(
            translate("Contour", "Double-click the operation for its other settings.")
        )


class OperationView(Decorating, StockView):
    """Draws the toolpath through the part, and the edges that the cutter cannot reach.

    A double click opens our panel, and the context menu has CAM's too.
    """

    REDRAWN_AFTER = "Unreached"

    def decorations(self) -> Iterator[Node]:
        yield group(self.obj.ViewObject.SwitchNode, kind=coin.SoAnnotation)
        shape = getattr(self.obj, "Unreached", None)
        if shape is None or shape.isNull():
            return
        polylines = [from_vectors(edge.discretize(Deflection=0.01)) for edge in shape.Edges]
        pairs = np.vstack([np.stack([points[:-1], points[1:]], axis=1) for points in polylines])
        yield group(segments(pairs, _UNREACHED_COLOUR, width=6), kind=coin.SoAnnotation)

    def attach(self, view: Any) -> None:
        StockView.attach(self, view)
        Decorating.attach(self, view)

    def updateData(self, obj: DocumentObject, name: str) -> None:
        if not isinstance(self.panel, Panel):
            StockView.updateData(self, obj, name)
        Decorating.updateData(self, obj, name)

    def setEdit(self, view: Any = None, mode: int = 0) -> bool:
        """FreeCAD's edit mode is declined, since its end would commit the panel's preview."""
        if mode == 0 and not FreeCADGui.Control.activeDialog():
            QtCore.QTimer.singleShot(0, self._open_panel)
        return False

    def doubleClicked(self, view: Any) -> bool:
        self._open_panel()
        return True

    def _open_panel(self) -> None:
        if isinstance(self.Object.Proxy, CarvingFloor) and carving_of(self.Object) is None:
            self._open_cam_panel()
        elif not FreeCADGui.Control.activeDialog():
            editor = _editor_of(self.Object)
            title = all_commands()[editor.command].title
            self.panel: Any = editor.panel(self.Object, title, editor.command)
            self.panel.cleanup.callback(setattr, self, "panel", None)
            self.panel.start()

    def unsetEdit(self, view: Any, mode: int) -> None:
        if not isinstance(self.panel, Panel):
            StockView.unsetEdit(self, view, mode)

    def setupContextMenu(self, view: Any, menu: QtGui.QMenu) -> None:
        for title, opening in (
            (translate("Contour", "Edit"), self._open_panel),
            (translate("Contour", "Edit in CAM's panel"), self._open_cam_panel),
        ):
            menu.addAction(title).triggered.connect(lambda *_, opening=opening: opening())

    def _open_cam_panel(self) -> None:
        if not FreeCADGui.Control.activeDialog():
            StockView.setEdit(self, self.Object.ViewObject)

    def claimChildren(self) -> list[DocumentObject]:
        """They are nested rather than left out of the tree, since a drawing's failure is theirs."""
        return helpers_of(self.Object) if hasattr(self, "Object") else []

    def getIcon(self) -> str:
        ours = not isinstance(self.Object.Proxy, ObjectPocket) and self.Object.Active
        return icon(_editor_of(self.Object).command) if ours else super().getIcon()

    def onDelete(self, view: Any, elements: Any = None) -> bool:
        job = job_of(self.Object)
        if job is not None:
            release_model(job, self.Object)
        return bool(super().onDelete(view, elements))

    def getSelectionFactory(self) -> Any:
        """CAM knows the selection filters of its own operations alone."""
        return lambda: None


def attach_cam_view(obj: DocumentObject) -> None:
    """Give the object's Job, its tools and our operations the view providers that they lack."""
    job = job_of(obj)
    if job is None or job.ViewObject is None:
        return
    if not job.ViewObject.Proxy:
        _attach_job_view(job)
    for model in job.Model.Group if job.Model else []:
        FreeCADGui.Selection.removeSelection(model)  # Draft selects each clone that it makes
    for tool in (controller.Tool for controller in job.Tools.Group if HAS_TOOL_FACTORY):
        if hasattr(tool, "ViewObject") and not tool.ViewObject.Proxy:
            cam_module("Tool.Gui.Bit").ViewProvider(tool.ViewObject, "ToolBit")
    for entry in job.Operations.Group:
        *dressups, operation = layers(entry)
        if not isinstance(getattr(operation, "Proxy", None), OutlineOperation):
            continue
        if not operation.ViewObject.Proxy:
            _attach_operation_view(operation)
        for dressup in dressups:
            for name, (module, kind) in _DRESSUP_VIEWS.items():
                if hasattr(dressup, name) and not dressup.ViewObject.Proxy:
                    dressup.ViewObject.Proxy = getattr(cam_module(module), kind)(dressup.ViewObject)


def _editor_of(obj: DocumentObject) -> _Editor:
    return _OTHER_EDITORS.get(type(obj.Proxy), _MILLING)


def _attach_job_view(job: DocumentObject) -> None:
    provider = cam_module("Main.Gui.Job").ViewProvider(job.ViewObject)
    provider.deleteOnReject = False
    job.ViewObject.Proxy = provider
    job.ViewObject.addExtension("Gui::ViewProviderGroupExtensionPython")
    if provider.obj is None:  # FreeCAD attaches only the first, which may have gone with a preview
        provider.attach(job.ViewObject)


def _attach_operation_view(obj: DocumentObject) -> None:
    if isinstance(obj.Proxy, ObjectPocket):
        resources = cam_module("Op.Gui.PocketShape").Command.res
    else:
        pixmap = _editor_of(obj).command
        resources = SimpleNamespace(name=obj.Proxy.NAME, pixmap=pixmap, opPageClass=OperationPage)
    provider = OperationView(obj.ViewObject, resources)
    provider.setDeleteObjectsOnReject(False)
    obj.ViewObject.Proxy = provider
