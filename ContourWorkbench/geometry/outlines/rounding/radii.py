"""From what is asked of each corner to the bubbles that round it: Kramer I.4, I.6 and II.4."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from ...core.errors import ContourError, Place, Remark, format_limit, format_number
from ...core.tolerances import RESOLUTION
from .corners import AHEAD, BACK, Corner, Growth, Setbacks
from .fair_share import Frame, bubble, fair_share

AUTO, JOIN_BACK, JOIN_AHEAD = "auto", "join_back", "join_ahead"
KEYWORDS = (AUTO, JOIN_BACK, JOIN_AHEAD)
JOINED_SIDE = {JOIN_BACK: BACK, JOIN_AHEAD: AHEAD}

Radius = float | str
"""A length, or one of `KEYWORDS`."""

Locator = Callable[[int], tuple[Place, str]]
"""Gives a vertex's place and name, for messages."""


@dataclass(frozen=True)
class RoundingOptions:
    """`fraction` scales the automatic radii only. With `shrink_to_fit`, a length that does not fit
    gives way to the fair share instead of raising an error."""

    fraction: float = 1.0
    growth: Growth = Growth.SETBACK
    shrink_to_fit: bool = False


@dataclass(frozen=True)
class Assignment:
    """The setbacks and the radius at every vertex of a frame; zero where nothing is rounded."""

    setbacks: list[Setbacks]
    radii: list[float]
    remarks: list[Remark] = field(default_factory=list)


def assign_radii(
    frame: Frame, asked: Sequence[Radius], options: RoundingOptions, locate: Locator
) -> Assignment:
    """Give every corner its bubble: first the lengths, then the joins, then the fair shares.

    `asked` has an entry for each vertex; those of ends and smooth joints are ignored.
    """
    if not 0 <= options.fraction <= 1:
        raise ContourError("the rounding must be from 0 to 100 percent")
    return _Assigner(frame, asked, options, locate).run()


def largest_radius(
    frame: Frame, asked: Sequence[Radius], vertex: int, options: RoundingOptions, locate: Locator
) -> float:
    """The largest length that `vertex` can be given while the other corners keep their entries."""
    corner = frame.corners[vertex]
    if corner is None:
        return 0.0

    def fits(radius: float) -> bool:
        trial = [*asked[:vertex], radius, *asked[vertex + 1 :]]
        try:
            assign_radii(frame, trial, RoundingOptions(growth=options.growth), locate)
        except ContourError:
            return False
        return True

    current = assign_radii(frame, asked, options, locate)
    bounds = []
    for side in (BACK, AHEAD):
        other = frame.neighbour(vertex, side)
        yields = asked[other] == AUTO or JOINED_SIDE.get(str(asked[other])) == 1 - side
        room = frame.arm(vertex, side) - (0 if yields else current.setbacks[other][1 - side])
        bounds.append(corner.radius(side, max(0, min(room, corner.reach(side)))))
    low, high = min(current.radii[vertex], *bounds), min(bounds)
    if not any(radius in JOINED_SIDE for radius in asked) or math.isinf(high) or fits(high):
        return high
    for _ in range(40):  # a chain of joins passes the limit on from a corner further away
        middle = (low + high) / 2
        low, high = (middle, high) if fits(middle) else (low, middle)
    return low


