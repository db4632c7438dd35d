"""The base class of tools that take over the left mouse button and some keys in a 3D view."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any, ClassVar, NamedTuple

import numpy as np
from FreeCAD import Placement
from PySide import QtCore, QtGui

from ...features.base.argument_types import DocumentObject
from ...geometry.core.arrays import Floats
from ..wrappers import forgotten_when_deleted
from .camera import Camera
from .layers import Layers

MOST_HANDLES = 5_000
REACH = 8
"""How many pixels from a handle a press still takes hold of it."""

_TREMBLE = 3  # a button that is released within this many pixels has clicked, not dragged
_Event, _Qt = QtCore.QEvent, QtCore.Qt


class Pointer(NamedTuple):
    pixel: complex
    shift: bool = False
    control: bool = False


class Tool(QtCore.QObject):
    """Edits one object, and calls `changed` after setting its properties. It never recomputes.

    A press that `grab` does not take is left to FreeCAD, so that navigation works in every style.
    It comes back as a `click` only if navigation had no use for it. `keys` maps the names of key
    combinations, such as "Ctrl+Z", to actions.
    """

    PICKING: ClassVar[bool] = True
    """Whether objects can be selected in the view meanwhile."""

    def __init__(self, obj: DocumentObject, view: Any, changed: Callable[[], None]) -> None:
        super().__init__()
        self.obj, self.view, self.changed = obj, view, changed
        self.frame = Placement()
        self.layers = Layers(view, self.PICKING)
        self.keys: dict[str, Callable[[], None]] = {"Ctrl+Z": self.undo}
        self.keys |= dict.fromkeys(("Ctrl+Y", "Ctrl+Shift+Z"), self.redo)
        self.past: list[dict[str, Any]] = []
        self.future: list[dict[str, Any]] = []
        self._press: Pointer | None = None
        self._holding = self._dragging = False
        self._widget = forgotten_when_deleted(view.graphicsView())
        self._viewport = self._widget.viewport()
        for widget in (self._widget, self._viewport):
            widget.installEventFilter(self)
        self._callback = view.addEventCallback("SoMouseButtonEvent", self._reached_scene)

    def refresh(self) -> None:
        """Show the object as it now is."""
        raise NotImplementedError

    def grab(self, pointer: Pointer) -> bool:
        """Take hold of what is under a press, and say whether there was anything."""
        raise NotImplementedError

    def drag(self, start: Pointer, pointer: Pointer) -> None:
        """Preview the move of what is held."""
        raise NotImplementedError

    def drop(self, dragged: bool) -> None:
        """Let go of what is held."""
        raise NotImplementedError

    def hover(self, pointer: Pointer | None) -> None:
        """The pointer moves with no button down, or leaves the view."""

    def click(self, pointer: Pointer) -> None:
        """A click on nothing that can be held."""

    def double_click(self, pointer: Pointer) -> bool:
        """Act on the second press of a double click, or let it count as a plain one."""
        return False

    def take_keys(self) -> None:
        self._widget.setFocus()

    def camera(self, frame: Placement | None = None) -> Camera:
        """The camera for points relative to `frame`, by default the tool's own."""
        size = self._viewport.width(), self._viewport.height()
        return Camera.of(self.view, *size, self.frame if frame is None else frame)

    def handle_at(self, handles: Floats, pointer: Pointer) -> int | None:
        gaps = np.abs(self.camera().pixels(handles) - pointer.pixel)
        return int(gaps.argmin()) if len(gaps) and gaps.min() <= REACH else None

    def commit(self, **values: Any) -> None:
        """Set properties, as one step that `undo` takes back."""
        self.future.clear()
        self._exchange(values, self.past)

    def undo(self) -> None:
        if self.past:
            self._exchange(self.past.pop(), self.future)

    def redo(self) -> None:
        if self.future:
            self._exchange(self.future.pop(), self.past)

    def close(self) -> None:
        self.layers.remove()
        with suppress(RuntimeError, ReferenceError):  # the view may have been closed first
            for widget in (self._widget, self._viewport):
                widget.removeEventFilter(self)
            self.view.removeEventCallback("SoMouseButtonEvent", self._callback)

    def eventFilter(self, watched: Any, event: Any) -> bool:
        kind = event.type()
        if kind in (_Event.ShortcutOverride, _Event.KeyPress, _Event.KeyRelease):
            return self._key(event)
        if watched is not self._viewport:
            return False
        if kind == _Event.MouseMove:
            return self._move(_pointer(event), event.buttons() != _Qt.NoButton)
        if kind in (_Event.MouseButtonPress, _Event.MouseButtonDblClick):
            return self._button_down(event)
        if kind == _Event.MouseButtonRelease and event.button() == _Qt.LeftButton:
            return self._release()
        if kind == _Event.Leave and not self._holding:
            self.hover(None)
        return False

    def _exchange(self, values: dict[str, Any], record: list[dict[str, Any]]) -> None:
        record.append({name: getattr(self.obj, name) for name in values})
        for name, value in values.items():
            setattr(self.obj, name, value)
        self.changed()

    def _key(self, event: Any) -> bool:
        """FreeCAD has its own uses for these keys, as shortcuts and on their release."""
        held = event.modifiers()
        name = "Ctrl+" * bool(held & _Qt.ControlModifier) + "Shift+" * bool(
            held & _Qt.ShiftModifier
        )
        action = self.keys.get(name + QtGui.QKeySequence(event.key()).toString())
        if action is None:
            return False
        event.accept()
        if event.type() == _Event.KeyPress and not self._holding:
            action()
        return True

    def _button_down(self, event: Any) -> bool:
        if self._holding or event.buttons() != _Qt.LeftButton:
            self._press = self._press if self._holding else None
            return False
        pointer = _pointer(event)
        self.take_keys()
        if event.type() == _Event.MouseButtonDblClick and self.double_click(pointer):
            self._press = None
            return True
        self._press, self._holding, self._dragging = pointer, self.grab(pointer), False
        return self._holding

    def _move(self, pointer: Pointer, pressed: bool) -> bool:
        if not pressed:
            self.hover(pointer)
        elif self._press is not None:
            self._dragging |= abs(pointer.pixel - self._press.pixel) > _TREMBLE
            if self._holding and self._dragging:
                self.drag(self._press, pointer)
        return self._holding

    def _release(self) -> bool:
        if not self._holding:
            return False
        self._holding, self._press = False, None
        self.drop(self._dragging)
        return True

    def _reached_scene(self, event: dict[str, Any]) -> None:
        if (event["Button"], event["State"]) == ("BUTTON1", "UP"):
            pointer, self._press = self._press, None
            if pointer is not None and not self._dragging:
                # A recompute must not change the scene while this event is traversing it.
                QtCore.QTimer.singleShot(0, lambda: self._click_if_open(pointer))

    def _click_if_open(self, pointer: Pointer) -> None:
        if self._widget is not None:
            self.click(pointer)


def _pointer(event: Any) -> Pointer:
    position, held = (
        event.position() if hasattr(event, "position") else event.localPos(),
        event.modifiers(),
    )
    return Pointer(
        complex(position.x(), position.y()),
        bool(held & _Qt.ShiftModifier),
        bool(held & _Qt.ControlModifier),
    )
