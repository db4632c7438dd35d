"""What all the geometry stands on."""
