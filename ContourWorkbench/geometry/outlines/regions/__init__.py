"""Closed outlines as the borders of regions."""
