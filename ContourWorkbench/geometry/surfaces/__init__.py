"""Sweeps, pipes and triangular patches."""
