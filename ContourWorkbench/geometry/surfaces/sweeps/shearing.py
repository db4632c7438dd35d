"""Mitres for a sweep that is no moulding: its rail leaves the plane, or its section changes.

Towards a corner, the section is sheared along the rail until it lies in the plane that halves the
corner, where both sides agree. For a rigid section on a line, that changes nothing of what is
swept. Otherwise the faces leave the true sweep, by what `mitre_drift` measures. So the shear fades
out soon on a curve, and before the nearest drawn section if there is room.
"""

import numpy as np
from numpy.typing import ArrayLike

from ...core.arrays import Floats
from ...core.tolerances import SAME_POINT, SWEPT_KINK
from ...core.vectors import dots, norms, units
from ...curves.moving_frame import MovingFrame
from ...curves.parameters import merged

_FADE = 4
"""The shear fades out over this many times the furthest that it shifts a point."""

_LONG_LINE = 2.1
"""A line of so many times that shift has room for the shear, even if its other end has one too."""

_NARROWEST_BAND = 1e-2
"""A fade that would end this near a joint, in the rail's parameter, ends at the joint."""


class ShearedFrame:
    """A moving frame, made continuous at its rail's corners for a section of this `reach`.

    With an infinite reach, each shear fades over all the rail up to the next corner. The sections
    at the `spared` stations stay unsheared, unless they stand too near a corner.
    """

    def __init__(self, frame: MovingFrame, reach: float, spared: Floats) -> None:
        self._frame = frame
        self.rail = rail = frame.rail
        is_corner = rail.kinks > SWEPT_KINK
        joints = np.flatnonzero(is_corner)
        # The run through the start of a closed rail is listed twice: a lap early, and in its place.
        wraps = rail.closed and not is_corner[0]
        outer = [joints[-1] - len(rail), joints[0] + len(rail)] if wraps else [0, len(rail)]
        self._joints = np.union1d(joints, outer)
        laps = self._joints // len(rail) * wraps
        joints = self._joints - laps * len(rail)
        self._stations = rail.lengths_at(joints) + laps * rail.length
        before, after = (tangents[joints] for tangents in rail.joint_tangents)
        slopes = (after - before) / (1 + dots(after, before))[:, None] * is_corner[joints, None]
        # Each run between corners has two columns: for the shear at its start, and at its end.
        ends = np.column_stack([joints[:-1], np.nextafter(joints[1:], 0)])
        outwards = np.stack([slopes[:-1], -slopes[1:]], axis=1)
        self._slopes = (frame.untwisted_at(ends)[..., :2, :] @ outwards[..., None])[..., 0]
        if wraps:
            first, last = frame.untwisted_at([0, len(rail)])[:, :2]
            self._slopes[0, 0] = first @ last.T @ self._slopes[0, 0]
            self._slopes[-1, 1] = last @ first.T @ self._slopes[-1, 1]
        steepness = norms(self._slopes)
        shifts = np.where(steepness > 0, reach, 0) * steepness
        runs = np.diff(self._stations)[:, None]
        beside = ends.astype(int)
        lengths = np.diff(rail.lengths_at(np.arange(len(rail) + 1)))[beside]
        is_line = np.array([piece.is_line for piece in rail.pieces])[beside]
        corners = np.column_stack([self._stations[:-1], self._stations[1:]])
        clear = _clear_lengths(corners, spared, rail.length if rail.closed else 0)
        fades = np.where(is_line & (lengths > _LONG_LINE * shifts), lengths, _FADE * shifts)
        fades = np.minimum(fades, np.where(clear > _LONG_LINE * shifts, clear, _FADE * shifts))
        fades = np.where(steepness > 0, np.minimum(fades, runs), runs)
        self.fades_early = bool((fades < runs - SAME_POINT).any())
        stations = corners + fades * (1, -1)
        lapped = np.floor(stations / rail.length) * rail.length * wraps
        stops = rail.parameters_at(stations - lapped)
        at_joint = np.abs(stops - stops.round()) < _NARROWEST_BAND
        stops = np.where(at_joint & (stops.round() != ends.round()), stops.round(), stops)
        self._fades = np.abs(rail.lengths_at(stops) + lapped - corners)
        self.cuts = merged(np.arange(len(rail) + 1.0), stops.ravel())
        """The parameters at which the derivative of the axes may jump."""

    def at(self, parameters: ArrayLike) -> tuple[Floats, Floats]:
        points, axes = self._frame.at(parameters)
        untwisted = self._frame.untwisted_at(parameters)[..., :2, :]
        shear = (self._shears(np.asarray(parameters))[..., None] * untwisted).sum(axis=-2)
        axes[..., :2, :] += (axes[..., :2, :] @ shear[..., None]) * axes[..., 2:, :]
        axes[..., 2, :] = units(np.cross(axes[..., 0, :], axes[..., 1, :]))
        return points, axes

    def _shears(self, parameters: Floats) -> Floats:
        """The shift along the rail for each unit of the untwisted X and Y."""
        runs = (np.searchsorted(self._joints, parameters, "right") - 1).clip(
            0, len(self._fades) - 1
        )
        stations = self.rail.lengths_at(parameters)
        away = np.stack([stations - self._stations[runs], self._stations[runs + 1] - stations], -1)
        weights = (1 - away / self._fades[runs]).clip(min=0)
        return (weights[..., None] * self._slopes[runs]).sum(axis=-2)


def _clear_lengths(corners: Floats, stations: Floats, lap: float) -> Floats:
    """From the start of each run ahead, and from its end back, to the next of the stations."""
    laps = np.concatenate([stations - lap, stations, stations + lap])
    away = (laps - corners[..., None]) * np.array([[1], [-1]])
    return np.where(away > SAME_POINT, away, np.inf).min(axis=-1, initial=np.inf)
