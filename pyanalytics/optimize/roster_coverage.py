"""The boats that inspectors on shifts meet, and the limits on a roster of them.

A roster is an array of inspectors, with a row for each site and a column for each shift.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse

from pyanalytics.numerics.arrays import Floats, Indices, Mask
from pyanalytics.optimize.coverage import ROUNDING, Coverage


@dataclass(frozen=True)
class Staffing:
    """Sites with their `ramps`, and shifts with their `hours` and the `share` of a site's boats that they can meet."""

    coverage: Coverage
    ramps: Indices
    hours: Floats
    share: Floats

    @cached_property
    def between(self) -> sparse.csr_array:
        """The boats between each two sites, as a symmetric matrix."""
        pairs, sites = self.coverage, self.coverage.sites
        upper = sparse.csr_array((pairs.shared, (pairs.first, pairs.second)), shape=(sites, sites))
        return sparse.csr_array(upper + upper.T)

    @cached_property
    def reach(self) -> Floats:
        """The share of a site's boats that one inspector meets, for each site and shift."""
        return self.share / np.maximum(self.ramps, 1)[:, None]

    def met(self, roster: Indices) -> Floats:
        """Return the share of each site's boats that is met there."""
        shares: Floats = (roster * self.reach).sum(axis=1)
        return shares

    def unmet(self, met: Floats) -> Floats:
        """For each site, count the boats that are not met at their other end."""
        boats: Floats = self.coverage.seen - self.between @ met
        # Subtraction leaves dust, which would make a site with nothing to add look useful.
        return boats * (boats > ROUNDING * self.coverage.seen)

    def credited(self, met: Floats) -> Floats:
        """For each site, count its boats, less half of those that are met at their other end."""
        boats: Floats = self.coverage.seen - self.between @ met / 2
        return boats

    def inspected(self, roster: Indices) -> float:
        """Count the boats that are met at either end, each once. The two ends are independent.

        >>> trip = Coverage.from_trips(2, np.array([0]), np.array([1]), np.array([100.0]))
        >>> Staffing(trip, np.array([1, 2]), np.array([8.0]), np.array([0.5])).inspected(np.array([[1], [1]]))
        62.5
        """
        met = self.met(roster)
        return float((met * self.credited(met)).sum())

    def hours_of(self, roster: Indices) -> float:
        return float((roster.sum(axis=0) * self.hours).sum())


@dataclass(frozen=True)
class RosterProblem:
    """Meet most boats or, given a `target` of boats, use fewest hours. The other breaks ties.

    Each `locked` site gets an inspector on some shift, and only `allowed` ones get any. At most `stations` sites do.
    Each of `unlike` is a set of sites and the most of them that a roster may staff.
    """

    staffing: Staffing
    allowed: Mask
    locked: Mask
    hours: float | None = None
    stations: int | None = None
    target: float | None = None
    unlike: tuple[tuple[Mask, int], ...] = ()

    @property
    def most_hours(self) -> float:
        return np.inf if self.hours is None else self.hours * (1 + ROUNDING)

    @property
    def least_boats(self) -> float:
        return -np.inf if self.target is None else self.target * (1 - ROUNDING)

    @property
    def site_limits(self) -> tuple[tuple[Mask, int], ...]:
        return self.unlike if self.stations is None else (*self.unlike, (self.allowed, self.stations))

    @property
    def capacity(self) -> Indices:
        """The most inspectors that each site can use on one shift."""
        return self.staffing.ramps * (self.locked | self.allowed & (self.staffing.coverage.seen > 0))

    @property
    def fullest(self) -> Indices:
        """The roster with an inspector at every ramp and shift that can use one, whatever the limits."""
        return np.outer(self.capacity, np.ones(len(self.staffing.hours), dtype=np.int64))

    @property
    def upper_bound(self) -> float:
        """A `value` that no roster exceeds, since no inspector meets more in an hour than the busiest."""
        staffing = self.staffing
        rates = staffing.reach / staffing.hours * (staffing.coverage.seen * (self.capacity > 0))[:, None]
        if not (busiest := float(rates.max())):
            return 0.0
        if self.target is not None:
            return -self.least_boats / busiest
        return min(staffing.inspected(self.fullest), self.most_hours * busiest)

    def value(self, roster: Indices) -> float:
        """Return what is to be made largest."""
        return self.staffing.inspected(roster) if self.target is None else -self.staffing.hours_of(roster)

    def permits(self, roster: Indices) -> bool:
        staffed = roster.sum(axis=1) > 0
        return bool(
            self.staffing.hours_of(roster) <= self.most_hours
            and self.staffing.inspected(roster) >= self.least_boats
            and staffed[self.locked].all()
            and all(staffed[sites].sum() <= most for sites, most in self.site_limits)
        )
