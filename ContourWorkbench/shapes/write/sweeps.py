"""Shells and solids from the patches of a sweep."""

import numpy as np
import Part

from ...geometry.core.arrays import Floats
from ...geometry.core.errors import ContourError
from ...geometry.core.progress import tracked
from ...geometry.curves.curvature import view_normal
from ...geometry.outlines.regions.nesting import nesting
from ...geometry.surfaces.sweeps.patches import Patches, Seam
from .brep import BrepWriter, Use
from .sweep_faces import Surface, face_surface, path_curve, plane, section_curve


def sweep_to_shape(patches: Patches, *, solid: bool) -> Part.Shape:
    """A shell for each curve of the profile, or a solid for each border with its holes.

    Several make a compound. The normals of a closed curve's faces point out of the material.
    """
    sections, writer = patches.sections, BrepWriter(patches.slack)
    depths, parents = np.zeros((2, len(sections.closed_loops)), dtype=int)
    if all(sections.closed_loops):
        parents, depths = nesting(sections.outlines(sections.poles[0]))
    walls = [
        _Wall(writer, patches, loop, outward == (depths[loop] % 2 == 0))
        for loop, outward in enumerate(patches.counter_clockwise)
    ]
    if solid:
        parts = [
            _solid(
                writer, patches, [walls[k] for k in (border, *np.flatnonzero(parents == border))]
            )
            for border in np.flatnonzero(depths % 2 == 0)
        ]
    else:
        parts = [writer.shell(wall.faces, closed=patches.closed and wall.closed) for wall in walls]
    shapes = writer.shapes(parts)
    return shapes[0] if len(shapes) == 1 else Part.Compound(shapes)


class _Wall:
    """The faces that one curve of the profile sweeps, in a grid of shared edges and vertices.

    They are used `forwards` if the product of the profile's direction and the rail's points out.
    """

    def __init__(self, writer: BrepWriter, patches: Patches, loop: int, forwards: bool) -> None:
        self._writer, self.forwards = writer, bool(forwards)
        self.closed, all_strips = patches.sections.closed_loops[loop], patches.sections.strips
        self._numbers = [k for k, strip in enumerate(all_strips) if strip.loop == loop]
        strips = [all_strips[k] for k in self._numbers]
        self._rows = [strip.rows.start for strip in strips]
        self._rows += [] if self.closed else [strips[-1].rows.stop - 1]
        self.rings = [self._ring(seam) for seam in patches.seams]
        """At each seam: the vertices, and the edges."""
        self.faces: list[Use] = []
        for index, band in enumerate(tracked(patches.bands)):
            seam, following = patches.seams[index], (index + 1) % len(self.rings)
            (starts, backs), (ends, fronts) = self.rings[index], self.rings[following]
            paths = [
                writer.edge(path_curve(band, seam.poles[row], row), start, end)
                for row, start, end in zip(self._rows, starts, ends, strict=True)
            ]
            pointed = seam.is_point, patches.seams[following].is_point
            for k, strip in enumerate(strips):
                surface = face_surface(band, strip, seam.edges[self._numbers[k]])
                sides = backs[k], paths[(k + 1) % len(paths)], fronts[k], paths[k]
                self.faces.append(self._face(surface, sides, pointed))

    def _ring(self, seam: Seam) -> tuple[list[int], list[int]]:
        writer = self._writer
        if seam.is_point:
            apex = writer.vertex(seam.poles[0])
            return [apex] * len(self._rows), [writer.edge(None, apex, apex) for _ in self._numbers]
        vertices = [writer.vertex(seam.poles[row]) for row in self._rows]
        edges = [
            writer.edge(section_curve(seam.edges[number]), start, end)
            for number, start, end in zip(
                self._numbers, vertices, vertices[1:] + vertices, strict=False
            )
        ]
        return vertices, edges

    def _face(self, surface: Surface, sides: tuple[int, ...], pointed: tuple[bool, bool]) -> Use:
        """`sides` are the edges at the back, the profile's end, the front and its start."""
        writer, (back, last, front, first) = self._writer, sides
        number = writer.surface(surface.text)
        uses = [(back, True), (last, True), (front, False), (first, False)]
        if surface.is_plane:
            uses = [use for k, use in enumerate(uses) if k % 2 or not pointed[k // 2]]
        else:
            _, origin, across, along = surface
            writer.lay(back, number, (origin, origin + across))
            writer.lay(front, number, (origin + along, origin + along + across))
            tracks = [(origin + across, origin + across + along), (origin, origin + along)]
            if first == last:
                writer.lay(first, number, *(tracks[::-1] if surface.is_mirrored else tracks))
            else:
                writer.lay(last, number, tracks[0])
                writer.lay(first, number, tracks[1])
        wire = writer.wire(_reversed(uses) if surface.is_mirrored else uses)
        return writer.face(number, [wire]), self.forwards != surface.is_mirrored


def _solid(writer: BrepWriter, patches: Patches, walls: list[_Wall]) -> int:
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
                uses = [(edge, True) for edge in wall.rings[end][1]]
                wires.append(
                    writer.wire(uses if wall.forwards == (outward > 0) else _reversed(uses))
                )
            surface = plane(seam.poles[0], outward * _cap_normal(seam, patches.slack))
            faces.append((writer.face(writer.surface(surface.text), wires), True))
    return writer.solid([writer.shell(faces, closed=True)])


def _cap_normal(seam: Seam, slack: float) -> Floats:
    normal = view_normal(seam.poles)
    if np.ptp(seam.poles @ normal) > slack:
        raise ContourError(
            "the section at this end is not flat, so it cannot be capped; "
            "draw a flat profile, or do without the solid",
            seam.poles[0],
        )
    return normal if normal @ seam.normal > 0 else -normal


def _reversed(uses: list[Use]) -> list[Use]:
    return [(edge, not forwards) for edge, forwards in uses[::-1]]
