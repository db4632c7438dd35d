"""Where a cutter goes, in which order and how deep: Kramer V.10.

A *wall* is an outline that the cutter is to leave standing, and a *path* is the way of the cutter's
centre. A *pass* follows a path at one level. A *cut* is the feed moves from a plunge to a retreat.

`planning.plan` is the entry, and `cutting` holds what is asked of it. The stages are:

1. `walls` finds the walls, offsets them into paths, and reports what the cutter cannot reach.
2. `ordering` orders the paths, inner ones first, and chooses where each loop is entered.
3. `depths` gives each vertex of a path the depth of the wall that the cutter touches there.
4. `passes` takes each path down to its depth, by plunges or ramps.

When the cuts are written out, `safe_arcs` turns them into moves that every controller accepts.
`reversal` notices that an edit has turned an outline round, which would exchange its sides.
"""
