"""Where a cutter goes, in which order and how deep: Kramer V.10."""
