"""The fewest lines and arcs within a tolerance of any curve: Sabin 2.4.

`fit.fit_sources` is the entry. The work passes through these modules:

- `sampling` turns curves into dense rows of arcs, and `inputs` makes a `source.Source` of them.
- `source` lays all sources end to end, so that one number, a station, names any point of them.
- `plan` finds the corners and the lines and arcs to keep. What lies between them is a stretch.
- `estimate` places the first change points of each stretch, which gives a `runs.Run`.
- `refine` moves the joints of all runs at once, with `probes` and `banded`.
- `verify` measures them exactly.
- `search` tries fewer or more pieces, and `repair` mends a stretch that will not converge.
- `limits` straightens pieces and meets the limits of a machine.
"""
