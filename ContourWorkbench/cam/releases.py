"""FreeCAD's Path workbench, later called CAM: all that differs between its releases.

The newest kind of post has a module of its own, `machine_posts`.
"""

import importlib
import inspect
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from types import SimpleNamespace
from typing import Any

import FreeCAD

from ..features.base.argument_types import DocumentObject
from .machine_posts import export_for_machine, familiar_name, installed_name, needs_machine

_RELEASE = tuple(map(int, FreeCAD.Version()[:2]))
OLD_LAYOUT = _RELEASE < (0, 21)
HAS_TOOL_FACTORY = _RELEASE < (1, 1)
LEADS_FAIL_ON_DOGBONES = _RELEASE == (0, 21)
"""Its lead wants a Z in every move, and its dogbone writes none."""

_OLD_NAMES = {
    "Base.Util": "PathUtil",
    "Main.Job": "PathJob",
    "Main.Gui.Job": "PathJobGui",
    "Main.Stock": "PathStock",
    "Tool.Controller": "PathToolController",
    "Tool.Bit": "PathToolBit",
    "Tool.Gui.Bit": "PathToolBitGui",
    "Op.Base": "PathOp",
    "Op.Gui.Base": "PathOpGui",
    "Op.Profile": "PathProfile",
    "Op.Engrave": "PathEngrave",
    "Op.PocketShape": "PathPocketShape",
    "Op.Gui.PocketShape": "PathPocketShapeGui",
    "Dressup.Tags": "PathDressupHoldingTags",
    "Dressup.Gui.Tags": "PathDressupTagGui",
    "Dressup.DogboneII": "PathDressupDogbone",
    "Dressup.Gui.DogboneII": "PathDressupDogbone",
    "Dressup.Gui.RampEntry": "PathDressupRampEntry",
    "Dressup.Gui.LeadInOut": "PathDressupLeadInOut",
    "Post.Command": "PathPost",
    "Post.Processor": "PathPostProcessor",
    "Preferences": "PathPreferences",
}


def cam_module(name: str) -> Any:
    """A module by its name within FreeCAD 1.0's `Path` package."""
    return importlib.import_module(
        f"PathScripts.{_OLD_NAMES[name]}" if OLD_LAYOUT else f"Path.{name}"
    )


def is_job(obj: Any) -> bool:
    return isinstance(getattr(obj, "Proxy", None), cam_module("Main.Job").ObjectJob)


def job_of(obj: DocumentObject) -> DocumentObject | None:
    """The Job that the object is, or is part of."""
    return obj if is_job(obj) else _utilities().findParentJob(obj)


def post_processors() -> list[str]:
    """Their names, among which are those that earlier releases had for the same posts."""
    installed = _installed_posts()
    return sorted({*installed, *map(familiar_name, installed)}, key=str.lower)


def job_post(job: DocumentObject, post: str) -> str | None:
    """The value of the Job's `PostProcessor` that stands for this post, if it has one."""
    choices = job.getEnumerationsOfProperty("PostProcessor")
    name = installed_name(None, post, choices)
    return name if name in choices else None


def _installed_posts() -> list[str]:
    return cam_module("Preferences").allAvailablePostProcessors()


def entry_dressup(name: str, dressup: DocumentObject, base: DocumentObject) -> Any:
    """Make the proxy of a "LeadInOut" or a "RampEntry" dress-up, with `base` as its `Base`."""
    kind = cam_module(f"Dressup.Gui.{name}").ObjectDressup
    takes_base = "base" in inspect.signature(kind).parameters
    proxy = kind(dressup, base) if takes_base else kind(dressup)
    dressup.Base = base
    return proxy


def set_ramp_slope(ramp: DocumentObject, degrees: float) -> None:
    """Give a ramp its angle to the horizontal. Up to 1.1, FreeCAD's is from upright."""
    ramp.Angle = 90 - degrees if getattr(ramp, "RampVertical", True) else degrees


def admit_operations_of_add_ons() -> None:
    """After 1.1, CAM's commands and menus know an operation by the name of its proxy's module."""
    utilities = None if OLD_LAYOUT else cam_module("Dressup.Utils")
    if utilities is None or not hasattr(utilities, "isOp"):
        return
    is_stock_operation, base = utilities.isOp, cam_module("Op.Base").ObjectOp
    utilities.isOp = lambda obj: is_stock_operation(obj) or isinstance(
        getattr(obj, "Proxy", None), base
    )


@contextmanager
def working_in(
    document: FreeCAD.Document, controller: DocumentObject | None = None
) -> Iterator[None]:
    """CAM adds its objects to the active document, and asks the user which tool to take."""
    with ExitStack() as undo:
        # From 1.0, activating a document may switch to the units that it was made with.
        undo.callback(FreeCAD.Units.setSchema, FreeCAD.Units.getSchema())
        if controller is not None:
            chooser = SimpleNamespace(selectedToolController=lambda: controller)
            _replace(undo, _utilities(), "UserInput", chooser)
            if _RELEASE < (1, 1):  # it takes the last entry's, though a Stop or Comment has none
                helpers = cam_module("Base.Util")
                own = helpers.toolControllerForOp
                _replace(undo, helpers, "toolControllerForOp", lambda op: own(op) or controller)
        if FreeCAD.ActiveDocument is not None:
            undo.callback(FreeCAD.setActiveDocument, FreeCAD.ActiveDocument.Name)
        FreeCAD.setActiveDocument(document.Name)
        _keep_transaction(undo)
        yield


