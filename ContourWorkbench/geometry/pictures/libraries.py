"""The libraries that only pictures need."""

import importlib
from typing import Any

from ..core.errors import ContourError


def picture_library(name: str) -> Any:
    """A module of Pillow or contourpy, or a `ContourError` with the remedy."""
    try:
        return importlib.import_module(name)
    except ImportError as error:
        raise ContourError(
            "Trace needs Pillow and contourpy, which come with matplotlib. On Debian or Ubuntu, "
            "run 'sudo apt install python3-matplotlib'; elsewhere, run 'python -m pip install "
            "pillow contourpy' with the Python that FreeCAD uses"
        ) from error
