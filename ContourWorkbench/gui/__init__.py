"""Commands, task panels, view providers and editing in the 3D view. Private."""