def _keep_transaction(undo: ExitStack) -> None:
    """In the window, making a tool would commit the open transaction, and with it a preview."""
    if not FreeCAD.GuiUp:
        return
    if HAS_TOOL_FACTORY:
        cam_module("Tool.Gui.Bit")  # installs its factory, which commits, on the first import
        bits = cam_module("Tool.Bit")
        _replace(undo, bits, "Factory", bits.ToolBitFactory())
    else:
        # Its shape comes from a scratch document, whose closing commits what that took part in.
        observer = SimpleNamespace(slotCreatedDocument=lambda new: setattr(new, "UndoMode", 0))
        FreeCAD.addDocumentObserver(observer)
        undo.callback(FreeCAD.removeDocumentObserver, observer)


def _replace(undo: ExitStack, owner: Any, name: str, value: Any) -> None:
    undo.callback(setattr, owner, name, getattr(owner, name))
    setattr(owner, name, value)


@contextmanager
def not_missing_a_machine(job: Any) -> Iterator[None]:
    """After 1.1, loading a post for a Job without a machine warns that "" cannot be found."""
    with ExitStack() as undo:
        if getattr(job, "Machine", None) == "":
            _replace(undo, cam_module("Log"), "warning", lambda message: None)
        yield


def post_process(job: Any, post: str, *, lifts: bool = True) -> str:
    """The text of the program, without an editor opening. It is empty if the post refuses.

    Its line ends are the post's own. Without `lifts`, a fixture brings no move to the clearance
    height, which would take a beam out of focus.
    """
    post = installed_name(job, post, _installed_posts())
    processors = cam_module("Post.Processor")
    modern = hasattr(processors, "PostProcessorFactory")
    if modern:
        with not_missing_a_machine(job):
            processor = processors.PostProcessorFactory.get_post_processor(job, post)
        if not lifts and hasattr(processor, "_buildPostList"):
            build = processor._buildPostList
            processor._buildPostList = lambda: [(name, _unlifted(items)) for name, items in build()]
    else:
        processor = processors.PostProcessor.load(post)
    if modern and needs_machine(job, post):
        return export_for_machine(job, processor)
    if "--no-show-editor" in str(processor.tooltipArgs):
        job.PostProcessorArgs += " --no-show-editor"
    with ExitStack() as undo:
        owner = processors if modern else cam_module("Post.Command")
        # Its list keeps every Job posted, even deleted ones.
        if hasattr(getattr(owner, "_TempObject", None), "InList"):
            _replace(undo, owner._TempObject, "InList", [])
        if not modern:
            (listed,) = (owner.CommandPathPost() if OLD_LAYOUT else owner).buildPostList(job)
            listed = listed if OLD_LAYOUT else listed[1]
            objects = listed if lifts else _unlifted(listed)
            return _run_script(processor, objects, job.PostProcessorArgs)
        if hasattr(processor, "script_module"):
            ((_, listed),) = processor._buildPostList()
            with suppress(TypeError):  # jtech cannot write a file
                return _run_script(processor.script_module, listed, job.PostProcessorArgs)
        return "".join(text or "" for _, text in processor.export() or [])


def _unlifted(objects: list[Any]) -> list[Any]:
    """The same objects to post, with the rapid moves taken out of the fixtures among them."""
    for one in objects:
        if type(one).__name__ == "_TempObject" or getattr(one, "item_type", "") == "fixture":
            kept = [command for command in one.Path.Commands if command.Name != "G0"]
            one.Path = type(one.Path)(kept)
    return objects


def _run_script(script: Any, objects: list[Any], arguments: str) -> str:
    """Some of the older posts return nothing, or just the file's name, and always write a file."""
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "program.nc")
        text = script.export(objects, str(file), arguments)
        return file.read_bytes().decode(errors="replace") if file.exists() else text or ""


def restore_what_posts_expect(undo: ExitStack) -> None:
    """Until `undo` closes, supply what FreeCAD has dropped and some of its own posts still use."""
    operations = importlib.import_module("PathScripts" if OLD_LAYOUT else "Path.Op")
    prefix = "Path" * OLD_LAYOUT
    for name in ("MillFace", "Helix"):
        with suppress(ImportError):
            importlib.import_module(f"{operations.__name__}.{prefix}{name}")
    no_profile = SimpleNamespace(ObjectProfile=type("ObjectProfile", (), {}))
    missing: list[tuple[Any, str, Any]] = [(operations, f"{prefix}ProfileEdges", no_profile)]
    for module in ("Post.Command", "Post.Processor"):
        fixture = getattr(cam_module(module), "_TempObject", None)
        if fixture is not None:
            missing += [(fixture, "Proxy", SimpleNamespace()), (fixture, "InList", [])]
    for owner, name, value in missing:
        if not hasattr(owner, name):
            setattr(owner, name, value)
            undo.callback(delattr, owner, name)


def placed_path(entry: DocumentObject) -> Any:
    """An entry's toolpath where the 3D view shows it. FreeCAD 0.20 ignores its Placement."""
    utilities = _utilities()
    if hasattr(utilities, "getPathWithPlacement"):
        return utilities.getPathWithPlacement(entry)
    return entry.Path


def _utilities() -> Any:
    return importlib.import_module("PathScripts.PathUtils")
