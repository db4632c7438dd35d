"""Tabs: bridges of material across the kerf, which hold a part in its sheet.

A tab is a *zone* of the plane, a rectangle that the cutter's axis enters only above the tab. So it
stands whatever comes by: roughing, finishing, a relief or a neighbour's cut. The zone is as long as
the tab's *footprint*, which is its width and the cutter's diameter.

1. `placing` says which paths get tabs, and is the entry.
2. `sites` lists where on them a tab could stand, and how well it would hold there.
3. `spreading` chooses among the sites of one path.
4. `zones` makes the rectangles, and finds the stretches of any path that are *lifted* over them.
5. `ceilings` says how deep the cutter may go along a path with such stretches.

`following` keeps the tabs that a user has placed on their outlines when the drawing changes.
"""
