"""Clearing a floor with exact offset rings, from the inside out.

- A *zone* is a connected area that the cutter's centre may cover. Shrinking one gives the zones
  within it, so they form trees. A zone's *inset* is how far it lies within the root of its tree.
- A *ring* is one of the loops that border a zone.
- A *ridge* is what two successive rings would leave between them. There are ridges only at a step
  over of more than half the cutter, in corners and necks.
- A *track* is a ring, or a part of one, that is to be cut. A *link* leads from one to the next.
- A *route* is the tracks and links of one level, from the *entry* at which the cutter descends.

`planning.plan_pocket` is where to begin, and `pocketing` holds what is asked of it. The stages are:

1. `reach` finds where the cutter fits, and `zones` shrinks that step by step.
2. `tracks` chooses what to cut of each ring: with `detours` over the `ridges` and into the
   reliefs, and without what a larger tool has cleared. `clipping` finds those parts.
3. `routes` orders the tracks, inner ones first, and joins them by `links` that stay in the pocket.
4. `entries` takes each route down level by level, by a helix, a ramp or a plunge.
"""
