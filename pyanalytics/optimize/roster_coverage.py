"""The boats that inspectors on shifts meet, and the limits on a roster of them.

A roster is an array of inspectors, with a row for each group of ramps and a column for each shift. A group is one named
ramp, or several ramps of one site that share their boats evenly.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse

from pyanalytics.numerics.arrays import Floats, Indices, Mask, sum_by
from pyanalytics.optimize.coverage import ROUNDING, Coverage


@dataclass(frozen=True)
class Staffing:
    """Groups of `ramps`, and shifts with their `hours` and the `share` of a site's boats that they can meet.

    Each group has a `site`, and the `ramp_share` of that site's boats. Without those, each site is one group.
    """

    coverage: Coverage
    ramps: Indices
    hours: Floats
    share: Floats
    site: Indices | None = None
    ramp_share: Floats | None = None

    @cached_property
    def site_of(self) -> Indices:
        return np.arange(len(self.ramps)) if self.site is None else self.site

    def by_site(self, of_groups: Floats | Indices) -> Floats:
        return sum_by(self.site_of, of_groups.astype(np.float64), self.coverage.sites)

    @cached_property
    def between(self) -> sparse.csr_array:
        """The boats between each two sites, as a symmetric matrix."""
        pairs, sites = self.coverage, self.coverage.sites
        upper = sparse.csr_array((pairs.shared, (pairs.first, pairs.second)), shape=(sites, sites))
        return sparse.csr_array(upper + upper.T)

    @cached_property
    def reach(self) -> Floats:
        """The share of a site's boats that one inspector meets, for each group and shift."""
        shares = self.share if self.ramp_share is None else np.outer(self.ramp_share, self.share)
        return shares / np.maximum(self.ramps, 1)[:, None]

    def met(self, roster: Indices) -> Floats:
        """Return the share of each site's boats that is met there."""
        return self.by_site((roster * self.reach).sum(axis=1))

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
    Each of `least_hours` is a set of groups at one site, and the hours that they must get between them.
    """

    staffing: Staffing
    allowed: Mask
    locked: Mask
    hours: float | None = None
    stations: int | None = None
    target: float | None = None
    unlike: tuple[tuple[Mask, int], ...] = ()
    least_hours: tuple[tuple[Mask, float], ...] = ()

    @property
    def most_hours(self) -> float:
        return np.inf if self.hours is None else self.hours * (1 + ROUNDING)

    @property
    def least_boats(self) -> float:
        return -np.inf if self.target is None else self.target * (1 - ROUNDING)

    @property
    def site_limits(self) -> tuple[tuple[Mask, int], ...]:
        return self.unlike if self.stations is None else (*self.unlike, (self.allowed, self.stations))

    @cached_property
    def capacity(self) -> Indices:
        """The most inspectors that each group can use on one shift."""
        staffing = self.staffing
        is_useful = (self.locked | self.allowed & (staffing.coverage.seen > 0))[staffing.site_of]
        for groups, _ in self.least_hours:
            is_useful |= groups & self.allowed[staffing.site_of]
        return staffing.ramps * is_useful

    @property
    def fullest(self) -> Indices:
        """The roster with an inspector at every ramp and shift that can use one, whatever the limits."""
        return np.outer(self.capacity, np.ones(len(self.staffing.hours), dtype=np.int64))

    @property
    def upper_bound(self) -> float:
        """A `value` that no roster exceeds, since no inspector meets more in an hour than the busiest."""
        staffing = self.staffing
        rates = (
            staffing.reach / staffing.hours * (staffing.coverage.seen[staffing.site_of] * (self.capacity > 0))[:, None]
        )
        if not (busiest := float(rates.max(initial=0.0))):
            return 0.0
        if self.target is not None:
            return -self.least_boats / busiest
        return min(staffing.inspected(self.fullest), self.most_hours * busiest)

    def value(self, roster: Indices) -> float:
        """Return what is to be made largest."""
        return self.staffing.inspected(roster) if self.target is None else -self.staffing.hours_of(roster)

    def permits(self, roster: Indices) -> bool:
        staffed = self.staffing.by_site(roster.sum(axis=1)) > 0
        return bool(
            self.staffing.hours_of(roster) <= self.most_hours
            and self.staffing.inspected(roster) >= self.least_boats
            and staffed[self.locked].all()
            and all(staffed[sites].sum() <= most for sites, most in self.site_limits)
            and all(
                self.staffing.hours_of(roster[groups]) >= least * (1 - ROUNDING) for groups, least in self.least_hours
            )
        )


@dataclass(frozen=True)
class RosterResult:
    """The best roster found, or None. Where there is none, `is_proven` says that none exists."""

    chosen: Indices | None
    is_proven: bool
    gap: float = 0.0
