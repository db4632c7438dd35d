"""Shells and solids from the patches of a sweep."""

from typing import NamedTuple

import numpy as np
import Part

from ...geometry.core.errors import ContourError
from ...geometry.core.progress import tracked
from ...geometry.outlines.regions.nesting import nesting
from ...geometry.surfaces.sweeps.faces import (
    FaceSurface,
    cap_surface,
    face_surface,
    path_curve,
    section_curve,
)
from ...geometry.surfaces.sweeps.mouldings.trimming import Trimmed
from ...geometry.surfaces.sweeps.patches import Patches, Seam
from .brep import BrepWriter, Use
from .brep_geometry import curve_text, surface_text
from .sweep_walls import Wall, reversed_uses, trimmed_walls


def sweep_to_shape(patches: Patches | Trimmed, *, solid: bool) -> Part.Shape:
    """A shell for each curve of the profile, or a solid for each border with its holes.

    Several make a compound. The normals of a closed curve's faces point out of the material.
    It raises rather than return a shape that is invalid, or a solid without a positive volume.
    """
    sections = patches.sections
    writer = BrepWriter(patches.slack)
    depths, parents = np.zeros((2, len(sections.closed_loops)), dtype=int)
    if all(sections.closed_loops):
        parents, depths = nesting(sections.outlines(sections.drawn))
    senses = [
        bool(outward == (depth % 2 == 0))
        for outward, depth in zip(patches.counter_clockwise, depths, strict=True)
    ]
    if isinstance(patches, Trimmed):
        walls = trimmed_walls(writer, patches, senses)
    else:
        walls = [_Grid(writer, patches, loop, sense).wall() for loop, sense in enumerate(senses)]
    if solid:
        parts = [
            _solid(
                writer, patches, [walls[k] for k in (border, *np.flatnonzero(parents == border))]
            )
            for border in np.flatnonzero(depths % 2 == 0)
        ]
    else:
        parts = [
            writer.shell(wall.faces, closed=patches.closed and closed)
            for wall, closed in zip(walls, sections.closed_loops, strict=True)
        ]
    shape = writer.shape(parts)
    _require_valid(shape)
    return shape


def _require_valid(shape: Part.Shape) -> None:
    if shape.isValid() and all(solid.Volume > 0 for solid in shape.Solids):
        return
    faulty = next((face for face in shape.Faces if not face.isValid()), shape)
    raise ContourError(
        "the faces here do not make a valid shape; make the profile a little smaller, "
        "or its change along the rail gentler",
        faulty.Vertexes[0].Point,
    )


class _Ring(NamedTuple):
    """One curve of the profile, where a band starts or ends."""

    vertices: list[int]
    edges: list[int]


class _Grid:
    """The faces that one curve of the profile sweeps, in a grid of shared edges and vertices.

    They are used `forwards` if the product of the profile's direction and the rail's points out.
    """

    def __init__(self, writer: BrepWriter, patches: Patches, loop: int, forwards: bool) -> None:
        self._writer = writer
        self.forwards = bool(forwards)
        self.closed = patches.sections.closed_loops[loop]
        all_strips = patches.sections.strips
        self._numbers = [k for k, strip in enumerate(all_strips) if strip.loop == loop]
        strips = [all_strips[k] for k in self._numbers]
        self._rows = [strip.rows.start for strip in strips]
        self._rows += [] if self.closed else [strips[-1].rows.stop - 1]
        self.rings = [self._ring(seam) for seam in patches.seams]
        self.faces: list[Use] = []
        for index, band in enumerate(tracked(patches.bands)):
            seam = patches.seams[index]
            following = (index + 1) % len(self.rings)
            starts, backs = self.rings[index]
            ends, fronts = self.rings[following]
            paths = [
                writer.edge(curve_text(path_curve(band, seam.poles[row], row)), start, end)
                for row, start, end in zip(self._rows, starts, ends, strict=True)
            ]
            pointed = seam.is_point, patches.seams[following].is_point
            for k, strip in enumerate(strips):
                surface = face_surface(band, strip, seam.edges[self._numbers[k]])
                sides = backs[k], paths[(k + 1) % len(paths)], fronts[k], paths[k]
                self.faces.append(self._face(surface, sides, pointed))

    def wall(self) -> Wall:
        return Wall(self.faces, [self.rings[0].edges, self.rings[-1].edges], self.forwards)

    def _ring(self, seam: Seam) -> _Ring:
        writer = self._writer
        if seam.is_point:
            apex = writer.vertex(seam.poles[0].tolist())
            return _Ring(
                [apex] * len(self._rows), [writer.collapsed_edge(apex) for _ in self._numbers]
            )
        vertices = [writer.vertex(seam.poles[row].tolist()) for row in self._rows]
        edges = [
            writer.edge(curve_text(section_curve(seam.edges[number])), start, end)
            for number, start, end in zip(
                self._numbers, vertices, vertices[1:] + vertices, strict=False
            )
        ]
        return _Ring(vertices, edges)

    def _face(
        self, surface: FaceSurface, sides: tuple[int, ...], pointed: tuple[bool, bool]
    ) -> Use:
        """`sides` are the edges at the back, the profile's end, the front and its start."""
        writer = self._writer
        back, last, front, first = sides
        number = writer.surface(surface_text(surface.surface))
        uses = [(back, True), (last, True), (front, False), (first, False)]
        if surface.is_plane:
            uses = [use for k, use in enumerate(uses) if k % 2 or not pointed[k // 2]]
        else:
            _, origin, across, along = surface
            writer.lay_straight(back, number, (origin, origin + across))
            writer.lay_straight(front, number, (origin + along, origin + along + across))
            traces = [(origin + across, origin + across + along), (origin, origin + along)]
            if first == last:
                writer.lay_straight(
                    first, number, *(traces[::-1] if surface.is_mirrored else traces)
                )
            else:
                writer.lay_straight(last, number, traces[0])
                writer.lay_straight(first, number, traces[1])
        wire = writer.wire(reversed_uses(uses) if surface.is_mirrored else uses)
        return writer.face(number, [wire]), self.forwards != surface.is_mirrored


def _solid(writer: BrepWriter, patches: Patches | Trimmed, walls: list[Wall]) -> int:
    """From the walls of a border and its holes. Along a closed rail, each hole is a cavity."""
    if patches.closed:
        return writer.solid([writer.shell(wall.faces, closed=True) for wall in walls])
    faces = [face for wall in walls for face in wall.faces]
    for end, outward in ((0, -1), (-1, 1)):
        seam = patches.seams[end]
        if seam.is_point and len(patches.sections.closed_loops) > 1:
            raise ContourError(
                "a profile of several curves cannot shrink to a point; end it with a small size",
                seam.poles[0],
            )
        if not seam.is_point:
            wires = []
            for wall in walls:
                uses = [(edge, True) for edge in wall.rings[end]]
                wires.append(
                    writer.wire(uses if wall.forwards == (outward > 0) else reversed_uses(uses))
                )
            surface = cap_surface(seam, outward, patches.slack)
            faces.append((writer.face(writer.surface(surface_text(surface.surface)), wires), True))
    return writer.solid([writer.shell(faces, closed=True)])
