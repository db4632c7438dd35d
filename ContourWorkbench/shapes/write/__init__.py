"""From geometry to Part shapes."""
