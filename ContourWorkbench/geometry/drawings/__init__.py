"""A drawing's loose edges as chains, and its vertices from one edit to the next.

An *edge* is any curve of the drawing. A *chain* is edges end to end, and a *gap* lies between two
free ends that were meant to join. `reaches` has the lengths up to which anything is mended.

`repair.repaired` reads a flat drawing as a person would. For that, `sampling` turns each edge into
*strokes*, which are lines and arcs, and strokes end to end are a *strand*. The stages are:

1. Join what the drawing has joined: closed wires, and two ends that alone coincide (`joining`).
2. Close the gaps, the narrowest first. A loop that closes with no doubt is *sound*, and is set
   aside whole: narrow slits and sharp tips are real features. Clean drawings skip to stage 5.
3. Of the rest, take away whatever runs along a longer stroke (`overlaps`).
4. Join the free ends anew, and find the loops among the branches (`tangles`, with `faces`).
5. Drop specks, and move the ends at each gap until they meet (`mending`).
6. Take out tiny loops and steps back (`blemishes`).
7. Drop loops that repeat another (`doubled_loops`), and open strokes that lie along a loop.

`report` collects what was done, and `edge_parts` says which part of which edge each chain follows.
`open_outlines` finds the borders among what has stayed open.

`chaining.chain_edges` is for drawings in space. It knows an edge only by its `probes`, and so only
drops whole doubles and closes gaps. `chain_spans` makes a chain's spans of those probes.
`partners` follows joined ends for both.

`lettering` makes a drawing of a text. `fitted_origins` tells which vertices of a fitted outline
the drawing has too.

`vertex_matching.follow` tells which vertex of an edited drawing each earlier one has become: first
by the identities of its edges and by its position, and then by its order between known vertices.
"""
