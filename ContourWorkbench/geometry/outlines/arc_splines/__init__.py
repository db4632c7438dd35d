"""Splines of lines and arcs from control points: Kramer III and IV.4, and Sabin 2.3.

A *chord* runs from one control point to the next. The spline is tangent everywhere but at the
points marked *sharp*. A *biarc* is two tangent arcs between two points with given tangents.

`spline.arc_spline` is the entry. The stages are:

1. `controls` checks the points, and gives each the tangent of the circle through its neighbours.
2. One method makes the outline. In `kramer`, "easy" and "expert" build a frame and round it by fair
   share, and "biarc" lays biarcs into the easy frame. `through` puts a biarc on each chord, and
   turns the tangents until the two arcs at each point are one.
3. Spans on one circle are merged, and straight ones are removed if that was asked for.
4. On demand, `guidelines` warns of points that suit the method badly.
"""
