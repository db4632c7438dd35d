"""FreeCAD runs this when its window starts."""

import FreeCAD

try:
    import ContourWorkbench  # noqa: F401
except ImportError as error:  # Python is too old, and a traceback would bury the remedy
    FreeCAD.Console.PrintError(f"{error}\n")
else:
    from ContourWorkbench.gui.workbench import register

    register()
