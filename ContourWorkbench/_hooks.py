"""What the window adds to features. `gui` fills these in, so that no lower layer imports it."""

from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from typing import Any


def _no_view(obj: Any) -> None:
    """Without the window, objects have no view providers."""


attach_view: Callable[[Any], None] = _no_view
"""Gives a document object of ours its view provider, unless it has one."""

attach_cam_view: Callable[[Any], None] = _no_view
"""The same for a Job, an operation or a dress-up."""

open_panel: Callable[[Any], None] = _no_view
"""Opens a feature's task panel, for its view provider, which knows nothing of the commands."""

show_progress: Callable[[str], AbstractContextManager[Any]] = nullcontext
"""Shows the progress of the enclosed work under a title, and lets the user cancel it."""
