"""FreeCAD runs this when its window starts."""

from ContourWorkbench.gui.workbench import register

register()