class _Assigner:
    def __init__(
        self, frame: Frame, asked: Sequence[Radius], options: RoundingOptions, locate: Locator
    ) -> None:
        self.frame, self.asked, self.options, self.locate = frame, asked, options, locate
        self.corners: dict[int, Corner] = {
            vertex: corner for vertex, corner in enumerate(frame.corners) if corner is not None
        }
        self.lengths: dict[int, float] = {}
        self.joins: dict[int, int] = {}
        for vertex in self.corners:
            radius = asked[vertex]
            if radius in JOINED_SIDE:
                self.joins[vertex] = JOINED_SIDE[str(radius)]
            elif not isinstance(radius, str) and 0 <= radius < math.inf:
                self.lengths[vertex] = radius
            elif radius != AUTO:
                raise ContourError(
                    f"the radius must be a length of zero or more, or one of {KEYWORDS}, "
                    f"not {radius!r}",
                    *locate(vertex),
                )
        self.fixed: dict[int, Setbacks] = {
            vertex: (0.0, 0.0) for vertex, corner in enumerate(frame.corners) if corner is None
        }

    def run(self) -> Assignment:
        shrunk = self.fix_lengths()
        self.fix_joins()
        limits = {
            vertex: corner.largest_fair_radius
            for vertex, corner in self.corners.items()
            if vertex not in self.fixed and corner.largest_fair_radius < math.inf
        }
        setbacks = fair_share(
            self.frame, self.fixed, growth=self.options.growth, largest_radii=limits | self.lengths
        )
        radii, remarks = [0.0] * len(setbacks), []
        for vertex, corner in self.corners.items():
            radii[vertex] = corner.radius(BACK, setbacks[vertex][BACK])
            if vertex in shrunk:
                message = (
                    f"radius {format_number(self.lengths[vertex])} mm does not fit, "
                    f"and was shrunk to {format_number(radii[vertex])} mm"
                )
                remarks.append(Remark(message, *self.locate(vertex)))
            elif vertex not in self.lengths and max(setbacks[vertex]) < RESOLUTION:
                message = "stays sharp, because a neighbour's radius takes up the whole edge"
                remarks.append(Remark(message, *self.locate(vertex)))
            elif self.asked[vertex] == AUTO and self.options.fraction < 1:
                radii[vertex], setbacks[vertex] = self.reduced(corner, setbacks[vertex])
        return Assignment(setbacks, radii, remarks)

    def reduced(self, corner: Corner, full: Setbacks) -> tuple[float, Setbacks]:
        """II.4.1. A bubble that has flattened into a line has no radius, so its setback scales."""
        radius = corner.radius(BACK, full[BACK])
        if radius < 1e9 * sum(full):
            setback = corner.setback(BACK, radius * self.options.fraction)
        else:
            setback = min(full) * self.options.fraction
            side = full.index(min(full))
            setback = bubble(corner, side, setback)[BACK]
        return corner.radius(BACK, setback), bubble(corner, BACK, setback)

    def fix_lengths(self) -> set[int]:
        """Fix the corners whose length fits, and return those that must shrink."""
        wanted = {
            vertex: (
                self.corners[vertex].setback(BACK, radius),
                self.corners[vertex].setback(AHEAD, radius),
            )
            for vertex, radius in self.lengths.items()
        }
        if self.all_fit(wanted):
            self.fixed |= wanted
            return set()
        # Growing equal radii finds the limit that also works when it is typed in for all corners.
        growth = self.options.growth if self.options.shrink_to_fit else Growth.RADIUS
        others = dict.fromkeys(self.corners.keys() - self.lengths.keys(), (0.0, 0.0))
        grown = fair_share(self.frame, others, growth=growth, largest_radii=self.lengths)
        limits = {}
        for vertex, radius in self.lengths.items():
            corner = self.corners[vertex]
            if any(
                corner.setback(side, radius) > grown[vertex][side] * (1 + 1e-9) + RESOLUTION
                for side in (BACK, AHEAD)
            ):
                limits[vertex] = corner.radius(BACK, grown[vertex][BACK])
        if limits and not self.options.shrink_to_fit:
            # Two corners that crowd each other share a limit. The one that takes more is to blame.
            least = min(limits.values()) + RESOLUTION
            tied = [vertex for vertex, limit in limits.items() if limit <= least]
            worst = max(tied, key=lambda vertex: round(sum(wanted[vertex]), 6))
            raise ContourError(
                f"radius {format_number(self.lengths[worst])} mm does not fit; the largest that "
                f"fits is {format_limit(limits[worst])} mm. Use less, or shrink to fit",
                *self.locate(worst),
            )
        anchors = {self.frame.neighbour(vertex, side) for vertex, side in self.joins.items()}
        for vertex in self.lengths:
            if vertex not in limits or vertex in anchors:
                self.fixed[vertex] = grown[vertex]
        return set(limits)

    def all_fit(self, wanted: dict[int, Setbacks]) -> bool:
        lengths, count = self.frame.lengths, len(self.frame.corners)
        pairs = [wanted.get(vertex % count, (0.0, 0.0)) for vertex in range(len(lengths) + 1)]
        return all(pairs[i][AHEAD] + pairs[i + 1][BACK] <= arm for i, arm in enumerate(lengths))

    def fix_joins(self) -> None:
        """I.6. Each chain is rounded from the corner that anchors it."""
        for first in self.joins:
            chain, vertex = [], first
            while vertex not in self.fixed:
                chain.append(vertex)
                vertex = self.joined_to(vertex)
                if vertex == first:
                    raise ContourError(
                        "every corner of this closed outline joins another, so none can be rounded "
                        "first; give one of them a length",
                        *self.locate(first),
                    )
            for vertex in reversed(chain):
                self.fix_join(vertex)

    def joined_to(self, vertex: int) -> int:
        side = self.joins[vertex]
        target = self.frame.neighbour(vertex, side)
        if target in self.fixed or self.joins.get(target) == side:
            return target
        neighbour = f"{self.locate(target)[1] or 'its neighbour'}, which is {self.asked[target]}"
        raise ContourError(
            f"{self.asked[vertex]} cannot join {neighbour}: each would wait for the other; "
            "give one of the two a length",
            *self.locate(vertex),
        )

    def fix_join(self, vertex: int) -> None:
        corner, side = self.corners[vertex], self.joins[vertex]
        joined, free = (self.room(vertex, arm) for arm in (side, 1 - side))
        if joined > corner.reach(side) or corner.across(side, joined) > free + RESOLUTION:
            largest = corner.radius(1 - side, min(free, corner.reach(1 - side)))
            raise ContourError(
                f"the arc that {self.asked[vertex]} needs does not fit; the largest radius that "
                f"fits is {format_limit(largest)} mm. Give this corner a length instead",
                *self.locate(vertex),
            )
        self.fixed[vertex] = bubble(corner, side, joined)

    def room(self, vertex: int, side: int) -> float:
        taken = self.fixed.get(self.frame.neighbour(vertex, side), (0.0, 0.0))[1 - side]
        return max(0.0, self.frame.arm(vertex, side) - taken)
