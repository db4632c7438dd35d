"""A path with all that belongs to it, ready to be taken down in passes."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..core.arrays import Floats
from ..outlines.outline import Outline
from .leads import LeadRoom, Leads
from .tabs.zones import TabZones


class Course(NamedTuple):
    """A `path` with its reliefs and leads, and the `depths` at its vertices.

    `lifted` has rows of the first and last station of its stretches over tabs. `lead_in` and
    `lead_out` are the lengths of its first and last span, if those are leads.
    """

    path: Outline
    depths: Floats
    lifted: Floats = np.zeros((0, 2))
    lead_in: float = 0
    lead_out: float = 0

    @property
    def is_loop(self) -> bool:
        """Whether the cut along the wall ends where it began, and as deep."""
        first, last = (1, -2) if self.lead_in and self.lead_out else (0, -1)
        vertices = self.path.vertices
        return bool(vertices[first] == vertices[last] and self.depths[first] == self.depths[last])


def with_leads(courses: Sequence[Course], room: LeadRoom | None) -> list[Course]:
    if room is None or not courses:
        return list(courses)
    leads = room.leads([course.path for course in courses])
    return [_led(course, leads, index) for index, course in enumerate(courses)]


def with_tabs(courses: Sequence[Course], tabs: TabZones) -> list[Course]:
    if len(tabs) == 0 or not courses:
        return list(courses)
    stretches = tabs.lifted([course.path for course in courses])
    return [one._replace(lifted=lifted) for one, lifted in zip(courses, stretches, strict=True)]


def _led(course: Course, leads: Leads, index: int) -> Course:
    """The leads are level, at the depths of the ends that they join."""
    into = slice(index, index + int(leads.has_into[index]))
    out_of = slice(index, index + int(leads.has_out_of[index]))
    path = Outline(
        np.concatenate([leads.into.starts[into], course.path.vertices, leads.out_of.ends[out_of]]),
        np.concatenate([leads.into.bulges[into], course.path.bulges, leads.out_of.bulges[out_of]]),
    )
    added = (int(leads.has_into[index]), int(leads.has_out_of[index]))
    return Course(
        path,
        np.pad(course.depths, added, mode="edge"),
        lead_in=float(leads.into.lengths[into].sum()),
        lead_out=float(leads.out_of.lengths[out_of].sum()),
    )
