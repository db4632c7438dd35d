"""From a drawing to G-code, through FreeCAD's Path or CAM workbench. Private: use the console API.

A *Job* is CAM's container of *models*, a *stock*, *tool controllers* (a tool with its feeds and
speed) and *operations*. An operation cuts one model, and holds its toolpath as *commands*. A
*dress-up* wraps an operation and changes those. An *entry* is what stands in the Job's list, and
its *layers* are its dress-ups and the operation within. A *post* writes commands as a program.

`job.make_job`, `editing.edit_operation`, `dressups.add_dressup` and `export.export_gcode` are the
entries from the console, and `keywords` checks their arguments. The work passes through these
modules:

- `model` makes a hidden feature that follows the drawing as lines and arcs.
  `solids` does so for a solid, and for the faces and edges that were picked on it.
- `setup` puts those into a Job, `stock` fits its stock, and `tools` finds or makes a controller for
  one of the `bits`.
- `staging` says which outlines an operation cuts, and how deep.
- `operation` cuts along the outline or beside it, and `pocket` clears the floor within it.
  Their base, `outline_operation`, follows the model and checks the heights.
- `beam` is the operation of a laser or a plasma torch, which `beam_job.make_beam_job` sets up.
- `moves` turns the planned cuts into commands, and reads commands back as moves.
- `dressups` adds FreeCAD's tags, dogbones, leads and ramps.
- `export` writes the files of a `review`, which posts the Job and checks the text. `readiness`
  refuses what is out of date, and `posting` runs the post. `intents`, `copies` and `tags` state
  what each entry is to leave, `meaning` gives its moves, and `material` the stock and the solids.
  `flat_profiles` reads the outlines of CAM's Profile, and `layouts` remembers which operations lay
  on which parts.

`releases` holds all that differs between FreeCAD's releases. The mathematics is in
`geometry.toolpaths`. Saved documents name `JobOutline`, `JobSolid`, `SolidPicks`, `MachineOutline`
and `ObjectPocket` with their modules, so none may be renamed.
"""
