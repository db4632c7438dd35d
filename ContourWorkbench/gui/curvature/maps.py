"""Colour maps and reflection lines, drawn over the faces that they describe."""

from collections.abc import Iterator, Sequence

import numpy as np
from pivy import coin

from ..._translation import translate
from ...geometry.core.arrays import Floats
from ...geometry.surfaces.curvature import CurvatureMap, reflection_angles, value_range
from ..overlay import Node, group, node, unlit
from .legend import legend

_RAINBOW = np.array(
    [(0.15, 0.2, 0.8), (0.1, 0.75, 0.95), (0.2, 0.8, 0.3), (1.0, 0.9, 0.15), (0.9, 0.15, 0.1)]
)
_CONVEX, _CONCAVE, _SADDLE, _FLAT = _FORM_COLOURS = np.array(
    [(0.3, 0.75, 0.35), (0.25, 0.55, 0.95), (0.95, 0.4, 0.25), (0.8, 0.8, 0.8)]
)

_DEPTH_BIAS = -60_000
"""In steps of a 24-bit depth buffer: enough to cover the source's own, coarser facets."""

_TEXTURE_SIZE = 1024
_LEGEND_ROWS = 9


def colour_map(maps: Sequence[CurvatureMap], measure: str, contrast: float) -> Iterator[Node]:
    """The faces coloured by "gaussian", "mean" or "absolute" curvature."""
    values = np.concatenate([getattr(one, measure) for one in maps])
    least, most = value_range(values, contrast)
    yield _faces(maps, _painted(_rainbow((values - least) / (most - least))))
    titles = {
        "gaussian": translate("Contour_Curvature", "Gaussian, 1/mm²"),
        "mean": translate("Contour_Curvature", "Mean, 1/mm"),
        "absolute": translate("Contour_Curvature", "Absolute, 1/mm"),
    }
    fractions = np.linspace(1, 0, _LEGEND_ROWS)
    levels = least + fractions * (most - least)
    digits = int(np.clip(np.ceil(np.log10(np.abs(levels).max() / (most - least))) + 2, 3, 8))
    labels = [f"{level:.{digits}g}" for level in np.where(np.abs(levels) > 1e-12, levels, 0)]
    yield legend(titles[measure], labels, _rainbow(fractions))


def inflection_map(maps: Sequence[CurvatureMap]) -> Iterator[Node]:
    """The faces coloured by their form, with the lines at which they inflect."""
    lesser, greater = np.concatenate([one.bends for one in maps]).T[..., None]
    forms = [lesser * greater < 0, greater > 0, lesser < 0]
    yield _faces(maps, _painted(np.select(forms, [_SADDLE, _CONVEX, _CONCAVE], _FLAT)))
    yield _lines_on_faces(np.concatenate([one.inflections for one in maps]))
    labels = [
        translate("Contour_Curvature", "Convex"),
        translate("Contour_Curvature", "Concave"),
        translate("Contour_Curvature", "Saddle"),
        translate("Contour_Curvature", "Flat"),
    ]
    yield legend(translate("Contour_Curvature", "Form"), labels, _FORM_COLOURS)


def reflections(maps: Sequence[CurvatureMap], stripes: int, upright: bool) -> Iterator[Node]:
    """The faces as mirrors of parallel lights, which stay with the viewer."""
    # The texture is the picture of a mirror ball, in which each normal finds its own colour.
    steps = np.linspace(-1, 1, _TEXTURE_SIZE)
    x, y = np.meshgrid(steps, steps)
    normals = np.stack([x, y, np.sqrt(np.clip(1 - x**2 - y**2, 0, 1))], axis=-1)
    angles = reflection_angles(normals, (0, 0, -1), (0, 1, 0) if upright else (1, 0, 0))
    shades = (135 + 110 * np.clip(6 * np.cos(stripes * angles), -1, 1)).astype(np.uint8)
    texture = coin.SoTexture2()
    texture.image.setValue(coin.SbVec2s(_TEXTURE_SIZE, _TEXTURE_SIZE), 1, shades.tobytes())
    yield unlit((1, 1, 1), _faces(maps, [texture, coin.SoTextureCoordinateEnvironment()]))


def _rainbow(fractions: Floats) -> Floats:
    stops = np.linspace(0, 1, len(_RAINBOW))
    return np.stack([np.interp(fractions, stops, channel) for channel in _RAINBOW.T], axis=-1)


def _painted(colours: Floats) -> list[Node]:
    """A colour for each sample. A little of it is shading, so that the form can be made out."""
    return [
        node(coin.SoMaterial, diffuseColor=0.75 * colours, emissiveColor=(0.15, 0.15, 0.15)),
        node(coin.SoMaterialBinding, value=coin.SoMaterialBinding.PER_VERTEX_INDEXED),
    ]


def _faces(maps: Sequence[CurvatureMap], finish: Sequence[Node]) -> Node:
    starts = np.cumsum([0, *(len(one.points) for one in maps[:-1])])
    facets = np.concatenate([one.facets + start for one, start in zip(maps, starts, strict=True)])
    return group(
        node(coin.SoPolygonOffset, factor=-3, units=_DEPTH_BIAS),
        # With a known order, an open face is lit from behind too.
        node(coin.SoShapeHints, vertexOrdering=coin.SoShapeHints.COUNTERCLOCKWISE),
        *finish,
        node(coin.SoCoordinate3, point=np.concatenate([one.points for one in maps])),
        node(coin.SoNormal, vector=np.concatenate([one.normals for one in maps])),
        node(coin.SoIndexedFaceSet, coordIndex=np.insert(facets, 3, -1, axis=1).ravel()),
    )


def _lines_on_faces(pairs: Floats) -> Node:
    """Only polygons can be given a depth bias, so each segment is the outline of a sliver."""
    starts, ends = pairs[:, 0], pairs[:, 1]
    slivers = np.stack([starts, ends, ends + 0.02 * np.roll(ends - starts, 1, axis=-1)], axis=1)
    lines = coin.SoPolygonOffset.LINES
    return unlit(
        (0, 0, 0),
        node(coin.SoDrawStyle, style=coin.SoDrawStyle.LINES, lineWidth=2),
        node(coin.SoPolygonOffset, styles=lines, factor=0, units=3 * _DEPTH_BIAS),
        node(coin.SoCoordinate3, point=slivers.reshape(-1, 3)),
        node(coin.SoFaceSet, numVertices=np.full(len(slivers), 3)),
    )
