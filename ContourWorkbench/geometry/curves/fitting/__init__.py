"""Least-squares B-splines through ordered points: Patrikalakis 8.1."""
