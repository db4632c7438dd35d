"""Refuses a Python that is too old. This file, and those that run before it, must run on 3.8."""

import sys

_OLDEST = (3, 10)

if sys.version_info[:2] < _OLDEST:
    raise ImportError(
        f"Contour Workbench needs Python {_OLDEST[0]}.{_OLDEST[1]} or later, and this FreeCAD has "
        f"Python {sys.version_info[0]}.{sys.version_info[1]}. Install FreeCAD 1.0 or later."
    )
