"""Drawing and editing with the mouse in the 3D view (Kramer III.1)."""
