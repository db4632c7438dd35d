"""From Part shapes to geometry.

A *source* is a shape, or chosen elements of it. A *drawing* is the edges of some sources, in any
order and direction. A *chain* is a drawing's edges end to end, and a *joint* is where two of them
join. The *probes* of an edge are five points along it.

A drawing passes through these modules:

- `sources` collects the edges, refuses too few or too many, and gives each its name.
- `edges` tells lines, arcs and other curves apart, and takes their probes.
- `drawing` finds their plane, and has them chained and mended through `repairs`. `altered_edges`
  makes new edges for those that this has cut or moved.
- `chains` holds the result. Lines and arcs become outlines here.
- Other curves go on to `fit_sources` to be fitted with arcs, to `space_curves` to be a rail or a
  profile, or to `curve_curvature` for a comb. `splines` gives any edge or surface as a B-spline.

`paths` reads the same sources for a search for intersections. That must see the flaws which a
drawing mends, so it keeps doubled edges and moves nothing.

Faces are read by `face_curvature`, for a map of their curvature, and by `holes`, for the edges and
tangent planes round a triangular hole.

`solids` reads a solid as a cutter meets it from above, and `picks` the elements picked on it.
"""
