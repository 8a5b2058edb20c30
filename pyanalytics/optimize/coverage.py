"""The boats that a set of stations inspects."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from pyanalytics.numerics.arrays import Floats, Indices, Mask, sum_by

# Two amounts this close, relatively, differ by rounding alone.
ROUNDING = 1e-12
# Stands for the end of a trip where no station can go.
NOWHERE = -1


@dataclass(frozen=True)
class Coverage:
    """Boats that one site alone can inspect, and boats that either of a pair of sites can, heaviest pair first."""

    alone: Floats
    first: Indices
    second: Indices
    shared: Floats

    @classmethod
    def from_trips(cls, sites: int, origin: Indices, destination: Indices, boats: Floats) -> Self:
        """Gather trips between different sites. One end of a trip may be `NOWHERE`.

        >>> trips = Coverage.from_trips(2, np.array([0, -1]), np.array([1, 1]), np.array([5.0, 2.0]))
        >>> trips.inspected(np.array([True, False])), trips.inspected(np.array([True, True]))
        (5.0, 7.0)
        """
        low, high = np.sort(np.array([origin, destination], dtype=np.int64), axis=0)
        # A fixed order makes every sum, and so every tie, come out the same on each run.
        order = np.lexsort((boats, high, low))
        low, high, boats = low[order], high[order], boats[order]
        paired = low != NOWHERE
        pairs, pair = np.unique(low[paired] * sites + high[paired], return_inverse=True)
        alone = sum_by(high[~paired], boats[~paired], sites)
        shared = sum_by(pair, boats[paired], len(pairs))
        heaviest = np.argsort(-shared, kind="stable")
        return cls(alone, pairs[heaviest] // sites, pairs[heaviest] % sites, shared[heaviest])

    @property
    def sites(self) -> int:
        return len(self.alone)

    @property
    def total(self) -> float:
        return self.inspected(np.ones(self.sites, dtype=bool))

    @cached_property
    def seen(self) -> Floats:
        """The boats that a station at each site would see."""
        return self.only_seen(np.zeros(self.sites, dtype=bool))

    def inspected(self, chosen: Mask) -> float:
        """Count the boats with a station at either end, each once."""
        return float(self.alone[chosen].sum() + self.shared[chosen[self.first] | chosen[self.second]].sum())

    def only_seen(self, chosen: Mask) -> Floats:
        """For each site, count the boats that it would see and no other chosen site does."""
        return (
            self.alone
            + sum_by(self.first, self.shared * ~chosen[self.second], self.sites)
            + sum_by(self.second, self.shared * ~chosen[self.first], self.sites)
        )

    def without_idle(self, chosen: Mask, cost: Floats | None = None) -> Mask:
        """Drop stations that add nothing, the dearest first."""
        chosen = chosen.copy()
        while len(idle := np.flatnonzero(chosen & (self.only_seen(chosen) == 0))):
            chosen[idle[-1] if cost is None else idle[cost[idle].argmax()]] = False
        return chosen

    def among(self, free: Mask, taken: Mask) -> "Coverage":
        """Return what is left for the `free` sites, renumbered, once the `taken` ones have stations."""
        both_free = free[self.first] & free[self.second]
        number = np.cumsum(free) - 1
        return Coverage(
            self.only_seen(free | taken)[free],
            number[self.first[both_free]],
            number[self.second[both_free]],
            self.shared[both_free],
        )

    @cached_property
    def partners(self) -> tuple[Indices, Indices, Floats]:
        """Each site's pairs, heaviest first: where they start, the other site, and the boats."""
        # Pair p's ends are at 2p and 2p + 1. NumPy sorts the narrowest integers in linear time.
        site = np.column_stack([self.first, self.second]).ravel()
        order = np.argsort(site.astype(np.min_scalar_type(self.sites)), kind="stable")
        start = np.searchsorted(site[order], np.arange(self.sites + 1))
        return start, site[order ^ 1], self.shared[order // 2]

    def sure_gain(self, stations: int) -> Floats:
        """Count the boats that each site adds to any plan of `stations`, whichever the others are."""
        start, _, boats = self.partners
        site = np.repeat(np.arange(self.sites), np.diff(start))
        beyond_reach = np.arange(len(site)) - start[site] >= stations - 1
        return self.alone + sum_by(site, boats * beyond_reach, self.sites)


class Gains:
    """What each site would add to a plan that grows a station at a time."""

    def __init__(self, coverage: Coverage) -> None:
        self._coverage = coverage
        self._open_pairs = np.diff(coverage.partners[0])
        self.chosen = np.zeros(coverage.sites, dtype=bool)
        self.boats = coverage.seen.copy()

    def take(self, site: int) -> None:
        start, partner, shared = self._coverage.partners
        pairs = slice(start[site], start[site + 1])
        others = partner[pairs]
        self.chosen[site], self.boats[site] = True, 0.0
        self._open_pairs[others] -= 1
        # Subtraction leaves dust, which would make a site with nothing to add look useful.
        left = np.where(self._open_pairs[others], self.boats[others] - shared[pairs], self._coverage.alone[others])
        self.boats[others] = np.where(self.chosen[others], 0.0, left)
