"""A survey's counts for each pair of sites, and their Dirichlet posterior with a model as the prior."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from pyanalytics.gravity.balancing import ratio
from pyanalytics.numerics.arrays import Floats, Indices, Mask, sum_by


@dataclass(frozen=True)
class Answers:
    """Each pair once: how many of its boats were reported on arrival, and how many on departure."""

    origin: Indices
    destination: Indices
    arrivals: Floats
    departures: Floats

    @classmethod
    def pooled(cls, sites: int, origin: Indices, destination: Indices, arrivals: Floats, departures: Floats) -> Self:
        """Add up repeated pairs, in an order that does not depend on that of the rows."""
        order = np.lexsort((arrivals, departures))
        pairs, pair = np.unique((origin.astype(np.int64) * sites + destination)[order], return_inverse=True)
        totals = (sum_by(pair, boats[order], len(pairs)) for boats in (arrivals, departures))
        return cls(pairs // sites, pairs % sites, *totals)

    def __len__(self) -> int:
        return len(self.origin)

    def only(self, pairs: Mask) -> "Answers":
        return Answers(self.origin[pairs], self.destination[pairs], self.arrivals[pairs], self.departures[pairs])

    def between_sites(self) -> "Answers":
        return self.only(self.origin != self.destination)

    def heard_at(self, sites: int) -> Floats:
        """Count the answers given at each site."""
        return sum_by(self.destination, self.arrivals, sites) + sum_by(self.origin, self.departures, sites)

    def share_returning(self, sites: int, concentration: float) -> Floats:
        """Return the share of each site's trips that are to itself: its own answers, shrunk to the sites' mean."""
        heard, returning = self.heard_at(sites), self.only(self.origin == self.destination).heard_at(sites)
        if not returning.any():
            return np.zeros(sites)
        # A site with very many answers is still only one site.
        weight = 1 / (heard + concentration)
        # One more answer, of a boat that moves, keeps a tiny survey from saying that none ever does.
        usual = (returning * weight).sum() / ((heard * weight).sum() + weight[heard > 0].min())
        return np.asarray((returning + concentration * usual) * weight)


def blend(modelled: Answers, boats: Floats, sites: int, concentration: float) -> Floats:
    """Move the `boats` of each pair towards its answers. `modelled` lists every pair, with 0 where none named it.

    Where one end was surveyed, this is the Dirichlet posterior: the site keeps its total, and a pair's share of it
    becomes (answers + concentration × modelled share) / (all answers + concentration). Where both were, each end
    counts by its sampling fraction.
    """
    met, busiest = np.zeros(len(boats)), np.zeros(len(boats))
    for site, answers in ((modelled.destination, modelled.arrivals), (modelled.origin, modelled.departures)):
        heard, total = sum_by(site, answers, sites), sum_by(site, boats, sites)
        met += ratio(heard, total)[site]
        busiest = np.maximum(busiest, (total * (heard > 0))[site])
    answers = (modelled.arrivals + modelled.departures) * (boats > 0)
    return np.asarray((concentration * boats + answers * busiest) / (concentration + met * busiest))


def share_on_arrival(sites: int, origin: Indices, destination: Indices) -> Floats:
    """Guess where listed trips were counted: at a small set of sites that between them touch every pair.

    Return the share of each trip to count at its destination.

    >>> share_on_arrival(4, np.array([1, 2, 0]), np.array([0, 0, 3]))
    array([1., 1., 0.])
    """
    one, other = np.divmod(np.unique(origin.astype(np.int64) * sites + destination), sites)
    partners = np.bincount(np.concatenate([one, other]), minlength=sites)
    # A surveyed site is paired with all that its boaters name, and any other site only with surveyed ones.
    is_counted = np.zeros(sites, dtype=bool)
    is_counted[one[partners[one] >= partners[other]]] = True
    is_counted[other[partners[other] >= partners[one]]] = True
    return np.asarray(is_counted[destination] / (is_counted[origin] + is_counted[destination].astype(float)))
