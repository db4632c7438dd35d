"""Part shapes to geometry and back. Private: use the console API.

This is the only layer that takes OpenCASCADE's shapes apart or builds them. It knows no document,
and it does no mathematics: what can be computed from arrays alone belongs in `geometry`.

A feature works in three stages:

1. `read` turns shapes into the geometry's values, and remembers which edge each came from, so that
   a message can name it.
2. `geometry` computes.
3. `write` turns the result into shapes.

Three modules serve both ways, and so belong to neither:

- `planes` has the `Plane` of a flat drawing, between whose x + iy and space the points travel.
- `fairing` and `intersections` pass through all three stages, because their results keep edges and
  faces of the source as they are, which the geometry's values could only approximate.
"""
