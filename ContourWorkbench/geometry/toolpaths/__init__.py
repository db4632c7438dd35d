"""Where a cutter goes, in which order and how deep: Kramer V.10.

A *wall* is an outline that the cutter is to leave standing, and a *path* is the way of the cutter's
centre. A *pass* follows a path at one level. A *cut* is the feed moves from a plunge to a retreat.

`planning.plan` is the entry, and `cutting` holds what is asked of it. The stages are:

1. `walls` finds the walls, offsets them into paths, and reports what the cutter cannot reach.
2. `ordering` orders the paths, inner ones first, and chooses where each loop is entered.
3. `depths` gives each vertex of a path the depth of the wall that the cutter touches there.
4. `passes` takes each path down to its depth, by plunges or ramps.
5. `feed_moves` turns each cut into moves with heights and feeds, and `safe_arcs` sees to it that
   every controller accepts their arcs.

Beside these, `level` finds the height of a drawing, `moves` holds a program's moves as arrays, and
`tag_positions` finds where holding tags stand.
`reversal` notices that an edit has turned an outline round, which would exchange its sides.
"""
