"""Each site's Pareto frontier: the ways to staff it that no other way beats in both hours and share met.

Meeting more of a site's boats never lowers the boats inspected, so some best roster takes one point of each frontier.
That settles a site's own lock and least hours, and all ties between its ramps and shifts, before the search starts.
The frontier is built one group and shift at a time, by dynamic programming with dominance.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from pyanalytics.numerics.arrays import Floats, Indices, Mask
from pyanalytics.optimize.coverage import ROUNDING
from pyanalytics.optimize.roster_coverage import RosterProblem

# A site with more ways to staff it than this is left to `milp`.
MOST_POINTS = 20_000
# Amounts that agree to this many decimals are the same sum in another order.
HOUR_DECIMALS, SHARE_DECIMALS = 9, 14


@dataclass(frozen=True)
class Frontiers:
    """The points of all frontiers, in order of `site` and then of `hours`. Every site has at least one.

    `staffings` has each site's groups, and their inspectors at each point. `point` is an index into the latter.
    """

    site: Indices
    hours: Floats
    met: Floats
    point: Indices
    staffings: list[tuple[Indices, Indices]]

    @classmethod
    def of(cls, problem: RosterProblem) -> Self | None:
        """Return None if a site has too many points, or none."""
        staffing, known, frontiers, staffings = problem.staffing, {}, [], []
        order = np.argsort(staffing.site_of, kind="stable")
        floors: list[list[tuple[Mask, float]]] = [[] for _ in problem.locked]
        for among, least in problem.least_hours:
            floors[staffing.site_of[among.argmax()]].append((among, least))
        ends = np.searchsorted(staffing.site_of[order], np.arange(1, len(floors)))
        for site, groups in enumerate(np.split(order, ends)):
            own = [(tuple(among[groups]), least) for among, least in floors[site]]
            own += [((True,) * len(groups), staffing.hours.min())] * int(problem.locked[site])
            capacity, reach = problem.capacity[groups], staffing.reach[groups]
            # Most sites have unnamed ramps, and so one of a few frontiers.
            if (kind := (capacity.tobytes(), reach.tobytes(), *own)) not in known:
                known[kind] = _frontier(capacity, reach, staffing.hours, own, problem.most_hours)
            hours, met, inspectors = known[kind]
            if not 0 < len(hours) <= MOST_POINTS:
                return None
            frontiers.append((np.full(len(hours), site), hours, met, np.arange(len(hours))))
            staffings.append((groups, inspectors))
        sites, hours, met, point = map(np.concatenate, zip(*frontiers, strict=True))
        return cls(sites, hours, met, point, staffings)

    @cached_property
    def starts(self) -> Indices:
        """Where each site's points start."""
        return np.flatnonzero(np.diff(self.site, prepend=-1))

    def most(self, values: Floats) -> Floats:
        """Return the largest of each site's `values`."""
        return np.maximum.reduceat(values, self.starts)

    def first_best(self, values: Floats) -> Indices:
        """Return each site's first point with its largest value."""
        best = np.flatnonzero(values == self.most(values)[self.site])
        return best[best.searchsorted(self.starts)]

    def only(self, kept: Mask) -> Self:
        return replace(self, site=self.site[kept], hours=self.hours[kept], met=self.met[kept], point=self.point[kept])

    def roster(self, problem: RosterProblem, points: Indices) -> Indices:
        """Return the roster that has these points, one for each site."""
        roster = np.zeros(problem.staffing.reach.shape, dtype=np.int64)
        for at in points[self.hours[points] > 0]:
            groups, inspectors = self.staffings[self.site[at]]
            roster[groups] = inspectors[self.point[at]]
        return roster


def undominated(hours: Floats, values: Floats) -> Indices:
    """Return the Pareto frontier in order of hours. Of equal points, the first is kept.

    >>> undominated(np.array([2.0, 1.0, 3.0, 1.0]), np.array([5.0, 4.0, 5.0, 4.0])).tolist()
    [1, 0]
    """
    order = hours.argsort(kind="stable")
    hours, best, is_kept = hours[order], np.maximum.accumulate(values[order]), np.ones(len(order), dtype=bool)
    is_kept[1:] = best[1:] > best[:-1]
    order, hours, is_kept = order[is_kept], hours[is_kept], is_kept[is_kept]
    is_kept[:-1] = hours[:-1] < hours[1:]
    return order[is_kept]


def _frontier(
    capacity: Indices, reach: Floats, shift_hours: Floats, floors: list[tuple[tuple[bool, ...], float]], most: float
) -> tuple[Floats, Floats, Indices]:
    """Return the hours, the share met and the inspectors at each of one site's points."""
    hours, met, inspectors = np.zeros(1), np.zeros(1), np.zeros((1, *reach.shape), dtype=np.int64)
    among = np.array([groups for groups, _ in floors], dtype=bool).reshape(len(floors), len(capacity))
    owed = np.array([[least * (1 - ROUNDING) for _, least in floors]])
    for group in np.flatnonzero(capacity):
        for shift, length in enumerate(shift_hours):
            added, before = np.divmod(np.arange((capacity[group] + 1) * len(hours)), len(hours))
            hours, met = hours[before] + added * length, met[before] + added * reach[group, shift]
            owed = np.maximum(owed[before] - np.outer(added * length, among[:, group]), 0)
            point = hours.round(HOUR_DECIMALS), met.round(SHARE_DECIMALS)
            kept = _undominated_by_debt(*point, owed) if floors else undominated(*point)
            kept = kept[hours[kept] <= most]
            hours, met, owed, inspectors = hours[kept], met[kept], owed[kept], inspectors[before[kept]]
            inspectors[:, group, shift] = added[kept]
            if len(hours) > MOST_POINTS:
                return hours, met, inspectors
        can_pay = ~owed[:, ~among[:, group + 1 :].any(axis=1)].any(axis=1)
        hours, met, owed, inspectors = hours[can_pay], met[can_pay], owed[can_pay], inspectors[can_pay]
        if not len(hours):
            break
    paid = ~owed.any(axis=1)
    return hours[paid], met[paid], inspectors[paid]


def _undominated_by_debt(hours: Floats, met: Floats, owed: Floats) -> Indices:
    """Do as `undominated`, but compare only points that still owe the same to each least number of hours."""
    debts = np.vstack([owed.round(HOUR_DECIMALS).T, owed.any(axis=1)])
    order = np.lexsort(debts)
    debt = np.cumsum(np.diff(debts[:, order], prepend=-1).any(axis=0)) * float(len(order))
    # As ranks, the points of each debt can be put beyond those of the last in both coordinates.
    return order[undominated(*(debt + np.unique(values[order], return_inverse=True)[1] for values in (hours, met)))]
