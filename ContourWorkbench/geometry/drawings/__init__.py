"""A drawing's loose edges as chains, and its vertices from one edit to the next.

An *edge* is any curve of the drawing, known here only by a few points along it. A *chain* is edges
end to end. A *gap* lies between two free ends that were meant to join.

`chaining.chain_edges` makes the chains, with a remark on all that it mends:

1. Drop edges of no length, and doubled ones.
2. Join ends that coincide. Where more than two do, keep loops whole.
3. Close the gaps, the narrowest first.
4. Follow the joined edges, each chain in the direction of its earliest edge.

`probes` has the points by which an edge is known, and `chain_spans` makes a chain's spans of them.

`vertex_matching.follow` tells which vertex of an edited drawing each earlier one has become: first
by the identities of its edges and by its position, and then by its order between known vertices.
"""
