"""The panels and view providers of Jobs and their operations. `cam` explains the terms.

Importing these modules loads FreeCAD's CAM workbench, which takes a second, so the commands and
hooks do it only on first use. In the order in which a user comes to them:

- `job_panel` previews a new operation by making the whole `make_job` call anew after each change.
- `views` gives the Job and its contents their view providers, draws the edges that the cutter
  cannot reach, and adds our page to CAM's own panel for editing an operation.
- `export_panel` chooses the post and the file, and records the `export_gcode` call.

`cut_form` has the fields that the first two have in common.
"""
