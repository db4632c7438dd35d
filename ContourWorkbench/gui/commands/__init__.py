"""One module for each command. `gui.registry.all_commands` finds them here."""
