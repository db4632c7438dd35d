"""FreeCAD runs this at start-up. Without the window there is nothing to register."""
