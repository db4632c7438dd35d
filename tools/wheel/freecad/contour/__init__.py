"""How FreeCAD finds Contour Workbench after `pip install`: it imports every `freecad.*` package."""

# FreeCAD restores a saved feature from site-packages only if its package is already imported.
import ContourWorkbench  # noqa: F401
