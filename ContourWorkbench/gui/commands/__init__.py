"""One module for each command. `gui.registry.all_commands` finds them here.

A module holds a `Command` with a `NAME`, and the panel and the view provider that serve it alone.
The name is public, and is also that of its icon and of its translation context.

A `FeatureCommand` works in three stages: its `call` turns the selection into a console call with
starting values, its `PANEL` edits the preview, and OK records the final call. Its `VIEW_PROVIDER`
then shows every feature whose `COMMAND` names it. Any other command implements `run` itself.

All of these modules are imported together, so the machining commands load CAM only when they run.
Saved documents name the view providers here, so their modules and classes keep their names.
"""
