"""Rounding the corners of a frame with tangent arcs: Kramer I and II.

A *frame* is an outline before it is rounded, and its spans are *arms*. A *bubble* is an arc tangent
to both arms of a corner, and its *setback* is the length of arm that it takes. A corner's
*fair share* of an arm is what its bubble gets if all bubbles grow alike until they touch.

`planar.round_corners` is the entry. The stages are:

1. `planar` finds the corners, passing over vertices in the middle of a line or an arc.
2. `corners` relates the setbacks and the radius of the bubbles in each corner.
3. `radii` fixes the corners that were given a length, and then those that join a neighbour.
4. `fair_share` grows the remaining bubbles.
5. `planar` puts the bubbles in place of the corners.

Stages 2 to 4 need only lengths and turns. `roundable` offers them to the plane and to space, where
`curves.smooth_corners` does the first and the last. `frames` goes back from an outline to a frame.
"""
