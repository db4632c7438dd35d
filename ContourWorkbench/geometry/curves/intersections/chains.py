"""The input of the search: Bezier pieces joined into chains, with one parameter for them all."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...core.arrays import Booleans, Floats, Integers, quotient
from ...core.vectors import dots, norms
from .. import bezier

_BISECTIONS = 20


@dataclass(frozen=True, eq=False)
class Chains:
    """Rational Bezier `pieces` of one degree, in homogeneous coordinates, chain after chain.

    `owners` numbers the chain of each piece, and `closed` has an entry for each chain; a closed
    chain has three pieces or more. A *place* is a point of a chain: piece k covers the places from
    `starts[k]` to `starts[k] + 1`, and a unit is left free between chains.
    """

    pieces: Floats
    owners: Integers
    closed: Booleans

    @cached_property
    def starts(self) -> Floats:
        return np.arange(len(self.owners), dtype=float) + self.owners

    @cached_property
    def counts(self) -> Integers:
        """The number of pieces in each chain."""
        return np.bincount(self.owners)

    @cached_property
    def firsts(self) -> Integers:
        """The first piece of each chain."""
        return np.cumsum(self.counts) - self.counts

    @cached_property
    def origins(self) -> Floats:
        """The first place of each chain."""
        return self.starts[self.firsts]

    @cached_property
    def successors(self) -> Integers:
        """The piece that follows each piece, or -1 at an open end."""
        following = np.arange(1, len(self.owners) + 1)
        following[self.firsts + self.counts - 1] = np.where(self.closed, self.firsts, -1)
        return following

    def chain_of(self, places: Floats) -> Integers:
        return np.searchsorted(self.origins, places + 0.5) - 1

    def steps(self, origins: Floats, targets: Floats) -> Floats:
        """`targets - origins`, the shorter way round if both lie on one closed chain."""
        chain, steps = self.chain_of(origins), targets - origins
        laps = np.round(steps / self.counts[chain])
        goes_round = self.closed[chain] & (chain == self.chain_of(targets))
        return steps - np.where(goes_round, laps * self.counts[chain], 0)

    def moved(self, places: Floats, steps: Floats | float) -> Floats:
        """The places so much further along their chains; they stop at an open end."""
        chain = self.chain_of(places)
        start, count = self.origins[chain], self.counts[chain]
        along = places - start + steps
        return start + np.where(self.closed[chain], along % count, np.clip(along, 0, count))

    def locate(self, places: Floats) -> tuple[Integers, Floats]:
        """The piece of each place, and its parameter there."""
        piece = np.searchsorted(self.starts, places, "right") - 1
        return piece, places - self.starts[piece]

    def derivatives(self, places: Floats, order: int) -> Floats:
        """The points at the places and their first `order` derivatives, along a new first axis."""
        piece, parameters = self.locate(places)
        return bezier.rational_derivatives(self.pieces[piece], parameters, order)

    def points_at(self, places: Floats) -> Floats:
        return self.derivatives(places, 0)[0]

    def distances(self, points: Floats, places: Floats) -> Floats:
        """From each point to the chain, near its place. The result is never too small."""
        least = np.full(places.shape, np.inf)
        for _ in range(5):
            feet, tangents = self.derivatives(places, 1)
            least = np.minimum(least, norms(points - feet))
            steps = quotient(dots(points - feet, tangents), dots(tangents, tangents), 0)
            places = self.moved(places, steps.clip(-0.5, 0.5))
        return least

    def exits(
        self, places: Floats, senses: Floats, centres: Floats, radii: Floats
    ) -> tuple[Floats, Booleans]:
        """Where the chains leave the balls, going forwards (+1) or backwards (-1) from the places.

        Also says which of them do leave. The arguments broadcast against `places`.
        """

        def beyond(steps: Floats) -> Floats:
            return norms(self.points_at(self.moved(places, senses * steps)) - centres) - radii

        longest = self.counts[self.chain_of(places)]
        speeds = norms(self.derivatives(places, 1)[1])
        inner, outer = np.zeros(places.shape), quotient(radii, speeds, 1).clip(1e-15, 1 / 16)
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
        return self.points_at(self.moved(places, senses * steps)), ~inside
