"""Triangular Bezier patches, and the surfaces that Sabin's chapter 3 builds from them.

A patch is given by its *net* of control points, and a *position* on it by three weights (u, v, w).
A *lattice* is a regular grid of triangles. A *ghost* is a basis function just outside its boundary.
A *crease* is the angle between two surfaces across their common side.

`patches` evaluates and divides nets, `joins` has the conditions for no crease between two, and
`mesh` holds many with the way they join. `folds` finds where a patch has no normal.
`rectangles` recasts a mesh for a kernel that has no triangular surfaces.

Three constructions stand on these:

- Over a lattice: `lattice` lays out the control points, `bases` generates the basis functions, and
  `lattice_surfaces` adds the ghosts and sums them all into patches.
- Closed: `spheres` solves for the basis function of a regular polyhedron, one patch to a face.
- In a hole: `boundary` fits curves to its three sides. `fill` then places the inner control points
  to meet the faces round it with little bending, and raises the degree where that helps.
"""
