"""Shells and solids from sweeps."""

import math
from collections.abc import Sequence

import numpy as np
import Part
from FreeCAD import Matrix, Vector

from ..geometry.arrays import RESOLUTION, Floats
from ..geometry.curves.moving_frame import perpendiculars
from ..geometry.curves.pieces import Arc, Piece, line_piece
from ..geometry.curves.vectors import norms, units
from ..geometry.errors import ContourError
from ..geometry.outlines.regions import nesting
from ..geometry.progress import checkpoint, tracked
from ..geometry.surfaces.sweeps.sweep import Carried, Patches, Sweep, section_edges
from .pieces import edge_of, wire_of
from .splines import surface_to_part


def sweep_to_shape(sweep: Sweep, patches: Patches, *, solid: bool) -> Part.Shape:
    """A shell for each curve of the profile, or a solid for each border with its holes.

    Several make a compound.
    """
    sections = sweep.sections
    walls: list[list[Part.Face]] = [[] for _ in sections.closed_loops]
    for surfaces in tracked(patches.surfaces):
        for strip, surface in zip(sections.strips, surfaces, strict=True):
            walls[strip.loop].append(surface_to_part(surface).toShape())
    for carried in tracked(patches.carried):
        for strip, face in zip(sections.strips, _exact_faces(carried), strict=True):
            walls[strip.loop].append(face)
    if solid:
        parents, depths = nesting(sections.outlines(sections.poles[0]))
        borders = np.flatnonzero(depths % 2 == 0).tolist()
        regions = [[border, *np.flatnonzero(parents == border).tolist()] for border in borders]
        parts = [(_ring if sweep.rail.closed else _bar)(sweep, walls, loops) for loops in regions]
    else:
        parts = [_sewn(faces, sweep) for faces in walls]
    shape = parts[0] if len(parts) == 1 else Part.Compound(parts)
    checkpoint()
    if not shape.isValid():
        raise _failure(sweep)
    return shape


def _exact_faces(carried: Carried) -> list[Part.Face]:
    """Made about the z axis: OpenCASCADE knows a torus or a cylinder only if it is exactly one."""
    edges, path = carried
    if path.arc is None:
        origin, z = path.start, units(path.end - path.start)
        x = perpendiculars(z)
    else:
        origin, z, x = path.arc.centre, path.arc.axis, units(path.start - path.arc.centre)
    axes = np.array([x, np.cross(z, x), z])
    local = [edge_of(_snapped(edge.moved(axes, -axes @ origin))) for edge in edges]
    if path.arc is None:
        faces = [edge.extrude(Vector(0, 0, norms(path.end - origin))) for edge in local]
    else:
        sweep = math.degrees(path.arc.sweep)
        faces = [edge.revolve(Vector(), Vector(0, 0, 1), sweep) for edge in local]
    for face in faces:
        face.transformShape(Matrix(*np.column_stack([axes.T, origin]).flat, 0, 0, 0, 1), True)
    return faces


def _snapped(piece: Piece) -> Piece:
    """A line or an arc without the rounding that keeps it off the axes and their planes."""

    def clean(vector: Floats, size: float = 1) -> Floats:
        return np.where(np.abs(vector) * size < RESOLUTION / 2, 0, vector)

    if piece.arc is not None:
        start, centre, axis = piece.arc.start, piece.arc.centre, piece.arc.axis
        arc = Arc(clean(start), clean(centre), clean(axis, piece.arc.radius), piece.arc.sweep)
        return Piece(piece.spline, arc)
    if piece.is_line:
        return line_piece(clean(piece.start), clean(piece.start) + clean(piece.end - piece.start))
    return piece


def _sewn(faces: Sequence[Part.Face], sweep: Sweep) -> Part.Shell:
    checkpoint()
    sewn = Part.Compound(faces)
    sewn.sewShape()
    if len(faces) == 1:
        return Part.Shell(sewn.Faces)
    shells = sewn.Shells
    if len(shells) != 1 or shells[0].countElement("Face") != len(faces):
        raise _failure(sweep)
    return shells[0]


def _ring(sweep: Sweep, walls: list[list[Part.Face]], loops: list[int]) -> Part.Solid:
    """Along a closed rail, each hole of the profile is a cavity."""
    outer, *inner = (Part.Solid(_sewn(walls[loop], sweep)) for loop in loops)
    if not inner:
        return outer
    return Part.Solid(Part.Compound([outer.Shells[0], *(s.Shells[0].reversed() for s in inner)]))


def _bar(sweep: Sweep, walls: list[list[Part.Face]], loops: list[int]) -> Part.Solid:
    """Along an open rail. An end that has shrunk to a point needs no cap."""
    ends = np.array([0.0, len(sweep.rail)])
    slices = sweep.slices_at(ends)
    blunt = np.flatnonzero(norms(slices.offsets).max(axis=1) > 1e-6)
    caps = [_cap(sweep, end, loops) for end in ends[blunt]]
    if len(blunt) < 2 and len(loops) > 1:
        raise ContourError(
            "a profile with holes cannot shrink to a point; end it with a small size instead",
            slices.spine[int(0 in blunt)],
        )
    shell = _sewn(caps + [face for loop in loops for face in walls[loop]], sweep)
    if not caps:
        return Part.Solid(shell)
    # Part.Solid would find the outside by casting rays, which takes as long as all the rest.
    outward = Vector(*slices.normals[blunt[0]]) * (1 if blunt[0] else -1)
    centre = caps[0].CenterOfMass
    cap = next(face for face in shell.Faces if face.CenterOfMass.isEqual(centre, 1e-4))
    if cap.normalAt(0, 0).dot(outward) < 0:
        shell.reverse()
    box = Part.makeBox(1, 1, 1)
    return box.replaceShape([(box.Shells[0], shell)]).Solids[0]


def _cap(sweep: Sweep, parameter: float, loops: list[int]) -> Part.Face:
    edges = list(zip(sweep.sections.strips, section_edges(sweep, parameter), strict=True))
    wires = [wire_of([edge for strip, edge in edges if strip.loop == loop]) for loop in loops]
    if Part.Compound(wires).findPlane() is None:
        raise ContourError(
            "the section at this end is not flat, so it cannot be capped; "
            "draw a flat profile, or do without the solid",
            sweep.rail.points_at(parameter),
        )
    return Part.makeFace(wires, "Part::FaceMakerBullseye").Faces[0]


def _failure(sweep: Sweep) -> ContourError:
    lengths = np.diff(sweep.rail.lengths_at(sweep.cuts))
    return ContourError(
        "OpenCASCADE could not join the faces into a valid shape; remove very short edges from "
        "the profile and from the rail, whose shortest is here",
        sweep.rail.points_at(sweep.cuts[lengths.argmin()]),
    )
