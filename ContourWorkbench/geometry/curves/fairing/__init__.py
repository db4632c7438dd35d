"""Fairing of B-spline curves and surfaces within a tolerance: Patrikalakis 8.2.

A spline is *fairer* if it has fewer inflections, or smaller *jumps*: the steps that its higher
derivatives take at the knots. *Roughness* is a sum over the whole spline that a method lowers. A
*batten* is a spline's knots with the poles that are *held* in position, but without the poles'
coordinates, so that one serves all the rows of a surface's *net* of poles. An *error* is a distance
from the original as a share of the tolerance.

`curve.fair_curve` and `surface.fair_surface` are the entries. `runs` fairs the splines of a chain
as one where they join smoothly. The stages are:

- A curve whose knots allow jumps of curvature, or that is rational, is first fitted with a cubic.
- `batten` finds the knots that can be faired, their jumps, and the poles to hold.
- A method makes candidates: `smoothing` moves all poles at once, and `local` repeats Kjellander's
  step or Farin's at the worst knots. `nets` applies either to the rows and columns of a surface.
- `fairness` ranks the candidates that are fairer than the original.
- The methods see only samples, so the entry measures the candidates in that order, and returns the
  first that is within the tolerance. If there is none, it returns the original.
"""
