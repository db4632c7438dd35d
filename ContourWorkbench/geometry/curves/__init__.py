"""Blended, Bezier and B-spline curves: fitting, fairing and intersections."""
