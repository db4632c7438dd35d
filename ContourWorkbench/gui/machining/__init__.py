"""The panels and view providers of Jobs and their operations. `cam` explains the terms.

Importing these modules loads FreeCAD's CAM workbench, which takes a second, so the commands and
hooks do it only on first use. In the order in which a user comes to them:

- `job_panel` makes an operation of Machine Outline, or edits one, with `tab_handles` in the view.
  `likely_side` guesses the side that it starts with.
  `operation_panel` has the bases of any such panel, which preview a call and then record it.
- `views` gives the Job and its contents their view providers, and draws the toolpath through the
  part, with the edges that the cutter cannot reach. `helpers` nests and names the hidden objects.
- `export_panel` chooses the post and the file, and records the `export_gcode` call. Before that,
  `finding_list` shows what the check finds, and `program_overview` the picture and the figures.

A `form.Form` keeps a panel's fields by their keywords. `job_row`, `tool_rows`, `picked_rows` and
`z_zero` add those that any operation may need, and `cut_form` is the whole form of Machine Outline.
"""
