"""Splines of lines and arcs from control points: Kramer III and IV.4, and Sabin 2.3."""
