"""Keeps the keys and clicks that come during a preview, and delivers them in order afterwards."""

from collections import deque
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any

from PySide import QtCore, QtGui

from .freecad_options import switched_off

_Event, _Qt = QtCore.QEvent, QtCore.Qt
_KEYS = (_Event.KeyPress, _Event.KeyRelease)
_MOUSE = (
    _Event.MouseButtonPress,
    _Event.MouseButtonRelease,
    _Event.MouseButtonDblClick,
    _Event.MouseMove,
)
_REFUSED = (_Event.Close, _Event.Wheel, _Event.ContextMenu, _Event.Drop)
_MODIFIERS = (_Qt.Key_Shift, _Qt.Key_Control, _Qt.Key_Alt, _Qt.Key_AltGr, _Qt.Key_Meta)


class HeldInput(QtCore.QObject):
    """Filters the windows, through which all input passes before it reaches a widget.

    Input normally waits in the system's queue. It arrives early when a progress dialog, or
    FreeCAD, lets events run, and could then change a document in the middle of its recompute.
    """

    current: "HeldInput | None" = None
    """The one whose work is running."""

    def __init__(self) -> None:
        super().__init__()
        self.was_interrupted = self._was_cancelled = self._gives_way = False
        self._events: deque[tuple[Any, QtCore.QEvent]] = deque()
        self._windows: list[Any] = []

    @property
    def stops_work(self) -> bool:
        return self._was_cancelled or self.was_interrupted

    @contextmanager
    def during_work(self, gives_way: bool) -> Iterator[None]:
        """Escape cancels the work. If it `gives_way`, any other key or click interrupts it."""
        self.was_interrupted = self._was_cancelled = False
        self._gives_way = gives_way
        self._start_filtering()
        outer, HeldInput.current = HeldInput.current, self
        dispatcher = QtCore.QAbstractEventDispatcher.instance()
        dispatcher.awake.connect(self._get_ahead_of_freecad)
        try:
            # The progress bar of FreeCAD's recompute reads the waiting keys, and throws them away.
            with switched_off("Document", "CanAbortRecompute"):
                yield
        finally:
            dispatcher.awake.disconnect(self._get_ahead_of_freecad)
            QtGui.QApplication.instance().removeEventFilter(self)
            HeldInput.current = outer
            self._gives_way = False
            if self._events:  # later input queues up behind these
                QtCore.QTimer.singleShot(0, self._deliver)
            else:
                self._stop_filtering()

    def cancel(self) -> None:
        self._was_cancelled = True

    def discard(self) -> None:
        """Drop what was meant for a panel that has closed."""
        self._events.clear()
        self._stop_filtering()

    def eventFilter(self, window: Any, event: Any) -> bool:
        if not any(window is one for one in self._windows):
            if QtGui.QApplication.overrideCursor() is None:
                QtGui.QApplication.instance().removeEventFilter(self)
            return False
        kind = event.type()
        if kind == _Event.ShortcutOverride:
            event.accept()  # it then comes again, as a plain key
        elif kind in _REFUSED:
            event.ignore()
        elif kind in _KEYS and event.key() == _Qt.Key_Escape and HeldInput.current is self:
            self.cancel()
        elif kind in _KEYS:
            self._events.append((window, _copy_of_key(event)))
            is_typing = kind == _Event.KeyPress and event.key() not in _MODIFIERS
            self.was_interrupted |= self._gives_way and is_typing
        elif kind in _MOUSE:
            if kind != _Event.MouseMove or event.buttons() != _Qt.NoButton:
                self._events.append((window, _copy_of_mouse(event)))
            self.was_interrupted |= self._gives_way and kind == _Event.MouseButtonPress
        else:
            return False
        return True

    def _get_ahead_of_freecad(self) -> None:
        """While it shows its wait cursor, as when it opens a tool's file, FreeCAD discards input.

        It filters the whole application, where the filter that was installed last comes first.
        """
        if QtGui.QApplication.overrideCursor() is not None:
            QtGui.QApplication.instance().installEventFilter(self)

    def _deliver(self) -> None:
        if HeldInput.current is self:  # the end of that work brings us here again
            return
        while self._events:
            self._stop_filtering()  # each time, since an event may have made another preview
            window, event = self._events.popleft()
            with suppress(RuntimeError):  # the window is gone
                QtGui.QApplication.sendEvent(window, event)
        self._stop_filtering()

    def _start_filtering(self) -> None:
        self._stop_filtering()
        self._windows = [one for one in QtGui.QGuiApplication.topLevelWindows() if one.isVisible()]
        for window in self._windows:
            window.installEventFilter(self)

    def _stop_filtering(self) -> None:
        for window in self._windows:
            with suppress(RuntimeError):
                window.removeEventFilter(self)
        self._windows = []


def _copy_of_key(event: Any) -> QtCore.QEvent:
    return QtGui.QKeyEvent(
        event.type(), event.key(), event.modifiers(), event.text(), event.isAutoRepeat()
    )


def _copy_of_mouse(event: Any) -> QtCore.QEvent:
    if hasattr(event, "position"):  # Qt 6
        points = event.position(), event.scenePosition(), event.globalPosition()
    else:
        points = event.localPos(), event.windowPos(), event.screenPos()
    return QtGui.QMouseEvent(
        event.type(), *points, event.button(), event.buttons(), event.modifiers()
    )
