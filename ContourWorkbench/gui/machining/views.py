"""How operations look and are edited. Saved documents name this module and its classes."""

from collections.abc import Iterator
from contextlib import ExitStack
from functools import partial
from types import SimpleNamespace
from typing import Any

import FreeCADGui
import numpy as np
import PathGui  # noqa: F401  registers CAM's icons and forms
from PySide import QtGui

from ..._translation import translate
from ...cam.entries import layers
from ...cam.operation import MachineOutline
from ...cam.outline_operation import OutlineOperation
from ...cam.releases import HAS_TOOL_FACTORY, admit_operations_of_add_ons, cam_module, job_of
from ...cam.setup import release_model
from ...features.base.argument_types import DocumentObject
from ...features.base.documents import failure_of
from ...geometry.toolpaths.cutting import SIDES
from ...shapes.planes import from_vectors
from ..decorated_view import Decorating
from ..fields import text_label
from ..overlay import Node, segments
from ..picks import watching_picks
from ..previews import Previewer
from ..resources import icon
from .cut_form import CutForm, remarks_of

_ICON = "Contour_MachineOutline"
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
    """Our page in CAM's task panel, beside its Depths and Heights pages."""

    def getForm(self) -> QtGui.QWidget:
        form, self._cleanup = QtGui.QWidget(), ExitStack()
        self._previewer = Previewer(form, self._recompute)
        self._cleanup.callback(self._previewer.stop)
        rows, tools = QtGui.QFormLayout(form), QtGui.QComboBox()
        controllers = self.job.Tools.Group
        tools.setObjectName("controller")
        tools.addItems([controller.Label for controller in controllers])
        known = self.obj.ToolController in controllers
        tools.setCurrentIndex(controllers.index(self.obj.ToolController) if known else -1)
        tools.currentIndexChanged.connect(lambda index: self._set_tool(controllers[index]))
        add_tool = partial(rows.addRow, translate("Contour", "Tool controller"), tools)
        self.cut = CutForm(rows, self.obj.Proxy.settings(self.obj), SIDES, self._apply, add_tool)
        self._message = text_label()
        rows.addRow(self._message)
        self._cleanup.enter_context(watching_picks(lambda pick: self.cut.picked(pick, self.obj)))
        return form

    def setFields(self, obj: DocumentObject) -> None:
        failure = failure_of(obj)
        self._message.setText(str(failure) if failure else "\n".join(remarks_of(obj)))

    def cleanupPage(self, obj: DocumentObject) -> None:
        self._cleanup.close()

    def _set_tool(self, controller: DocumentObject) -> None:
        self.obj.ToolController = controller
        self._apply()

    def _apply(self) -> None:
        self.obj.Proxy.configure(self.obj, self.cut.settings)
        self._previewer.soon()

    def _recompute(self) -> None:
        self.obj.Document.recompute([self.obj], True)
        self.setFields(self.obj)
        self.setDirty()


class OperationView(Decorating, StockView):
    """Also draws the edges that the cutter cannot reach, while the toolpath is shown."""

    REDRAWN_AFTER = "Unreached"

    def decorations(self) -> Iterator[Node]:
        shape = getattr(self.obj, "Unreached", None)
        if shape is None or shape.isNull():
            return
        polylines = [from_vectors(edge.discretize(Deflection=0.01)) for edge in shape.Edges]
        pairs = np.vstack([np.stack([points[:-1], points[1:]], axis=1) for points in polylines])
        yield segments(pairs, _UNREACHED_COLOUR, width=6)

    def attach(self, view: Any) -> None:
        StockView.attach(self, view)
        Decorating.attach(self, view)

    def updateData(self, obj: DocumentObject, name: str) -> None:
        StockView.updateData(self, obj, name)
        Decorating.updateData(self, obj, name)

    def getIcon(self) -> str:
        ours = isinstance(self.Object.Proxy, MachineOutline) and self.Object.Active
        return icon(_ICON) if ours else super().getIcon()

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
        job.ViewObject.Proxy = cam_module("Main.Gui.Job").ViewProvider(job.ViewObject)
        job.ViewObject.addExtension("Gui::ViewProviderGroupExtensionPython")
        job.ViewObject.Proxy.deleteOnReject = False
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


def _attach_operation_view(obj: DocumentObject) -> None:
    if isinstance(obj.Proxy, MachineOutline):
        resources = SimpleNamespace(name=obj.Proxy.NAME, pixmap=_ICON, opPageClass=OperationPage)
    else:
        resources = cam_module("Op.Gui.PocketShape").Command.res
    provider = OperationView(obj.ViewObject, resources)
    provider.setDeleteObjectsOnReject(False)
    obj.ViewObject.Proxy = provider
