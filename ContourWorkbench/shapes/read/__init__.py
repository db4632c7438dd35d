"""From Part shapes to geometry."""
