"""The panels and view providers of Jobs and their operations."""
