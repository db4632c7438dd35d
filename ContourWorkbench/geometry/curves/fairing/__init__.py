"""Fairing of B-spline curves and surfaces within a tolerance: Patrikalakis 8.2."""
