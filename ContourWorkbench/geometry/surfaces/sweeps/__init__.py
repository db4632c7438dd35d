"""Swept surfaces and pipes: Szilvási-Nagy and Vendel 4 and 5, and Patrikalakis 8.3 to 8.6.

A *profile* is drawn by the user, and travels along a *rail* in a moving *frame*. Its *seat* is the
rail's parameter at which it stands, and its *station* the length of rail up to there. A *section*
is the profile in the frame's coordinates, and a *slice* is a section in space, about its point of
the *spine*. Each edge of the section sweeps a *strip*. *Seams* cut across the strips and divide the
sweep into *bands*, so there is one face for each strip in each band.

`one_rail`, `two_rails` and `pipes` are the entries. The work passes through these modules:

- `rails` removes idle vertices and eases coincident poles. `roles` guesses which curve is the rail.
- `seating` and `placing` find each profile's seat and stand it up there. Between two rails,
  `pairing` says which of their points go together.
- `matching` makes several profiles correspond point by point. `sections` holds them, and
  `transitions` interpolates them.
- `curves.moving_frame` or `blended_frame` carries the sections, and `shearing` takes them round
  corners. That gives a `sweep.Sweep`, which has a slice for every parameter.
- `skins` chooses how its faces are made. One section on a flat rail with corners or tight bends is
  trimmed exactly, by the package `mouldings`. Any other sweep takes the remaining steps.
- `soundness` finds where a sweep folds or cuts itself, and the largest size that fits: from
  `pipe_limits` where a pipe round it is clear, or else from a mesh, in `collisions`. `misfits`
  words the refusal.
- `patches` cuts it into bands: exact ones along lines and arcs, and B-splines elsewhere.
- `faces` finds the simplest curve for each edge, and the simplest surface for each face.
"""
