"""Where Bezier curves of any degree meet one another and themselves: Lasser II to IV.

An *intersection* is a connected set in which two curves come within the tolerance. It is a
*crossing* if they change sides there, a *touch* if they do not, and an *overlap* if they run
together and part abruptly. A *cusp* is where one curve turns right round.

A *path* is Bezier pieces end to end. A *fraction* runs from 0 to 1 along one piece, or along one
*subcurve*, which is what halving makes of a piece. A *parameter* counts whole pieces as well.

`paths.path_intersections` is the entry. The work passes through these modules:

- `search_chains` lays all paths end to end, so that one parameter names any point of them.
- `search` halves pairs of `subcurves` until they are seen to be apart, or both are flat.
- `settling` finds where a flat pair meets, with `newton`, or hands it back to be halved again.
- `groups` merges what several pairs have found of the same intersection.
- `overlaps` picks out the groups that are overlaps, and finds their ends.
- `points` polishes each other group to one point, tells crossings from touches, and finds cusps.

With the crossings known, `loops` cuts a path at them or takes its loops out.
`edge_paths` makes paths of a drawing's loose edges, and leads back from them to the edges.
"""
