"""Sews a patch into the hole that it fills."""

from collections.abc import Sequence

import Part

from ...geometry.core.errors import ContourError
from ...geometry.core.tolerances import RESOLUTION
from ..read.holes import Rim, free_edges


def sewn_in(patch: Part.Face, rims: Sequence[Rim], gap: float) -> Part.Shape:
    """The rims' shapes with the patch in their hole, or in place of the face that fills it.

    The result is a solid if it is closed. The patch's sides may miss the rims by `gap`.
    """
    owners = Part.Compound([rim.owner for rim in rims])
    faces = [face for face in owners.Faces if not _fills(face, rims)]
    if not faces:
        raise ContourError("the edges have no faces beside them to sew to; switch sewing off")
    loose = Part.Compound([*faces, patch])
    edges = loose.Edges
    seams = sum(any(map(rim.edge.isSame, edges)) for rim in rims)
    shell = _sewn(loose, gap)
    if not shell.isValid() or len(free_edges(shell)) > len(free_edges(loose)) - 2 * seams:
        raise ContourError(
            "the patch and the faces beside it do not sew into one shell; switch sewing off"
        )
    if not shell.isClosed():
        return shell
    solid = Part.Solid(shell)
    return solid if solid.Volume > 0 else Part.Solid(shell.reversed())


def _sewn(faces: Part.Shape, gap: float) -> Part.Shell:
    loose = faces.copy()
    if gap <= RESOLUTION:
        return Part.Shell(loose.Faces)
    # FreeCAD sews within the faces' mean tolerance, so that is widened for the while.
    widest = max(2 * gap, loose.getTolerance(1))
    loose.fixTolerance(widest)
    shell = Part.Shell(loose.Faces)
    shell.fixTolerance(RESOLUTION)
    shell.fix(RESOLUTION, RESOLUTION, widest)
    return shell


def _fills(face: Part.Face, rims: Sequence[Rim]) -> bool:
    edges = free_edges(face)
    return len(edges) == 3 and all(any(map(rim.edge.isSame, edges)) for rim in rims)
