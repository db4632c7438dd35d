"""The Job, the operation and G-code export. Private: use the console API."""
