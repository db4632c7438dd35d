"""Where a cutter goes, in which order and how deep: Kramer V.10.

A *wall* is an outline that the cutter is to leave standing, and a *path* is the way of the cutter's
centre. A *pass* follows a path at one level. A *cut* is the feed moves from a plunge to a retreat.

`planning.plan` is the entry, and `cutting` holds what is asked of it. The stages are:

1. `sides` finds the walls, and `paths` offsets them.
2. `tabs` places the tabs, as zones of the plane that every later cut is lifted over.
3. `entries` says where each loop may be entered, and `ordering` orders the paths, inner ones first.
4. `touches` finds the wall beside each span of a path. From that, `depths` gives each vertex its
   depth, and `unreached` reports what the cutter cannot reach.
5. `relief` and `leads` add to the paths, within what `clearance` allows. The results are `courses`.
   Before a finishing pass, `roughing` makes courses of its own.
6. `passes` takes each course down to its depth in `legs`, which `tracing` turns into a cut.
7. `feed_moves` turns the cuts into moves with heights and feeds, and `safe_arcs` sees to it that
   every controller accepts their arcs.

`tracks` finds points by their stations on many paths at once.

`pockets` clears floors, and `beams` plans for lasers and plasma. Each has an overview of its own.

Beside these, `level` finds the height of a drawing, `moves` holds a program's moves as arrays, and
`tag_positions` finds where FreeCAD's holding tags stand.
`reversal` notices that an edit has turned an outline round, which would exchange its sides.
"""
