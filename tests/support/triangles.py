"""Inputs for the triangular surfaces, and measurement of their joins by OpenCASCADE."""

import numpy as np


def lattice_rows(lengths, seed=None, shake=1.5):
    """Rows of a flat lattice of side 10; with a seed, every point is moved by up to `shake`."""
    random, rows, start = np.random.default_rng(seed), [], 0.0
    for row, length in enumerate(lengths):
        start += -5 if length > lengths[row - 1] and row else 5
        points = np.array([(start + 10 * k, -row * 75**0.5, 0) for k in range(length)])
        rows.append(points if seed is None else points + random.uniform(-shake, shake, (length, 3)))
    return rows


def triangle_net(degree, seed=None, shake=1.5):
    return np.concatenate(lattice_rows(range(1, degree + 2), seed, shake))


def across_shared_edges(shape, fractions=(0.01, 0.3, 0.5, 0.85)):
    """For samples of each edge between two faces: both faces, each with the sample's (u, v)."""
    uses = {}
    for face in shape.Faces:
        for edge in face.Edges:
            if not edge.Degenerated:
                uses.setdefault(edge.hashCode(), []).append((face, edge))
    for pair in uses.values():
        if len(pair) == 2:
            edge = pair[0][1]
            for fraction in fractions:
                point = edge.valueAt(np.interp(fraction, [0, 1], edge.ParameterRange))
                yield [(face, face.Surface.parameter(point)) for face, _ in pair]


def largest_crease(shape):
    """The largest angle, in radians, between the normals on the two sides of a shared edge."""
    normals = np.array(
        [[face.normalAt(*place) for face, place in pair] for pair in across_shared_edges(shape)]
    )
    return 2 * np.arcsin(np.linalg.norm(normals[:, 0] - normals[:, 1], axis=-1).max() / 2)


def largest_curvature_jump(shape):
    """The largest difference in a principal curvature across a shared edge, in 1/mm."""
    curvatures = np.array(
        [[face.curvatureAt(*place) for face, place in pair] for pair in across_shared_edges(shape)]
    )
    return np.abs(curvatures[:, 0] - curvatures[:, 1]).max()


def rounded_corner(radius=5, size=20):
    """A box with the three edges at its far corner rounded, and the ball face where they meet."""
    import Part

    box = Part.makeBox(size, size, size)
    corner = max(box.Vertexes, key=lambda vertex: vertex.Point.Length)
    rounded = box.makeFillet(radius, box.ancestorsOfType(corner, Part.Edge))
    return rounded, next(face for face in rounded.Faces if isinstance(face.Surface, Part.Sphere))


def open_corner(radius=5, size=20):
    """The shell of `rounded_corner` without its ball face."""
    import Part

    rounded, ball = rounded_corner(radius, size)
    return Part.Shell([face for face in rounded.Faces if not face.isSame(ball)])
