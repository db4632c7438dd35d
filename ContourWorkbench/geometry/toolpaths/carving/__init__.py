"""V-carving: a cone is led so that its rim follows an outline (Kramer VI).

A V-bit whose tip is on the medial axis, as deep as makes it fill the disc there, cuts both walls at
once, and rises into every corner. It can go no deeper than the *flat depth*. Where the shape is
wider than the bit is at that depth, it has a *floor*: the walls are then cut along the floor's
border, and passes side by side clear the rest, leaving *ridges*.

`planning.plan_carving` is the entry, and `settings` holds what is asked of it. The stages are:

1. `walls` unites the outlines, and `outlines.regions.medial_axis` gives each shape as a graph.
2. `floors` plans the wide areas as pockets, for the V-bit and for an end mill that goes first.
3. `tour` ties the floors to the axis, and walks all of it without leaving the shape.
4. `order` says which shape comes next, and at which end it is entered.
5. `planning` turns radii into depths, and repeats the tour for each level.
"""
