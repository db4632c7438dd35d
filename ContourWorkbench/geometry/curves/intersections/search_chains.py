"""The input of the search: Bezier pieces joined into chains, with one parameter for them all."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...core.arrays import Booleans, Floats, Integers, quotient
from ...core.vectors import dots, norms
from ..bezier_chains import BezierChains

_BISECTIONS = 20

_PROJECTIONS = 5
"""Steps towards the foot of a point. They start close to it, so few are needed."""

_LEAST_STEP = 1e-15
"""A step of the parameter that doubling can start from, however small the ball."""


@dataclass(frozen=True, eq=False)
class SearchChains(BezierChains):
    """Rational chains that share one origin, from which all points here are measured.

    A closed chain has three pieces or more. Piece k covers the parameters from `starts[k]` to
    `starts[k] + 1`, and a unit is left free between chains.
    """

    @cached_property
    def starts(self) -> Floats:
        return np.arange(len(self.owners), dtype=float) + self.owners

    @cached_property
    def chain_starts(self) -> Floats:
        """The first parameter of each chain."""
        return self.starts[self.firsts]

    def chain_of(self, parameters: Floats) -> Integers:
        return np.searchsorted(self.chain_starts, parameters + 0.5) - 1

    def steps(self, sources: Floats, targets: Floats) -> Floats:
        """`targets - sources`, the shorter way round if both lie on one closed chain."""
        chain, steps = self.chain_of(sources), targets - sources
        laps = np.round(steps / self.counts[chain])
        goes_round = self.closed[chain] & (chain == self.chain_of(targets))
        return steps - np.where(goes_round, laps * self.counts[chain], 0)

    def moved(self, parameters: Floats, steps: Floats | float) -> Floats:
        """The parameters so much further along their chains; they stop at an open end."""
        chain = self.chain_of(parameters)
        start, count = self.chain_starts[chain], self.counts[chain]
        along = parameters - start + steps
        return start + np.where(self.closed[chain], along % count, np.clip(along, 0, count))

    def locate(self, parameters: Floats) -> tuple[Integers, Floats]:
        """The piece of each parameter, and the fraction of that piece."""
        piece = np.searchsorted(self.starts, parameters, "right") - 1
        return piece, parameters - self.starts[piece]

    def derivatives(self, parameters: Floats, order: int) -> Floats:
        """The points and their first `order` derivatives, along a new first axis."""
        piece, fractions = self.locate(parameters)
        return self.local_derivatives(piece, fractions, order)

    def points_at(self, parameters: Floats) -> Floats:
        return self.derivatives(parameters, 0)[0]

    def distances(self, points: Floats, parameters: Floats) -> Floats:
        """From each point to the chain, near its parameter. The result is never too small."""
        least = np.full(parameters.shape, np.inf)
        for _ in range(_PROJECTIONS):
            feet, tangents = self.derivatives(parameters, 1)
            least = np.minimum(least, norms(points - feet))
            steps = quotient(dots(points - feet, tangents), dots(tangents, tangents), 0)
            parameters = self.moved(parameters, steps.clip(-0.5, 0.5))
        return least

    def exits(
        self, parameters: Floats, senses: Floats, centres: Floats, radii: Floats
    ) -> tuple[Floats, Booleans]:
        """Where the chains leave the balls, going forwards (+1) or backwards (-1).

        Also says which of them do leave. The arguments broadcast against `parameters`.
        """

        def beyond(steps: Floats) -> Floats:
            return norms(self.points_at(self.moved(parameters, senses * steps)) - centres) - radii

        longest = self.counts[self.chain_of(parameters)]
        speeds = norms(self.derivatives(parameters, 1)[1])
        inner, outer = (
            np.zeros(parameters.shape),
            quotient(radii, speeds, 1).clip(_LEAST_STEP, 1 / 16),
        )
        while True:
            inside = beyond(outer) < 0
            growing = inside & (outer < longest)
            if not growing.any():
                break
            inner, outer = np.where(growing, [outer, 2 * outer], [inner, outer])
        for _ in range(_BISECTIONS):
            middle = (inner + outer) / 2
            inner, outer = np.where(beyond(middle) < 0, [middle, outer], [inner, middle])
        short, over = beyond(inner), beyond(outer)
        steps = inner + (outer - inner) * quotient(short, short - over, 0).clip(0, 1)
        return self.points_at(self.moved(parameters, senses * steps)), ~inside
