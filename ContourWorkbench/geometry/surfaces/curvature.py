"""Surface interrogation, Patrikalakis 8.2.4: curvatures, inflections and reflection lines."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ..core.arrays import Floats, Integers
from ..core.errors import ContourError, require_at_most
from .facets import zero_lines

MOST_LIGHTS = 200

_NOISE = 1e-6
"""A principal curvature is zero below this part of the other one, or of 1 / the face's size."""

_NARROWEST = 1e-4
"""Half the narrowest range of colours, in proportion to its median."""

_NARROWEST_AT_ZERO = 1e-10
"""The same for a median of zero, as on a plane."""

_PARALLEL = 1e-9
"""Below this sine, the view and the lights span no plane."""


@dataclass(frozen=True, eq=False)
class CurvatureMap:
    """Samples of one face, joined by `facets`, which are rows of three sample numbers.

    `parameters` are the face's (u, v). `principal` holds the lesser and the greater principal
    curvature, in 1/mm. They are positive where the face bulges towards its `normals`, as on a ball.
    """

    points: Floats
    parameters: Floats
    normals: Floats
    principal: Floats
    facets: Integers

    @property
    def gaussian(self) -> Floats:
        return self.principal.prod(axis=-1)

    @property
    def mean(self) -> Floats:
        return self.principal.mean(axis=-1)

    @property
    def absolute(self) -> Floats:
        return np.abs(self.principal).sum(axis=-1)

    @property
    def bends(self) -> Floats:
        """The `principal` curvatures, with those that are only rounding errors set to zero."""
        noise = _NOISE * (self.absolute + 1 / np.ptp(self.points, axis=0).max())
        return np.where(np.abs(self.principal) > noise[:, None], self.principal, 0)

    @property
    def inflections(self) -> Floats:
        """Segments (n, 2, 3) of the lines at which the face starts to cross its tangent plane.

        They bound the saddles, where Gaussian curvature is negative. Where that is zero throughout,
        they are the lines across which mean curvature changes its sign.
        """
        corners, bends = self.points[self.facets], self.bends[self.facets]
        gaussian, mean = bends.prod(axis=-1), bends.mean(axis=-1)
        developable = ~gaussian.any(axis=-1)
        developable &= (mean[developable] > 0).any()
        return np.concatenate(
            [zero_lines(corners, gaussian), zero_lines(corners[developable], mean[developable])]
        )

    def reflection_lines(
        self, view: ArrayLike = (0, 0, -1), lights: ArrayLike = (1, 0, 0), count: int = 24
    ) -> Floats:
        """Segments (n, 2, 3) of the mirror images of `count` distant tubes of light.

        The tubes are parallel to `lights` and evenly spaced all round. The eye looks along `view`.
        """
        if count < 4:
            raise ContourError("reflection lines need at least 4 lights")
        require_at_most(count, MOST_LIGHTS, "lights")
        angles = reflection_angles(self.normals, view, lights)[self.facets]
        corners, lines = self.points[self.facets], []
        for light in np.arange(count) * 2 * np.pi / count:
            facing = (np.cos(angles - light) > 0).all(axis=-1)
            lines.append(zero_lines(corners[facing], np.sin(angles[facing] - light)))
        return np.concatenate(lines)


def value_range(values: Floats, contrast: float = 1) -> tuple[float, float]:
    """The range worth colouring: all but the extremes, narrowed about the median by `contrast`.

    It is never so narrow that rounding errors would show as a pattern.
    """
    least, middle, most = np.percentile(values, [2, 50, 98])
    least, most = middle + (np.array([least, most]) - middle) / contrast
    slack = max(_NARROWEST * abs(middle), _NARROWEST_AT_ZERO) - (most - least) / 2
    return float(least - max(slack, 0)), float(most + max(slack, 0))


def reflection_angles(normals: Floats, view: ArrayLike, lights: ArrayLike) -> Floats:
    """How far round the axis `lights` a ray along `view` is turned by mirrors with these normals.

    Zero is back towards the eye.
    """
    ray, axis = np.array(view, dtype=float), np.array(lights, dtype=float)
    side = np.cross(ray, axis)
    if not np.linalg.norm(side) > _PARALLEL * np.linalg.norm(ray) * np.linalg.norm(axis):
        raise ContourError("the lights must lie across the view; give two different directions")
    reflected = ray - 2 * (normals @ ray)[..., None] * normals
    return np.arctan2(reflected @ side, reflected @ np.cross(side, axis) / np.linalg.norm(axis))
