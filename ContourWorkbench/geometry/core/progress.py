"""Lets long computations be watched and cancelled, without knowing by whom."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeVar

Item = TypeVar("Item")
Watcher = Callable[[float | None], None]

_watcher: ContextVar[Watcher | None] = ContextVar("watcher", default=None)


def checkpoint(done: float | None = None) -> None:
    """Report that work goes on, and if known which fraction of this stage is `done`.

    Raises `ContourError` if the user cancels. It is cheap: call it in every loop that can run long.
    """
    watcher = _watcher.get()
    if watcher is not None:
        watcher(done)


def tracked(items: Sequence[Item]) -> Iterator[Item]:
    """The items, with a checkpoint before each."""
    for index, item in enumerate(items):
        checkpoint(index / len(items))
        yield item


@contextmanager
def watched_by(watcher: Watcher) -> Iterator[None]:
    """Send the checkpoints of the enclosed work to `watcher`, which raises to cancel it."""
    token = _watcher.set(watcher)
    try:
        yield
    finally:
        _watcher.reset(token)
