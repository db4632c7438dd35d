"""FreeCAD imports this when its window starts."""

from ContourWorkbench.gui.workbench import register

register()
