"""One module for each command. `gui.command.all_commands` finds them here."""
