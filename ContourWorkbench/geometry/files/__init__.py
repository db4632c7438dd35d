"""Files of points and outlines."""
