"""Rounding the corners of a frame with tangent arcs: Kramer I and II.

A *frame* is an outline before it is rounded, and an *arm* is the smooth run from one of its corners
to the next. A *bubble* is an arc tangent to both arms of a corner, and its *setback* is the length
of arm that it takes. A corner's *fair share* of an arm is what its bubble gets if all bubbles grow
alike until they touch.

`planar.round_corners` is the entry. The stages are:

1. `planar` finds the corners, and `corner_sides` tells the inside ones from the outside ones.
2. `corners` relates the setbacks and the radius of the bubbles between two spans, and
   `long_corners` those between `arms` of several spans.
3. `radii` fixes the corners that were given a length, and then those that join a neighbour.
4. `fair_share` grows the remaining bubbles.
5. `fillets` puts the bubbles in place of the corners.

Stages 3 and 4 need no coordinates. `roundable` offers them to the plane and to space, where
`curves.spatial_frame` does the first and the last. `frames` goes back from an outline to a frame.
"""
