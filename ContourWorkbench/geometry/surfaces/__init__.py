"""Surfaces: making them, and showing how they bend.

A *patch* is one polynomial part of a surface, and its *net* is its control points. A *facet* is a
flat triangle that samples a surface. The results are nets and arrays; `shapes` makes faces of them.

- `sweeps` carries profiles along one rail or two, and makes pipes.
- `triangles` builds surfaces of triangular Bezier patches, and fills three-sided holes.
- `curvature` turns samples of any surface into curvatures, inflections and reflection lines.
- `facets` makes such samples finer, traces level lines on them, and finds where they cross.
- `sampling` spreads the samples over a trimmed surface.
- `simplest` has the kinds of curve and surface that a CAD kernel holds exactly.

B-spline surfaces are held and faired beside their curves, in `curves.bspline` and `curves.fairing`.
"""
