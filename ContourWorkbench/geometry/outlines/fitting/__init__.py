"""The fewest lines and arcs within a tolerance of any curve: Sabin 2.4.

A *source* is a curve to fit, held as *spans*: its own *exact* lines and arcs, or samples of it. A
*station* is a length along all the sources. Where a source turns at a joint, that is a *corner* if
it stays sharp and a *kink* if it is to be rounded. A *stretch* lies between corners or kept spans,
from one *anchor* to another. A *run* is the lines and arcs, or *pieces*, that are fitted to a
stretch, and its *change points* are the stations of its joints. The *band* is where the fit may
lie. A *load* is the share of it that an error uses, so a run holds if no load is above one.

`fit.fit_sources` is the entry. The work passes through these modules:

- `sampling` turns curves into dense rows of arcs, and `inputs` makes a `source.FitSource` of them.
  `sides` says which side of it a one-sided fit must stay on.
  `breaks` says where sampling starts, and `functions` reads a user's function.
- `joined_sources` lays all sources end to end, so that one station names any point of them.
- `corners` finds the corners and kinks, and `kept` the lines and arcs that stay as they are.
  `plan` divides each source there, into kept spans and stretches.
- `estimate` finds the first change points of each stretch, which gives an `arc_runs.ArcRun`.
- `refine` moves the joints of all runs at once, with `probes` and `banded`.
- `verify` measures them exactly.
- `search` tries fewer or more pieces, and `repair` mends a stretch that will not converge.
- `limits` straightens pieces and meets the limits of a machine.
"""
