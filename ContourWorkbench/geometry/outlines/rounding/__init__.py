"""Rounding the corners of a frame."""
