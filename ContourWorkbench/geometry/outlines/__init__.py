"""Planar chains of lines and arcs: rounding, arc splines, fitting and offsets."""

from . import bulges

__all__ = ["bulges"]
