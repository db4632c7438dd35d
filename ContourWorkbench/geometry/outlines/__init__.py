"""Planar chains of lines and arcs: rounding, arc splines, fitting and offsets."""
