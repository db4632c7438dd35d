"""Part shapes to geometry and back. Private: use the console API."""
