"""The medial axis of a region: the centres of the largest discs within it, with their radii.

A *disc* here is always a largest one, so it touches the boundary in two or more *feet*, or along a
whole arc. A *slot* is a span of the boundary, or the fan of normals at a reflex corner, and a
*position* is a slot's number plus a fraction of it. A *gap* is the boundary between two successive
feet. The axis is a graph: its *branches* run between *nodes*, which are forks and leaves.

`axis.medial_axes` is the entry. The stages are:

1. `boundary` finds the disc at any position, and that disc's other foot.
2. `sampling` adds discs until they lie densely enough. The boundary passes each stretch of the axis
   twice, once on each side, so two gaps that link the same discs are a stretch of it. A gap
   without such a twin lies at a fork or a leaf, and is halved until it is negligible.
3. `graph` links the discs by those gaps, prunes what adds nothing, and finds the branches.
4. `branch_fitting` replaces each branch by few lines and arcs, along which the radius is linear.

No Voronoi diagram is built, and no two radii are ever compared for equality, so the ties of
circles, squares and rings need no special case.
"""
