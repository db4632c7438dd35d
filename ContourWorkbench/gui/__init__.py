"""Commands, task panels, view providers and editing in the 3D view. Private.

A *command* is a toolbar button. A *panel* is its form in the task view, and a *field* one value in
that. A *preview* is the real object, made in a transaction that is taken back. A *call* is one line
of the console API: the window does nothing that a script cannot. A *view provider* gives an object
its look in the tree and the 3D view.

From FreeCAD's start to a finished feature, the work passes through these modules:

- `workbench` registers the workbench and fills in `_hooks`. It imports the rest only when that is
  needed, so that FreeCAD starts without numpy.
- `registry` finds the commands in `commands`, whose base classes are in `command`.
- A command makes a call (`calls`) of the selection and the `preferences`; `edits` previews it.
- `feature_panel`, a `panel`, shows `fields` for the properties, and recomputes after each change.
  `corner_panel` and `corner_table` add a radius for each corner, and `picks` reports clicks.
  `starting_values` are the last ones used, and `groups` fold rows away.
- Every number is typed into a `number_box`, read and written by `units`, and may follow one of
  FreeCAD's `formulas`. `messages` puts errors into the same units.
- `previews` waits for a pause in typing. `held_input` keeps the keys that come during the work, and
  `progress` lets that be cancelled.
- On OK, `edits` replaces the preview by one recorded call with the final values.
- `view_provider` nests the sources, and opens the panel again on a double click. `decorated_view`
  draws more than the shape with nodes from `overlay`, as in `net_view` and `intersections_view`.

`editing` has the mouse tools, `curvature` the combs and maps, and `machining` the Jobs' panels.
Saved documents name each view provider's module and class, so neither may be renamed.
"""
