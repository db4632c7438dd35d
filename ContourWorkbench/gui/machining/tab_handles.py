"""A handle on each tab of an operation, for moving, adding and removing tabs in the 3D view."""

from collections.abc import Callable, Sequence
from types import SimpleNamespace
from typing import Any

import numpy as np

from ...cam.moves import read_moves
from ...features.base.argument_types import DocumentObject
from ...geometry.core.arrays import Floats
from ...geometry.outlines.nearest import nearest_spans
from ...geometry.outlines.spans import Spans
from ...shapes.planes import from_vectors
from ..editing.camera import UP
from ..editing.layers import BLUE, ORANGE, handles
from ..editing.tool import Pointer, Tool

_HANDLE_SIZE = 13
_DECIMALS = 3

Positions = Sequence[tuple[float, float]]


class TabHandles(Tool):
    """A drag slides a tab along the path. A double click adds one, or removes one, as Delete does.

    It calls `place` with the positions of all tabs. `points` are the handles.
    """

    def __init__(self, view: Any, place: Callable[[Positions], None]) -> None:
        # The positions are the form's, and reach the operation with the next preview.
        state: Any = SimpleNamespace(positions=())
        super().__init__(state, view, lambda: place(state.positions))
        self._state = state
        self.keys["Del"] = self._remove_marked
        self.points: Floats = np.zeros((0, 3))
        self._operation: DocumentObject | None = None
        self._spans: Spans | None = None
        self._marked: int | None = None

    def follow(self, operation: DocumentObject | None, positions: Positions) -> None:
        """Show the tabs of an operation that has just been recomputed with these positions."""
        self._operation = operation if hasattr(operation, "PlacedTabs") else None
        self._state.positions = positions
        self._spans = self._marked = None
        placed = [] if self._operation is None else self._operation.PlacedTabs
        self.points = from_vectors(placed)
        self.refresh()

    def refresh(self) -> None:
        marked = self.points[[] if self._marked is None else [self._marked]]
        self.layers.show(
            self.frame,
            handles(self.points, BLUE, "SQUARE_FILLED", _HANDLE_SIZE),
            handles(marked, ORANGE, "SQUARE_FILLED", _HANDLE_SIZE),
        )

    def grab(self, pointer: Pointer) -> bool:
        self._marked = self.handle_at(self.points, pointer)
        self.refresh()
        return self._marked is not None

    def drag(self, start: Pointer, pointer: Pointer) -> None:
        if self._marked is not None:
            point = self._on_path(pointer, self.points[self._marked, 2])
            if point is not None:
                self.points[self._marked] = point
                self.refresh()

    def drop(self, dragged: bool) -> None:
        if dragged:
            self._take(self.points)

    def double_click(self, pointer: Pointer) -> bool:
        self._marked = self.handle_at(self.points, pointer)
        if self._marked is not None:
            self._remove_marked()
            return True
        point = self._path_under(pointer)
        if point is not None:
            self._take(np.vstack([self.points, point]))
        return point is not None

    def _remove_marked(self) -> None:
        if self._marked is not None:
            self._take(np.delete(self.points, self._marked, axis=0))

    def _take(self, points: Floats) -> None:
        self.points = points
        self._marked = None
        self.refresh()
        self.commit(positions=tuple(map(tuple, points[:, :2].round(_DECIMALS).tolist())))

    def _path_under(self, pointer: Pointer) -> Floats | None:
        """Seen from the side, the pointer may be on any of the passes."""
        if self._operation is None or self._cut_spans() is None:
            return None
        heights = np.linspace(
            self._operation.FinalDepth.Value, self._operation.StartDepth.Value, 25
        )
        found = [point for z in heights if (point := self._on_path(pointer, z)) is not None]
        index = self.handle_at(np.array(found).reshape(-1, 3), pointer)
        return None if index is None else found[index]

    def _on_path(self, pointer: Pointer, height: float) -> Floats | None:
        """The point at a height over the path that is nearest to the pointer."""
        aimed = self.camera().on_plane(pointer.pixel, height * UP, UP)
        spans = self._cut_spans()
        if aimed is None or spans is None:
            return None
        wanted = np.array([complex(*aimed[:2])])
        nearest = spans[nearest_spans(spans, wanted).indices]
        (point,) = nearest.points_at(np.clip(nearest.fractions_of(wanted), 0, 1))
        return np.array([point.real, point.imag, height])

    def _cut_spans(self) -> Spans | None:
        if self._spans is None and self._operation is not None:
            moves = read_moves(self._operation.Path.Commands)
            cutting = ~moves.rapid & (moves.spans.lengths > 0)
            self._spans = moves.spans[cutting] if cutting.any() else None
        return self._spans
