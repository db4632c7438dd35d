"""Curvature: the interrogation of curves and faces, Patrikalakis 8.2.2 and 8.2.4."""

from collections.abc import Sequence
from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np
import Part

from .._translation import QT_TRANSLATE_NOOP
from ..geometry.core.arrays import quotient
from ..geometry.core.errors import ContourError
from ..geometry.curves.curvature_profile import CurvatureProfile
from ..geometry.surfaces.curvature import MOST_LIGHTS, CurvatureMap
from ..shapes.planes import to_vectors
from ..shapes.read.curve_curvature import curvature_profiles
from ..shapes.read.drawing import Drawing
from ..shapes.read.face_curvature import curvature_maps
from .base.argument_types import DocumentObject, LinksLike, ShapesLike
from .base.context import Context
from .base.feature import Feature
from .base.properties import Property, as_count
from .base.sources import as_sources

MOST_SAMPLES = 200_000

FACE_DISPLAYS = ("mean", "gaussian", "absolute", "inflections", "reflections")

_CURVE_SAMPLES = 200
_FACE_SAMPLES = 5000


def curvature(base: ShapesLike, *, samples: int = _CURVE_SAMPLES) -> list[CurvatureProfile]:
    """The curvature along each wire of objects or shapes, as arrays in document coordinates.

    Each profile has `points`, `lengths`, `curvatures`, `signed`, `vectors`, `inflections`, `joints`
    and `worst_jump`. The wires share at least `samples` samples.
    """
    return curvature_profiles(Drawing(as_sources(base)), _sample_count(samples))


def surface_curvature(base: ShapesLike, *, samples: int = _FACE_SAMPLES) -> list[CurvatureMap]:
    """The curvature over each face of objects or shapes, as arrays in document coordinates.

    Each map has `points`, `normals`, `facets`, `principal`, `gaussian`, `mean`, `absolute`,
    `inflections` and `reflection_lines()`. The faces share about `samples` samples.
    """
    return curvature_maps(as_sources(base), _sample_count(samples))


def make_curvature(
    base: LinksLike,
    display: str | None = None,
    *,
    density: float = 100,
    scale: float = 100,
    stripes: int = 24,
    upright_stripes: bool = False,
) -> DocumentObject:
    """An object that shows the curvature of `base` in the 3D view, and follows it.

    `display` is "comb" for edges, or "mean", "gaussian", "absolute", "inflections" or "reflections"
    for faces. The default is "mean" if `base` has a curved face. `density` scales the number of
    samples and `scale` the comb's height or the colours' contrast, in percent. `stripes` is the
    number of lights that are reflected.
    """
    return Curvature.create(
        Base=base,
        Display=display or _fitting_display(base),
        Density=density,
        Scale=scale,
        Stripes=stripes,
        UprightStripes=upright_stripes,
    )


class Figures(NamedTuple):
    """What a `Curvature` object shows: one of the two lists is empty."""

    profiles: Sequence[CurvatureProfile] = ()
    maps: Sequence[CurvatureMap] = ()


class Curvature(Feature):
    """Its shape is just the inflection points of a curve. The view draws all the rest."""

    NAME = "Curvature"
    COMMAND = "Contour_Curvature"
    PROPERTIES = (
        Property(
            "Display",
            "Enumeration",
            QT_TRANSLATE_NOOP("App::Property", "The comb of the edges, or a map of the faces"),
            choices=("comb", *FACE_DISPLAYS),
        ),
        Property(
            "Density",
            "Float",
            QT_TRANSLATE_NOOP("App::Property", "The number of samples, in percent of the usual"),
            default=100,
            limits=(10, 4000),
        ),
        Property(
            "Scale",
            "Float",
            QT_TRANSLATE_NOOP(
                "App::Property", "The comb's height or the colours' contrast, in percent"
            ),
            default=100,
            limits=(1, 100_000),
        ),
        Property(
            "Stripes",
            "Integer",
            QT_TRANSLATE_NOOP("App::Property", "The number of lights that make reflection lines"),
            default=24,
            limits=(4, MOST_LIGHTS),
        ),
        Property(
            "UprightStripes",
            "Bool",
            QT_TRANSLATE_NOOP("App::Property", "Stand the lights upright instead of level"),
        ),
        Property(
            "SmallestRadius",
            "Length",
            QT_TRANSLATE_NOOP("App::Property", "The smallest radius sampled; 0 if nothing bends"),
            result=True,
        ),
        Property(
            "Inflections",
            "Integer",
            QT_TRANSLATE_NOOP("App::Property", "How often the edges' curvature changes its sign"),
            result=True,
        ),
        Property(
            "Joints",
            "IntegerList",
            QT_TRANSLATE_NOOP("App::Property", "How many joints are G0, G1 and G2"),
            result=True,
        ),
    )

    _figures: Figures | None = None

    def figures(self, obj: DocumentObject) -> Figures:
        """Those of the last recompute, or fresh ones after the document was opened."""
        if self._figures is None:
            self._figures = Figures()
            with suppress(ContourError):
                self._figures = self._measure(obj, Context(obj))
        return self._figures

    def onChanged(self, obj: DocumentObject, name: str) -> None:
        if obj.Document.Transacting:  # undo restores properties without a recompute
            self._figures = None

    def build(self, obj: DocumentObject, context: Context) -> Part.Shape:
        self._figures = Figures()
        self._figures = profiles, maps = self._measure(obj, context)
        bends = [one.curvatures for one in profiles] + [np.abs(one.bends) for one in maps]
        obj.SmallestRadius = float(quotient(1, max(values.max() for values in bends), 0))
        kinds = [joint.continuity for profile in profiles for joint in profile.joints]
        obj.Joints = [kinds.count(kind) for kind in ("G0", "G1", "G2")]
        marks = [point for profile in profiles for point in to_vectors(profile.inflections)]
        obj.Inflections = len(marks)
        return Part.Compound([Part.Vertex(point) for point in marks])

    def _measure(self, obj: DocumentObject, context: Context) -> Figures:
        density = obj.Density / 100
        if obj.Display == "comb":
            samples = _sample_count(round(density * _CURVE_SAMPLES))
            return Figures(profiles=curvature_profiles(context.drawing(), samples))
        samples = _sample_count(round(density * _FACE_SAMPLES))
        return Figures(maps=curvature_maps(context.sources(), samples))


def _sample_count(samples: Any) -> int:
    if not 2 <= as_count(samples, "samples") <= MOST_SAMPLES:
        raise ContourError(f"samples must be 2 to {MOST_SAMPLES:,}, not {samples!r}")
    return int(samples)


def _fitting_display(base: Any) -> str:
    parts = [part for source in as_sources(base) for part in source.parts() if not part.isNull()]
    surfaces = (face.Surface for part in parts for face in part.Faces)
    return "comb" if all(isinstance(surface, Part.Plane) for surface in surfaces) else "mean"
