"""Drawing and editing with the mouse in the 3D view (Kramer III.1).

A *tool* takes over the left mouse button and some keys while a panel is open, and edits one object.
A *handle* is a marker that can be dragged. A *pixel* is a point of the view, as x + iy.

A gesture passes through these modules:

- `panels` starts the tool with its panel, and closes both together.
- `tool` tells clicks from drags, and leaves to FreeCAD what belongs to navigation.
- `camera` converts between pixels and points in space, and `working_plane` says where a new curve
  is drawn.
- `point_editor` changes a `point_list`, and `radius_handles` the radius of a corner.
- `layers` shows the handles and the preview lines.
- The tool sets the object's properties. It never recomputes: the panel does.
"""
